// Parses the command line, runs the command, and turns what it throws into a message and an exit status.
// It has a folder of its own because CLI11 is slow to compile.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <CLI/CLI.hpp>
#include <csignal>

#include "cli/command.hpp"
#include "cli/heap.hpp"
#include "cli/job/job.hpp"
#include "engine/journal.hpp"
#include "engine/ranks.hpp"
#include "engine/simulate.hpp"
#include "input/errors.hpp"
#include "numerics/isa.hpp"

namespace backbook {
namespace {

std::atomic<bool> interrupted = false;

/// The first signal asks the work to stop cleanly. A second one does not wait for it.
void on_signal(int /*number*/) {
  if (interrupted.exchange(true)) _exit(static_cast<int>(ExitStatus::interrupted));
}

void declare(CLI::App& app, const Command& command) {
  CLI::App& parser = *app.add_subcommand(command.name, command.summary);
  parser.footer("Example:\n  " + CLI::detail::find_and_replace(command.example, "\n", "\n  "));
  for (const Parameter& parameter : command.parameters) {
    if (parameter.is_option() && parameter.value.empty()) {
      parser.add_flag(parameter.name, parameter.help)->disable_flag_override();
      continue;
    }
    CLI::Option& option = *parser.add_option(parameter.name)->description(parameter.help);
    option.type_name(parameter.value)->required(!parameter.is_option() && !parameter.optional);
    if (parameter.is_option()) {
      option.multi_option_policy(parameter.repeats ? CLI::MultiOptionPolicy::TakeAll
                                                   : CLI::MultiOptionPolicy::Throw);
    } else if (parameter.repeats) {
      option.expected(1, -1)->allow_extra_args();
    }
  }
}

void reject_unknown_command(const std::string& word) {
  std::vector<std::string> names;
  for (const Command& command : commands()) names.push_back(command.name);
  if (word.starts_with('-') || std::find(names.begin(), names.end(), word) != names.end()) return;
  throw InputError(fmt::format("{} is not a command; {}", in_quotes(word), suggest(word, names)));
}

void check_instruction_set() {
  try {
    chosen_isa();
  } catch (const std::invalid_argument& error) {
    throw InputError(error.what());
  }
}

/// A command that does not simulate is left to the lead rank.
ExitStatus run_on_its_ranks(const Command& command, const Arguments& arguments) {
  const auto is_threads = [](const Parameter& parameter) { return parameter.name == "--threads"; };
  if (std::none_of(command.parameters.begin(), command.parameters.end(), is_threads)) {
    if (!is_lead_rank()) return ExitStatus::done;
    join_job(one_process());
  }
  return command.run(arguments);
}

ExitStatus dispatch(int argc, char** argv) {
  check_instruction_set();
  join_launched_job(fmt::format("{} {}", BACKBOOK_VERSION, fmt::join(argv + 1, argv + argc, "\n")));
  CLI::App app("Monte Carlo projection of a life insurer's balance sheet.", "backbook");
  app.set_version_flag("--version", "backbook " BACKBOOK_VERSION);
  app.footer(fmt::format(
      "Start with:\n  backbook list\n  backbook run sharp-rise\n  backbook run --help\n\nExit status: {}",
      exit_status_help));
  app.require_subcommand(0, 1);
  for (const Command& command : commands()) declare(app, command);
  if (argc > 1) reject_unknown_command(argv[1]);
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? ExitStatus::done : ExitStatus::bad_input;
  }
  for (const Command& command : commands()) {
    const CLI::App& parser = *app.get_subcommand(command.name);
    if (!parser.parsed()) continue;
    Arguments arguments;
    for (const Parameter& parameter : command.parameters) {
      const CLI::Option& option = *parser.get_option(parameter.name);
      if (option.count() > 0) arguments.given[parameter.name] = option.results();
    }
    return run_on_its_ranks(command, arguments);
  }
  fmt::print(stderr, "{}", app.help());
  return ExitStatus::bad_input;
}

Outcome guarded_dispatch(int argc, char** argv) {
  const char* const lost_output = "standard output cannot be written";
  try {
    const ExitStatus status = dispatch(argc, argv);
    if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) throw OutputError(lost_output);
    return {status};
  } catch (const InputError& error) {
    return {ExitStatus::bad_input, error.what()};
  } catch (const OutputError& error) {
    return {ExitStatus::fault, error.what()};
  } catch (const Interrupted& stop) {
    const bool resumes = stop.keeps_points || command_journal().holds_work();
    return {ExitStatus::interrupted, fmt::format("Interrupted; earlier results are untouched.{}",
                                                 resumes ? " The same command resumes the run." : "")};
  } catch (const std::bad_alloc&) {
    return {ExitStatus::fault, "Out of memory; use fewer threads, a smaller book, or less output."};
  } catch (const std::filesystem::filesystem_error& error) {
    const std::string subject = error.path1().empty() ? "The working folder" : error.path1().string();
    return {ExitStatus::fault, fmt::format("{}: cannot be used ({}); check that it exists and is open to you",
                                           subject, error.code().message())};
  } catch (const std::exception& error) {
    return {ExitStatus::fault,
            std::ferror(stdout) != 0 ? lost_output : std::string("Internal fault: ") + error.what()};
  }
}

}  // namespace

const std::atomic<bool>& interrupt_flag() { return interrupted; }

Journal& command_journal() {
  static Journal journal;
  return journal;
}

}  // namespace backbook

int main(int argc, char** argv) {
  backbook::prefer_huge_pages();
  std::signal(SIGINT, backbook::on_signal);
  std::signal(SIGTERM, backbook::on_signal);
  std::signal(SIGXFSZ, SIG_IGN);  // A file past its size limit then fails like a full disk.
  return static_cast<int>(backbook::end_job(backbook::guarded_dispatch(argc, argv)));
}

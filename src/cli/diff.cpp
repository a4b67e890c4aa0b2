#include "analysis/diff/diff.hpp"

#include <fmt/format.h>

#include <cstring>
#include <fstream>

#include "analysis/diff/junit.hpp"
#include "analysis/diff/verdict.hpp"
#include "cli/analysis_options.hpp"
#include "output/terminal.hpp"

namespace backbook {
namespace {

/// Replaces only an earlier JUnit file, so that a slip of the hand cannot destroy a reference.
void write_junit_file(const std::filesystem::path& file, const std::string& xml) {
  std::string start(300, '\0');
  const bool used =
      std::filesystem::is_regular_file(file) && std::ifstream(file).read(start.data(), 300).gcount() > 0;
  if (used && start.find("<testsuite") == std::string::npos)
    throw OutputError(file.string() + ": exists and is not a JUnit file; give --junit another name");
  std::error_code ignored;
  std::filesystem::create_directories(file.parent_path(), ignored);
  if (!(std::ofstream(file, std::ios::binary) << xml << std::flush))
    throw OutputError(fmt::format("{}: cannot be written ({})", file.string(), std::strerror(errno)));
}

ExitStatus diff_results(const Arguments& arguments) {
  analysis::DiffOptions options{.keys = arguments.all("--key"),
                                .allow_extra = arguments.has("--allow-extra"),
                                .most_listed = static_cast<std::size_t>(parse_option(
                                    "--top", arguments.one("--top").value_or("20"), Range::count(1, 1e4))),
                                .form = table_form_from(arguments),
                                .interrupt = &interrupt_flag()};
  for (const char* option : {"--abs", "--rel", "--sigma"}) {
    for (const std::string& text : arguments.all(option)) options.tolerances.add(option, text);
  }
  for (const std::string& pattern : arguments.all("--ignore")) options.tolerances.ignore(pattern);
  const analysis::DiffFindings findings = analysis::diff(*arguments.one("A"), *arguments.one("B"), options);
  if (!findings.agree() || !arguments.has("--quiet")) {
    for (const Display& display : analysis::verdict(findings, options.most_listed)) print(display);
    if (arguments.has("--sigma"))
      print({"Under --sigma, an outward move of the lowest or highest percentile is not tested."});
  }
  if (const std::optional<std::string> file = arguments.one("--junit"))
    write_junit_file(*file, analysis::junit_xml(findings));
  return findings.agree() ? ExitStatus::done : ExitStatus::check_failed;
}

const CommandRegistration diff_command(
    {"diff", "Compare two result files or folders by key, within tolerances",
     with_table_form_options(
         {{"A", "", "The reference: a result file or folder"},
          {"B", "", "The results to check"},
          {"--abs", "[METRIC=]X", "Absolute tolerance (default 1e-9); repeatable, and METRIC may hold *",
           true},
          {"--rel", "[METRIC=]X", "Relative tolerance (default 1e-9); either tolerance is enough", true},
          {"--sigma", "[METRIC=]N", "Allow N standard errors, for runs with other seeds or path counts",
           true},
          {"--ignore", "NAME", "Leave out a metric, a column or a file; repeatable, and may hold *", true},
          {"--allow-extra", "", "Let B have files, columns and rows that A lacks"},
          {"--key", "COLUMN", "A column that identifies rows, in a table of your own; repeatable", true},
          {"--top", "N", "How many differences to list (default 20)"},
          {"--junit", "FILE", "Also write the findings as JUnit XML"},
          {"--quiet", "", "Print nothing if the results agree"}}),
     "backbook run sharp-rise --paths 1000 --seed 1 --out a\n"
     "backbook run sharp-rise --paths 2000 --seed 2 --out b\n"
     "backbook diff a b --sigma 5",
     diff_results});

}  // namespace
}  // namespace backbook

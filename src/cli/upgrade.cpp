#include "analysis/upgrade.hpp"

#include <fmt/format.h>

#include <boost/algorithm/string/replace.hpp>

#include "cli/command.hpp"
#include "input/errors.hpp"

namespace backbook {
namespace {

void print_under(std::string_view heading, const std::vector<std::string>& lines) {
  if (lines.empty()) return;
  fmt::print("\n{}\n", heading);
  for (const std::string& line : lines) fmt::print("  {}\n", without_controls(line));
}

ExitStatus upgrade_scenario(const Arguments& arguments) {
  const std::filesystem::path out = arguments.one("--out").value_or("");
  if (!out.has_filename())
    throw InputError({}, "--out", "must name the file to write, as in --out upgraded.yaml");
  const analysis::Upgrade done = analysis::upgrade(*arguments.one("PATH"), out, arguments.has("--as-study"));
  if (done.changes.empty()) {
    fmt::print("{} is in today's keys already, so nothing was changed. Its copy is {}\n",
               done.original.string(), out.string());
  } else {
    fmt::print("Wrote {}. {} is as it was, with any comments.\n", out.string(), done.original.string());
  }
  print_under("Changed", done.changes);
  print_under("To review", done.to_review);
  if (done.refusal.empty()) {
    fmt::print("\n{} is valid.\n", out.string());
  } else {
    print_under("To add or correct before it runs",
                {boost::algorithm::replace_all_copy(done.refusal, "\n", "\n  ")});
  }
  return ExitStatus::done;
}

const CommandRegistration upgrade_command(
    {"upgrade",
     "Rewrite a scenario of an earlier release in today's keys, and list what to review",
     {{"PATH", "", "A scenario file, or a folder with scenario.yaml or config.yaml"},
      {"--out", "FILE", "The scenario file to write, which must not exist"},
      {"--as-study", "", "Keep a company's old defaults, by making it a study"}},
     "backbook init sharp-rise stored\nbackbook upgrade stored --out upgraded.yaml",
     upgrade_scenario});

}  // namespace
}  // namespace backbook

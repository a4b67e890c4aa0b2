#include "analysis/compare.hpp"

#include <fmt/format.h>

#include "analysis/words.hpp"
#include "cli/analysis_options.hpp"
#include "cli/scenario_options.hpp"

namespace backbook {
namespace {

Scenario compared_variant_from(const Arguments& arguments, const Scenario& base) {
  if (!arguments.has("VARIANT") && !arguments.has("--variant-set"))
    throw InputError("there is nothing to compare with; give a second scenario, or --variant-set KEY=VALUE");
  std::vector<Override> overrides = overrides_from(arguments);
  for (const std::string& text : arguments.all("--variant-set"))
    overrides.push_back(Override::parse(text, "--variant-set"));
  return load_scenario(read_layers(arguments.one("VARIANT").value_or(*arguments.one("BASE")), overrides),
                       &base);
}

ExitStatus compare_scenarios(const Arguments& arguments) {
  constexpr std::size_t most_changes_shown = 12;
  const Scenario base = silent_scenario_from(arguments, "BASE"),
                 variant = compared_variant_from(arguments, base);
  const analysis::Comparison comparison(base, variant);
  print_notes(comparison.notes());
  ProgressBar bar(!arguments.has("--quiet"));
  const std::string other = variant.name == base.name ? "variant" : variant.name;
  const std::filesystem::path folder = out_folder(arguments, base.name + "-vs-" + other);
  const analysis::Comparison::Outcome outcome = comparison.run(folder, execution_from(arguments, bar));
  bar.clear();
  print_notes(outcome.notes);
  Display changes{fmt::format("From {} to {}, on the same {}", base.name, other,
                              analysis::counted(outcome.paths, "path"))};
  for (const analysis::Change& change : comparison.changes()) {
    if (changes.rows.size() == most_changes_shown) changes.footnote = "  ... (all are in run.json)";
    if (changes.rows.size() < most_changes_shown) changes.rows.push_back({"  " + change.text()});
  }
  return conclude(arguments, {changes, outcome.overview}, folder / "comparison.csv", outcome.failed_tests);
}

const CommandRegistration compare_command(
    {"compare", "Measure the effect of a change path by path, on the same draws",
     with_default_out("results/BASE-vs-VARIANT",
                      with_simulation_options({scenario_argument("BASE"),
                                               {"VARIANT", "",
                                                "The scenario to set against it; default: BASE", false, true},
                                               {"--variant-set", "KEY=VALUE",
                                                "Change a key of the variant only; repeatable", true}})),
     "backbook compare sharp-rise --variant-set lapse.model=constant --paths 1000", compare_scenarios});

}  // namespace
}  // namespace backbook

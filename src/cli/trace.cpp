#include <fmt/format.h>

#include "analysis/trace.hpp"
#include "cli/analysis_options.hpp"
#include "cli/scenario_options.hpp"

namespace backbook {
namespace {

ExitStatus trace_path(const Arguments& arguments) {
  const auto path = static_cast<std::uint64_t>(
      parse_option("--path", arguments.one("--path").value_or("1"), Range::count(1, most_paths)));
  const Scenario scenario = scenario_from(arguments);
  if (path > scenario.settings.paths) {
    throw InputError({}, "--path",
                     fmt::format("{0} is past the last path; choose one from 1 to {1}, or raise --paths",
                                 path, scenario.settings.paths));
  }
  std::optional<int> export_year;
  if (const std::optional<std::string> year = arguments.one("--export-year")) {
    const std::optional<int> last = scenario.model->last_node_year();
    if (!last) throw InputError({}, "--export-year", "the shortcut has no nodes to export; add --nested");
    export_year = static_cast<int>(parse_option("--export-year", *year, Range::count(0, *last)));
  }
  const std::filesystem::path folder = out_folder(arguments, fmt::format("{}-path-{}", scenario.name, path));
  ProgressBar bar(!arguments.has("--quiet"));
  auto [view, failed_tests] =
      analysis::write_trace(folder, scenario, path, export_year, execution_from(arguments, bar));
  bar.clear();
  view.front().title =
      fmt::format("{}: path {}, seed {}\n", scenario.name, path, scenario.settings.sampling.seed);
  return conclude(arguments, view, folder, failed_tests);
}

const CommandRegistration trace_command(
    {"trace", "Write one path's accounts in full",
     with_default_out(
         "results/NAME-path-N",
         with_simulation_options({scenario_argument(),
                                  {"--path", "N", "The path, from 1, as in paths.csv; default: 1"},
                                  {"--export-year", "T",
                                   "Also write the company of that year-end as node/scenario.yaml"}})),
     "backbook trace sharp-rise --path 7", trace_path});

}  // namespace
}  // namespace backbook

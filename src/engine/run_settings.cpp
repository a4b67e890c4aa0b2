#include "engine/run_settings.hpp"

#include <algorithm>

namespace backbook {

std::vector<double> RunSettings::levels() const {
  std::vector<double> shares = percentiles;
  for (double& share : shares) share /= 100;
  return shares;
}

void read_simulation(Section& root, RunSettings& settings, const Section::Reader& more,
                     const SimulationDefaults& defaults) {
  root.section({"simulation", "The size of the run and its random draws."}, [&](Section& simulation) {
    settings.paths = static_cast<std::uint64_t>(simulation.number(
        {"paths", "The number of simulated paths.", defaults.paths}, Range::count(1, most_paths)));
    if (more) more(simulation);
    settings.sampling.seed = static_cast<std::uint64_t>(
        simulation.number({"seed", "Path i depends only on the seed and on i.", "1"}, Range::count(0, 9e15)));
    settings.sampling.method = simulation.choice<SamplingMethod>(
        {"sampling", "How the random numbers are drawn.", defaults.sampling},
        {"random", "antithetic", "sobol"});
  });
}

void read_output(Section& root, RunSettings& settings, const Section::Reader& more) {
  root.section({"output", "What the result folder holds."}, [&](Section& output) {
    std::vector<double>& levels = settings.percentiles;
    levels = output.numbers(
        {"percentiles", "The percentile columns, from 0 to 100.", "[0.5, 5, 25, 50, 75, 95, 99.5]"},
        Range::number(0, 100));
    if (const Node* written = output.peek("percentiles"); written != nullptr && output.sound()) {
      const auto has_unit = [](const Node& item) {
        return item.text.ends_with('%') || item.text.ends_with("bp");
      };
      if (has_unit(*written) || std::any_of(written->children.begin(), written->children.end(), has_unit)) {
        output.problem("percentiles", "these are in percent already; write 99.5, not 99.5%");
      } else if (std::vector sorted = levels;
                 std::sort(sorted.begin(), sorted.end()),
                 std::adjacent_find(sorted.begin(), sorted.end()) != sorted.end()) {
        output.problem("percentiles", "a level appears twice; list each once");
      }
    }
    settings.path_metrics =
        output.texts({"paths", "Metrics to write to paths.csv, for every path and year."});
    if (more) more(output);
  });
}

}  // namespace backbook

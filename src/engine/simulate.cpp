#include "engine/simulate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "engine/jackknife.hpp"
#include "engine/parallel.hpp"
#include "engine/pass.hpp"

namespace backbook {
namespace {

constexpr double replay_bytes = 64e6;

/// Runs the paths again, keeping every value of the series whose percentiles left their windows.
void replay_missed_percentiles(const Model& model, const RunSettings& settings, const Execution& execution,
                               Results& results) {
  std::vector<std::size_t> missed;
  for (std::size_t i = 0; i < model.layout().series.size(); ++i) {
    const Statistic& row = results.rows[i];
    if (row.count > 0 && row.percentiles.size() < settings.percentiles.size()) missed.push_back(i);
  }
  if (missed.empty()) return;
  const Series& example = model.layout().series[missed[0]];
  results.notes.push_back(fmt::format(
      "the paths were run again to find the percentiles of {} in year {}{}, which costs time and no accuracy",
      example.metric, example.year,
      missed.size() > 1 ? fmt::format(" and of {} more rows", missed.size() - 1) : ""));
  const auto at_once =
      static_cast<std::size_t>(1 + replay_bytes / (16 * static_cast<double>(settings.paths)));
  for (std::size_t first = 0; first < missed.size(); first += at_once) {
    const std::span part = std::span(missed).subspan(first, std::min(at_once, missed.size() - first));
    const std::vector<Statistic> rows =
        Pass(model, settings, execution, {part.begin(), part.end()}, nullptr, true).run();
    for (std::size_t i = 0; i < part.size(); ++i) results.rows[part[i]].percentiles = rows[i].percentiles;
  }
}

void add_estimates(std::vector<Statistic> estimates, Results& results) {
  std::size_t of_series = 0;
  for (Statistic& estimate : estimates) {
    if (!estimate.series.is_estimated) {
      results.rows.push_back(std::move(estimate));
      continue;
    }
    while (!results.rows[of_series].series.is_estimated) ++of_series;
    results.rows[of_series].mean = estimate.mean;
    results.rows[of_series++].std_error = estimate.std_error;
  }
}

}  // namespace

double bytes_needed(const Model& model, const RunSettings& settings, unsigned threads) {
  constexpr double of_program = 25e6;
  const Layout& layout = model.layout();
  const auto workers = static_cast<double>(std::min<std::uint64_t>(threads, blocks_in(settings.paths)));
  const auto block_bytes = static_cast<double>(layout.rows() * block_size * sizeof(double));
  const auto paths = static_cast<double>(settings.paths);
  return of_program + model.shared_bytes() + workers * (model.worker_bytes() + block_bytes) +
         static_cast<double>(layout.series.size()) *
             (model.keeps_every_value() ? 16 * paths
                                        : PercentileTracker::bytes_needed(settings.levels(), paths));
}

void check_memory(const Model& model, const RunSettings& settings, unsigned threads) {
  const double needed = bytes_needed(model, settings, threads);
  if (needed <= usable_memory()) return;
  throw InputError(fmt::format(
      "the run needs about {} MB of memory, past the limit of {} MB here; use fewer threads, years or "
      "percentiles, a smaller book, or less output",
      grouped(needed / 1e6), grouped(usable_memory() / 1e6)));
}

Results simulate(const Model& model, RunSettings settings, const Execution& execution) {
  check_memory(model, settings, execution.threads);
  model.prepare(execution.unwatched());
  settings.paths = model.paths_needed(execution.unwatched()).value_or(settings.paths);
  const std::unique_ptr<Estimator> estimator = model.estimator();
  std::vector<std::size_t> all(model.layout().series.size());
  std::iota(all.begin(), all.end(), 0);
  Results results{
      settings.paths, settings.percentiles,
      Pass(model, settings, execution, std::move(all), estimator.get(), model.keeps_every_value()).run()};
  replay_missed_percentiles(model, settings, execution.unwatched(), results);
  if (estimator)
    add_estimates(jackknifed_figures(model.layout(), *estimator, settings.sampling, settings.paths), results);
  for (std::string& note : model.notes(results)) results.notes.push_back(std::move(note));
  return results;
}

}  // namespace backbook

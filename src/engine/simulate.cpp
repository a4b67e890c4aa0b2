#include "engine/simulate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/jackknife.hpp"
#include "engine/parallel.hpp"
#include "engine/pass.hpp"

namespace backbook {
namespace {

constexpr double replay_bytes = 64e6;

/// Runs the paths again, keeping every value of the series whose percentiles left their windows.
void replay_missed_percentiles(const Model& model, RunSettings settings, const Execution& execution,
                               Results& results) {
  settings.paths = results.paths;
  std::vector<std::size_t> missed;
  for (std::size_t i = 0; i < model.layout().series.size(); ++i) {
    const Statistic& row = results.rows[i];
    if (row.count > 0 && row.percentiles.size() < settings.percentiles.size()) missed.push_back(i);
  }
  const auto at_once =
      static_cast<std::size_t>(1 + replay_bytes / (16 * static_cast<double>(settings.paths)));
  for (std::size_t first = 0; first < missed.size(); first += at_once) {
    const std::span part = std::span(missed).subspan(first, std::min(at_once, missed.size() - first));
    Pass pass(model, settings, execution, {part.begin(), part.end()}, nullptr, true);
    pass.run_to(settings.paths);
    const std::vector<Statistic> rows = pass.finish();
    for (std::size_t i = 0; i < part.size(); ++i) results.rows[part[i]].percentiles = rows[i].percentiles;
  }
}

/// `drive` runs the pass as far as it is to go.
Results simulate_by(const std::function<void(Pass&, const Estimator*)>& drive, const Model& model,
                    const RunSettings& settings, const Execution& execution) {
  check_memory(model, settings, execution.threads);
  model.prepare(execution.unwatched());
  const std::unique_ptr<Estimator> estimator = model.estimator();
  Results results{.percentile_levels = settings.percentiles};
  {
    std::vector<std::size_t> all(model.layout().series.size());
    std::iota(all.begin(), all.end(), 0);
    Pass pass(model, settings, execution, std::move(all), estimator.get(), false);
    drive(pass, estimator.get());
    results.paths = pass.paths_done();
    results.rows = pass.finish();
  }
  replay_missed_percentiles(model, settings, execution.unwatched(), results);
  if (estimator) {
    for (Statistic& row : jackknifed_figures(model.layout(), *estimator, settings.sampling, results.paths))
      results.rows.push_back(std::move(row));
  }
  return results;
}

/// The place of the precision's row among the layout's series and then its figures.
std::size_t row_for(const Precision& precision, const Layout& layout) {
  Results named;
  std::vector<std::string> metrics;
  std::vector<double> years;
  for (const std::vector<Series>* rows : {&layout.series, &layout.figures}) {
    for (const Series& series : *rows) {
      named.rows.push_back({series});
      if (series.breakdown != Breakdown{}) continue;
      if (series.metric == precision.metric) years.push_back(series.year);
      if (std::count(metrics.begin(), metrics.end(), series.metric) == 0) metrics.push_back(series.metric);
    }
  }
  if (const Statistic* row = named.find(precision.metric, precision.year)) return row - named.rows.data();
  throw InputError({}, "--precision",
                   years.empty()
                       ? fmt::format("{} is not a metric of this run; {}", in_quotes(precision.metric),
                                     suggest(precision.metric, metrics))
                       : fmt::format("{} has no year {}; name one from {} to {}, as in {}@{}={}",
                                     precision.metric, precision.year, years.front(), years.back(),
                                     precision.metric, years.back(), precision.std_error));
}

/// A quarter more paths, in whole rounds of the Sobol scrambles.
std::uint64_t next_checkpoint(std::uint64_t done) {
  constexpr std::uint64_t step = Sampling::scrambles * block_size;
  return done + std::max(step, done / 4 / step * step);
}

}  // namespace

void check_memory(const Model& model, const RunSettings& settings, unsigned threads) {
  const Layout& layout = model.layout();
  const auto workers = static_cast<double>(std::min<std::uint64_t>(threads, blocks_in(settings.paths)));
  const auto block_bytes = static_cast<double>(layout.rows() * block_size * sizeof(double));
  const double needed =
      workers * (model.worker_bytes() + block_bytes) +
      static_cast<double>(layout.series.size()) *
          PercentileTracker::bytes_needed(settings.levels(), static_cast<double>(settings.paths));
  if (needed <= usable_memory()) return;
  throw InputError(fmt::format(
      "the run needs about {} MB of memory, past the limit of {} MB here; use fewer threads, years or "
      "percentiles, a smaller book, or less output",
      grouped(needed / 1e6), grouped(usable_memory() / 1e6)));
}

Results simulate(const Model& model, const RunSettings& settings, const Execution& execution) {
  return simulate_by([&](Pass& pass, const Estimator*) { pass.run_to(settings.paths); }, model, settings,
                     execution);
}

Results simulate_until(const Precision& precision, const Model& model, const RunSettings& settings,
                       const Execution& execution) {
  const Layout& layout = model.layout();
  const std::size_t wanted = row_for(precision, layout), series = layout.series.size();
  double expected_share = 1;  // Of the cap, for the progress bar.
  Execution rescaled = execution;
  if (execution.progress)
    rescaled.progress = [&](double share) { execution.progress(std::min(1.0, share / expected_share)); };

  const auto drive = [&](Pass& pass, const Estimator* estimator) {
    while (pass.paths_done() < settings.paths) {
      const std::uint64_t done = std::min(settings.paths, next_checkpoint(pass.paths_done()));
      pass.run_to(done);
      const Statistic row =
          wanted < series ? pass.mean_of(wanted)
                          : jackknifed_figures(layout, *estimator, settings.sampling, done)[wanted - series];
      if (precision.reached_by(row)) return;
      const double needed = static_cast<double>(done) * std::pow(row.std_error / precision.std_error, 2);
      expected_share = needed > 0 ? std::min(1.0, needed / static_cast<double>(settings.paths)) : 1;
    }
  };
  return simulate_by(drive, model, settings, rescaled);
}

}  // namespace backbook

#include "studies/contagion/calibration/contagion_moments.hpp"

#include <numeric>
#include <span>
#include <utility>

#include "calibration/time_series.hpp"

namespace backbook::calibration {
namespace {

using contagion::response;

constexpr std::size_t summed_lags = 5;

/// The lapses that all triggers so far would bring in each period if each had a jump of 1: the mean over
/// sets.
std::vector<double> trigger_effects(std::span<const TriggerTimes> sets, std::size_t periods, double kappa) {
  std::vector<double> effects(periods), left_at_end(periods);
  const auto count = static_cast<double>(sets.size());
  for (const TriggerTimes& times : sets) {
    for (const double time : times) {
      const auto period = static_cast<std::size_t>(time);
      const double rest = static_cast<double>(period + 1) - time;
      effects[period] += response(kappa, rest) / count;
      left_at_end[period] += std::exp(-kappa * rest) / count;
    }
  }
  const double fade = std::exp(-kappa), per_period = response(kappa, 1);
  double carried = 0;
  for (std::size_t period = 0; period < periods; ++period) {
    effects[period] += carried * per_period;
    carried = carried * fade + left_at_end[period];
  }
  return effects;
}

std::vector<double> without(std::vector<double> values, const Omission& omitted) {
  values.erase(values.begin() + static_cast<std::ptrdiff_t>(omitted.first),
               values.begin() + static_cast<std::ptrdiff_t>(omitted.end));
  return values;
}

std::vector<double> autocovariance_of(const std::vector<double>& residuals, const Omission& omitted) {
  std::vector<double> covariances;
  for (std::size_t lag = 0; lag <= summed_lags + 1; ++lag) {
    double products = 0, pairs = 0;
    for (const auto& [first, end] : {Omission{0, omitted.first}, Omission{omitted.end, residuals.size()}}) {
      if (first + lag >= end) continue;
      const double* values = residuals.data();
      products = std::inner_product(values + first + lag, values + end, values + first, products);
      pairs += static_cast<double>(end - first - lag);
    }
    covariances.push_back(products / pairs);
  }
  return covariances;
}

std::vector<double> timing_autocovariance(const LapseHistory& history,
                                          const std::vector<double>& mean_effects, double kappa) {
  std::vector<double> total(summed_lags + 2);
  for (const TriggerTimes& times : history.trigger_sets) {
    std::vector<double> errors = trigger_effects({&times, 1}, mean_effects.size(), kappa);
    for (std::size_t period = 0; period < errors.size(); ++period) errors[period] -= mean_effects[period];
    const std::vector<double> own = autocovariance_of(errors, {});
    for (std::size_t lag = 0; lag < total.size(); ++lag)
      total[lag] += own[lag] / static_cast<double>(history.trigger_sets.size());
  }
  return total;
}

/// With x the mean imitation jump and L the mean count, lapses leave the autocovariance L (x + x^2 / kappa)
/// in the intensity, and the unseen sizes of the market's jumps add y^2 (triggers per period) / (2 kappa).
void solve_for_process(const Line& line, double kappa, double triggers_per_period, MomentFit& fit) {
  contagion::Process& process = fit.process;
  const double of_market = line.slope * line.slope * triggers_per_period / (2 * kappa);
  const double of_lapses = fit.autocovariance[1] / std::pow(response(kappa, 1), 2) - of_market;
  if (!(of_lapses > 0)) {
    fit.flaw = MomentFit::Flaw::no_imitation;
    return;
  }
  process.imitation_jump = kappa * (std::sqrt(1 + 4 * of_lapses / (kappa * process.initial)) - 1) / 2;
  process.decay = kappa + process.imitation_jump;
  process.market_jump = line.slope;
  process.floor = line.intercept * kappa / process.decay;
}

/// Alternates between the regression, which needs kappa, and the residuals, which give it.
MomentFit iterate(const LapseHistory& history, const Omission& omitted, const MomentFit* whole) {
  using enum MomentFit::Flaw;
  const std::vector<double> counts = without(history.counts, omitted);
  const auto periods = static_cast<double>(counts.size());
  MomentFit fit{.process = {.initial = std::accumulate(counts.begin(), counts.end(), 0.0) / periods}};
  double kappa = whole != nullptr ? whole->process.net_decay() : 0.2;
  for (int round = 0; round < 100; ++round) {
    const std::vector<double> effects = trigger_effects(history.trigger_sets, history.counts.size(), kappa);
    const Line line = Line::through(without(effects, omitted), counts);
    std::vector<double> residuals = history.counts;
    for (std::size_t period = 0; period < residuals.size(); ++period)
      residuals[period] -= line.at(effects[period]);
    fit.timing = whole != nullptr ? whole->timing : timing_autocovariance(history, effects, kappa);
    std::vector<double>& c = fit.autocovariance = autocovariance_of(residuals, omitted);
    for (std::size_t lag = 0; lag < c.size(); ++lag) c[lag] -= line.slope * line.slope * fit.timing[lag];

    const double earlier = std::accumulate(c.begin() + 1, c.end() - 1, 0.0);
    const double later = std::accumulate(c.begin() + 2, c.end(), 0.0);
    // Independent counts would give `earlier` a standard error of c_0 sqrt(lags / periods).
    if (!(earlier > 3 * c[0] * std::sqrt(summed_lags / periods))) return {no_clustering};
    if (!(later > 0 && earlier > later)) return {no_fading};
    const double previous = std::exchange(kappa, std::log(earlier / later));
    if (std::abs(kappa - previous) > 1e-6 * kappa) continue;
    solve_for_process(line, kappa, history.triggers() / static_cast<double>(history.counts.size()), fit);
    return fit;
  }
  return {no_convergence};
}

}  // namespace

double LapseHistory::triggers() const {
  double mean = 0;
  for (const TriggerTimes& times : trigger_sets)
    mean += static_cast<double>(times.size()) / static_cast<double>(trigger_sets.size());
  return mean;
}

MomentFit fit_moments(const LapseHistory& history) { return iterate(history, {}, nullptr); }

MomentFit refit_moments(const LapseHistory& history, const Omission& omitted, const MomentFit& whole) {
  return iterate(history, omitted, &whole);
}

}  // namespace backbook::calibration

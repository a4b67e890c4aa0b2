#include "calibration/contagion_moments.hpp"

#include <numeric>
#include <utility>

#include "calibration/time_series.hpp"

namespace backbook::calibration {
namespace {

using contagion::response;

constexpr std::size_t longest_lag = 20, summed_lags = 5;

/// The lapses that all triggers so far would bring in each period, if each had a jump of 1.
std::vector<double> trigger_effects(const LapseHistory& history, double kappa) {
  std::vector<double> effects;
  double carried = 0;
  auto trigger = history.triggers.begin();
  for (std::size_t period = 0; period < history.counts.size(); ++period) {
    const auto end = static_cast<double>(period + 1);
    effects.push_back(carried * response(kappa, 1));
    carried *= std::exp(-kappa);
    for (; trigger != history.triggers.end() && *trigger <= end; ++trigger) {
      effects.back() += response(kappa, end - *trigger);
      carried += std::exp(-kappa * (end - *trigger));
    }
  }
  return effects;
}

std::vector<double> without(std::vector<double> values, const Omission& omitted) {
  values.erase(values.begin() + static_cast<std::ptrdiff_t>(omitted.first),
               values.begin() + static_cast<std::ptrdiff_t>(omitted.end));
  return values;
}

std::vector<double> autocovariance_of(const std::vector<double>& residuals, const Omission& omitted,
                                      std::size_t lags) {
  std::vector<double> covariances;
  for (std::size_t lag = 0; lag <= lags; ++lag) {
    double products = 0, pairs = 0;
    for (std::size_t period = lag; period < residuals.size(); ++period) {
      if (omitted.covers(period) || omitted.covers(period - lag)) continue;
      products += residuals[period] * residuals[period - lag];
      pairs += 1;
    }
    covariances.push_back(products / pairs);
  }
  return covariances;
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

}  // namespace

MomentFit fit_moments(const LapseHistory& history, const Omission& omitted, double net_decay_guess) {
  using enum MomentFit::Flaw;
  const std::vector<double> counts = without(history.counts, omitted);
  const auto periods = static_cast<double>(counts.size());
  MomentFit fit{.process = {.initial = std::accumulate(counts.begin(), counts.end(), 0.0) / periods}};
  double kappa = net_decay_guess;
  for (int round = 0; round < 100; ++round) {
    const std::vector<double> effects = trigger_effects(history, kappa);
    const Line line = Line::through(without(effects, omitted), counts);
    std::vector<double> residuals = history.counts;
    for (std::size_t period = 0; period < residuals.size(); ++period)
      residuals[period] -= line.at(effects[period]);
    fit.autocovariance = autocovariance_of(residuals, omitted, summed_lags + 1);

    const auto lag = [&](std::size_t k) {
      return fit.autocovariance.begin() + static_cast<std::ptrdiff_t>(k);
    };
    const double earlier = std::accumulate(lag(1), lag(summed_lags + 1), 0.0);
    const double later = std::accumulate(lag(2), lag(summed_lags + 2), 0.0);
    // Independent counts would give `earlier` a standard error of c_0 sqrt(lags / periods).
    if (!(earlier > 3 * *lag(0) * std::sqrt(summed_lags / periods))) return {no_clustering};
    if (!(later > 0 && earlier > later)) return {no_fading};
    const double previous = std::exchange(kappa, std::log(earlier / later));
    if (std::abs(kappa - previous) > 1e-8 * kappa) continue;

    fit.autocovariance = autocovariance_of(residuals, omitted, longest_lag);
    const double triggers_per_period =
        static_cast<double>(history.triggers.size()) / static_cast<double>(history.counts.size());
    solve_for_process(line, kappa, triggers_per_period, fit);
    return fit;
  }
  return {no_convergence};
}

}  // namespace backbook::calibration

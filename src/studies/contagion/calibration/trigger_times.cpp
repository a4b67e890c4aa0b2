// Between two closes the log of the rate is a Brownian bridge, whatever its drift.
#include "studies/contagion/calibration/trigger_times.hpp"

#include <algorithm>
#include <boost/random/exponential_distribution.hpp>
#include <boost/random/mersenne_twister.hpp>
#include <boost/random/normal_distribution.hpp>

namespace backbook::calibration {
namespace {

constexpr int bridge_count = 32, ticks_per_period = 16;

TriggerTimes draw_trigger_times(const std::vector<double>& heights, const contagion::Market& market,
                                boost::random::mt19937_64& engine) {
  boost::random::normal_distribution<double> normal;
  boost::random::exponential_distribution<double> exponential;
  const double b = market.log_barrier(), variance = market.volatility * market.volatility / ticks_per_period;
  TriggerTimes times;
  const auto next_barrier = [&] { return b * static_cast<double>(times.size() + 1); };
  for (std::size_t period = 0; period + 1 < heights.size(); ++period) {
    double height = heights[period];
    const double close = heights[period + 1];
    // A bridge rises four standard deviations above both its ends with a probability below 2e-14.
    if (std::max(height, close) + 4 * market.volatility < next_barrier()) continue;
    for (int tick = 0; tick < ticks_per_period; ++tick) {
      const double left = ticks_per_period - tick;
      const double move = (close - height) / left + std::sqrt(variance * (left - 1) / left) * normal(engine);
      const double peak = height + (move + std::sqrt(move * move + 2 * variance * exponential(engine))) / 2;
      while (next_barrier() <= peak)
        times.push_back(static_cast<double>(period) + (tick + 0.5) / ticks_per_period);
      height += move;
    }
  }
  return times;
}

}  // namespace

std::vector<TriggerTimes> likely_trigger_times(const std::vector<double>& heights,
                                               const contagion::Market& market) {
  boost::random::mt19937_64 engine;
  std::vector<TriggerTimes> sets(bridge_count);
  for (TriggerTimes& times : sets) times = draw_trigger_times(heights, market, engine);
  return sets;
}

}  // namespace backbook::calibration

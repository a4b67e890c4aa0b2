#include "engine/mean_tracker.hpp"

#include "engine/results.hpp"

namespace backbook {
namespace {

/// The mean weighs each scramble by its share of the paths, so its variance weighs each by the square.
double error_over_scrambles(const std::vector<Moments>& scrambles, const Moments& all) {
  double used = 0, variance = 0;
  for (const Moments& scramble : scrambles) {
    const double pull = scramble.count / all.count * (scramble.mean - all.mean);
    variance += pull * pull;
    used += scramble.count > 0 ? 1 : 0;
  }
  return used > 1 ? std::sqrt(variance * used / (used - 1)) : not_applicable;
}

}  // namespace

Moments moments_of_pairs(const double* values, double shift) {
  double count = 0, sum = 0, squares = 0;
  for (std::size_t path = 0; path < block_size; path += 2) {
    const double a = values[path], b = values[path + 1];
    const double deviation = (std::isnan(a) ? b : std::isnan(b) ? a : (a + b) / 2) - shift;
    if (std::isnan(deviation)) continue;
    count += 1;
    sum += deviation;
    squares += deviation * deviation;
  }
  return Moments::from_sums(count, shift, sum, squares);
}

MeanTracker::MeanTracker(const Sampling& sampling)
    : sampling_(sampling), scrambles_(sampling.method == SamplingMethod::sobol ? Sampling::scrambles : 0) {}

double MeanTracker::standard_error() const {
  if (sampling_.method == SamplingMethod::random || total_.paths.count <= 1)
    return total_.paths.standard_error();
  if (sampling_.method == SamplingMethod::sobol) return error_over_scrambles(scrambles_, total_.paths);
  return total_.pairs.count > 1 ? total_.pairs.standard_error() : not_applicable;
}

}  // namespace backbook

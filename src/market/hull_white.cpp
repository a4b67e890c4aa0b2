// The closed forms for the integrals of B and B^2 cancel badly when the speed is small, so they are
// integrated numerically, a year at a time.
#include "market/hull_white.hpp"

#include "numerics/roots.hpp"

namespace backbook {
namespace {

std::vector<double> running_integral(const std::function<double(double)>& f, int last) {
  std::vector<double> total{0};
  for (int year = 0; year < last; ++year) total.push_back(total.back() + integrate(f, year, year + 1));
  return total;
}

}  // namespace

double MeanLevel::operator()(double time) const {
  return after + (before - after) / (1 + std::exp(std::min(steepness * (time - midpoint), 700.0)));
}

double decayed_time(double speed, double time) {
  return speed > 0 ? -std::expm1(-speed * time) / speed : time;
}

double integral_of_b(double speed, double time) {
  return integrate([speed](double u) { return decayed_time(speed, u); }, 0, time);
}

std::vector<double> integrated_variances(double speed, double volatility, int last) {
  return running_integral([&](double u) { return std::pow(volatility * decayed_time(speed, u), 2); }, last);
}

std::vector<std::vector<double>> mean_log_prices(const HullWhite& model, double volatility_scale, int years,
                                                 int longest, const SpotRates<double>& opening) {
  const double a = model.speed, decay = std::exp(-a);
  const std::vector<double> v = integrated_variances(a, volatility_scale * model.volatility, years + longest);
  std::vector table(years + 1, std::vector(longest + 1, 0.0));
  if (model.fits_curve) {
    for (int t = 0; t <= years; ++t) {
      for (int m = 1; m <= longest; ++m) {
        table[t][m] = log_price_of(opening, t + m) - log_price_of(opening, t) + (v[m] - v[t + m] + v[t]) / 2;
      }
    }
    return table;
  }

  // The terms in theta and r(t) together are the integral of E r over [t, t + m].
  std::vector<double> rate_integral{0};
  double mean_rate = model.short_rate;
  for (int k = 0; k < years + longest; ++k) {
    const auto within = [&](double u) { return a * model.mean_level(k + u) * decayed_time(a, 1 - u); };
    const auto at_end = [&](double u) { return a * model.mean_level(k + u) * std::exp(-a * (1 - u)); };
    rate_integral.push_back(rate_integral.back() + mean_rate * decayed_time(a, 1) + integrate(within, 0, 1));
    mean_rate = mean_rate * decay + integrate(at_end, 0, 1);
  }
  for (int m = 1; m <= longest; ++m) {
    const double premium = model.market_price_of_risk * model.volatility * integral_of_b(a, m);
    for (int t = 0; t <= years; ++t)
      table[t][m] = v[m] / 2 + premium - (rate_integral[t + m] - rate_integral[t]);
  }
  return table;
}

}  // namespace backbook

// All that the market paths have in common, computed once.
#pragma once

#include <memory>

#include "engine/run_settings.hpp"
#include "market/extrapolation.hpp"
#include "market/market_settings.hpp"
#include "market/scenario_file.hpp"

namespace backbook {

struct OpeningMarket {
  static constexpr int longest = 2 * most_years;

  SpotRates<double> spot;
  OpeningCurve as_read;  ///< What else the curve's file states.
};

/// The user's curve, or else the model's.
OpeningMarket open_market(const MarketSettings& settings);

/// Where an EIOPA sheet states other terms than the extrapolation has.
std::vector<std::string> terms_that_differ(const OpeningCurve& curve, const Extrapolation& extrapolation);

/// On risk-neutral paths a currency has no drift under the one-year forward measure. What is quoted in it and
/// correlated with it would then earn more or less than the risk-free rate, by these factors.
struct QuantoFactors {
  std::vector<double> of_indices;
  std::vector<double> of_payments;  ///< By the years from the year-end until they are due.
  bool moves_with_rates = false;    ///< Otherwise those of payments are 1.
};

struct MarketPlan {
  MarketSettings settings;
  int years = 0, longest = 0;
  SpotRates<double> opening;  ///< After any instant shock.
  /// Indices earn the short rate, spreads stay still, and there is a deflator.
  bool risk_neutral = false;

  /// Set if the paths come from a file. The members below it are then unused.
  std::shared_ptr<const ScenarioFile> file;

  /// ln(1 + y(t, m)) = mean_yield[t][m] + yield_per_x[m] x(t).
  std::vector<std::vector<double>> mean_yield;
  std::vector<double> yield_per_x;
  /// ln D(t) = mean_log_deflator[t] - the integral of x.
  std::vector<double> mean_log_deflator;

  /// A year's shocks: the rate, the spreads, the indices, the currencies and, if risk-neutral, the integral
  /// of x.
  std::size_t shocks = 0;
  std::vector<double> decay;       ///< e^(-speed) of each.
  std::vector<double> covariance;  ///< Row-major.
  std::vector<double> loading;     ///< Its Cholesky factor.
  /// By year and then by spread or price: the shift, and the mean of ln(1 + return).
  std::vector<std::vector<double>> spread_shift, log_growth;

  std::vector<QuantoFactors> quanto;  ///< By currency, if the paths are risk-neutral.

  [[nodiscard]] std::size_t first_index_shock() const { return 1 + settings.spreads.size(); }
  [[nodiscard]] double covariance_of(std::size_t a, std::size_t b) const {
    return covariance[a * shocks + b];
  }
  [[nodiscard]] double variance(std::size_t shock) const { return covariance_of(shock, shock); }
  /// The columns of a scenario file, after `path` and `year`.
  [[nodiscard]] std::vector<std::string> columns() const;
};

/// Real-world paths for a plan that has only the members up to `opening`. A scenario file sets the number of
/// paths.
MarketPlan plan_market(MarketPlan plan, Configuration& configuration, RunSettings& run);

/// Risk-neutral paths, with Hull-White rates of this speed and volatility fitted to `opening`. They
/// start from any instant shock, and no shift moves them.
MarketPlan plan_risk_neutral_market(MarketSettings settings, double speed, double volatility,
                                    const SpotRates<double>& opening, int years, int longest,
                                    Configuration& configuration, RunSettings& run);

}  // namespace backbook

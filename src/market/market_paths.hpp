// Market paths on lanes, a year at a time, from the generator or from a scenario file. For kernels only.
#pragma once

#include <span>

#include "market/market_plan.hpp"
#include "numerics/draws.hpp"

namespace backbook::inline BACKBOOK_ISA {

/// The market at a year-end.
struct MarketYear {
  SpotRates<Lane> spot;
  std::vector<Lane> spreads;
  std::vector<Lane> returns;  ///< Of the indices and currencies, over the year that has just ended.
  Lane deflator = 1.0;        ///< Risk-neutral paths only.
  std::span<const QuantoFactors> quanto;  ///< By currency. Empty unless the year was drawn risk-neutrally.
};

/// Its returns are those of any instant shock.
MarketYear opening_year(const MarketPlan& plan);

class MarketPaths {
 public:
  MarketPaths(const MarketPlan& plan, const Sampling& sampling);

  void start(std::uint64_t first_path) { start(paths_from(first_path)); }
  /// Paths past the end of a scenario file take its paths again, from the first.
  void start(const LanePaths& paths);
  /// The next year-end, valid until the next call.
  const MarketYear& advance();

  /// The generator's shocks in the year just made, in the order of MarketPlan::covariance.
  [[nodiscard]] const std::vector<Lane>& shocks() const { return shocks_; }

 private:
  void draw_shocks();
  void generate();
  void take_from_file();

  const MarketPlan& plan_;
  Draws draws_;
  int year_ = 0;
  MarketYear market_;
  Lane x_, integral_of_x_;
  std::vector<Lane> unshifted_spreads_, normals_, shocks_;
  std::vector<double> path_buffer_;
  std::vector<std::array<double, Lane::width>> from_file_;  ///< By year and column.
};

}  // namespace backbook::inline BACKBOOK_ISA

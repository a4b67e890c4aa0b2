// The market alone as a Model, for `backbook scenarios`.
#pragma once

#include "engine/model.hpp"
#include "market/market_plan.hpp"
#include "numerics/isa.hpp"

namespace backbook {

/// Real-world paths are checked for their means, volatilities and correlations; risk-neutral ones as
/// martingales.
std::unique_ptr<Model> make_market_model(const MarketPlan& plan, const Sampling& sampling,
                                         double confidence = 0.999);

/// A normal quantity of the generated paths, whose mean and volatility are checked.
struct Probe {
  enum class Kind {
    yield,  ///< ln(1 + the 10-year rate), before any shift.
    shock,  ///< A spread's shock; the floor makes the spread itself no longer normal.
    log_return,
  };
  Kind kind;
  std::size_t index;  ///< Among the shocks, or among the indices.
  int year;
  double mean, variance;
};

/// Series: each column by year. Ingredients of real-world paths: each probe's deviation from its mean, then
/// their squares, then the products of all pairs of year 1.
template <Isa>
std::unique_ptr<Worker> make_market_worker(const MarketPlan& plan, const Sampling& sampling,
                                           const std::vector<Probe>& probes);

}  // namespace backbook

// The list of lapse laws, and the keys that they share.
#pragma once

#include <string>
#include <variant>

#include "lapse/acpr.hpp"
#include "lapse/constant.hpp"
#include "lapse/contagion.hpp"
#include "lapse/double_exponential.hpp"
#include "lapse/gdv.hpp"
#include "lapse/logistic.hpp"
#include "lapse/piecewise_linear.hpp"
#include "lapse/probit.hpp"

namespace backbook::lapse {

using Law =
    std::variant<Constant, Probit, DoubleExponential, Gdv, Acpr, PiecewiseLinear, Logistic, Contagion>;

/// The rate that policyholders compare the credited rate with.
struct Benchmark {
  struct Yield {
    double weight = 1;
    int maturity = 10;
    std::string bond_class;  ///< Empty for the valuation curve itself.
    std::string key;         ///< Where `bond_class` was named.
  };
  std::vector<Yield> mix{Yield{}};
  double smoothing = 0;  ///< The weight on last year's benchmark.
};

/// A one-off mass lapse.
struct Event {
  int year;
  double share;
  bool is_foreseen = true;  ///< By the valuation of year 0.
};

enum class Events { all, foreseen, none };

struct Behaviour {
  Law law = Constant{{0}};
  bool states_law = false;  ///< Otherwise it has events at most.
  Benchmark benchmark;
  std::vector<Event> events;
  bool sets_events = false;  ///< Also if the list is empty.

  [[nodiscard]] DrawsNeeded needs() const;
  [[nodiscard]] Reads reads() const;
  /// The share of the policies left by the law that events take in this year.
  [[nodiscard]] double event_share(int year, Events wanted) const;
};

/// Reads the key `lapse` of this mapping.
Behaviour read_behaviour(Section& keys, std::string_view help);

}  // namespace backbook::lapse

// The rates that a curve's file gives, before interpolation.
#pragma once

#include <map>

#include "input/table/table.hpp"
#include "market/curve/opening_curve.hpp"

namespace backbook {

struct CurveQuotes {
  struct Quote {
    double rate;
    Position position;
  };

  static constexpr Range rates = Range::rate(-0.1, 1);

  std::map<double, Quote> by_maturity;
  bool are_par_rates = false;

  /// Adds the current row's rate. A maturity given twice is recorded as a problem.
  void add(TableReader& table, Column maturity_column, double maturity, double rate);
};

/// Fills in the parameters that the sheet states, too.
CurveQuotes read_eiopa_quotes(const CurveSource& source, OpeningCurve& curve);

}  // namespace backbook

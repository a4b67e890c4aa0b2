// The figures that a curve's file gives, before interpolation, and what they stand for.
#pragma once

#include <map>

#include "input/table/table.hpp"
#include "market/curve/opening_curve.hpp"

namespace backbook {

class CurveQuotes {
 public:
  enum class Kind { spot_rate, par_rate, discount_factor };
  struct Quote {
    double value;
    double weight;  ///< In the last liquid forward rate.
    Position position;
  };

  static constexpr Range rates = Range::rate(-0.1, 1);

  /// `ours` names the column of figures. Throws an InputError if its heading or an option does not fit them.
  CurveQuotes(const CurveSource& source, const TableReader& table, const std::string& ours, Kind kind);

  /// Looks at the current row, and says whether to read it. A row for maturity 0 is not read as a rule.
  bool wants(const TableReader& table, Column maturity_column, double maturity);
  /// Adds the current row's figure. A maturity given twice is recorded as a problem.
  void add(TableReader& table, Column maturity_column, double maturity, double value, double weight = 0);
  /// Finishes the table, and throws an InputError if the figures may mean something else. Spot rates and
  /// discount factors are then annually compounded spot rates.
  void finish(TableReader& table);

  [[nodiscard]] const Position& header() const { return header_; }
  [[nodiscard]] Kind kind() const { return kind_; }
  [[nodiscard]] const std::map<double, Quote>& by_maturity() const { return by_maturity_; }

 private:
  [[nodiscard]] bool is_checked() const;
  [[nodiscard]] InputError taken_for_prices(std::string_view sign) const;
  [[nodiscard]] bool has_shape_of_prices() const;
  void settle_maturity_zero();
  void convert_to_annual_rates();

  const CurveSource& source_;
  std::string ours_, heading_;
  Kind kind_;
  Column column_;
  Position header_, row_zero_;
  std::map<double, Quote> by_maturity_;
  std::map<double, double> as_written_;  ///< The figures by maturity, whatever their unit and range.
  std::map<double, double> labels_;      ///< Likewise the maturities, or -1 for a tenor.
};

/// A high rate with no unit is recorded as a problem, since it is more likely a percentage.
double read_curve_rate(TableReader& table, Column column);

/// Fills in the parameters that the sheet states, too.
CurveQuotes read_eiopa_quotes(const CurveSource& source, OpeningCurve& curve);

}  // namespace backbook

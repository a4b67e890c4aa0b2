// The unit of a column, as a header or the user states it.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "input/number.hpp"
#include "input/table_source.hpp"

namespace backbook::tabular {

/// In the order of CellUnit.
const std::vector<std::string>& unit_names();
inline const std::string& name_of(CellUnit unit) { return unit_names()[static_cast<std::size_t>(unit)]; }

constexpr bool is_for_rates(CellUnit unit) {
  return unit == CellUnit::percent || unit == CellUnit::per_mille || unit == CellUnit::basis_points;
}

constexpr bool is_per_period(CellUnit unit) { return unit >= CellUnit::per_month; }

/// Whether a quantity can be measured in this unit.
bool can_measure(CellUnit unit, Unit quantity);

/// A power of ten moves the decimal point, so that 2.05 in percent is the very same number as 2.05%.
double from_unit(double value, CellUnit unit);

struct Heading {
  std::string_view name;
  std::optional<CellUnit> unit;  ///< A currency or `years` is `plain`.
  std::optional<Unit> quantity;  ///< Money or time, if the unit says so.

  [[nodiscard]] bool suits(Unit wanted) const;
};

/// Splits off a unit that leaves no doubt: "Coupon (%)", "Marktwert in TEUR", "term_months".
Heading split_heading(std::string_view heading);

/// The code of the currency that the text names, or nothing.
std::string_view currency_in(std::string_view text);

/// The unit that a heading hints at, as "Monthly premium" does.
std::optional<CellUnit> period_in(std::string_view heading);

/// The years of a tenor: 10Y, 6 Mo, 1W, 1Y6M, 5 Jahre. Nothing for a bare number or a range.
std::optional<double> read_tenor(std::string_view text);

}  // namespace backbook::tabular

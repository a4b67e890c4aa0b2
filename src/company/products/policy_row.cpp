#include "company/products/policy_row.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace backbook::company {

void PolicyRow::start(const Terms& of_segment) {
  segment_ = of_segment;
  for (Known& known : known_) known.asked = false;
}

PolicyRow::Known& PolicyRow::find(std::string_view column) {
  const auto found =
      std::find_if(known_.begin(), known_.end(), [&](const Known& known) { return known.name == column; });
  return found != known_.end() ? *found : known_.emplace_back(Known{column, table_.find(column)});
}

double PolicyRow::needed(std::string_view column, const Range& range) {
  Known& known = find(column);
  known.asked = true;
  if (known.column && !(is_mixed_ && table_.text(*known.column).empty()))
    return table_.number(*known.column, range);
  problem(column,
          known.column
              ? fmt::format("is empty, but the product {} needs it; give {}, or correct the row's segment",
                            segment_.product, range.text())
              : fmt::format("the product {} needs the column {}; add it, or correct the row's segment",
                            segment_.product, column));
  return std::max(range.low, std::min(range.high, 1.0));
}

std::optional<double> PolicyRow::given(std::string_view column, const Range& range) {
  Known& known = find(column);
  known.asked = true;
  return table_.optional_number(known.column, range);
}

bool PolicyRow::is_left_over(std::string_view column) {
  const Known& known = find(column);
  return !known.asked && known.column && table_.is_number(*known.column) &&
         table_.text(*known.column).find_first_of("123456789") != std::string_view::npos;
}

void PolicyRow::problem(std::string_view column, std::string_view message) {
  table_.problem(find(column).column.value_or(*find("policies").column), message);
}

void PolicyRow::read_guarantee(ModelPoint& point) {
  constexpr Range rates = Range::rate(-0.1, 0.2);
  const std::optional<double> guarantee = is_sale_ ? given("guarantee", rates) : needed("guarantee", rates);
  point.takes_new_guarantee = !guarantee;
  point.guarantee = guarantee.value_or(0);
}

void PolicyRow::read_insured_age(ModelPoint& point) {
  point.insured_age = static_cast<int>(needed("insured_age", Range::whole_years(0, oldest_age)));
}

void PolicyRow::read_account(ModelPoint& point, bool needs_premium) {
  point.cash_value = is_sale_ ? given("cash_value", amounts).value_or(0) : needed("cash_value", amounts);
  point.premium =
      needs_premium && !is_sale_ ? needed("premium", amounts) : given("premium", amounts).value_or(0);
  point.first_premium =
      is_sale_ && point.cash_value > 0 ? point.cash_value / (1 - segment_.charge) : point.premium;
  if (!is_sale_ || point.cash_value > 0) return;
  point.cash_value = point.premium * (1 - segment_.charge);
  if (point.premium == 0)
    problem("premium", "this sale brings no money; give a yearly premium, or a single premium's cash_value");
}

}  // namespace backbook::company

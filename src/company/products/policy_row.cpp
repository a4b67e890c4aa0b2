#include "company/products/policy_row.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace backbook::company {

PolicyRow::PolicyRow(TableReader& table, bool is_sale, bool is_mixed, std::optional<Date> today)
    : table_(table),
      is_sale_(is_sale),
      is_mixed_(is_mixed),
      dates_(table, {ContractDates::Model::company, today, "assets.valuation_date", is_sale}) {
  table.may_have({"guarantee", "sum_assured", "annuity", "guaranteed_years", "maturity_guarantee",
                  "guaranteed_cash_value"});
  table.adds_up({table.find("cash_value"), table.find("premium")}, table.find("segment"),
                table.column("policies"));
  if (is_mixed || is_sale) return;
  Problems missing;
  if (!dates_.in_force_column())
    missing.add(table.missing_column("years_in_force", ContractDates::others_for_in_force));
  if (!dates_.term_column())
    missing.add(table.missing_column("remaining_term", ContractDates::others_for_remaining));
  missing.throw_if_any();
}

bool PolicyRow::start(const Terms& of_segment) {
  segment_ = of_segment;
  for (Known& known : known_) known.asked = false;
  problems_before_ = table_.problem_count();
  times_ = dates_.read_times();
  if (times_.starts_later()) {
    table_.doubt(
        *dates_.in_force_column(), "later",
        "the policies start after year 0, so the row would be left out; check assets.valuation_date, "
        "and list sales in policies.new_business");
  }
  return !times_.starts_later();
}

PolicyRow::Known& PolicyRow::find(std::string_view column) {
  const auto found =
      std::find_if(known_.begin(), known_.end(), [&](const Known& known) { return known.name == column; });
  return found != known_.end() ? *found : known_.emplace_back(Known{column, table_.find(column)});
}

void PolicyRow::lacks(std::optional<Column> column, std::string_view name, std::string_view others,
                      const Range& range) {
  const auto wanted = [&] { return dates_.holds_dates(*column) ? "a date" : range.text(); };
  if (!column) {
    table_.problem_once(
        *find("policies").column,
        fmt::format("the product {} needs the column {}{}{}; {}{}", segment_.product, name,
                    others.empty() ? "" : ", or ", others, is_mixed_ ? "correct the row's segment or " : "",
                    table_.how_to_add(name)));
  } else if (!table_.text(*column).empty()) {
    // It is unreadable, or rests on a cell that is.
    if (table_.problem_count() == problems_before_)
      table_.problem_once(*column,
                          "needs the years in force too; give years_in_force, months_in_force or entry_date");
  } else if (is_mixed_) {
    table_.problem(*column,
                   fmt::format("is empty, but the product {} needs it; give {}, or correct the row's segment",
                               segment_.product, wanted()));
  } else {
    table_.problem(*column, "the cell is empty; expected " + wanted());
  }
}

double PolicyRow::needed(std::string_view column, const Range& range) {
  Known& known = find(column);
  known.asked = true;
  if (known.column && !(is_mixed_ && table_.text(*known.column).empty()))
    return table_.number(*known.column, range);
  lacks(known.column, column, "", range);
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
  if (point.guarantee > 0.08 && !is_empty("guarantee") && !segment_.is_exported)
    table_.doubt_unit(*find("guarantee").column,
                      fmt::format("a guarantee of {:.4g}% is unusually high", 100 * point.guarantee),
                      CellUnit::percent);
}

void PolicyRow::read_sum_assured(ModelPoint& point) {
  Known& known = find("sum_assured");
  known.asked = true;
  if (segment_.uses_sum_assured)
    point.sum_assured = table_.optional_number(known.column, amounts).value_or(point.sum_assured);
}

void PolicyRow::read_years_in_force(ModelPoint& point, bool is_needed) {
  if (is_needed && !times_.in_force)
    lacks(dates_.in_force_column(), "years_in_force", ContractDates::others_for_in_force,
          Range::years(0, most_years));
  point.age = static_cast<int>(std::lround(times_.in_force.value_or(0)));
}

bool PolicyRow::read_insured_age(ModelPoint& point, bool is_needed) {
  const ContractDates::Ages ages = dates_.read_ages(times_);
  const bool is_left_empty = !is_mixed_ && has("insured_age");
  if (!ages.now && (is_needed || is_left_empty))
    lacks(dates_.age_column(), "insured_age", ContractDates::others_for_age, Range::years(0, oldest_age));
  point.insured_age = static_cast<int>(std::min<long>(std::lround(ages.now.value_or(0)), oldest_age));
  return ages.now.has_value();
}

void PolicyRow::read_remaining_term(ModelPoint& point, bool is_needed) {
  const std::optional<Column> column = dates_.term_column();
  point.is_for_life = times_.is_for_life || (!is_needed && !times_.remaining && !times_.term);
  point.remaining = 1;
  if (point.is_for_life) {
    if (times_.is_for_life && !segment_.has_mortality)
      table_.problem_once(*column, "is for life, but nobody dies; add the key `mortality`, or give a term");
  } else if (!times_.remaining) {
    lacks(column, "remaining_term", ContractDates::others_for_remaining, Range::years(1, most_years));
  } else if (times_.has_ended() && table_.problem_count() == problems_before_) {
    table_.problem(
        *column,
        fmt::format("is over after {:.3g} years in force; give the whole term from entry, or name the column "
                    "remaining_term if it has the years left",
                    *times_.in_force));
  } else {
    // Half a year must not be rounded up twice.
    point.remaining = std::clamp(static_cast<int>(std::ceil(*times_.remaining - 0.5)), 1, most_years);
  }
}

void PolicyRow::doubt_remaining_term(const ModelPoint& point) {
  constexpr int longest_term = 100, past_any_table = 125;
  const std::optional<Column> column = dates_.term_column();
  if (!column || point.is_for_life || point.annuity > 0 || dates_.holds_dates(*column) ||
      segment_.is_exported)
    return;
  const int age_at_end = point.insured_age + point.remaining;
  if (point.remaining > longest_term) {
    table_.doubt_unit(*column, fmt::format("{} years are longer than a life", point.remaining),
                      CellUnit::months);
  } else if (age_at_end > past_any_table) {
    table_.doubt_unit(*column, fmt::format("the insured would be {} years old at its end", age_at_end),
                      CellUnit::months);
  }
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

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
                  "guaranteed_cash_value", "premium_frequency", "annuity_frequency", "premium_received",
                  "premium_term", "remaining_premium_term", "premium_end_date", "boundary", "boundary_date"});
  table.holds_yearly_amounts({"premium", "annuity", "expense"});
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
  const double in_force = times_.in_force.value_or(0), whole = std::floor(in_force + same_day);
  if (is_dated() && in_force > whole + same_day) {
    point.anniversary = whole + 1 - in_force;
  } else if (!is_sale_ && !segment_.is_exported && !dates_.dates_entry()) {
    point.anniversary = point.last_part;  // Whole years tell no date, but a maturity may.
  }
  point.age = static_cast<int>(is_dated() ? whole + (point.anniversary > 0.5 ? 0 : 1) : std::round(in_force));
}

bool PolicyRow::read_insured_age(ModelPoint& point, bool is_needed) {
  const ContractDates::Ages ages = dates_.read_ages(times_);
  const bool is_left_empty = !is_mixed_ && has("insured_age");
  if (!ages.now && (is_needed || is_left_empty))
    lacks(dates_.age_column(), "insured_age", ContractDates::others_for_age, Range::years(0, oldest_age));
  point.set_insured_age(is_dated() ? ages.now.value_or(0) : std::round(ages.now.value_or(0)));
  point.born = ages.born;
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
  } else if (is_dated()) {
    point.set_term(std::min<double>(*times_.remaining, most_years));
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

int PolicyRow::read_frequency(std::string_view column, std::optional<int> by_keys) {
  if (!is_dated()) return 1;
  if (is_empty(column)) return by_keys.value_or(0);
  const Column cell = *find(column).column;
  const std::string word = name_key(table_.text(cell));
  for (const auto& [frequency, words] : {std::pair{1, "yearly annual annually"},
                                         {2, "halfyearly semiannual semiannually"},
                                         {4, "quarterly"},
                                         {12, "monthly"}}) {
    if (table_.number_as_written(cell) == frequency || is_among(word, words)) return frequency;
  }
  table_.problem_once(
      cell, table_.text(cell),
      fmt::format("{} is no frequency; give the instalments a year, as 1, 2, 4 or 12{}",
                  in_quotes(table_.text(cell)), table_.or_set(cell, "codes", "what your codes mean")));
  return 1;
}

void PolicyRow::read_premium(ModelPoint& point, bool is_needed) {
  point.first_premium = point.premium =
      is_needed ? needed("premium", amounts) : given("premium", amounts).value_or(0);
  if (is_dated()) {
    find("premium_frequency");
    find("premium_received");
  }
  if (point.premium == 0) return;
  point.frequency = read_frequency("premium_frequency", segment_.payments.premium_frequency);
  if (is_sale_) point.first_premium /= std::max(point.frequency, 1);
  if (is_sale_ || !is_dated()) return;
  point.premium_received = segment_.payments.premium_received.value_or(false);
  if (is_empty("premium_received")) return;
  const Column cell = *find("premium_received").column;
  const std::string word = name_key(table_.text(cell));
  point.premium_received = is_among(word, "true yes 1");
  if (!point.premium_received && !is_among(word, "false no 0"))
    table_.problem_once(cell,
                        "expected true or false" + table_.or_set(cell, "codes", "what your codes mean"));
}

void PolicyRow::read_annuity_frequency(ModelPoint& point) {
  point.frequency = read_frequency("annuity_frequency", segment_.payments.annuity_frequency.value_or(1));
}

std::optional<double> PolicyRow::years_until(std::string_view column) {
  return is_sale_ || is_empty(column) ? std::nullopt : dates_.years_until(*find(column).column);
}

void PolicyRow::read_ends_of_premiums(ModelPoint& point) {
  constexpr Range years = Range::years(0, most_years);
  std::optional<double> end = given("remaining_premium_term", years);
  if (const std::optional<double> by_date = years_until("premium_end_date"); !end) end = by_date;
  const std::optional<double> from_entry = given("premium_term", Range::years(0, 1e4));
  std::optional<double> boundary = given("boundary", years);
  if (const std::optional<double> by_date = years_until("boundary_date"); !boundary) boundary = by_date;
  if (point.premium == 0) return;

  if (boundary.value_or(0) < -same_day)
    problem("boundary_date", "has passed; give the next date on which you may reprice or cancel the policy");
  if (boundary) point.boundary = std::max(*boundary, 0.0);
  if (from_entry && !end && !times_.in_force)
    problem("premium_term",
            "counts from the policy's start, so it needs the years in force too; give those, or "
            "remaining_premium_term");
  if (from_entry && !end) end = *from_entry - times_.in_force.value_or(0);
  if (!end) return;
  const char* column = !is_empty("remaining_premium_term") ? "remaining_premium_term"
                       : !is_empty("premium_end_date")     ? "premium_end_date"
                                                           : "premium_term";
  if (*end > times_.remaining.value_or(most_years) + 1) {
    table_.doubt(
        *find(column).column, "longer",
        "has premiums go on after the policy's maturity; give it in years, and no longer than the term");
  } else if (*end < -same_day) {
    table_.doubt(*find(column).column, "ended",
                 "says that the premiums have ended, but the row has one; set that to 0, or name the column "
                 "remaining_premium_term if it has the years left");
  }
  point.premium_end = is_dated() ? std::max(*end, 0.0) : std::max(std::ceil(*end - 0.5), 0.0);
}

void PolicyRow::read_account(ModelPoint& point, bool needs_premium) {
  point.cash_value = is_sale_ ? given("cash_value", amounts).value_or(0) : needed("cash_value", amounts);
  read_premium(point, needs_premium && !is_sale_);
  if (!is_sale_) return;
  if (point.cash_value > 0) {
    point.first_premium = point.cash_value / (1 - segment_.charge);
  } else if (point.premium > 0) {
    point.cash_value = point.first_premium * (1 - segment_.charge);
  } else {
    problem("premium", "this sale brings no money; give a yearly premium, or a single premium's cash_value");
  }
}

}  // namespace backbook::company

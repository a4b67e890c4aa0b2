#include "contracts/contract_dates.hpp"

#include <fmt/format.h>

#include <cmath>

#include "mortality/mortality.hpp"

namespace backbook {
namespace {

constexpr Range durations = Range::years(0, most_years), human_ages = Range::years(0, oldest_age);

std::optional<Column> first_of(std::initializer_list<std::optional<Column>> columns) {
  for (const std::optional<Column> column : columns) {
    if (column) return column;
  }
  return std::nullopt;
}

/// By the calendar, up to the end of the day `to`. From 1 January to 31 December is one year.
double years_between(const Date& from, const Date& to) {
  const Date end = std::chrono::sys_days(to) + std::chrono::days(1);
  const auto months = (end.year() / end.month() - from.year() / from.month()).count();
  const double days =
      static_cast<double>(static_cast<unsigned>(end.day())) - static_cast<unsigned>(from.day());
  return (static_cast<double>(months) + days / 31) / 12;
}

}  // namespace

ContractDates::ContractDates(TableReader& table, const Context& context) : table_(table), context_(context) {
  table.may_have({"years_in_force", "months_in_force", "entry_date", "maturity_date", "term", "insured_age",
                  "birth_date", "birth_year", "entry_age"});
  remaining_ = table.find("remaining_term");
  maturity_date_ = context.are_sales ? std::nullopt : table.find("maturity_date");
  term_ = table.find("term");
  insured_age_ = table.find("insured_age");
  birth_date_ = context.are_sales ? std::nullopt : table.find("birth_date");
  birth_year_ = context.are_sales || birth_date_ || !insured_age_ ? std::nullopt : table.find("birth_year");
  entry_age_ = first_of({table.find("entry_age"), table.find("age_at_entry")});
  if (!context.are_sales) {
    years_in_force_ = table.find("years_in_force");
    months_in_force_ = table.find("months_in_force");
    entry_date_ = table.find("entry_date");
  }
  if (context.model == Model::unit_linked && !age_column()) {
    entry_age_ = table.find("age");
  } else if (table.is_mapped("age") || table.has_unused("age")) {
    refuse_age();
  }
}

void ContractDates::refuse_age() const {
  const bool may_be_in_force = context_.model == Model::company && !context_.are_sales;
  const std::string_view doubt = may_be_in_force      ? "may be the years in force or an age of the insured"
                                 : context_.are_sales ? "is not a column of sales"
                                                      : "is unclear beside another column that tells an age";
  const std::string_view upgrade =
      may_be_in_force ? ". It used to be read as the years in force, and `backbook upgrade` adds that reading"
                      : "";
  if (table_.is_mapped("age")) {
    throw InputError(table_.position(), "age",
                     fmt::format("{}; in the table's options write {}insured_age or entry_age in its place{}",
                                 doubt, may_be_in_force ? "years_in_force, " : "", upgrade));
  }
  const std::string readings = fmt::format("{}{{insured_age: age}} or {{entry_age: age}}",
                                           may_be_in_force ? "{years_in_force: age}, " : "");
  throw InputError(table_.position(), "age",
                   fmt::format("{}; rename it{}, or list it in the table's `ignore`{}", doubt,
                               table_.or_set("columns", readings), upgrade));
}

std::optional<Column> ContractDates::in_force_column() const {
  return context_.model == Model::unit_linked ? first_of({months_in_force_, years_in_force_, entry_date_})
                                              : first_of({years_in_force_, months_in_force_, entry_date_});
}

std::optional<Column> ContractDates::term_column() const {
  return context_.model == Model::unit_linked ? first_of({term_, maturity_date_, remaining_})
                                              : first_of({remaining_, maturity_date_, term_});
}

std::optional<Column> ContractDates::age_column() const {
  return first_of({insured_age_, birth_date_, entry_age_});
}

bool ContractDates::is_given(std::optional<Column> column) const {
  return column && !table_.text(*column).empty();
}

std::optional<double> ContractDates::years_since(Column column, int first_year) {
  if (!context_.today) {
    table_.problem_once(column, fmt::format("is a date, which needs that of year 0; give {}, as 2026-12-31",
                                            context_.today_key));
    return std::nullopt;
  }
  const std::optional<Date> date = table_.date(column, static_cast<int>(context_.today->year()) + first_year);
  return date ? std::optional(years_between(*date, *context_.today)) : std::nullopt;
}

std::optional<double> ContractDates::years_until(Column column) {
  const std::optional<double> ago = years_since(column, -5);
  return ago ? std::optional(-*ago) : std::nullopt;
}

bool ContractDates::says_for_life(Column column) const {
  if (const std::optional<double> number = table_.number_as_written(column))
    return *number == 999 || *number == 9999;
  return is_among(name_key(table_.text(column)),
                  "wholelife wholeoflife life forlife lifelong lifetime wl lebenslang lebenslänglich "
                  "vieentière viager vitaintera");
}

ContractDates::Times ContractDates::read_times() {
  constexpr double slack = 1.5;
  Times times;
  const std::optional<Column> since = is_given(in_force_column()) ? in_force_column() : std::nullopt;
  if (context_.are_sales) {
    times.in_force = 0;
  } else if (since && since == entry_date_) {
    times.in_force = years_since(*since, -94);
    if (times.in_force > most_years)
      table_.problem(*since, fmt::format("is over {} years ago; correct it", most_years));
  } else if (since && since == months_in_force_) {
    constexpr double most_months = 12 * most_years;
    times.in_force = table_.number(*since, {Unit::count, -most_months, most_months}) / 12;
  } else if (since) {
    times.in_force = table_.number(*since, durations);
  }

  const std::optional<Column> until = is_given(term_column())    ? term_column()
                                      : is_given(maturity_date_) ? maturity_date_
                                      : is_given(term_)          ? term_
                                                                 : std::nullopt;
  if (!until) return times;
  if (says_for_life(*until)) {
    times.is_for_life = true;
  } else if (until == maturity_date_) {
    const std::optional<double> ahead = years_until(*until);
    times.is_for_life = ahead > 500;
    if (!times.is_for_life) times.remaining = ahead;
    if (times.has_ended())
      table_.problem_once(*until,
                          fmt::format("lies before {}; correct that date, or drop the rows that have matured",
                                      context_.today_key));
    if (times.remaining > most_years)
      table_.problem(*until,
                     fmt::format("is over {} years ahead; correct it, or write whole life", most_years));
  } else {
    (until == term_ ? times.term : times.remaining) = table_.number(*until, durations.without_low());
  }
  if (!times.in_force || times.is_for_life) return times;
  if (times.remaining) times.term = *times.in_force + *times.remaining;
  if (until == term_) times.remaining = *times.term - *times.in_force;
  if (const std::optional<double> stated =
          term_ && until != term_ ? table_.number_as_written(*term_) : std::nullopt;
      stated && times.term && std::abs(*stated - *times.term) > slack &&
      std::abs(*stated / 12 - *times.term) > slack) {
    table_.problem_once(
        *term_, "term",
        fmt::format("differs from the {:.3g} years that the contract has run and has left; "
                    "correct those columns{}",
                    *times.term, table_.or_set("ignore", "this column's name to leave it unread")));
  }
  return times;
}

ContractDates::Ages ContractDates::read_ages(const Times& times) {
  Ages ages;
  if (is_given(insured_age_)) {
    ages.now = table_.number(*insured_age_, human_ages);
  } else if (is_given(birth_date_)) {
    ages.now = years_since(*birth_date_, -99);
    if (ages.now && !human_ages.holds(*ages.now)) {
      table_.problem(*birth_date_, fmt::format("makes the insured {:.0f} years old at {}; correct it",
                                               *ages.now, context_.today_key));
      return {};
    }
    if (ages.now)
      ages.born =
          static_cast<int>(table_.date(*birth_date_, static_cast<int>(context_.today->year()) - 99)->year());
  } else if (is_given(entry_age_)) {
    ages.at_entry = table_.number(*entry_age_, human_ages);
  }
  if (is_given(birth_year_))
    ages.born = static_cast<int>(table_.number(*birth_year_, Range::count(1850, 2300)));
  if (!times.in_force) return ages;
  if (ages.at_entry) ages.now = *ages.at_entry + *times.in_force;
  if (ages.now && !ages.at_entry) ages.at_entry = *ages.now - *times.in_force;
  if (ages.at_entry.value_or(0) < -1) {
    table_.doubt(*age_column(), "younger",
                 fmt::format("makes the insured {:.0f} years old, but the contract {:.0f}; "
                             "check that the two are not swapped",
                             *ages.now, *times.in_force));
  }
  return ages;
}

}  // namespace backbook

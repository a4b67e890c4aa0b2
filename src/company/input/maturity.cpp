#include "company/input/maturity.hpp"

#include <fmt/format.h>

#include <cmath>

namespace backbook::company {
namespace {

int nearest_year_end(double years) { return std::max(static_cast<int>(std::lround(years)), 1); }

template <class Complain>
int maturity_on(const Date& date, const AssetSettings& assets, const Complain& complain) {
  using std::chrono::sys_days;
  if (!assets.valuation_date) {
    complain("is a date; give assets.valuation_date, as 2026-12-31");
    return 1;
  }
  const double years =
      static_cast<double>((sys_days(date) - sys_days(*assets.valuation_date)).count()) / 365.25;
  if (years < 0)
    complain(fmt::format("lies before assets.valuation_date, {}; correct that date, or drop what has matured",
                         iso_text(*assets.valuation_date)));
  if (years > most_years)
    complain(
        fmt::format("is not within {} years after assets.valuation_date; correct one of the dates. A "
                    "perpetual bond has 9999-12-31",
                    most_years));
  return std::min(nearest_year_end(years), most_years);
}

}  // namespace

bool is_perpetual(TableReader& table, Column column) {
  const std::string_view text = table.text(column);
  if (is_among(name_key(text),
               "perpetual perp perpetuity undated ewig unbefristet perpétuel perpetuo 999 9999 2958465"))
    return true;
  return table.is_date(column) &&
         (text.find("9999") != std::string_view::npos || text.find("2999") != std::string_view::npos) &&
         table.date(column).value_or(Date{}).year() >= std::chrono::year(2999);
}

int read_maturity(TableReader& table, Column column, const AssetSettings& assets, const Range& years) {
  const auto complain = [&](const std::string& message) { table.problem_once(column, message); };
  const double written = table.number_as_written(column).value_or(0);
  if (Range::count(1950, 2300).holds(written))
    return maturity_on(std::chrono::year(static_cast<int>(written)) / 12 / 31, assets, complain);
  if (!table.is_date(column)) return nearest_year_end(table.number(column, years));
  const int first_year = assets.valuation_date ? static_cast<int>(assets.valuation_date->year()) - 30 : 2000;
  const std::optional<Date> date = table.date(column, first_year);
  return date ? maturity_on(*date, assets, complain) : 1;
}

int read_maturity(Section& keys, const AssetSettings& assets, const Range& years) {
  const Node* written = keys.peek("maturity");
  int maturity = 1;
  keys.branch(
      written != nullptr && parse_iso_date(written->text),
      [&](Section&) {
        if (const std::optional<Date> date =
                keys.optional_date({"maturity", "The date on which the swap ends, as 2036-12-31."}))
          maturity = maturity_on(*date, assets,
                                 [&](const std::string& message) { keys.problem("maturity", message); });
      },
      [&](Section&) {
        maturity =
            nearest_year_end(keys.number({"maturity", "The years for which the swap still runs."}, years));
      });
  return maturity;
}

}  // namespace backbook::company

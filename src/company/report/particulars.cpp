#include "company/report/particulars.hpp"

#include <fmt/format.h>

#include <array>

namespace backbook::report {

Units units_of(const Folder& folder) {
  const std::optional<Date> date = parse_iso_date(folder.setting("assets.valuation_date"));
  return {date ? std::optional(static_cast<int>(date->year())) : std::nullopt,
          folder.setting("company.currency")};
}

std::string at_year_end(const Folder& folder, double year) {
  constexpr std::array months{"January", "February", "March",     "April",   "May",      "June",
                              "July",    "August",   "September", "October", "November", "December"};
  const std::optional<Date> date = parse_iso_date(folder.setting("assets.valuation_date"));
  if (!date) return "in " + Units{}.year(year);
  return fmt::format("at {} {} {}", static_cast<unsigned>(date->day()),
                     months.at(static_cast<unsigned>(date->month()) - 1), units_of(folder).year(year));
}

double target_ratio_of(const Folder& folder) {
  return parse_number(folder.setting("company.target_ratio"))
      .value_or(parse_number(folder.setting("dividends.target_ratio")).value_or(0));
}

double solvency_ratio_of(const Run& run) { return run.summary.first("solvency_ratio").mean; }

}  // namespace backbook::report

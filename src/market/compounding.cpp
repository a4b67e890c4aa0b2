#include "market/compounding.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>

#include "market/headings.hpp"

namespace backbook {
namespace {

/// In the order of Compounding.
const std::vector<std::string>& compounding_names() {
  static const std::vector<std::string> names{"annual", "semi_annual", "quarterly", "monthly", "continuous"};
  return names;
}

Compounding compounding_in(const std::string& heading) {
  if (heading_says_logarithms(heading)) return Compounding::continuous;
  const std::string key = name_key(heading);
  if (heading_has(
          heading,
          "semi semiannual semiannually half halfyearly sa bey halbjährlich halbjaehrlich semestriel") ||
      key.find("bondequivalent") != std::string::npos || key.find("s.a.") != std::string::npos ||
      key.find("s/a") != std::string::npos)
    return Compounding::semi_annual;
  if (heading_has(heading, "quarterly vierteljährlich trimestriel")) return Compounding::quarterly;
  return heading_has(heading, "monthly monatlich mensuel") ? Compounding::monthly : Compounding::annual;
}

}  // namespace

std::optional<Compounding> read_compounding(Section& options) {
  return options.optional_choice<Compounding>(
      {"compounding",
       "How the file's spot rates are compounded, or how often its par rates are paid. If absent, annual."},
      compounding_names());
}

int periods_per_year(Compounding compounding) {
  return std::array{1, 2, 4, 12}.at(static_cast<std::size_t>(compounding));
}

double annual_rate(double rate, Compounding compounding) {
  if (compounding == Compounding::annual) return rate;
  if (compounding == Compounding::continuous) return std::expm1(rate);
  const int periods = periods_per_year(compounding);
  return std::expm1(periods * std::log1p(rate / periods));
}

double rate_of_price(double price, double maturity) { return std::expm1(-std::log(price) / maturity); }

void require_annual_heading(const TableSource& source, const Position& header, const std::string& heading) {
  const Compounding said = compounding_in(heading);
  if (said == Compounding::annual) return;
  throw InputError(header, in_quotes(heading),
                   fmt::format("by this heading the rates may not be compounded once a year; {}",
                               tabular::how_to_set(source, "compounding",
                                                   compounding_names()[static_cast<std::size_t>(said)] +
                                                       " (or to annual if they are)")));
}

}  // namespace backbook

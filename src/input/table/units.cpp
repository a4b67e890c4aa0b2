#include "input/table/units.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "input/table/rows.hpp"
#include "input/table/table.hpp"

namespace backbook::tabular {
namespace {

constexpr std::string_view month_words = "months month mo mos mth mths monate monat mois mesi meses maanden",
                           year_words = "years year yr yrs jahre jahr ans an anni anno años año jaar";

bool remove_from(std::string& text, std::string_view part) {
  const std::size_t at = text.find(part);
  if (at != std::string::npos) text.erase(at, part.size());
  return at != std::string::npos;
}

std::optional<CellUnit> unit_called(std::string_view text, bool is_bracketed) {
  std::string key = name_key(text);
  if (key.starts_with("in") || key.starts_with("en")) key.erase(0, 2);
  for (const std::string_view filler : {"p.a.", "perannum", "peryear", ".", "'", ",", "_"}) {
    while (remove_from(key, filler)) {
    }
  }
  bool is_money = false;
  for (const std::string_view currency : {"euros", "euro", "eur", "usd", "gbp", "chf", "€", "$", "£"})
    is_money = is_money || remove_from(key, currency);

  if (key.empty()) return is_money ? std::optional(CellUnit::plain) : std::nullopt;
  if (key == "%" || key.starts_with("%of") || is_among(key, "%pa pct percent prozent pourcent"))
    return CellUnit::percent;
  if (is_among(key, "‰ permille promille per1000 perthousand")) return CellUnit::per_mille;
  if (is_among(key, "bp bps basispoints basispunkte")) return CellUnit::basis_points;
  if (is_among(key, "thousands thousand tsd tausend milliers") || (is_money && is_among(key, "k t")) ||
      ((is_money || is_bracketed) && is_among(key, "000 000s 1000 1000s")))
    return CellUnit::thousands;
  if (is_among(key, "millions million mio millionen") || (is_money && is_among(key, "m mn mm")))
    return CellUnit::millions;
  if (is_among(key, month_words) || key == "monaten") return CellUnit::months;
  if (is_among(key, "years jahre jahren ans") || (is_bracketed && is_among(key, year_words)))
    return CellUnit::plain;
  return std::nullopt;
}

std::optional<double> how_many_a_year(std::string_view unit) {
  if (is_among(unit, year_words) || is_among(unit, "y j a")) return 1;
  if (is_among(unit, month_words) || unit == "m") return 12;
  if (is_among(unit, "w wk wks week weeks woche wochen")) return 365.0 / 7;
  if (is_among(unit, "d day days tag tage")) return 365;
  return std::nullopt;
}

}  // namespace

const std::vector<std::string>& unit_names() {
  static const std::vector<std::string> names{"plain",     "percent",  "per_mille", "basis_points",
                                              "thousands", "millions", "months"};
  return names;
}

bool can_measure(CellUnit unit, Unit quantity) {
  if (unit == CellUnit::plain) return true;
  if (unit == CellUnit::months) return quantity == Unit::years;
  if (is_for_rates(unit)) return quantity == Unit::rate || quantity == Unit::number;
  return quantity != Unit::rate && quantity != Unit::years;
}

double from_unit(double value, CellUnit unit) {
  if (unit == CellUnit::months) return value / 12;
  constexpr std::array powers{0, -2, -3, -4, 3, 6};
  const int power = powers.at(static_cast<std::size_t>(unit));
  if (power == 0) return value;
  const std::string digits = fmt::format("{}", value);
  const std::size_t exponent = digits.find('e');
  const int written = exponent == std::string::npos ? 0 : std::stoi(digits.substr(exponent + 1));
  return parse_number(fmt::format("{}e{}", digits.substr(0, exponent), written + power)).value_or(value);
}

Heading split_heading(std::string_view heading) {
  const auto before = [&](std::size_t end) {
    std::string_view name = heading.substr(0, end);
    while (!name.empty() && std::string_view(" _,/\n").find(name.back()) != std::string_view::npos)
      name.remove_suffix(1);
    return name;
  };
  if (heading.ends_with(')') || heading.ends_with(']')) {
    const std::size_t open = heading.rfind(heading.back() == ')' ? '(' : '[');
    if (open == std::string_view::npos) return {heading};
    const std::optional<CellUnit> unit =
        unit_called(heading.substr(open + 1, heading.size() - open - 2), true);
    return unit ? Heading{before(open), unit} : Heading{heading};
  }
  constexpr std::size_t longest_unit = 24;
  for (std::size_t start = std::max(heading.size(), longest_unit + 1) - longest_unit; start < heading.size();
       ++start) {
    const bool starts_word = std::string_view(" _,\n").find(heading[start - 1]) != std::string_view::npos;
    const std::string_view name = before(start), rest = heading.substr(start);
    // "Growth 5%" and "Euribor 3 months" are names.
    if (name.empty() || is_digit(name.back()) || !(starts_word || rest == "%" || rest == "‰")) continue;
    if (const std::optional<CellUnit> unit = unit_called(rest, false)) return {name, unit};
  }
  return {heading};
}

std::optional<double> read_tenor(std::string_view text) {
  std::string rest = name_key(text);
  if (is_among(rest, "on o/n overnight")) return 1.0 / 365;
  if (rest.empty() || text.starts_with('-') || rest.find('_') != std::string::npos) return std::nullopt;
  std::replace(rest.begin(), rest.end(), ',', '.');
  double years = 0, last_a_year = 0;
  while (!rest.empty()) {
    const std::size_t unit = rest.find_first_not_of("0123456789."),
                      end = rest.find_first_of("0123456789", unit);
    if (unit == std::string::npos) return std::nullopt;
    const std::optional<double> count = parse_number(rest.substr(0, unit)),
                                a_year = how_many_a_year(std::string_view(rest).substr(unit, end - unit));
    // The units of a tenor get shorter. 5Y-10Y and 6M-1Y are ranges.
    if (!count || !a_year || *a_year <= last_a_year) return std::nullopt;
    last_a_year = *a_year;
    years += *count / *a_year;
    rest.erase(0, end);
  }
  return years;
}

}  // namespace backbook::tabular

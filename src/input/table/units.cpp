#include "input/table/units.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <boost/algorithm/string/erase.hpp>

#include "input/table/rows.hpp"
#include "input/table/table.hpp"

namespace backbook::tabular {
namespace {

constexpr std::string_view month_words = "months month mo mos mth mths monate monat mois mesi meses maanden",
                           year_words = "years year yr yrs jahre jahr ans an anni anno años año jaar";

/// The heading `name` with this unit, if it is one.
std::optional<Heading> with_unit(std::string_view name, std::string_view text, bool is_bracketed) {
  std::string key = name_key(text);
  if (key.starts_with("in") || key.starts_with("en")) key.erase(0, 2);
  for (const char* filler : {"p.a.", "perannum", "peryear", ".", "'", ",", "_"})
    boost::erase_all(key, filler);
  const std::size_t with_currency = key.size();
  for (const char* currency : {"euros", "euro", "eur", "usd", "gbp", "chf", "€", "$", "£"})
    if (key.size() == with_currency) boost::erase_first(key, currency);
  const bool is_money = key.size() < with_currency;

  const auto in = [&](CellUnit unit) {
    return Heading{name, unit, is_money && !is_for_rates(unit) ? std::optional(Unit::amount) : std::nullopt};
  };
  if (key.empty()) return is_money ? std::optional(in(CellUnit::plain)) : std::nullopt;
  if (key == "%" || key.starts_with("%of") || is_among(key, "%pa pct percent prozent pourcent"))
    return in(CellUnit::percent);
  if (is_among(key, "‰ permille promille per1000 perthousand")) return in(CellUnit::per_mille);
  if (is_among(key, "bp bps basispoints basispunkte")) return in(CellUnit::basis_points);
  if (is_among(key, "thousands thousand tsd tausend milliers") || (is_money && is_among(key, "k t")) ||
      ((is_money || is_bracketed) && is_among(key, "000 000s 1000 1000s")))
    return in(CellUnit::thousands);
  if (is_among(key, "millions million mio millionen") || (is_money && is_among(key, "m mn mm")))
    return in(CellUnit::millions);
  // "Premium (year)" is an amount a year, and "premium_years" a time.
  if (is_among(key, "months mos mths monate monaten mesi meses maanden"))
    return Heading{name, CellUnit::months, Unit::years};
  if (is_among(key, "years jahre jahren ans") || (is_bracketed && is_among(key, "yrs anni años")))
    return Heading{name, CellUnit::plain, Unit::years};
  if (is_among(key, month_words)) return in(CellUnit::months);
  if (is_bracketed && is_among(key, year_words)) return in(CellUnit::plain);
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
  static const std::vector<std::string> names{"plain",       "percent",      "per_mille", "basis_points",
                                              "thousands",   "millions",     "months",    "per_month",
                                              "per_quarter", "per_half_year"};
  return names;
}

bool can_measure(CellUnit unit, Unit quantity) {
  if (unit == CellUnit::plain) return true;
  if (unit == CellUnit::months) return quantity == Unit::years;
  if (is_for_rates(unit)) return quantity == Unit::rate || quantity == Unit::number;
  return is_per_period(unit) ? quantity == Unit::amount : quantity != Unit::rate && quantity != Unit::years;
}

bool Heading::suits(Unit wanted) const {
  if (quantity == Unit::years) return wanted != Unit::amount && wanted != Unit::rate;
  if (quantity == Unit::amount && (wanted == Unit::years || wanted == Unit::count)) return false;
  return !unit || unit == CellUnit::months || can_measure(*unit, wanted);
}

double from_unit(double value, CellUnit unit) {
  if (unit == CellUnit::months) return value / 12;
  if (is_per_period(unit))
    return value * (unit == CellUnit::per_month ? 12 : unit == CellUnit::per_quarter ? 4 : 2);
  constexpr std::array powers{0, -2, -3, -4, 3, 6};
  const int power = powers.at(static_cast<std::size_t>(unit));
  return power == 0 ? value : parse_number(fmt::format("{}", value), power).value_or(value);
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
    return with_unit(before(open), heading.substr(open + 1, heading.size() - open - 2), true)
        .value_or(Heading{heading});
  }
  constexpr std::size_t longest_unit = 24;
  for (std::size_t start = std::max(heading.size(), longest_unit + 1) - longest_unit; start < heading.size();
       ++start) {
    const bool starts_word = std::string_view(" _,\n").find(heading[start - 1]) != std::string_view::npos;
    const std::string_view name = before(start), rest = heading.substr(start);
    // "Growth 5%" and "Euribor 3 months" are names.
    if (name.empty() || is_digit(name.back()) || !(starts_word || rest == "%" || rest == "‰")) continue;
    if (const std::optional<Heading> split = with_unit(name, rest, false)) return *split;
  }
  return {heading};
}

std::string_view currency_in(std::string_view text) {
  if (text.empty()) return "";
  // A sign stands for the code that follows it.
  constexpr std::array<std::string_view, 21> signs{"€",    "_eur", "EUR",  "$",   "_usd", "USD", "£",
                                                   "_gbp", "GBP",  "_chf", "CHF", "¥",    "JPY", "SEK",
                                                   "NOK",  "DKK",  "PLN",  "CZK", "HUF",  "CAD", "AUD"};
  const auto* sign = std::ranges::find_if(signs, [text](std::string_view one) {
    const std::size_t at = text.find(one), end = at + one.size();
    return at != std::string_view::npos && (end == text.size() || !is_letter(text[end]));
  });
  while (sign != signs.end() && (sign->front() < 'A' || sign->front() > 'Z')) ++sign;
  return sign != signs.end() ? *sign : "";
}

std::optional<CellUnit> period_in(std::string_view heading) {
  const std::string key = name_key(heading);
  const auto has = [&](std::initializer_list<std::string_view> stems) {
    return std::ranges::any_of(stems,
                               [&](std::string_view stem) { return key.find(stem) != std::string::npos; });
  };
  if (has({"month", "mth", "monat", "mtl", "mensu", "mensil", "mois", "maand", "p.m."}))
    return CellUnit::per_month;
  if (has({"quart", "viertelj", "trimestr", "kwartaal"})) return CellUnit::per_quarter;
  if (has({"halfyear", "semiannu", "halbj", "semestr"})) return CellUnit::per_half_year;
  return std::nullopt;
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

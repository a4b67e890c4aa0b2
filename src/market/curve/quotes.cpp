#include "market/curve/quotes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "market/headings.hpp"

namespace backbook {

double read_curve_rate(TableReader& table, Column column) {
  constexpr double highest_without_sign = 0.2;
  const std::size_t before = table.problem_count();
  const double rate = table.number(column, CurveQuotes::rates);
  if (table.problem_count() == before && rate > highest_without_sign && !table.has_rate_unit(column)) {
    table.problem(
        column,
        fmt::format("{0} looks like a percentage (is a % sign missing?); write {0}%, or "
                    "{1:.10g}% if you mean that{2}",
                    rate, 100 * rate,
                    table.or_set(column, "units",
                                 "percent if the whole column lacks it (or to plain if it is right)")));
  }
  return rate;
}

CurveQuotes::CurveQuotes(const CurveSource& source, const TableReader& table, const std::string& ours,
                         Kind kind)
    : source_(source),
      ours_(ours),
      heading_(table.heading(table.column(ours))),
      kind_(kind),
      column_(table.column(ours)),
      header_(table.position()) {
  const auto refuse_option = [&](std::string_view option, std::string_view message) {
    throw InputError(source.table.position, tabular::option_name(source.table, option), message);
  };
  if (kind != Kind::par_rate && source.credit_adjustment != 0)
    refuse_option("credit_adjustment", "applies to par rates, and this file gives none; remove it");
  if (kind == Kind::par_rate && source.compounding == Compounding::continuous)
    refuse_option("compounding", "par rates are paid as coupons; say how often, such as semi_annual");
  if (kind == Kind::discount_factor) {
    if (source.compounding)
      refuse_option("compounding", "applies to rates, and this file gives discount factors; remove it");
    return;
  }
  if (!is_checked() && heading_says_prices(heading_)) throw taken_for_prices("by this heading");
  const std::string_view other_rates =
      kind == Kind::spot_rate ? "par forward forwards fwd" : "forward forwards fwd";
  if (!is_checked() && heading_has(heading_, other_rates) && !heading_has(heading_, "spot zero")) {
    throw InputError(
        header_, in_quotes(heading_),
        fmt::format("by this heading the column holds other rates than it is read as; give spot rates as "
                    "spot_rate or par rates as par_rate, or {}",
                    tabular::how_to_set(source.table, "checked", fmt::format("[{}] if it is right", ours))));
  }
  if (!source.compounding) require_annual_heading(source.table, header_, heading_);
}

bool CurveQuotes::is_checked() const { return tabular::lists(source_.table.checked, ours_); }

InputError CurveQuotes::taken_for_prices(std::string_view sign) const {
  return {header_, in_quotes(heading_),
          fmt::format("{} the figures are discount factors, not rates; {}, in place of {}; if they are "
                      "rates, set {} to [{}]",
                      sign, tabular::how_to_set(source_.table, "columns.discount_factor", "this heading"),
                      source_.country.empty() ? ours_ : "the country",
                      tabular::option_name(source_.table, "checked"), ours_)};
}

bool CurveQuotes::wants(const TableReader& table, Column maturity_column, double maturity) {
  if (const std::optional<double> figure = table.number_as_written(column_)) as_written_[maturity] = *figure;
  labels_[maturity] = table.number_as_written(maturity_column).value_or(-1);
  if (maturity == 0) row_zero_ = table.position();
  return maturity > 0 || source_.maturity_zero == CurveSource::MaturityZero::shift;
}

void CurveQuotes::add(TableReader& table, Column maturity_column, double maturity, double value,
                      double weight) {
  const auto [earlier, fresh] = by_maturity_.emplace(maturity, Quote{value, weight, table.position()});
  if (fresh) return;
  table.problem(maturity_column, fmt::format("{} is in row {} too; give each maturity once", maturity,
                                             earlier->second.position.line));
}

/// Prices, per 1 or per 100, end lower than they start, and imply rates that are ordinary and close together.
bool CurveQuotes::has_shape_of_prices() const {
  const auto first = as_written_.upper_bound(0);
  if (first == as_written_.end() || as_written_.rbegin()->second >= first->second) return false;
  const double face = first->second > 10 ? 100 : 1;
  double least = 1, most = -1;
  for (auto point = first; point != as_written_.end(); ++point) {
    if (point->second <= 0) return false;
    const double rate = rate_of_price(point->second / face, point->first);
    least = std::min(least, rate);
    most = std::max(most, rate);
  }
  return least > -0.015 && most < 0.15 && most - least < 0.06;
}

/// A script numbers its rows 0, 1, 2 and so on, and then the first is the rate for one year. A row that only
/// pads the curve is empty, holds the value of no interest, or repeats the next.
void CurveQuotes::settle_maturity_zero() {
  double count = 0;
  const bool is_numbered = labels_.size() > 1 && std::ranges::all_of(labels_, [&](const auto& label) {
                             return label.second == count++;
                           });
  const double step = is_numbered ? std::next(labels_.begin())->first : 0;
  if (source_.maturity_zero == CurveSource::MaturityZero::shift) {
    if (!is_numbered || (kind_ == Kind::par_rate && step != 1)) {
      throw InputError(
          source_.table.position, tabular::option_name(source_.table, "maturity_zero"),
          "shift needs rows that are numbered 0, 1, 2 and so on, and par rates by year; remove it");
    }
    std::map<double, Quote> shifted;
    for (const auto& [maturity, quote] : by_maturity_)
      shifted.emplace((labels_[maturity] + 1) / std::round(1 / step), quote);
    by_maturity_ = std::move(shifted);
  } else if (!source_.maturity_zero && is_numbered && as_written_.contains(0)) {
    const double figure = as_written_[0];
    const bool pads = kind_ == Kind::discount_factor ? figure == 1 || figure == 100
                                                     : figure == 0 || figure == as_written_[step];
    if (pads) return;
    throw InputError(
        row_zero_, in_quotes(heading_),
        fmt::format("maturity 0 has a figure of its own, so the rows may be numbered from 0; {}",
                    tabular::how_to_set(source_.table, "maturity_zero",
                                        "shift if row 0 is for maturity 1, or to skip if it is for 0")));
  }
}

void CurveQuotes::convert_to_annual_rates() {
  Problems problems;
  for (auto& [maturity, quote] : by_maturity_) {
    const double given = quote.value;
    if (kind_ == Kind::spot_rate) {
      quote.value = annual_rate(given, source_.compounding.value_or(Compounding::annual));
      continue;
    }
    quote.value = rate_of_price(given, maturity);
    if ((is_checked() ? rates : usual_rates).holds(quote.value)) continue;
    problems.add(quote.position, in_quotes(heading_),
                 fmt::format("a discount factor of {} at {} years means a rate of {:.4g}%; give rates as "
                             "spot_rate, or correct it{}",
                             given, maturity, 100 * quote.value,
                             rates.holds(quote.value) ? tabular::or_set(source_.table, "checked",
                                                                        "[discount_factor] if it is meant")
                                                      : ""));
  }
  problems.throw_if_any();
}

void CurveQuotes::finish(TableReader& table) {
  // This comes before the cells' own problems, whose advice to read them in percent would mislead.
  if (kind_ != Kind::discount_factor && !is_checked() && has_shape_of_prices())
    throw taken_for_prices("by their size");
  table.finish();
  settle_maturity_zero();
  if (by_maturity_.empty())
    throw InputError(header_, "", "no row has a maturity that can be used; give rates for 1 year and more");
  if (kind_ != Kind::par_rate) convert_to_annual_rates();
}

}  // namespace backbook

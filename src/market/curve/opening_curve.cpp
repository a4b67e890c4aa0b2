#include "market/curve/opening_curve.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "market/curve/quotes.hpp"
#include "numerics/roots.hpp"

namespace backbook {
namespace {

/// ln P by maturity. Flat forwards make it linear between points, and beyond the last two.
class LogPrices {
 public:
  void set(double maturity, double log_price) { points_[maturity] = log_price; }

  [[nodiscard]] double at(double maturity) const {
    auto right = points_.lower_bound(maturity);
    if (right == points_.end()) --right;
    const auto left = std::prev(right);
    return std::lerp(left->second, right->second, (maturity - left->first) / (right->first - left->first));
  }

 private:
  std::map<double, double> points_{{0, 0}};
};

/// Each bond with annual coupons is worth 1: c (P(1) + ... + P(m)) + P(m) = 1.
LogPrices bootstrap(const CurveQuotes& quotes, double credit_adjustment) {
  LogPrices prices;
  double previous = 0, previous_log_price = 0;
  for (const auto& entry : quotes.by_maturity) {
    const double maturity = entry.first, coupon = entry.second.rate - credit_adjustment;
    const auto excess_value = [&](double forward) {
      prices.set(maturity, previous_log_price - forward * (maturity - previous));
      double annuity = 0;
      for (int year = 1; year <= maturity; ++year) annuity += std::exp(prices.at(year));
      return coupon * annuity + std::exp(prices.at(maturity)) - 1;
    };
    const std::optional<double> forward = find_root(excess_value, -0.5, 1);
    if (!forward) {
      throw InputError(
          entry.second.position, "par_rate",
          "no forward rate from -50% to 100% prices this bond at par; check it against the rates before it");
    }
    excess_value(*forward);
    previous = maturity;
    previous_log_price = prices.at(maturity);
  }
  return prices;
}

double read_curve_rate(TableReader& table, Column column) {
  constexpr double highest_without_sign = 0.2;
  const std::size_t before = table.problem_count();
  const double rate = table.number(column, CurveQuotes::rates);
  if (table.problem_count() == before && rate > highest_without_sign && !table.has_rate_unit(column)) {
    table.problem(column, fmt::format("{0} looks like a percentage (is a % sign missing?); write {0}%, or "
                                      "{1:.10g}% if you mean that{2}",
                                      rate, 100 * rate,
                                      table.or_set(column, "units", "percent if the whole column lacks it")));
  }
  return rate;
}

TableReader open_curve_table(const CurveSource& source) {
  try {
    return TableReader::any_of(source.table, {{"maturity", "spot_rate"}, {"maturity", "par_rate"}});
  } catch (const InputError& error) {
    if (std::string_view(error.what()).find("there is no column") == std::string_view::npos) throw;
    throw InputError(fmt::format(
        "{}\nA curve has maturity with spot_rate or par_rate. For EIOPA's layout, name a country.",
        error.what()));
  }
}

void scale_forward_weights(OpeningCurve& curve, const Position& header) {
  std::sort(curve.forward_weights.begin(), curve.forward_weights.end());
  std::vector<double*> shares;
  for (auto& [maturity, weight] : curve.forward_weights) shares.push_back(&weight);
  if (shares.empty()) return;
  if (const std::optional<std::string> wrong = scale_to_whole(shares))
    throw InputError(header, "llfr_weight", *wrong);
}

CurveQuotes read_plain_quotes(const CurveSource& source, OpeningCurve& curve) {
  TableReader table = open_curve_table(source);
  const Position header = table.position();
  CurveQuotes quotes{.are_par_rates = !table.find("spot_rate")};
  const Column maturities = table.column("maturity"),
               rates = table.column(quotes.are_par_rates ? "par_rate" : "spot_rate");
  const std::optional<Column> weights = table.find("llfr_weight");
  double longest = 0;
  bool may_be_months = true;
  while (table.next()) {
    const std::size_t before = table.problem_count();
    const double maturity = table.number(maturities, Range::years(0, quotes.are_par_rates ? 300 : 1000));
    if (maturity == 0) continue;
    if (quotes.are_par_rates && maturity != std::floor(maturity)) {
      table.note_once(maturities, "part", "is not a whole number of years, so this par rate is left out");
      continue;
    }
    const double rate = read_curve_rate(table, rates);
    // Few curves in years have nothing but multiples of 6 past the first twelve.
    longest = std::max(longest, maturity);
    may_be_months = may_be_months && table.is_number(maturities) &&
                    table.number_as_written(maturities) == maturity &&
                    (maturity <= 12 || std::fmod(maturity, 6) == 0);
    const double weight = table.optional_number(weights, Range::share()).value_or(0);
    if (table.problem_count() != before) continue;
    quotes.add(table, maturities, maturity, rate);
    if (weight == 0) continue;
    if (maturity != std::floor(maturity))
      table.problem(*weights, "only a whole maturity can have a weight; set it to 0");
    curve.forward_weights.emplace_back(static_cast<int>(maturity), weight);
  }
  if (may_be_months && quotes.by_maturity.contains(12) && (quotes.by_maturity.contains(24) || longest > 30))
    table.doubt_unit(maturities,
                     fmt::format("the maturities run to {} years in steps that suit months", longest),
                     CellUnit::months);
  table.finish();
  if (quotes.by_maturity.empty())
    throw InputError(header, "", "no row has a maturity that can be used; give rates for 1 year and more");
  scale_forward_weights(curve, header);
  return quotes;
}

}  // namespace

void CurveQuotes::add(TableReader& table, Column maturity_column, double maturity, double rate) {
  const auto [earlier, fresh] = by_maturity.emplace(maturity, Quote{rate, table.position()});
  if (fresh) return;
  table.problem(maturity_column, fmt::format("{} is in row {} too; give each maturity once", maturity,
                                             earlier->second.position.line));
}

std::optional<CurveSource> read_opening_curve_key(Section& market) {
  CurveSource source;
  const std::optional<TableSource> table = market.optional_table(
      {"opening_curve", "The curve at year 0: maturity with spot_rate or par_rate, or EIOPA's layout."},
      [&](Section& options) {
        source.country =
            options.optional_text({"country", "The column to read in EIOPA's layout, such as Euro."})
                .value_or("");
        source.credit_adjustment =
            options
                .optional_number({"credit_adjustment", "Deducted from par rates before the bootstrap."},
                                 Range::rate(0, 0.02))
                .value_or(0);
      });
  if (!table) return std::nullopt;
  source.table = *table;
  return source;
}

OpeningCurve read_opening_curve(const CurveSource& source, int longest) {
  OpeningCurve curve;
  const CurveQuotes quotes =
      source.country.empty() ? read_plain_quotes(source, curve) : read_eiopa_quotes(source, curve);
  curve.from_par_rates = quotes.are_par_rates;
  curve.from_eiopa = !source.country.empty();
  LogPrices prices;
  if (quotes.are_par_rates) {
    prices = bootstrap(quotes, source.credit_adjustment);
  } else if (source.credit_adjustment != 0) {
    throw InputError(source.table.position, source.table.key + ".credit_adjustment",
                     "applies to par rates, and this file gives spot rates; remove it");
  } else {
    for (const auto& [maturity, quote] : quotes.by_maturity)
      prices.set(maturity, -maturity * std::log1p(quote.rate));
  }
  for (int m = 1; m <= longest; ++m) curve.spot.push_back(std::expm1(-prices.at(m) / m));
  for (const auto& [maturity, quote] : quotes.by_maturity) {
    if (maturity != std::floor(maturity)) continue;
    curve.quoted.push_back(static_cast<int>(maturity));
    if (!quotes.are_par_rates && maturity <= longest) curve.spot[curve.quoted.back() - 1] = quote.rate;
  }
  return curve;
}

}  // namespace backbook

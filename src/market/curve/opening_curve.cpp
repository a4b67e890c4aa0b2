#include "market/curve/opening_curve.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "market/curve/quotes.hpp"

namespace backbook {
namespace {

/// In the order of CurveQuotes::Kind.
constexpr std::array curve_columns{"spot_rate", "par_rate", "discount_factor"};

TableReader open_curve_table(const CurveSource& source) {
  try {
    return TableReader::any_of(
        source.table, {{"maturity", "spot_rate"}, {"maturity", "par_rate"}, {"maturity", "discount_factor"}});
  } catch (const InputError& error) {
    if (std::string_view(error.what()).find("there is no column") == std::string_view::npos) throw;
    throw InputError(
        fmt::format("{}\nA curve has maturity with spot_rate, par_rate or discount_factor. For EIOPA's "
                    "layout, name a country.",
                    error.what()));
  }
}

/// The column that an option names, or else the first that the table has.
std::size_t column_to_read(const TableReader& table) {
  const auto mapped = std::ranges::find_if(curve_columns, [&](auto name) { return table.is_mapped(name); });
  const auto found =
      std::ranges::find_if(curve_columns, [&](auto name) { return table.find(name).has_value(); });
  return (mapped != curve_columns.end() ? mapped : found) - curve_columns.begin();
}

CurveQuotes read_plain_quotes(const CurveSource& source) {
  using Kind = CurveQuotes::Kind;
  TableReader table = open_curve_table(source);
  const std::size_t chosen = column_to_read(table);
  CurveQuotes quotes(source, table, curve_columns.at(chosen), static_cast<Kind>(chosen));
  const bool are_par_rates = quotes.kind() == Kind::par_rate;
  const Column maturities = table.column("maturity"), figures = table.column(curve_columns.at(chosen));
  const std::optional<Column> weights = table.find("llfr_weight");
  double longest = 0;
  bool may_be_months = true;
  while (table.next()) {
    const std::size_t before = table.problem_count();
    const double maturity = table.number(maturities, Range::years(0, are_par_rates ? 300 : 1000));
    if (!quotes.wants(table, maturities, maturity)) continue;
    if (are_par_rates && maturity != std::floor(maturity)) {
      table.note_once(maturities, "part", "is not a whole number of years, so this par rate is left out");
      continue;
    }
    const double figure = quotes.kind() == Kind::discount_factor
                              ? table.number(figures, Range::rate(0, 3).without_low())
                              : read_curve_rate(table, figures);
    // Few curves in years have nothing but multiples of 6 past the first twelve.
    longest = std::max(longest, maturity);
    may_be_months = may_be_months && table.is_number(maturities) &&
                    table.number_as_written(maturities) == maturity &&
                    (maturity <= 12 || std::fmod(maturity, 6) == 0);
    const double weight = table.optional_number(weights, Range::share()).value_or(0);
    if (table.problem_count() != before) continue;
    quotes.add(table, maturities, maturity, figure, weight);
    if (weight != 0 && maturity != std::floor(maturity))
      table.problem(*weights, "only a whole maturity can have a weight; set it to 0");
  }
  if (may_be_months && quotes.by_maturity().contains(12) &&
      (quotes.by_maturity().contains(24) || longest > 30))
    table.doubt_unit(maturities,
                     fmt::format("the maturities run to {} years in steps that suit months", longest),
                     CellUnit::months);
  quotes.finish(table);
  return quotes;
}

void take_forward_weights(const CurveQuotes& quotes, OpeningCurve& curve) {
  for (const auto& [maturity, quote] : quotes.by_maturity()) {
    if (quote.weight > 0) curve.forward_weights.emplace_back(static_cast<int>(maturity), quote.weight);
  }
  std::vector<double*> shares;
  for (auto& [maturity, weight] : curve.forward_weights) shares.push_back(&weight);
  if (shares.empty()) return;
  if (const std::optional<std::string> wrong = scale_to_whole(shares))
    throw InputError(quotes.header(), "llfr_weight", *wrong);
}

ParRates par_rates_of(const CurveQuotes& quotes, const CurveSource& source) {
  ParRates found{.coupons_per_year = periods_per_year(source.compounding.value_or(Compounding::annual))};
  for (const auto& [maturity, quote] : quotes.by_maturity()) {
    found.swaps.push_back(
        {static_cast<int>(maturity), quote.value - source.credit_adjustment, quote.position});
  }
  return found;
}

std::vector<double> spot_rates_of(const CurveQuotes& quotes, int longest) {
  LogPrices prices;
  for (const auto& [maturity, quote] : quotes.by_maturity())
    prices.set(maturity, -maturity * std::log1p(quote.value));
  std::vector<double> rates = prices.spot_rates(longest);
  for (int m = 1; m <= longest; ++m) {
    if (const auto quoted = quotes.by_maturity().find(m); quoted != quotes.by_maturity().end())
      rates[m - 1] = quoted->second.value;
  }
  return rates;
}

}  // namespace

std::optional<CurveSource> read_opening_curve_key(Section& market) {
  CurveSource source;
  const std::optional<TableSource> table = market.optional_table(
      {"opening_curve",
       "The curve at year 0: maturity with spot_rate, par_rate or discount_factor, or EIOPA's layout."},
      [&](Section& options) {
        source.country =
            options.optional_text({"country", "The column to read in EIOPA's layout, such as Euro."})
                .value_or("");
        source.credit_adjustment =
            options
                .optional_number({"credit_adjustment", "Deducted from par rates before they are fitted."},
                                 Range::rate(0, 0.02))
                .value_or(0);
        source.compounding = read_compounding(options);
        source.maturity_zero = options.optional_choice<CurveSource::MaturityZero>(
            {"maturity_zero",
             "A row for maturity 0 is skipped, or shows that the rows are numbered from 0, so that each is "
             "shifted to the next maturity."},
            {"skip", "shift"});
      });
  if (!table) return std::nullopt;
  source.table = *table;
  return source;
}

OpeningCurve read_opening_curve(const CurveSource& source, int longest) {
  OpeningCurve curve;
  curve.from_eiopa = !source.country.empty();
  const CurveQuotes quotes = curve.from_eiopa ? read_eiopa_quotes(source, curve) : read_plain_quotes(source);
  take_forward_weights(quotes, curve);
  if (quotes.kind() == CurveQuotes::Kind::par_rate) curve.par_rates = par_rates_of(quotes, source);
  curve.spot =
      curve.par_rates ? curve.par_rates->bootstrap().spot_rates(longest) : spot_rates_of(quotes, longest);
  for (const auto& [maturity, quote] : quotes.by_maturity()) {
    if (maturity == std::floor(maturity)) curve.quoted.push_back(static_cast<int>(maturity));
  }
  return curve;
}

}  // namespace backbook

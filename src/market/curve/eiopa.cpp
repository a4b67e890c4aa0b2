// EIOPA's layout: a column per country, perhaps some rows of parameters, then a row per maturity.
#include <fmt/format.h>

#include <algorithm>

#include "market/curve/quotes.hpp"

namespace backbook {
namespace {

constexpr std::string_view basic_sheet = "RFR_spot_no_VA";

TableSource with_sheet_chosen(TableSource source) {
  if (name_key(source.sheet).find("shock") != std::string::npos) {
    throw InputError(
        {source.file.string()}, "",
        fmt::format("the sheet {} holds formulas whose stored results may be stale; read RFR_spot_no_VA "
                    "or RFR_spot_with_VA, from which backbook computes the shocks",
                    in_quotes(source.sheet)));
  }
  if (name_key(source.sheet) == "va") {
    throw InputError({source.file.string()}, "", "the sheet 'VA' holds no curve; read RFR_spot_with_VA");
  }
  if (source.sheet.empty()) {
    const std::vector<std::string> sheets = sheet_names(source.file);
    if (std::find(sheets.begin(), sheets.end(), basic_sheet) != sheets.end()) source.sheet = basic_sheet;
  }
  return source;
}

/// The header is the row that names the country, or else the row that EIOPA's own labels show to be it.
TableReader open_eiopa_table(const TableSource& source, const std::string& country) {
  try {
    return {source, {country}};
  } catch (const InputError&) {
    const TableReader table = TableReader::any_of(
        source,
        {{country}, {"Euro"}, {"Main menu"}, {"Country"}, {"spot_rate"}, {"par_rate"}, {"discount_factor"}});
    if (table.find("spot_rate") || table.find("par_rate") || table.find("discount_factor")) {
      throw InputError(
          table.position(), "",
          fmt::format("this is a plain curve, with no column for each country; leave out the country {}",
                      in_quotes(country)));
    }
    std::vector<std::string> countries = table.header();
    std::erase_if(countries, [](const std::string& name) {
      return name.empty() || name == "Main menu" || name == "Country";
    });
    throw InputError(
        table.position(), "",
        fmt::format("there is no country {}; {}", in_quotes(country), suggest(country, countries)));
  }
}

/// False if `label` names no parameter.
bool read_parameter(TableReader& table, const std::string& label, Column column, OpeningCurve& curve) {
  const auto value = [&](const Range& range) {
    return is_among(name_key(table.text(column)), "n/a n/c") ? std::nullopt
                                                             : table.optional_number(column, range);
  };
  const auto in_units = [&](double per_unit, const Range& range) -> std::optional<double> {
    const std::optional<double> written = value(range);
    return written && !table.has_rate_unit(column) ? *written / per_unit : written;
  };
  if (label == "llp") {
    curve.last_liquid_point = value(Range::whole_years(1, most_years));
  } else if (label == "convergence") {
    curve.convergence_point = value(Range::whole_years(1, most_years));
  } else if (label == "ufr") {
    curve.ultimate_rate = in_units(100, Range::number(-5, 20));
  } else if (label == "alpha" || label == "alphafit") {
    curve.alpha = value(Range::number(0, 10));
  } else if (label == "va") {
    curve.volatility_adjustment = in_units(10000, Range::number(-1000, 1000));
  } else {
    return label == "couponfreq" || label == "cra";
  }
  return true;
}

}  // namespace

CurveQuotes read_eiopa_quotes(const CurveSource& source, OpeningCurve& curve) {
  const TableSource chosen = with_sheet_chosen(source.table);
  TableReader table = open_eiopa_table(chosen, source.country);
  const Column rates = table.column(source.country);
  std::optional<Column> labels;
  CurveQuotes quotes(source, table, source.country, CurveQuotes::Kind::spot_rate);
  while (table.next()) {
    if (table.text(rates).find("_LLP_") != std::string_view::npos) continue;  // The curve's identifier.
    for (Column column = 0; !labels && column < rates; ++column) {
      if (!table.text(column).empty()) labels = column;
    }
    if (!labels) {
      table.problem(rates, "there is no maturity to the left of this cell; expected EIOPA's layout");
    } else if (!read_parameter(table, name_key(table.text(*labels)), rates, curve)) {
      const std::size_t before = table.problem_count();
      const double maturity = table.number(*labels, Range::whole_years(0, 1000));
      if (!quotes.wants(table, *labels, maturity)) continue;
      // Under EIOPA's own parameters rates are decimals, and in some countries they are high.
      const double rate =
          curve.last_liquid_point ? table.number(rates, CurveQuotes::rates) : read_curve_rate(table, rates);
      if (table.problem_count() == before) quotes.add(table, *labels, maturity, rate);
    }
  }
  quotes.finish(table);
  // The sheet counts the years to convergence from the last liquid point.
  if (!curve.last_liquid_point) curve.convergence_point.reset();
  if (curve.convergence_point) *curve.convergence_point += *curve.last_liquid_point;
  return quotes;
}

}  // namespace backbook

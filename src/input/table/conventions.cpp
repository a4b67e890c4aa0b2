#include "input/table/conventions.hpp"

#include <fmt/format.h>

#include <array>
#include <set>

#include "input/table/cell_date.hpp"
#include "input/table/cell_number.hpp"
#include "input/table/names.hpp"
#include "input/table/units.hpp"

namespace backbook::tabular {
namespace {

/// A cell that can be read in only one way settles the question, if it is still open.
template <class Value>
void weigh(Verdict& verdict, const std::optional<Value>& first, const std::optional<Value>& second,
           std::string_view text, int line) {
  if (verdict.first || first.has_value() == second.has_value()) return;
  verdict.first = first.has_value();
  verdict.evidence = fmt::format("{} in row {}", in_quotes(text), line);
}

}  // namespace

std::string Currency::take(std::string_view sign, std::string_view text) {
  const std::string_view found = currency_in(sign);
  if (code.empty() && !found.empty()) *this = {std::string(found), in_quotes(text)};
  if (found.empty() || found == code) return "";
  return fmt::format("is in {}, but {} has {}; convert all amounts to one currency", found, known_from, code);
}

DecimalMark::DecimalMark(const TableSource& source, const Header& header) : source_(source), header_(header) {
  if (source.decimal != TableSource::Decimal::detect) {
    verdict_ = {source.decimal == TableSource::Decimal::point, option_name(source, "decimal")};
  }
}

void DecimalMark::search(const std::vector<bool>& used) {
  verdict_.searched = true;
  std::array<Verdict, 2> elsewhere;  // For the comma and for the point.
  const std::unique_ptr<RowStream> rows = header_.body();
  for (Row row; !verdict_.first && rows->next(row);) {
    for (Column column = 0; column < std::min(row.cells.size(), used.size()); ++column) {
      const RawCell& cell = row.cells[column];
      if (cell.kind != RawCell::Kind::text || cell.text.find_first_of(".,") == std::string_view::npos)
        continue;
      const NumberReadings readings = read_cell_number(cell.text);
      // In a column that is not read, 123.456.789 may be a policy number.
      if (!used[column] && cell.text.find(readings.with_point ? '.' : ',') == std::string_view::npos)
        continue;
      weigh(used[column] ? verdict_ : elsewhere[readings.with_point ? 1 : 0], readings.with_point,
            readings.with_comma, cell.text, row.line);
    }
  }
  if (verdict_.first || elsewhere[0].first.has_value() == elsewhere[1].first.has_value()) return;
  verdict_ = elsewhere[elsewhere[1].first ? 1 : 0];
}

Reading<double> DecimalMark::read(std::string_view text, int line, const Range& range,
                                  const std::vector<bool>& used) {
  const NumberReadings readings = read_cell_number(text);
  const std::optional<double>&point = readings.with_point, &comma = readings.with_comma;
  if (!point && !comma) return {};
  if (!readings.currency.empty() && (range.unit == Unit::rate || range.unit == Unit::years)) return {};
  if (std::string clash = currency.take(readings.currency, text); !clash.empty())
    return {{}, std::move(clash)};
  if (point == comma) return {point};
  weigh(verdict_, point, comma, text, line);
  if (!verdict_.first && !verdict_.searched) search(used);
  if (!verdict_.first) {
    // Plain CSV has commas between cells and points in numbers.
    const bool plain = header_.separator == ',' || (header_.separator != 0 && header_.names.size() == 1);
    if (plain && text.find(',') == std::string_view::npos) return {point};
    return {{},
            fmt::format("{} is ambiguous: it could be {} or {}, and no other cell shows the decimal mark; {}",
                        in_quotes(text), *point, *comma, how_to_set(source_, "decimal", "point or comma")),
            true};
  }
  if (const std::optional<double> value = *verdict_.first ? point : comma) return {value};
  return {{},
          fmt::format("{} does not fit the decimal {} that {} shows; use one decimal mark throughout",
                      in_quotes(text), *verdict_.first ? "point" : "comma", verdict_.evidence)};
}

/// 01.02.2018 and 01.03.2018 might be days in January, but not in a column that runs so for years.
void DateOrder::search(std::size_t place, Verdict& verdict) const {
  constexpr std::size_t fewest_months = 4;
  verdict.searched = true;
  std::set<std::chrono::day> firsts;
  std::set<std::chrono::month> seconds;
  std::set<std::chrono::year> years;
  const std::unique_ptr<RowStream> rows = header_.body();
  for (Row row; !verdict.first && rows->next(row);) {
    const std::string_view text = row.at(place).text;
    const std::optional<DateReadings> readings = read_cell_date(text);
    if (!readings) continue;
    weigh(verdict, readings->day_first, readings->month_first, text, row.line);
    if (!readings->day_first) continue;
    firsts.insert(readings->day_first->day());
    seconds.insert(readings->day_first->month());
    years.insert(readings->day_first->year());
  }
  if (verdict.first || years.size() < 2) return;
  if (firsts == std::set{std::chrono::day(1)} && seconds.size() >= fewest_months) verdict.first = true;
  if (seconds == std::set{std::chrono::January} && firsts.size() >= fewest_months) verdict.first = false;
  verdict.evidence = "a column of firsts of the month";
}

Reading<Date> DateOrder::read(std::string_view text, int line, std::size_t place,
                              std::optional<int> first_year) {
  const std::optional<DateReadings> readings = read_cell_date(text, first_year.value_or(2000));
  if (!readings || (!readings->day_first && !readings->month_first)) return {};
  if (readings->lacks_century && !first_year) {
    return {{}, fmt::format("{} leaves the century open; write the year with four digits", in_quotes(text))};
  }
  if (readings->day_first == readings->month_first) return {readings->day_first};
  Verdict& verdict = verdicts_[place];
  if (!verdict.first && source_.dates != TableSource::DateOrder::detect) {
    verdict = {source_.dates == TableSource::DateOrder::day_first, option_name(source_, "dates")};
  }
  weigh(verdict, readings->day_first, readings->month_first, text, line);
  if (!verdict.first && !verdict.searched) search(place, verdict);
  if (!verdict.first) {
    return {{},
            fmt::format(
                "{} is ambiguous: no date in the column shows whether the day or the month comes first; {}",
                in_quotes(text), how_to_set(source_, "dates", "day_first or month_first")),
            true};
  }
  if (const std::optional<Date> date = *verdict.first ? readings->day_first : readings->month_first)
    return {date};
  return {{},
          fmt::format("{} does not have the {} first, as {} shows; use one order throughout", in_quotes(text),
                      *verdict.first ? "day" : "month", verdict.evidence)};
}

}  // namespace backbook::tabular

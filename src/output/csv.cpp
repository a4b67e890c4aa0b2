#include "output/csv.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <string_view>

#include "input/number.hpp"

namespace backbook {
namespace {

/// Quoted where needed. Text that a spreadsheet would take for a formula gets a leading apostrophe.
std::string csv_text(std::string_view text) {
  const std::size_t start = text.find_first_not_of(' ');
  const bool formula = start != std::string_view::npos &&
                       std::string_view("=+-@\t\r").find(text[start]) != std::string_view::npos &&
                       !parse_number(text);
  std::string cell = formula ? "'" : "";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return text.find_first_of(",;\"\t\n\r") == std::string_view::npos ? cell : '"' + cell + '"';
}

}  // namespace

std::string csv_number(double value) {
  if (!std::isfinite(value)) return "";
  std::array<char, 32> digits{};
  return {digits.data(),
          std::to_chars(digits.begin(), digits.end(), value + 0.0, std::chars_format::general, 12).ptr};
}

std::string csv_row(const std::vector<Cell>& cells) {
  std::string row;
  for (const Cell& cell : cells) {
    if (&cell != cells.data()) row += ',';
    const double* number = std::get_if<double>(&cell);
    row += number != nullptr ? csv_number(*number) : csv_text(std::get<std::string>(cell));
  }
  return row + '\n';
}

std::string to_csv(const Sheet& sheet) {
  std::string text = csv_row({sheet.columns.begin(), sheet.columns.end()});
  for (const std::vector<Cell>& row : sheet.rows) text += csv_row(row);
  return text;
}

std::vector<Sheet> statistic_sheets(const Results& results) {
  std::vector<Sheet> sheets;
  for (const Statistic& row : results.rows) {
    const Breakdown& breakdown = row.series.breakdown;
    if (breakdown.file.empty()) continue;
    auto sheet =
        std::find_if(sheets.begin(), sheets.end(), [&](const Sheet& s) { return s.file == breakdown.file; });
    if (sheet == sheets.end()) {
      sheet =
          sheets.insert(breakdown == Breakdown{} ? sheets.begin() : sheets.end(),
                        Sheet{std::string(breakdown.file), {"metric", "year", "count", "mean", "std_error"}});
      if (!breakdown.column.empty()) sheet->columns.emplace(sheet->columns.begin(), breakdown.column);
      for (const double level : results.percentile_levels) sheet->columns.push_back("p" + csv_number(level));
    }
    std::vector<Cell>& cells = sheet->rows.emplace_back();
    if (!breakdown.column.empty()) cells.emplace_back(row.series.label);
    cells.insert(cells.end(), {row.series.metric, row.series.year, static_cast<double>(row.count), row.mean,
                               row.std_error});
    cells.insert(cells.end(), row.percentiles.begin(), row.percentiles.end());
    cells.resize(sheet->columns.size(), not_applicable);
  }
  return sheets;
}

}  // namespace backbook

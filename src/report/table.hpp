// A report's table. Its numbers stay numbers beside their text, for the workbook.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "engine/results.hpp"
#include "report/wording.hpp"

namespace backbook::report {

struct Entry {
  std::string text;
  double value = not_applicable;  ///< NaN for words.
  Form form = Form::number;
  std::string detail;  ///< A second line, which explains the first.

  Entry(std::string words) : text(std::move(words)) {}
  Entry(const char* words) : text(words) {}
  /// To so many significant digits.
  Entry(double number, Form of_number, int digits = 4)
      : text(shown(number, of_number, digits)), value(number), form(of_number) {}
  /// To so many decimals, so that a column lines up.
  static Entry fixed(double number, Form form, int decimals);

  [[nodiscard]] Entry with(std::string more) && {
    detail = std::move(more);
    return std::move(*this);
  }
};

struct Table {
  std::string title;
  std::vector<std::string> columns;
  std::vector<std::vector<Entry>> rows;
  std::string footnote;
  std::size_t text_columns = 1;  ///< So many columns are aligned left, the others right.
  std::set<std::size_t> totals;  ///< The rows that stand out.
  bool is_statement = false;     ///< It is shown whole and at full width, and its names stay in view.

  void add_total(std::vector<Entry> row) {
    totals.insert(rows.size());
    rows.push_back(std::move(row));
  }
};

}  // namespace backbook::report

// Settling a table's decimal mark and its order of day and month, from the user's word or the file's
// evidence.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "input/table/header.hpp"
#include "input/table/table.hpp"

namespace backbook::tabular {

/// A cell's value, or what is wrong with it. Both are empty if the text is no number, or no date, at all.
template <class Value>
struct Reading {
  std::optional<Value> value;
  std::string complaint;
  bool is_ambiguous = false;  ///< One option would settle it for every row, so it is said once.
};

/// Which of two conventions holds, and how we know.
struct Verdict {
  std::optional<bool> first;  ///< The decimal point, or the day before the month.
  std::string evidence;
  bool searched = false;
};

/// Of a table's amounts, by their headings and their cells.
struct Currency {
  std::string code, known_from;

  /// `text` has this sign or code, if any. Returns the complaint if it is another.
  std::string take(std::string_view sign, std::string_view text);
};

/// One decimal mark holds for the whole file. Cells that contradict it are refused.
class DecimalMark {
 public:
  Currency currency;

  DecimalMark(const TableSource& source, const Header& header);

  /// '.' or ',', or 0 while it is open.
  [[nodiscard]] char known() const { return !verdict_.first ? '\0' : *verdict_.first ? '.' : ','; }
  /// `used` marks the columns that are read; the others count as evidence only if these give none.
  Reading<double> read(std::string_view text, int line, const Range& range, const std::vector<bool>& used);

 private:
  void search(const std::vector<bool>& used);

  const TableSource& source_;
  const Header& header_;
  Verdict verdict_;
};

/// Each column has its own order.
class DateOrder {
 public:
  DateOrder(const TableSource& source, const Header& header) : source_(source), header_(header) {}

  /// `place` is that of the cell in its row.
  Reading<Date> read(std::string_view text, int line, std::size_t place, std::optional<int> first_year);

 private:
  void search(std::size_t place, Verdict& verdict) const;

  const TableSource& source_;
  const Header& header_;
  std::map<std::size_t, Verdict> verdicts_;
};

}  // namespace backbook::tabular

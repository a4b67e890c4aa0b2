#include <fmt/format.h>

#include <charconv>
#include <deque>

#include "input/number.hpp"
#include "input/table/cell_date.hpp"
#include "input/table/workbook.hpp"

namespace backbook::tabular {
namespace {

constexpr std::size_t most_sheet_columns = 16384;

/// From 0: "C7" is 2.
std::size_t column_of(std::string_view reference) {
  std::size_t column = 0;
  for (const char letter : reference.substr(0, 4)) {
    if (letter < 'A' || letter > 'Z') break;
    column = 26 * column + (letter - 'A' + 1);
  }
  return column - 1;
}

int line_of(std::string_view reference) {
  int line = 0;
  std::from_chars(std::find_if(reference.begin(), reference.end(), is_digit), reference.end(), line);
  return line;
}

class SheetRows final : public RowStream {
 public:
  SheetRows(std::shared_ptr<const Workbook> workbook, std::size_t sheet)
      : workbook_(std::move(workbook)), part_(workbook_->archive, workbook_->sheet_parts[sheet]) {}

 private:
  using Kind = RawCell::Kind;

  bool read(Row& row) override {
    if (ended_) return false;
    const pugi::xml_node xml = part_.next("sheetData", "row");
    if (xml.empty()) {
      read_to_end();
      return false;
    }
    line_ = std::clamp(xml.attribute("r").as_int(line_ + 1), 1, 1'000'000'000);
    row.line = line_;
    row.cells.clear();
    made_.clear();
    std::size_t following = 0;
    for (const pugi::xml_node cell : xml) {
      if (!is_named(cell, "c")) continue;
      const pugi::xml_attribute reference = cell.attribute("r");
      const std::size_t column = reference.empty() ? following : column_of(reference.value());
      if (column < following || column >= most_sheet_columns) {
        throw workbook_->archive.damaged(fmt::format("the cells of row {} are out of order", line_));
      }
      following = column + 1;
      if (const RawCell value = read_cell(cell); !value.empty()) {
        row.cells.resize(column);
        row.cells.push_back(value);
      }
    }
    return true;
  }

  void read_to_end() {
    ended_ = true;
    while (const pugi::xml_node range = part_.next("mergeCells", "mergeCell")) {
      const std::string_view first = range.attribute("ref").value(), last = first.substr(first.find(':') + 1);
      merged.push_back({line_of(first), line_of(last), column_of(first)});
    }
    part_.verify();
  }

  RawCell read_cell(pugi::xml_node cell) {
    const std::string_view type = cell.attribute("t").value();
    const std::string_view value = trimmed(child_named(cell, "v").child_value());
    if (!child_named(cell, "f").empty()) {
      if (value.empty() && (type != "str" || workbook_->results_are_stale)) return {"", Kind::missing_result};
      if (workbook_->results_are_stale) return {value, Kind::stale_result};
    }
    if (type == "inlineStr") {
      append_rich_text(child_named(cell, "is"), made_.emplace_back());
      return {trimmed(made_.back())};
    }
    if (value.empty()) return {};
    if (type.empty() || type == "n") return read_number(value, cell.attribute("s").as_uint());
    if (type == "s") return {shared_string(value)};
    if (type == "b") return {value == "0" ? "FALSE" : "TRUE"};
    return {value, type == "e" ? Kind::error : type == "d" ? Kind::date : Kind::text};
  }

  RawCell read_number(std::string_view value, std::size_t style) {
    const Kind kind = style < workbook_->style_kinds.size() ? workbook_->style_kinds[style] : Kind::number;
    if (kind != Kind::date) return {value, kind};
    const std::optional<Date> date =
        date_of_serial(parse_number(value).value_or(-1), workbook_->counts_from_1904);
    return date ? RawCell{made_.emplace_back(iso_text(*date)), Kind::date} : RawCell{value, Kind::number};
  }

  [[nodiscard]] std::string_view shared_string(std::string_view number) const {
    const std::vector<std::uint32_t>& starts = workbook_->string_starts;
    const double index = parse_number(number).value_or(-1);
    if (!Range::count(0, static_cast<double>(starts.size()) - 2).holds(index)) {
      throw workbook_->archive.damaged(fmt::format("row {} refers to text that is missing", line_));
    }
    const auto i = static_cast<std::size_t>(index);
    return trimmed(std::string_view(workbook_->strings).substr(starts[i], starts[i + 1] - starts[i]));
  }

  std::shared_ptr<const Workbook> workbook_;
  XmlPart part_;
  int line_ = 0;
  bool ended_ = false;
  std::deque<std::string> made_;  ///< The current row's text that the XML does not hold as it is.
};

}  // namespace

std::unique_ptr<RowStream> sheet_rows(std::shared_ptr<const Workbook> workbook, std::size_t sheet) {
  return std::make_unique<SheetRows>(std::move(workbook), sheet);
}

}  // namespace backbook::tabular

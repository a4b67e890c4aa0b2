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

  /// What the elements within a cell hold.
  struct Content {
    std::string value, inline_text;
    bool has_formula = false;
  };

  bool read(Row& row) override {
    row.cells.clear();
    made_.clear();
    Content content;
    std::size_t following = 0;
    while (const XmlElement* element = part_.next()) {
      if (element->is("c", "v")) {
        content.value = element->text;
      } else if (element->is("row", "c")) {
        const std::string_view reference = element->attribute("r");
        const std::size_t column = reference.empty() ? following : column_of(reference);
        if (column < following || column >= most_sheet_columns)
          throw damaged(*element, "has its cells out of order");
        following = column + 1;
        if (const RawCell value = read_cell(*element, content); !value.empty()) {
          row.cells.resize(column);
          row.cells.push_back(value);
        }
        content = {};
      } else if (element->is("c", "f")) {
        content.has_formula = true;
      } else if (is_string_part(*element)) {
        content.inline_text += unescaped(element->text);
      } else if (element->is("sheetData", "row")) {
        row.line = line_ = number_of(*element);
        return true;
      } else if (element->is("mergeCells", "mergeCell")) {
        const std::string_view first = element->attribute("ref"), last = first.substr(first.find(':') + 1);
        merged.push_back({line_of(first), line_of(last), column_of(first)});
      }
    }
    return false;
  }

  [[nodiscard]] int number_of(const XmlElement& row) const {
    return std::clamp(row.integer("r", line_ + 1), 1, 1'000'000'000);
  }

  [[nodiscard]] InputError damaged(const XmlElement& cell, std::string_view fault) const {
    return workbook_->archive.damaged(fmt::format("row {} {}", number_of(*cell.parent), fault));
  }

  RawCell read_cell(const XmlElement& cell, const Content& content) {
    const std::string_view type = cell.attribute("t");
    const std::string_view value =
        trimmed(made_.emplace_back(type == "inlineStr" ? content.inline_text : unescaped(content.value)));
    if (content.has_formula) {
      if (value.empty() && (type != "str" || workbook_->results_are_stale)) return {"", Kind::missing_result};
      if (workbook_->results_are_stale) return {value, Kind::stale_result};
    }
    if (value.empty()) return {};
    if (type.empty() || type == "n") return read_number(value, cell.integer("s"));
    if (type == "s") return {shared_string(cell, value)};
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

  [[nodiscard]] std::string_view shared_string(const XmlElement& cell, std::string_view number) const {
    const std::vector<std::uint32_t>& starts = workbook_->string_starts;
    const double index = parse_number(number).value_or(-1);
    if (!Range::count(0, static_cast<double>(starts.size()) - 2).holds(index)) {
      throw damaged(cell, "refers to text that is missing");
    }
    const auto i = static_cast<std::size_t>(index);
    return trimmed(std::string_view(workbook_->strings).substr(starts[i], starts[i + 1] - starts[i]));
  }

  std::shared_ptr<const Workbook> workbook_;
  XmlPart part_;
  int line_ = 0;
  std::deque<std::string> made_;  ///< The current row's text.
};

}  // namespace

std::unique_ptr<RowStream> sheet_rows(std::shared_ptr<const Workbook> workbook, std::size_t sheet) {
  return std::make_unique<SheetRows>(std::move(workbook), sheet);
}

}  // namespace backbook::tabular

#include "input/table/xtbml.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <pugixml.hpp>

#include "input/table/names.hpp"
#include "input/text_file.hpp"

namespace backbook::tabular {
namespace {

constexpr std::uintmax_t most_xtbml_bytes = 50'000'000;

struct XtbmlRow {
  int line;
  std::array<std::string, 3> cells;
};
using XtbmlRows = std::vector<XtbmlRow>;

class StoredRows final : public RowStream {
 public:
  explicit StoredRows(std::shared_ptr<const XtbmlRows> rows) : rows_(std::move(rows)) {}

 private:
  bool read(Row& row) override {
    if (next_ == rows_->size()) return false;
    const XtbmlRow& stored = (*rows_)[next_++];
    row.line = stored.line;
    row.cells.clear();
    for (const std::string& text : stored.cells)
      row.cells.push_back({text, parse_number(text) ? RawCell::Kind::number : RawCell::Kind::text});
    return true;
  }

  std::shared_ptr<const XtbmlRows> rows_;
  std::size_t next_ = 0;
};

class XtbmlReader {
 public:
  explicit XtbmlReader(const TableSource& source)
      : source_(source), text_(decode_text(read_bytes(source.file, most_xtbml_bytes), source.file.string())) {
    for (std::size_t at = text_.find('\n'); at != std::string::npos; at = text_.find('\n', at + 1))
      line_ends_.push_back(static_cast<std::ptrdiff_t>(at));
    const pugi::xml_parse_result parsed =
        document_.load_buffer(text_.data(), text_.size(), pugi::parse_default, pugi::encoding_utf8);
    if (!parsed)
      throw error(parsed.offset,
                  fmt::format("is not valid XML ({}); download it again", parsed.description()));
  }

  XtbmlRows read() {
    const pugi::xml_node root = document_.child("XTbML");
    check_content(root.child("ContentClassification").child("ContentType"));
    const std::vector<pugi::xml_node> tables = chosen_tables(root);
    rows_.push_back({1, {"age", "qx", axes_of(tables.front()).size() > 1 ? "policy_year" : ""}});
    for (const pugi::xml_node table : tables) add(table);
    return std::move(rows_);
  }

 private:
  using Axes = std::vector<std::string>;

  [[nodiscard]] int line_at(std::ptrdiff_t offset) const {
    return static_cast<int>(std::lower_bound(line_ends_.begin(), line_ends_.end(), offset) -
                            line_ends_.begin()) +
           1;
  }
  [[nodiscard]] InputError error(std::ptrdiff_t offset, std::string_view message) const {
    return {{source_.file.string(), line_at(offset)}, "", message};
  }

  /// The collection has lapse rates, improvement scales and more in the same form.
  void check_content(pugi::xml_node type) const {
    const std::string key = name_key(type.child_value());
    for (const std::string_view other :
         {"projection", "scale", "termination", "claim", "factor", "premium", "remarriage", "recovery"}) {
      if (key.find(other) == std::string::npos) continue;
      throw error(type.offset_debug(), fmt::format("holds a table of the kind {}; give one of death rates",
                                                   in_quotes(type.child_value())));
    }
  }

  static Axes axes_of(pugi::xml_node table) {
    Axes axes;
    for (const pugi::xml_node axis : table.child("MetaData").children("AxisDef"))
      axes.push_back(name_key(axis.attribute("id").value()));
    return axes;
  }

  /// One table, or a select table with the ultimate rates that follow it.
  [[nodiscard]] std::vector<pugi::xml_node> chosen_tables(pugi::xml_node root) const {
    std::vector<std::vector<pugi::xml_node>> found;
    std::vector<std::string> described;
    for (const pugi::xml_node table : root.children("Table")) {
      const bool is_ultimate = !found.empty() && found.back().size() == 1 &&
                               axes_of(found.back()[0]).size() == 2 && axes_of(table).size() == 1;
      if (!is_ultimate) {
        found.emplace_back();
        described.push_back(fmt::format("{} for {}", found.size(),
                                        in_quotes(table.child("MetaData").child_value("TableDescription"))));
      }
      found.back().push_back(table);
    }
    if (found.empty()) throw error(root.offset_debug(), "holds no table; download it again");
    const double number =
        source_.sheet.empty() && found.size() == 1 ? 1 : parse_number(source_.sheet).value_or(0);
    if (!Range::count(1, static_cast<double>(found.size())).holds(number)) {
      throw InputError(
          {source_.file.string()}, "",
          fmt::format("its tables go by number; {}",
                      how_to_set(source_, "sheet", fmt::format("{}", fmt::join(described, " or ")))));
    }
    return found[static_cast<std::size_t>(number) - 1];
  }

  void add(pugi::xml_node table) {
    const Axes axes = axes_of(table);
    if (axes != Axes{"age"} && axes != Axes{"age", "duration"}) {
      throw error(table.offset_debug(),
                  fmt::format("the table goes by {}; give one by age, or by age and duration",
                              in_quotes(fmt::format("{}", fmt::join(axes, " and ")))));
    }
    if (const pugi::xml_node scaling = table.child("MetaData").child("ScalingFactor");
        scaling.text().as_double() != 0)
      throw error(scaling.offset_debug(), "the table's values are scaled; give one whose ScalingFactor is 0");
    const int first_duration = table.child("MetaData")
                                   .find_child_by_attribute("AxisDef", "id", "Duration")
                                   .child("MinScaleValue")
                                   .text()
                                   .as_int(1);
    for (const pugi::xml_node axis : table.child("Values").children("Axis")) {
      for (const pugi::xml_node value : axis.children("Y")) add_rate(value, whole_number_at(value), "");
      for (const pugi::xml_node value : axis.child("Axis").children("Y")) {
        const int years_in_force = whole_number_at(value) - std::min(std::max(first_duration, 0), 1);
        add_rate(value, whole_number_at(axis) + years_in_force, std::to_string(years_in_force + 1));
      }
    }
  }

  [[nodiscard]] int whole_number_at(pugi::xml_node node) const {
    const std::string_view written = trimmed(node.attribute("t").value());
    const std::optional<double> value = parse_number(written);
    if (!value || !Range::count(0, 1000).holds(*value))
      throw error(node.offset_debug(),
                  in_quotes(written) + " is no age or duration; download the table again");
    return static_cast<int>(*value);
  }

  void add_rate(pugi::xml_node value, int age, std::string policy_year) {
    const std::string_view rate = trimmed(value.child_value());
    if (!rate.empty())
      rows_.push_back(
          {line_at(value.offset_debug()), {std::to_string(age), std::string(rate), std::move(policy_year)}});
  }

  const TableSource& source_;
  std::string text_;
  std::vector<std::ptrdiff_t> line_ends_;
  pugi::xml_document document_;
  XtbmlRows rows_;
};

}  // namespace

bool is_xtbml(const std::filesystem::path& file) {
  std::string start(1024, '\0');
  open_file(file).read(start.data(), std::ssize(start));
  std::erase(start, '\0');  // UTF-16
  const std::size_t root = start.find("<XTbML");
  return root != std::string::npos && start.find('<') <= std::string_view("\xef\xbb\xbf\r\n").size();
}

std::function<std::unique_ptr<RowStream>()> xtbml_rows(const TableSource& source) {
  return
      [rows = std::make_shared<const XtbmlRows>(XtbmlReader(source).read())]() -> std::unique_ptr<RowStream> {
        return std::make_unique<StoredRows>(rows);
      };
}

}  // namespace backbook::tabular

// Life tables in XTbML, the form in which the Society of Actuaries publishes them.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <pugixml.hpp>

#include "input/table/names.hpp"
#include "input/table/rows.hpp"
#include "input/text_file.hpp"

namespace backbook::tabular {
namespace {

constexpr std::uintmax_t most_xtbml_bytes = 50'000'000;

struct XtbmlRow {
  int line;
  std::array<std::string, 5> cells;
};

class XtbmlRows final : public RowStream {
 public:
  explicit XtbmlRows(const TableSource& source)
      : source_(source),
        text_(
            decode_text(read_bytes(source.file, most_xtbml_bytes), source.file.string(), {source.encoding})) {
    for (std::size_t at = text_.find('\n'); at != std::string::npos; at = text_.find('\n', at + 1))
      line_ends_.push_back(static_cast<std::ptrdiff_t>(at));
    const pugi::xml_parse_result parsed =
        document_.load_buffer(text_.data(), text_.size(), pugi::parse_default, pugi::encoding_utf8);
    if (!parsed)
      throw error(parsed.offset,
                  fmt::format("is not valid XML ({}); download it again", parsed.description()));
    const pugi::xml_node root = document_.child("XTbML");
    kind_ = trimmed(root.child("ContentClassification").child_value("ContentType"));
    const std::vector<pugi::xml_node> tables = chosen_tables(root);
    rows_.push_back({1, {"age", "qx", "policy_year", "year", kind_.empty() ? "" : "content_type"}});
    for (const pugi::xml_node table : tables) add(table, table != tables.front());
  }

 private:
  using Axes = std::vector<std::string>;

  bool read(Row& row) override {
    if (next_ == rows_.size()) return false;
    const XtbmlRow& stored = rows_[next_++];
    row = {stored.line};
    for (const std::string& text : stored.cells)
      row.cells.push_back({text, parse_number(text) ? RawCell::Kind::number : RawCell::Kind::text});
    return true;
  }

  [[nodiscard]] int line_at(std::ptrdiff_t offset) const {
    return 1 + static_cast<int>(std::ranges::lower_bound(line_ends_, offset) - line_ends_.begin());
  }
  [[nodiscard]] InputError error(std::ptrdiff_t offset, std::string_view message) const {
    return {{source_.file.string(), line_at(offset)}, "", message};
  }

  static Axes axes_of(pugi::xml_node table) {
    Axes axes;
    for (const pugi::xml_node axis : table.child("MetaData").children("AxisDef"))
      axes.push_back(name_key(axis.attribute("id").value()));
    return axes;
  }

  static int bound(pugi::xml_node table, std::string_view id, const char* which, int otherwise) {
    const auto is_it = [&](pugi::xml_node axis) { return name_key(axis.attribute("id").value()) == id; };
    return table.child("MetaData").find_child(is_it).child(which).text().as_int(otherwise);
  }

  /// Ultimate rates go by the age attained, though their table may declare the duration from which they hold.
  /// Values nested under it might go by the age at entry, unless their first age rules that out.
  static bool is_ultimate_of(pugi::xml_node select, pugi::xml_node table) {
    const int from = bound(table, "duration", "MinScaleValue", 0);
    const bool is_attained =
        !table.first_element_by_path("Values/Axis/Axis") ||
        bound(table, "age", "MinScaleValue", 0) > bound(select, "age", "MinScaleValue", 0);
    return axes_of(select) == Axes{"age", "duration"} &&
           (axes_of(table).size() == 1 ||
            (is_attained && from > bound(select, "duration", "MaxScaleValue", 1) &&
             from == bound(table, "duration", "MaxScaleValue", from)));
  }

  /// One table, or a select table with the ultimate rates that follow it.
  [[nodiscard]] std::vector<pugi::xml_node> chosen_tables(pugi::xml_node root) const {
    std::vector<std::vector<pugi::xml_node>> found;
    std::vector<std::string> described;
    for (const pugi::xml_node table : root.children("Table")) {
      if (found.empty() || found.back().size() > 1 || !is_ultimate_of(found.back()[0], table)) {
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

  void add(pugi::xml_node table, bool is_ultimate) {
    const Axes axes = axes_of(table);
    const bool by_year = axes == Axes{"age", "year"};
    if (axes != Axes{"age"} && axes != Axes{"age", "duration"} && !by_year) {
      throw error(table.offset_debug(),
                  fmt::format("the table goes by {}; give one by age, alone or with duration or year",
                              in_quotes(fmt::format("{}", fmt::join(axes, " and ")))));
    }
    if (const pugi::xml_node scaling = table.child("MetaData").child("ScalingFactor");
        scaling.text().as_double() != 0)
      throw error(scaling.offset_debug(), "the table's values are scaled; give one whose ScalingFactor is 0");
    const int first = std::max(bound(table, "duration", "MinScaleValue", 1), 0);
    const std::string only_year = axes.size() > 1 && !is_ultimate && first <= 1 ? "1" : "";
    for (const pugi::xml_node axis : table.child("Values").children("Axis")) {
      for (const pugi::xml_node value : axis.children("Y"))
        add_rate(value, whole_number_at(value), only_year, "");
      for (const pugi::xml_node value : axis.child("Axis").children("Y")) {
        const int age = whole_number_at(axis), t = whole_number_at(value), in_force = t - std::min(first, 1);
        const bool is_select = !by_year && !is_ultimate;
        add_rate(value, is_select ? age + in_force : age, is_select ? std::to_string(in_force + 1) : "",
                 by_year ? std::to_string(t) : "");
      }
    }
  }

  [[nodiscard]] int whole_number_at(pugi::xml_node node) const {
    const std::string_view written = trimmed(node.attribute("t").value());
    const std::optional<double> value = parse_number(written);
    if (!value || !Range::count(0, 3000).holds(*value))
      throw error(node.offset_debug(),
                  in_quotes(written) + " is no age, duration or year; download the table again");
    return static_cast<int>(*value);
  }

  void add_rate(pugi::xml_node value, int age, const std::string& policy_year, const std::string& year) {
    if (const std::string rate(trimmed(value.child_value())); !rate.empty())
      rows_.push_back({line_at(value.offset_debug()), {std::to_string(age), rate, policy_year, year, kind_}});
  }

  const TableSource& source_;
  std::string text_, kind_;
  std::vector<std::ptrdiff_t> line_ends_;
  pugi::xml_document document_;
  std::vector<XtbmlRow> rows_;
  std::size_t next_ = 0;
};

}  // namespace

bool is_xtbml(const std::filesystem::path& file) {
  std::string start(1024, '\0');
  open_file(file).read(start.data(), std::ssize(start));
  std::erase(start, '\0');  // UTF-16
  const std::size_t root = start.find("<XTbML");
  return root != std::string::npos && start.find('<') <= std::string_view("\xef\xbb\xbf\r\n").size();
}

std::unique_ptr<RowStream> xtbml_rows(const TableSource& source) {
  return std::make_unique<XtbmlRows>(source);
}

}  // namespace backbook::tabular

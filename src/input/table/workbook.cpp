#include "input/table/workbook.hpp"

#include <array>
#include <cctype>
#include <map>

#include "input/text_file.hpp"

namespace backbook::tabular {
namespace {

struct Relationship {
  std::string type, part;
};
using Relationships = std::map<std::string, Relationship>;

Relationships relationships_of(const Archive& archive, const std::filesystem::path& part) {
  const std::filesystem::path folder = part.parent_path();
  XmlPart xml(archive, (folder / "_rels" / (part.filename().string() + ".rels")).string());
  Relationships found;
  for (const pugi::xml_node link : xml.whole()) {
    const std::string type = link.attribute("Type").value();
    const std::filesystem::path target = folder / link.attribute("Target").value();
    found[link.attribute("Id").value()] = {type.substr(type.rfind('/') + 1),
                                           target.lexically_normal().relative_path().string()};
  }
  return found;
}

std::string part_of_type(const Relationships& relationships, std::string_view type) {
  for (const auto& [id, relationship] : relationships) {
    if (relationship.type == type) return relationship.part;
  }
  return "";
}

/// Looks past a format's literal text ("years", \y) and its colours and conditions ([Red]).
RawCell::Kind kind_of_format(std::string_view code) {
  for (std::size_t i = 0; i < code.size(); ++i) {
    const int c = std::tolower(static_cast<unsigned char>(code[i]));
    if (c == '"' || c == '[') i = std::min(code.find(c == '"' ? '"' : ']', i + 1), code.size());
    if (c == '\\' || c == '_' || c == '*') ++i;
    if (c == '%') return RawCell::Kind::percentage;
    if (c == 'd' || c == 'm' || c == 'y') return RawCell::Kind::date;
  }
  return RawCell::Kind::number;
}

/// ECMA-376 part 1, 18.8.30.
RawCell::Kind kind_of_built_in_format(int id) {
  if (id == 9 || id == 10) return RawCell::Kind::percentage;
  const bool date =
      (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58);
  return date ? RawCell::Kind::date : RawCell::Kind::number;
}

std::vector<RawCell::Kind> read_style_kinds(XmlPart part) {
  const pugi::xml_node styles = part.whole();
  std::map<int, RawCell::Kind> custom;
  for (const pugi::xml_node format : child_named(styles, "numFmts")) {
    custom[format.attribute("numFmtId").as_int()] = kind_of_format(format.attribute("formatCode").value());
  }
  std::vector<RawCell::Kind> kinds;
  for (const pugi::xml_node style : child_named(styles, "cellXfs")) {
    const int id = style.attribute("numFmtId").as_int();
    kinds.push_back(custom.contains(id) ? custom[id] : kind_of_built_in_format(id));
  }
  return kinds;
}

bool asks_for_calculation(pugi::xml_node settings) {
  const bool manual = std::string_view(settings.attribute("calcMode").value()) == "manual";
  return settings.attribute("fullCalcOnLoad").as_bool() ||
         !settings.attribute("calcCompleted").as_bool(true) ||
         (manual && !settings.attribute("calcOnSave").as_bool(true));
}

}  // namespace

Workbook::Workbook(const std::filesystem::path& file) : archive(file) {
  if (!archive.has("_rels/.rels") || archive.has("xl/workbook.bin")) {
    throw archive.damaged("it is another kind of zip file, such as ods or xlsb");
  }
  const std::string main = part_of_type(relationships_of(archive, ""), "officeDocument");
  Relationships relationships = relationships_of(archive, main);
  XmlPart xml(archive, main);
  const pugi::xml_node book = xml.whole();
  counts_from_1904 = child_named(book, "workbookPr").attribute("date1904").as_bool();
  results_are_stale = asks_for_calculation(child_named(book, "calcPr"));
  for (const pugi::xml_node sheet : child_named(book, "sheets")) {
    const auto is_link = [](pugi::xml_attribute a) { return std::string_view(a.name()).ends_with(":id"); };
    const Relationship& link = relationships[sheet.find_attribute(is_link).value()];
    if (link.type != "worksheet") continue;
    sheet_names.emplace_back(sheet.attribute("name").value());
    sheet_parts.push_back(link.part);
    is_hidden.push_back(std::string_view(sheet.attribute("state").as_string("visible")) != "visible");
  }
  if (sheet_names.empty()) throw archive.damaged("it has no sheet");
  if (const std::string part = part_of_type(relationships, "styles"); archive.has(part)) {
    style_kinds = read_style_kinds(XmlPart(archive, part));
  }
  if (const std::string part = part_of_type(relationships, "sharedStrings"); archive.has(part)) {
    XmlPart items(archive, part);
    while (const pugi::xml_node item = items.next("sst", "si")) {
      append_rich_text(item, strings);
      string_starts.push_back(static_cast<std::uint32_t>(strings.size()));
    }
    items.verify();
  }
}

bool is_workbook(const std::filesystem::path& file) {
  if (std::error_code ignored; std::filesystem::is_other(file, ignored)) {
    throw InputError({file.string()}, "", "is a pipe or a device; save the table as a file");
  }
  std::array<char, 4> start{};
  open_file(file).read(start.data(), start.size());
  const std::string_view signature(start.data(), start.size());
  if (signature == "\xd0\xcf\x11\xe0") {
    throw InputError({file.string()}, "",
                     "is an xls workbook or has a password; save it as xlsx without a password, or as CSV");
  }
  return signature == "PK\x03\x04";
}

void append_rich_text(pugi::xml_node item, std::string& text) {
  const std::size_t start = text.size();
  for (const pugi::xml_node part : item) {
    if (is_named(part, "t")) text += part.child_value();
    if (is_named(part, "r")) text += child_named(part, "t").child_value();
  }
  // Excel spells out the carriage return of a line break.
  constexpr std::string_view carriage_return = "_x000D_";
  std::size_t kept = start;
  for (std::size_t i = start; i < text.size();) {
    if (text[i] == '_' && text.compare(i, carriage_return.size(), carriage_return) == 0) {
      i += carriage_return.size();
    } else {
      text[kept++] = text[i++];
    }
  }
  text.resize(kept);
}

}  // namespace backbook::tabular

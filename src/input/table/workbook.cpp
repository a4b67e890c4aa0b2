#include "input/table/workbook.hpp"

#include <unicode/unistr.h>

#include <array>
#include <cctype>
#include <charconv>
#include <map>

#include "input/table/table.hpp"
#include "input/text_file.hpp"

namespace backbook::tabular {
namespace {

/// The parts that one part refers to, by type and by id.
using Relationships = std::map<std::string, std::map<std::string, std::string>>;

Relationships relationships_of(const Archive& archive, const std::filesystem::path& part) {
  const std::filesystem::path folder = part.parent_path();
  XmlPart xml(archive, (folder / "_rels" / (part.filename().string() + ".rels")).string());
  Relationships found;
  while (const XmlElement* link = xml.next()) {
    if (link->name != "Relationship") continue;
    const std::string type(link->attribute("Type"));
    const std::filesystem::path target = folder / link->attribute("Target");
    found[type.substr(type.rfind('/') + 1)][std::string(link->attribute("Id"))] =
        target.lexically_normal().relative_path().string();
  }
  return found;
}

std::string part_of_type(const Relationships& relationships, const std::string& type) {
  return relationships.contains(type) ? relationships.at(type).begin()->second : "";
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
  std::map<int, RawCell::Kind> custom;
  std::vector<int> formats;
  while (const XmlElement* element = part.next()) {
    const int id = element->integer("numFmtId");
    if (element->is("numFmts", "numFmt")) custom[id] = kind_of_format(element->attribute("formatCode"));
    if (element->is("cellXfs", "xf")) formats.push_back(id);
  }
  std::vector<RawCell::Kind> kinds;
  kinds.reserve(formats.size());
  for (const int id : formats)
    kinds.push_back(custom.contains(id) ? custom[id] : kind_of_built_in_format(id));
  return kinds;
}

bool is_set(const XmlElement& settings, std::string_view name, bool otherwise = false) {
  const std::string_view value = trimmed(settings.attribute(name));
  return value.empty() ? otherwise : is_among(value, "1 true True TRUE");
}

bool asks_for_calculation(const XmlElement& settings) {
  return is_set(settings, "fullCalcOnLoad") || !is_set(settings, "calcCompleted", true) ||
         (settings.attribute("calcMode") == "manual" && !is_set(settings, "calcOnSave", true));
}

}  // namespace

Workbook::Workbook(const std::filesystem::path& file) : archive(file) {
  if (!archive.has("_rels/.rels") || archive.has("xl/workbook.bin")) {
    throw archive.damaged("it is another kind of zip file, such as ods or xlsb");
  }
  const std::string main = part_of_type(relationships_of(archive, ""), "officeDocument");
  Relationships relationships = relationships_of(archive, main);
  for (XmlPart xml(archive, main); const XmlElement* element = xml.next();) {
    if (element->is("workbook", "workbookPr")) counts_from_1904 = is_set(*element, "date1904");
    if (element->is("workbook", "calcPr")) results_are_stale = asks_for_calculation(*element);
    if (!element->is("sheets", "sheet")) continue;
    const auto part = relationships["worksheet"].find(std::string(element->attribute(":id")));
    if (part == relationships["worksheet"].end()) continue;
    sheet_names.push_back(unescaped(element->attribute("name")));
    sheet_parts.push_back(part->second);
    is_hidden.push_back(!element->attribute("state").empty() && element->attribute("state") != "visible");
  }
  if (sheet_names.empty()) throw archive.damaged("it has no sheet");
  if (const std::string part = part_of_type(relationships, "styles"); archive.has(part)) {
    style_kinds = read_style_kinds(XmlPart(archive, part));
  }
  if (const std::string part = part_of_type(relationships, "sharedStrings"); archive.has(part)) {
    for (XmlPart xml(archive, part); const XmlElement* element = xml.next();) {
      if (is_string_part(*element)) strings += unescaped(element->text);
      if (element->is("sst", "si")) string_starts.push_back(static_cast<std::uint32_t>(strings.size()));
    }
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

std::string unescaped(std::string_view text) {
  if (text.find("_x") == std::string_view::npos) return std::string(text);
  icu::UnicodeString wide;
  for (std::size_t at = 0; (at = text.find("_x")) != std::string_view::npos;) {
    std::uint16_t unit = 0;
    const bool is_escape = at + 6 < text.size() && text[at + 6] == '_' &&
                           std::from_chars(&text[at + 2], &text[at + 6], unit, 16).ptr == &text[at + 6];
    wide += icu::UnicodeString::fromUTF8(text.substr(0, is_escape ? at : at + 2));
    if (is_escape) wide += static_cast<char16_t>(unit);
    text.remove_prefix(at + (is_escape ? 7 : 2));
  }
  std::string plain;
  return (wide += icu::UnicodeString::fromUTF8(text)).findAndReplace(u"\r\n", u"\n").toUTF8String(plain);
}

}  // namespace backbook::tabular

#include "input/table/archive.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

namespace backbook::tabular {

Archive::Archive(const std::filesystem::path& file) : name_(file.string()) {
  int error = 0;
  zip_.reset(zip_open(file.c_str(), ZIP_RDONLY, &error));
  if (!zip_) throw damaged("it cannot be unpacked");
  std::uint64_t unpacked = 0;
  for (zip_int64_t i = 0; i < zip_get_num_entries(zip_.get(), 0); ++i) {
    zip_stat_t entry;
    if (zip_stat_index(zip_.get(), i, 0, &entry) != 0) throw damaged("it cannot be unpacked");
    unpacked += std::min<std::uint64_t>(entry.size, most_unpacked_bytes + 1);
    if (unpacked > most_unpacked_bytes) {
      throw InputError({name_}, "", "unpacks to more than the limit of 2 GB; save the table as CSV");
    }
  }
}

zip_int64_t Archive::locate(std::string part) const {
  if (const zip_int64_t place = zip_name_locate(zip_.get(), part.c_str(), ZIP_FL_NOCASE); place >= 0)
    return place;
  std::replace(part.begin(), part.end(), '/', '\\');  // As some programs on Windows write it.
  return zip_name_locate(zip_.get(), part.c_str(), ZIP_FL_NOCASE);
}

bool Archive::has(const std::string& part) const { return locate(part) >= 0; }

InputError Archive::damaged(std::string_view cause) const {
  return {{name_}, "", fmt::format("is not a sound xlsx workbook ({}); save it again as xlsx or CSV", cause)};
}

XmlPart::XmlPart(const Archive& archive, std::string name) : archive_(archive), name_(std::move(name)) {
  zip_stat_t entry;
  const zip_int64_t place = archive.locate(name_);
  if (place >= 0 && zip_stat_index(archive.zip_.get(), place, 0, &entry) == 0) {
    file_.reset(zip_fopen_index(archive.zip_.get(), entry.index, 0));
    bytes_left_ = entry.size;
  }
  if (!file_) throw archive.damaged(in_quotes(name_) + " is missing or encrypted");
  XML_SetUserData(parser_.get(), this);
  XML_SetStartElementHandler(parser_.get(), [](void* data, const char* tag, const char** attributes) {
    XmlPart& part = *static_cast<XmlPart*>(data);
    if (part.depth_ == part.open_.size()) return stop(data, XML_FALSE);
    XmlElement& element = part.open_[part.depth_++];
    element.parent = part.depth_ > 1 ? &element - 1 : nullptr;
    const std::string_view full_name = tag;
    element.name = full_name.substr(full_name.find(':') + 1);
    element.text.clear();
    element.attributes.clear();
    for (; *attributes != nullptr; attributes += 2)
      element.attributes.emplace_back(attributes[0], attributes[1]);
  });
  XML_SetCharacterDataHandler(parser_.get(), [](void* data, const char* text, int length) {
    XmlPart& part = *static_cast<XmlPart*>(data);
    if (part.depth_ > 0) part.open_[part.depth_ - 1].text.append(text, length);
  });
  XML_SetEndElementHandler(parser_.get(), [](void* data, auto) { stop(data, XML_TRUE); });
  // A workbook has no document type, whose entities could swell it past the limits.
  XML_SetEndDoctypeDeclHandler(parser_.get(), [](void* data) { stop(data, XML_FALSE); });
}

XML_Status XmlPart::parse_block() {
  constexpr int block = 1 << 16;
  void* buffer = XML_GetBuffer(parser_.get(), block);
  const zip_int64_t count = buffer != nullptr ? zip_fread(file_.get(), buffer, block) : -1;
  // The limit was checked on the declared sizes, so a part must keep to its own.
  if (count < 0 || static_cast<std::uint64_t>(count) > bytes_left_) {
    throw archive_.damaged(in_quotes(name_) + " cannot be unpacked");
  }
  bytes_left_ -= count;
  is_unpacked_ = count == 0;
  return XML_ParseBuffer(parser_.get(), static_cast<int>(count), is_unpacked_ ? 1 : 0);
}

const XmlElement* XmlPart::next() {
  constexpr std::uint64_t most_element_bytes = 30'000'000;
  if (status_ == XML_STATUS_SUSPENDED) status_ = XML_ResumeParser(parser_.get());
  for (const std::uint64_t before = bytes_left_; status_ == XML_STATUS_OK; status_ = parse_block()) {
    if (is_unpacked_) return nullptr;
    if (before - bytes_left_ > most_element_bytes)
      throw archive_.damaged(in_quotes(name_) + " has an element of over 30 MB");
  }
  if (status_ == XML_STATUS_ERROR) throw archive_.damaged(in_quotes(name_) + " is not valid XML");
  const XmlElement& ended = open_[--depth_];
  if (depth_ > 0) open_[depth_ - 1].text.clear();
  return &ended;
}

std::string_view XmlElement::attribute(std::string_view wanted) const {
  for (const auto& [key, value] : attributes) {
    if (wanted[0] == ':' ? key.ends_with(wanted) : key == wanted) return value;
  }
  return "";
}

int XmlElement::integer(std::string_view wanted, int otherwise) const {
  const std::string_view digits = attribute(wanted);
  std::from_chars(digits.begin(), digits.end(), otherwise);
  return otherwise;
}

}  // namespace backbook::tabular

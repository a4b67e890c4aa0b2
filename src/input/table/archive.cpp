#include "input/table/archive.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace backbook::tabular {
namespace {

constexpr std::size_t most_piece_bytes = 30'000'000;

}  // namespace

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
}

bool XmlPart::unpack_more() {
  constexpr std::size_t block = 1 << 16;
  const std::size_t before = text_.size();
  if (before > most_piece_bytes) throw archive_.damaged(in_quotes(name_) + " has an element of over 30 MB");
  text_.resize(before + block);
  const zip_int64_t count = zip_fread(file_.get(), &text_[before], block);
  // The limit was checked on the declared sizes, so a part must keep to its own.
  if (count < 0 || static_cast<std::uint64_t>(count) > bytes_left_) {
    throw archive_.damaged(in_quotes(name_) + " cannot be unpacked");
  }
  bytes_left_ -= count;
  text_.resize(before + count);
  return count > 0;
}

void XmlPart::parse(std::size_t length) {
  constexpr unsigned options = pugi::parse_default | pugi::parse_fragment | pugi::parse_ws_pcdata_single;
  if (!document_.load_buffer(text_.data(), length, options)) {
    throw archive_.damaged(in_quotes(name_) + " is not valid XML");
  }
  text_.erase(0, length);
}

pugi::xml_node XmlPart::whole() {
  while (unpack_more()) {
  }
  parse(text_.size());
  return document_.document_element();
}

void XmlPart::verify() {
  while (unpack_more()) text_.clear();
}

void XmlPart::enter(std::string_view list) {
  list_ = list;
  ended_ = true;
  for (std::size_t from = 0;;) {
    const std::size_t open = text_.find('<', from), close = text_.find('>', open);
    if (close == std::string::npos) {
      text_.erase(0, open);
      from = 0;
      if (!unpack_more()) return;
      continue;
    }
    const std::string_view tag(&text_[open + 1], close - open - 1);
    const std::string_view name = tag.substr(0, tag.find_first_of(" \t\r\n/"));
    const std::size_t local = name.find(':') + 1;
    from = close + 1;
    if (name.substr(local) != list) continue;
    prefix_ = name.substr(0, local);
    ended_ = tag.ends_with('/');
    text_.erase(0, from);
    return;
  }
}

void XmlPart::parse_piece(std::string_view list, std::string_view item) {
  const std::string list_end = fmt::format("</{}{}>", prefix_, list),
                    item_end = fmt::format("</{}{}>", prefix_, item);
  for (std::size_t searched = 0;;) {
    const std::string_view fresh = std::string_view(text_).substr(searched);
    if (const std::size_t end = fresh.rfind(item_end); end != std::string::npos) {
      return parse(searched + end + item_end.size());
    }
    if (const std::size_t end = fresh.find(list_end); end != std::string::npos) {
      ended_ = true;
      return parse(searched + end);
    }
    searched = text_.size() - std::min(text_.size(), list_end.size() + item_end.size());
    if (!unpack_more()) throw archive_.damaged(in_quotes(name_) + " is cut short");
  }
}

pugi::xml_node XmlPart::next(std::string_view list, std::string_view item) {
  if (list != list_) enter(list);
  node_ = node_.next_sibling();
  while (!is_named(node_, item)) {
    if (!node_.empty()) {
      node_ = node_.next_sibling();
    } else if (ended_) {
      break;
    } else {
      parse_piece(list, item);
      node_ = document_.first_child();
    }
  }
  return node_;
}

bool is_named(pugi::xml_node node, std::string_view name) {
  const std::string_view full = node.name();
  return full.ends_with(name) && (full.size() == name.size() || full[full.size() - name.size() - 1] == ':');
}

pugi::xml_node child_named(pugi::xml_node node, std::string_view name) {
  pugi::xml_node child = node.first_child();
  while (!child.empty() && !is_named(child, name)) child = child.next_sibling();
  return child;
}

}  // namespace backbook::tabular

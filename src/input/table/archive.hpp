// The zip archive that holds a workbook's parts, and the XML in them.
#pragma once

#include <zip.h>

#include <cstdint>
#include <filesystem>
#include <memory>
#include <pugixml.hpp>
#include <string>
#include <string_view>

#include "input/errors.hpp"

namespace backbook::tabular {

inline constexpr std::uint64_t most_unpacked_bytes = 2'000'000'000;

class Archive {
 public:
  /// Throws an InputError if the file is damaged or would unpack to more than the limit.
  explicit Archive(const std::filesystem::path& file);

  [[nodiscard]] bool has(const std::string& part) const;
  [[nodiscard]] InputError damaged(std::string_view cause) const;

 private:
  friend class XmlPart;
  /// Its place in the archive; negative if it is missing.
  [[nodiscard]] zip_int64_t locate(std::string part) const;

  std::string name_;
  std::unique_ptr<zip_t, decltype(&zip_discard)> zip_{nullptr, zip_discard};
};

/// One part. The archive must outlive it.
class XmlPart {
 public:
  XmlPart(const Archive& archive, std::string name);

  /// The root element of a small part.
  pugi::xml_node whole();
  /// The next `item` of the element `list`, or a null node; it is valid until the next call. The part is
  /// parsed a piece at a time, so that a large sheet needs little memory. Ask for lists in their order.
  pugi::xml_node next(std::string_view list, std::string_view item);
  /// Reads to the end of the part, where its checksum is tested.
  void verify();

 private:
  bool unpack_more();
  void enter(std::string_view list);
  void parse_piece(std::string_view list, std::string_view item);
  void parse(std::size_t length);

  const Archive& archive_;
  std::string name_;
  std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file_{nullptr, zip_fclose};
  std::uint64_t bytes_left_ = 0;
  std::string text_, list_, prefix_;
  bool ended_ = false;
  pugi::xml_document document_;
  pugi::xml_node node_;
};

/// These ignore namespace prefixes, which programs choose freely.
bool is_named(pugi::xml_node node, std::string_view name);
pugi::xml_node child_named(pugi::xml_node node, std::string_view name);

}  // namespace backbook::tabular

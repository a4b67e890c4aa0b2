// The zip archive that holds a workbook's parts, and the XML in them.
#pragma once

#include <expat.h>
#include <zip.h>

#include <array>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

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

struct XmlElement {
  std::string name;  ///< Without its namespace prefix, which programs choose freely.
  std::vector<std::pair<std::string, std::string>> attributes;
  std::string text;  ///< Of an element that holds no others.
  const XmlElement* parent = nullptr;

  [[nodiscard]] bool is(std::string_view outer, std::string_view own) const {
    return name == own && parent != nullptr && parent->name == outer;
  }
  /// Empty if it is absent. ":id" is `id` under any prefix.
  [[nodiscard]] std::string_view attribute(std::string_view wanted) const;
  [[nodiscard]] int integer(std::string_view wanted, int otherwise = 0) const;
};

/// One part, parsed a block at a time, so that a large sheet needs little memory. The archive must outlive
/// it.
class XmlPart {
 public:
  XmlPart(const Archive& archive, std::string name);
  XmlPart(const XmlPart&) = delete;

  /// The next element to end, so inner ones come first. It is valid until the next call. Null at the end of
  /// the part, whose checksum has then been tested.
  const XmlElement* next();

 private:
  XML_Status parse_block();
  static void stop(void* part, XML_Bool may_resume) {
    XML_StopParser(static_cast<XmlPart*>(part)->parser_.get(), may_resume);
  }

  const Archive& archive_;
  std::string name_;
  std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file_{nullptr, zip_fclose};
  std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser_{XML_ParserCreate(nullptr),
                                                                       XML_ParserFree};
  XML_Status status_ = XML_STATUS_OK;
  std::uint64_t bytes_left_ = 0;
  bool is_unpacked_ = false;
  std::array<XmlElement, 64> open_;  ///< From the root inwards.
  std::size_t depth_ = 0;
};

}  // namespace backbook::tabular

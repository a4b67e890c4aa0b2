// Reading a file's bytes, and decoding them as people's editors and spreadsheets save them.
#pragma once

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <memory>
#include <string>

#include "input/encoding.hpp"

struct UConverter;

namespace backbook {

/// Throws an InputError if the file cannot be read or holds more than `most_bytes`.
std::string read_bytes(const std::filesystem::path& file, std::uintmax_t most_bytes);

/// Throws an InputError if the file cannot be read.
std::ifstream open_file(const std::filesystem::path& file);

/// What `encoding_of` gives for the file's start and its first blocks that are not plain ASCII.
Encoding encoding_of_file(const std::filesystem::path& file, const Encoding& stated);

/// UTF-8 with "\n" line ends and no mark. `name` is for the InputError if the bytes are not text.
std::string decode_text(const std::string& bytes, const std::string& name, const Encoding& stated = {});

/// The same a block at a time, for files of any size.
class TextStream {
 public:
  TextStream(std::unique_ptr<std::istream> bytes, std::string name, Encoding encoding);

  /// Appends the next block to `text`, which starts on `first_line`. False at the end of the file.
  bool append_to(std::string& text, int first_line);

 private:
  std::unique_ptr<std::istream> bytes_;
  std::string name_;
  Encoding encoding_;
  std::shared_ptr<UConverter> converter_;
  std::u16string wide_;
  std::string_view unwanted_ = "\ufeff";  ///< At the next block's start: the mark, or the rest of a CR LF.
};

}  // namespace backbook

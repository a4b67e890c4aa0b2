// Reading a file's bytes, and decoding them as people's editors and spreadsheets save them.
#pragma once

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <string>

namespace backbook {

/// Throws an InputError if the file cannot be read or holds more than `most_bytes`.
std::string read_bytes(const std::filesystem::path& file, std::uintmax_t most_bytes);

/// UTF-8 with "\n" line ends, from UTF-8 (with or without a mark), UTF-16 or Windows-1252.
/// `name` is for the InputError if the bytes are not text.
std::string decode_text(std::string bytes, const std::string& name);

/// Throws an InputError if the file cannot be read.
std::ifstream open_file(const std::filesystem::path& file);

/// What `decode_text` gives, a block at a time, for files of any size.
class TextStream {
 public:
  explicit TextStream(const std::filesystem::path& file);

  /// Appends the next block to `text`. False at the end of the file.
  bool append_to(std::string& text);

 private:
  std::string name_;
  std::ifstream stream_;
  std::string held_;  ///< Bytes that belong with the next block.
  const char* utf16_ = nullptr;
  bool started_ = false;
};

}  // namespace backbook

// Reading a file's bytes, and decoding them as people's editors and spreadsheets save them.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

namespace backbook {

/// Throws an InputError if the file cannot be read or holds more than `most_bytes`.
std::string read_bytes(const std::filesystem::path& file, std::uintmax_t most_bytes);

/// UTF-8 with "\n" line ends, from UTF-8 (with or without a mark), UTF-16 or Windows-1252.
/// `name` is for the InputError if the bytes are not text.
std::string decode_text(std::string bytes, const std::string& name);

}  // namespace backbook

#include "input/text_file.hpp"

#include <fmt/format.h>
#include <unicode/ucnv.h>
#include <unicode/unistr.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <sstream>
#include <utility>

#include "input/errors.hpp"

namespace backbook {
namespace {

constexpr std::size_t block_bytes = 1 << 16;

/// Empty at the end of the file.
std::string next_block(std::istream& stream, const std::string& name) {
  std::string bytes(block_bytes, '\0');
  bytes.resize(static_cast<std::size_t>(stream.read(bytes.data(), block_bytes).gcount()));
  if (stream.bad()) throw InputError({name}, "", "could not be read to its end; check the disk");
  return bytes;
}

}  // namespace

std::ifstream open_file(const std::filesystem::path& file) {
  const Position where{file.string()};
  if (std::error_code ignored; std::filesystem::is_directory(file, ignored)) {
    throw InputError(where, "", "is a folder; name a file");
  }
  std::ifstream stream(file, std::ios::binary);
  if (!stream) {
    throw InputError(where, "", fmt::format("cannot be read ({}); check the path", std::strerror(errno)));
  }
  return stream;
}

std::string read_bytes(const std::filesystem::path& file, std::uintmax_t most_bytes) {
  std::ifstream stream = open_file(file);
  for (std::string bytes; bytes.size() <= most_bytes;) {
    const std::string block = next_block(stream, file.string());
    if (block.empty()) return bytes;
    bytes += block;
  }
  throw InputError({file.string()}, "",
                   fmt::format("is past the limit of {} MB; use a smaller file", most_bytes / 1000000));
}

Encoding encoding_of_file(const std::filesystem::path& file, const Encoding& stated) {
  std::ifstream stream = open_file(file);
  std::string sample = next_block(stream, file.string());
  while (stream && stated.name.empty() && sample.size() < 4 * block_bytes) {
    if (const std::string block = next_block(stream, file.string()); !is_ascii(block)) sample += block;
  }
  // The sample may end within a character.
  while (stream && sample.size() > 3 * block_bytes && (sample.back() & 0x80) != 0) sample.pop_back();
  return encoding_of(sample, stated);
}

std::string decode_text(const std::string& bytes, const std::string& name, const Encoding& stated) {
  TextStream stream(std::make_unique<std::istringstream>(bytes), name, encoding_of(bytes, stated));
  std::string text;
  while (stream.append_to(text, 1)) continue;
  return text;
}

TextStream::TextStream(std::unique_ptr<std::istream> bytes, std::string name, Encoding encoding)
    : bytes_(std::move(bytes)), name_(std::move(name)), encoding_(std::move(encoding)) {
  UErrorCode status = U_ZERO_ERROR;
  converter_.reset(ucnv_open(encoding_.name.c_str(), &status), ucnv_close);
  ucnv_setToUCallBack(converter_.get(), UCNV_TO_U_CALLBACK_STOP, nullptr, nullptr, nullptr, &status);
}

bool TextStream::append_to(std::string& text, int first_line) {
  if (bytes_->eof()) return false;
  const std::string bytes = next_block(*bytes_, name_);
  const bool is_last = bytes_->peek() == std::istream::traits_type::eof();
  wide_.resize(2 * bytes.size() + 16);
  const char* from = bytes.data();
  char16_t* to = wide_.data();
  UErrorCode status = U_ZERO_ERROR;
  ucnv_toUnicode(converter_.get(), &to, to + wide_.size(), &from, from + bytes.size(), nullptr,
                 is_last ? 1 : 0, &status);
  std::string block;
  icu::UnicodeString(0, wide_.data(), static_cast<int>(to - wide_.data())).toUTF8String(block);
  const std::size_t zero = block.find('\0');
  block.resize(std::min(zero, block.size()));
  const std::string_view unwanted = std::exchange(unwanted_, block.ends_with('\r') ? "\n" : "");
  if (block.starts_with(unwanted)) block.erase(0, unwanted.size());
  if (is_last && block.ends_with('\x1a')) block.pop_back();  // Old export programs end a file with Ctrl-Z.
  for (std::size_t start = 0, end = 0; start < block.size(); start = end + 1) {
    end = std::min(block.find('\r', start), block.size());
    text.append(block, start, end - start);
    if (end < block.size() && block[end + 1] != '\n') text += '\n';  // A lone CR ends a line too.
  }
  if (U_FAILURE(status) || zero != std::string::npos) {
    throw InputError({name_, first_line + static_cast<int>(std::count(text.begin(), text.end(), '\n'))}, "",
                     fmt::format("is not text in {}; {}", encoding_.name, encoding_.remedy));
  }
  return true;
}

}  // namespace backbook

#include "input/text_file.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <optional>
#include <utility>

#include "input/errors.hpp"

namespace backbook {
namespace {

std::optional<std::string> to_utf8(std::string& bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  std::string text(3 * bytes.size(), '\0');
  char *from = bytes.data(), *to = text.data();
  std::size_t unread = bytes.size(), room = text.size();
  const bool converted = iconv(converter, &from, &unread, &to, &room) != static_cast<std::size_t>(-1);
  iconv_close(converter);
  if (!converted) return std::nullopt;
  text.resize(text.size() - room);
  return text;
}

/// Western text has accented letters in ones and twos. A run of four is Cyrillic, Greek or East Asian.
bool is_another_code_page(std::string_view bytes) {
  constexpr std::string_view punctuation = "\x80\x84\x85\x91\x92\x93\x94\x95\x96\x97\xa0\xab\xbb";
  int run = 0;
  for (std::size_t i = 0; i < bytes.size() && run < 4; ++i) {
    if ((bytes[i] & 0x80) == 0 || punctuation.find(bytes[i]) != std::string_view::npos) {
      run = 0;
    } else if (run == 0 || bytes[i] != bytes[i - 1]) {
      ++run;
    }
  }
  return run == 4;
}

/// The length of the accented letter or punctuation mark in UTF-8 that starts `bytes`, or 0.
std::size_t western_utf8_length(std::string_view bytes) {
  const std::size_t length = bytes[0] == '\xc2' || bytes[0] == '\xc3' ? 2 : bytes[0] == '\xe2' ? 3 : 0;
  for (std::size_t i = 1; i < length; ++i) {
    if (i == bytes.size() || (bytes[i] & 0xc0) != 0x80) return 0;
  }
  return length;
}

/// Windows-1252, in which characters pasted from a UTF-8 file keep their meaning.
std::optional<std::string> from_western(std::string_view bytes) {
  std::string text, piece;
  const auto convert_piece = [&] {
    const std::optional<std::string> converted = to_utf8(piece, "WINDOWS-1252");
    if (!converted || is_another_code_page(piece)) return false;
    text += *converted;
    piece.clear();
    return true;
  };
  while (!bytes.empty()) {
    const std::size_t length = western_utf8_length(bytes);
    if (length > 0 && !piece.empty() && !convert_piece()) return std::nullopt;
    (length > 0 ? text : piece) += bytes.substr(0, std::max<std::size_t>(length, 1));
    bytes.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return convert_piece() ? std::optional(text) : std::nullopt;
}

/// UTF-16 shows by its mark, or by the zero half of its first character.
const char* utf16_encoding(std::string_view bytes) {
  if (bytes.size() < 2) return nullptr;
  if (bytes.starts_with("\xff\xfe") || (bytes[0] != 0 && bytes[1] == 0)) return "UTF-16LE";
  if (bytes.starts_with("\xfe\xff") || (bytes[0] == 0 && bytes[1] != 0)) return "UTF-16BE";
  return nullptr;
}

void drop_byte_order_mark(std::string& bytes) {
  for (const std::string_view mark : {"\xef\xbb\xbf", "\xff\xfe", "\xfe\xff"}) {
    if (bytes.starts_with(mark)) bytes.erase(0, mark.size());
  }
}

bool is_ascii(std::string_view bytes) {
  std::uint64_t seen = 0;
  for (; bytes.size() >= sizeof seen; bytes.remove_prefix(sizeof seen)) {
    std::uint64_t word = 0;
    std::memcpy(&word, bytes.data(), sizeof word);
    seen |= word;
  }
  for (const char byte : bytes) seen |= static_cast<unsigned char>(byte);
  return (seen & 0x8080808080808080) == 0;
}

void unify_line_ends(std::string& text) {
  std::size_t kept = std::min(text.find('\r'), text.size());
  for (std::size_t at = kept; at < text.size();) {
    if (text[++at] != '\n') text[kept++] = '\n';
    const std::size_t length = std::min(text.find('\r', at), text.size()) - at;
    std::memmove(&text[kept], &text[at], length);
    kept += length;
    at += length;
  }
  text.resize(kept);
}

std::string decode_block(std::string bytes, const char* utf16, const std::string& name) {
  std::optional<std::string> text;
  if (utf16 != nullptr) {
    text = to_utf8(bytes, utf16);
  } else if (is_ascii(bytes)) {
    text = std::move(bytes);
  } else if (text = to_utf8(bytes, "UTF-8"); !text) {
    text = from_western(bytes);
  }
  if (!text || text->find('\0') != std::string::npos) {
    throw InputError({name}, "", "is not text in UTF-8, UTF-16 or Windows-1252; save it as UTF-8");
  }
  unify_line_ends(*text);
  return std::move(*text);
}

/// Where to end a block so that neither a character nor a CR LF is cut: after an ASCII character other than
/// CR.
std::size_t block_end(std::string_view bytes, const char* utf16) {
  const std::size_t width = utf16 != nullptr ? 2 : 1;
  const std::size_t low_byte = utf16 != nullptr && std::string_view(utf16).ends_with("BE") ? 1 : 0;
  for (std::size_t end = bytes.size() / width * width; end > 0; end -= width) {
    const auto low = static_cast<unsigned char>(bytes[end - width + low_byte]);
    if (low < 0x80 && low != '\r' && (width == 1 || bytes[end - 1 - low_byte] == 0)) return end;
  }
  return bytes.size();
}

/// Old export programs end a file with Ctrl-Z.
void drop_end_of_file_mark(std::string& text) {
  if (text.ends_with('\x1a')) text.pop_back();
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
  const Position where{file.string()};
  std::ifstream stream = open_file(file);
  std::error_code ignored;
  std::uintmax_t size =
      std::filesystem::is_regular_file(file, ignored) ? std::filesystem::file_size(file) : 0;
  std::string bytes;
  std::array<char, 1 << 16> chunk{};
  while (size <= most_bytes && stream.read(chunk.data(), chunk.size()).gcount() > 0) {
    bytes.append(chunk.data(), static_cast<std::size_t>(stream.gcount()));
    size = std::max<std::uintmax_t>(size, bytes.size());
  }
  if (size > most_bytes) {
    throw InputError(where, "",
                     fmt::format("is past the limit of {} MB; use a smaller file", most_bytes / 1000000));
  }
  if (stream.bad()) throw InputError(where, "", "could not be read to its end; check the disk");
  return bytes;
}

std::string decode_text(std::string bytes, const std::string& name) {
  const char* utf16 = utf16_encoding(bytes);
  drop_byte_order_mark(bytes);
  std::string text = decode_block(std::move(bytes), utf16, name);
  drop_end_of_file_mark(text);
  return text;
}

TextStream::TextStream(const std::filesystem::path& file) : name_(file.string()), stream_(open_file(file)) {}

bool TextStream::append_to(std::string& text) {
  constexpr std::size_t block = 1 << 16;
  std::string bytes = std::move(held_);
  const std::size_t before = bytes.size();
  bytes.resize(before + block);
  bytes.resize(before + static_cast<std::size_t>(stream_.read(&bytes[before], block).gcount()));
  if (stream_.bad()) throw InputError({name_}, "", "could not be read to its end; check the disk");
  if (!std::exchange(started_, true)) {
    utf16_ = utf16_encoding(bytes);
    drop_byte_order_mark(bytes);
  }
  const bool last = stream_.peek() == std::ifstream::traits_type::eof();
  const std::size_t end = last ? bytes.size() : block_end(bytes, utf16_);
  held_ = bytes.substr(end);
  if (last && bytes.empty()) return false;
  bytes.resize(end);
  text += decode_block(std::move(bytes), utf16_, name_);
  if (last) drop_end_of_file_mark(text);
  return true;
}

}  // namespace backbook

#include "input/text_file.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <optional>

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

/// UTF-16 shows by its mark, or by the zero half of its first character.
const char* utf16_encoding(std::string_view bytes) {
  if (bytes.size() < 2) return nullptr;
  if (bytes.starts_with("\xff\xfe") || (bytes[0] != 0 && bytes[1] == 0)) return "UTF-16LE";
  if (bytes.starts_with("\xfe\xff") || (bytes[0] == 0 && bytes[1] != 0)) return "UTF-16BE";
  return nullptr;
}

}  // namespace

std::string read_bytes(const std::filesystem::path& file, std::uintmax_t most_bytes) {
  const Position where{file.string()};
  std::error_code ignored;
  if (std::filesystem::is_directory(file, ignored)) throw InputError(where, "", "is a folder; name a file");
  std::ifstream stream(file, std::ios::binary);
  if (!stream) {
    throw InputError(where, "", fmt::format("cannot be read ({}); check the path", std::strerror(errno)));
  }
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
  std::optional<std::string> text;
  if (const char* encoding = utf16_encoding(bytes)) {
    text = to_utf8(bytes, encoding);
  } else if (std::all_of(bytes.begin(), bytes.end(), [](unsigned char c) { return c < 0x80; })) {
    text = std::move(bytes);
  } else if (text = to_utf8(bytes, "UTF-8"); !text) {
    text = to_utf8(bytes, "WINDOWS-1252");
  }
  if (!text || text->find('\0') != std::string::npos) {
    throw InputError({name}, "", "is not text in UTF-8, UTF-16 or Windows-1252; save it as UTF-8");
  }
  std::string& decoded = *text;
  std::size_t kept = 0;
  for (std::size_t i = decoded.starts_with("\xef\xbb\xbf") ? 3 : 0; i < decoded.size(); ++i) {
    if (decoded[i] == '\r' && decoded[i + 1] == '\n') continue;
    decoded[kept++] = decoded[i] == '\r' ? '\n' : decoded[i];
  }
  decoded.resize(kept);
  return std::move(decoded);
}

}  // namespace backbook

// Finding which encoding a person's editor or spreadsheet has saved a file in.
#pragma once

#include <string>
#include <string_view>

namespace backbook {

inline constexpr std::string_view western_encoding = "windows-1252";

struct Encoding {
  std::string name;
  std::string remedy = "save it as UTF-8";  ///< For bytes that do not fit.
  bool is_guess = false;                    ///< Only the frequency of letters speaks for it.
};

bool is_encoding(const std::string& name);
bool is_ascii(std::string_view bytes);

/// That of a byte order mark, or else the stated one, or else UTF-16 or UTF-8, or else Windows-1250, 1251 or
/// 1252, which agree on digits and separators. Throws an InputError if the file seems to be in yet another.
Encoding encoding_of(std::string_view bytes, const std::string& file, Encoding stated);

}  // namespace backbook

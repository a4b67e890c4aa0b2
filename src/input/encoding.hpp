// Finding which encoding a person's editor or spreadsheet has saved a file in.
#pragma once

#include <string>
#include <string_view>

namespace backbook {

inline constexpr const char* western_encoding = "windows-1252";

struct Encoding {
  std::string name;
  std::string remedy = "save it as UTF-8";  ///< For bytes that do not fit.
  bool is_guess = false;                    ///< Other code pages would fit the bytes too.
};

bool is_encoding(const std::string& name);
bool is_ascii(std::string_view bytes);

/// That of a byte order mark, or else the stated one, or else the likeliest of UTF-16, UTF-8 and
/// Windows-1250, 1251 and 1252, which agree on digits and separators. If none fits, UTF-8, so that decoding
/// stops at the fault.
Encoding encoding_of(std::string_view bytes, Encoding stated);

}  // namespace backbook

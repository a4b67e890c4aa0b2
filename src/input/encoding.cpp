#include "input/encoding.hpp"

#include <fmt/format.h>
#include <unicode/ucnv.h>
#include <unicode/ucsdet.h>
#include <unicode/unistr.h>
#include <unicode/uregex.h>
#include <unicode/ustring.h>

#include <algorithm>

#include "input/errors.hpp"
#include "input/table/table.hpp"

namespace backbook {
namespace {

bool is_utf8(std::string_view bytes) {
  UErrorCode status = U_ZERO_ERROR;
  u_strFromUTF8(nullptr, 0, nullptr, bytes.data(), static_cast<int>(bytes.size()), &status);
  return status != U_INVALID_CHAR_FOUND;
}

/// In `pattern`, \xHH stands for a byte.
bool has_match(const std::string& bytes, const char* pattern) {
  const icu::UnicodeString text(bytes.data(), static_cast<int>(bytes.size()), "ISO-8859-1");
  UErrorCode status = U_ZERO_ERROR;
  const icu::LocalURegularExpressionPointer expression(uregex_openC(pattern, 0, nullptr, &status));
  uregex_setText(expression.getAlias(), text.getBuffer(), text.length(), &status);
  return uregex_findNext(expression.getAlias(), &status) != 0;
}

/// The detector goes by a language's common letters, and a table has few. So its choice needs a clear lead
/// over the Western languages, for which it often offers Romanian and Turkish.
std::string_view likeliest_code_page(const std::string& lines) {
  constexpr int least_confidence = 25;
  constexpr double least_lead = 1.5;
  UErrorCode status = U_ZERO_ERROR;
  const icu::LocalUCharsetDetectorPointer detector(ucsdet_open(&status));
  ucsdet_setText(detector.getAlias(), lines.data(), static_cast<int>(lines.size()), &status);
  int count = 0, best = 0;
  const UCharsetMatch** matches = ucsdet_detectAll(detector.getAlias(), &count, &status);
  std::string_view found;
  for (int i = 0; i < count; ++i) {
    const std::string_view name = ucsdet_getName(matches[i], &status);
    const int confidence = ucsdet_getConfidence(matches[i], &status);
    if (is_among(name, "ISO-8859-1 windows-1252") && least_lead * confidence > best) return western_encoding;
    if (confidence <= best || is_among(ucsdet_getLanguage(matches[i], &status), "ro tr")) continue;
    found = name == "ISO-8859-2" ? "windows-1250" : name;
    best = confidence;
  }
  return best < least_confidence ? western_encoding : found;
}

std::string_view guess_encoding(std::string_view bytes) {
  constexpr std::size_t sample_bytes = 8000;  // The detector reads no more.
  std::string lines;
  for (std::size_t at = 0, end = 0; at < bytes.size() && lines.size() < sample_bytes; at = end + 1) {
    end = std::min(bytes.find_first_of("\r\n", at), bytes.size());
    if (!is_ascii(bytes.substr(at, end - at))) (lines += bytes.substr(at, end - at)) += '\n';
  }
  const auto accented =
      std::count_if(lines.begin(), lines.end(), [](char byte) { return (byte & 0x80) != 0; });
  const std::string_view guess = accented > 2 ? likeliest_code_page(lines) : western_encoding;
  // These two have letters where Windows-1252 has the pound sign and the euro sign.
  constexpr const char* pounds = R"((?<![A-Za-z\x8c-\xff])\xa3(?![A-Za-z\x8c-\xff]{3}))";
  if (guess == "windows-1250") return has_match(lines, pounds) ? western_encoding : guess;
  if (guess == "windows-1251") return has_match(lines, R"(\x80)") ? western_encoding : guess;
  // Western text has neither pieces of UTF-8 nor four accented letters in a row. As UTF-8, it is refused.
  constexpr const char* foreign = R"([\xc2\xc3][\x80-\xbf]|\xe2[\x80\x82]|([\xc0-\xff])(?!\1)[\xc0-\xff]{3})";
  return guess == western_encoding && has_match(lines, foreign) ? "UTF-8" : guess;
}

}  // namespace

bool is_encoding(const std::string& name) {
  UErrorCode status = U_ZERO_ERROR;
  return ucnv_countAliases(name.c_str(), &status) > 0;
}

bool is_ascii(std::string_view bytes) {
  return std::all_of(bytes.begin(), bytes.end(), [](char byte) { return (byte & 0x80) == 0; });
}

Encoding encoding_of(std::string_view bytes, const std::string& file, Encoding stated) {
  UErrorCode status = U_ZERO_ERROR;
  const char* marked =
      ucnv_detectUnicodeSignature(bytes.data(), static_cast<int>(bytes.size()), nullptr, &status);
  if (marked != nullptr) return {marked, stated.remedy};
  if (!stated.name.empty()) return stated;
  if (bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0))
    return {bytes[0] == 0 ? "UTF-16BE" : "UTF-16LE", stated.remedy};
  const std::string name(is_utf8(bytes) ? "UTF-8" : guess_encoding(bytes));
  if (!is_among(name, "UTF-8 windows-1250 windows-1251 windows-1252"))
    throw InputError({file}, "", fmt::format("is not UTF-8, and may be {}; {}", name, stated.remedy));
  return {name, stated.remedy, name != "UTF-8"};
}

}  // namespace backbook

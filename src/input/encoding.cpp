#include "input/encoding.hpp"

#include <fmt/ranges.h>
#include <unicode/regex.h>
#include <unicode/ucnv.h>
#include <unicode/ucsdet.h>
#include <unicode/unistr.h>
#include <unicode/ustring.h>

#include <boost/algorithm/string/split.hpp>
#include <set>

#include "input/table/rows.hpp"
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
  return icu::RegexMatcher(pattern, text, 0, status).find() != 0;
}

/// Each once, since the rest of a table, and its repeats, would mislead the detector.
std::string words_beyond_ascii(std::string_view bytes) {
  std::set<std::string> words;
  boost::split(words, bytes, std::not_fn(tabular::is_letter), boost::token_compress_on);
  std::erase_if(words, is_ascii);
  return fmt::format("{}", fmt::join(words, " "));
}

/// Nothing unless it is Windows-1250 or 1251.
const char* detected_code_page(const std::string& words) {
  constexpr int no_evidence = 10;
  UErrorCode status = U_ZERO_ERROR;
  const icu::LocalUCharsetDetectorPointer detector(ucsdet_open(&status));
  ucsdet_setText(detector.getAlias(), words.data(), static_cast<int>(words.size()), &status);
  int count = 0;
  const UCharsetMatch** matches = ucsdet_detectAll(detector.getAlias(), &count, &status);
  for (int i = 0; i < count; ++i) {
    const std::string_view name = ucsdet_getName(matches[i], &status);
    if (is_among(name, "ISO-8859-2 windows-1250")) return "windows-1250";
    if (name == "windows-1251") return "windows-1251";
    const bool is_western = is_among(name, "ISO-8859-1 windows-1252 ISO-8859-9 windows-1254");
    if (!is_western && ucsdet_getConfidence(matches[i], &status) > no_evidence) break;
  }
  return nullptr;
}

/// On a few words the detector takes German for Polish, so it is asked only if Windows-1252 would put a sign
/// within a word, or four accented letters in a row.
const char* code_page_of(std::string_view bytes) {
  constexpr const char* not_western =
      R"([A-Za-z][\x9f\xaf\xb3\xb9\xbf\xec][A-Za-z\xc0-\xff]|\x9c\xe6|([\xc0-\xff])(?!\1)[\xc0-\xff]{3})";
  constexpr const char* unassigned_or_utf8 = R"([\x81\x8d\x8f\x90\x9d]|[\xc2\xc3][\x80-\xbf]|\xe2[\x80\x82])";
  const std::string words = words_beyond_ascii(bytes);
  if (has_match(words, not_western)) return detected_code_page(words);
  return has_match(words, unassigned_or_utf8) ? nullptr : western_encoding;
}

}  // namespace

bool is_encoding(const std::string& name) {
  UErrorCode status = U_ZERO_ERROR;
  return ucnv_countAliases(name.c_str(), &status) > 0;
}

bool is_ascii(std::string_view bytes) {
  return std::all_of(bytes.begin(), bytes.end(), [](char byte) { return (byte & 0x80) == 0; });
}

Encoding encoding_of(std::string_view bytes, Encoding stated) {
  UErrorCode status = U_ZERO_ERROR;
  const char* marked =
      ucnv_detectUnicodeSignature(bytes.data(), static_cast<int>(bytes.size()), nullptr, &status);
  if (marked != nullptr) return {marked, stated.remedy};
  if (!stated.name.empty()) return stated;
  if (bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0))
    return {bytes[0] == 0 ? "UTF-16BE" : "UTF-16LE", stated.remedy};
  const char* guess = is_utf8(bytes) ? nullptr : code_page_of(bytes);
  return {guess != nullptr ? guess : "UTF-8", stated.remedy, guess != nullptr};
}

}  // namespace backbook

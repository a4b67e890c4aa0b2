#include "input/errors.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <numeric>

namespace backbook {
namespace {

constexpr std::size_t most_problems_shown = 20;

/// Levenshtein's distance, ignoring case.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  const auto fold = [](char c) { return std::tolower(static_cast<unsigned char>(c)); };
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replaced = diagonal + (fold(letter) == fold(b[j - 1]) ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

std::string digits_of(std::string_view text) {
  std::string digits(text);
  std::erase_if(digits, [](char c) { return c < '0' || c > '9'; });
  return digits;
}

/// The most slips that a word may have and still be meant for `name`. AAA is no slip for AA, spot_5 none for
/// spot_1, and female none for male.
std::size_t most_slips(std::string_view word, std::string_view name) {
  if (std::max(word.size(), name.size()) <= 3 || name.empty() || word.empty()) return 0;
  if (!digits_of(word).empty() && !digits_of(name).empty() && digits_of(word) != digits_of(name)) return 0;
  return edit_distance(word.substr(0, 1), name.substr(0, 1)) > 0 ? 1
                                                                 : std::max<std::size_t>(word.size() / 3, 1);
}

}  // namespace

std::string Position::text() const { return line > 0 ? fmt::format("{}:{}", file, line) : file; }

InputError::InputError(std::string message) : std::runtime_error(without_controls(std::move(message))) {}

InputError::InputError(const Position& where, std::string_view subject, std::string_view message)
    : InputError(fmt::format("{}{}{}{}{}", where.text(), where.file.empty() ? "" : ": ", subject,
                             subject.empty() ? "" : ": ", message)) {}

void Problems::add(const Position& where, std::string_view subject, std::string_view message) {
  add(InputError(where, subject, message));
}

void Problems::add(const InputError& error) {
  if (std::find(shown_.begin(), shown_.end(), error.what()) != shown_.end()) return;
  if (++count_ <= most_problems_shown) shown_.emplace_back(error.what());
}

void Problems::add(const Problems& others) {
  for (const std::string& message : others.shown_) add(InputError(message));
  count_ += others.count_ - others.shown_.size();
}

void Problems::append_to(const InputError& error, std::string_view more) {
  const auto shown = std::find(shown_.begin(), shown_.end(), error.what());
  if (shown != shown_.end()) *shown += more;
}

void Problems::throw_if_any() const {
  if (empty()) return;
  std::string message = fmt::format("{}", fmt::join(shown_, "\n"));
  if (count_ > shown_.size()) message += fmt::format("\nand {} more", count_ - shown_.size());
  throw InputError(message);
}

std::string suggest(std::string_view word, const std::vector<std::string>& known) {
  constexpr std::size_t longest_compared = 100, most_listed = 30;
  if (known.empty()) return "none is expected here";
  word = word.substr(0, longest_compared);
  std::vector<std::string> nearest;
  std::size_t least = longest_compared;
  for (const std::string& name : known) {
    const std::size_t distance = edit_distance(word, std::string_view(name).substr(0, longest_compared));
    if (distance > std::min(least, most_slips(word, name))) continue;
    if (distance < least) nearest.clear();
    least = distance;
    if (std::find(nearest.begin(), nearest.end(), in_quotes(name)) == nearest.end())
      nearest.push_back(in_quotes(name));
  }
  if (!nearest.empty() && nearest.size() <= 3)
    return fmt::format("did you mean {}?", fmt::join(nearest, " or "));
  const auto listed = static_cast<std::ptrdiff_t>(std::min(known.size(), most_listed));
  return fmt::format("expected one of {}{}", fmt::join(known.begin(), known.begin() + listed, ", "),
                     known.size() > most_listed ? ", ..." : "");
}

std::string without_controls(std::string text) {
  for (std::size_t i = 0; i < text.size(); ++i) {
    const auto byte = static_cast<unsigned char>(text[i]);
    if ((byte < ' ' && byte != '\n') || byte == 0x7f) text[i] = ' ';
    // U+0080 to U+009F are controls too.
    if (byte == 0xc2 && (text[i + 1] & 0xe0) == 0x80) text.replace(i, 2, " ");
  }
  return text;
}

std::string in_quotes(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 200);
  while (length > 0 && length < text.size() && (text[length] & 0xc0) == 0x80) --length;
  std::string shown = without_controls(std::string(text.substr(0, length)));
  std::replace(shown.begin(), shown.end(), '\n', ' ');
  return "'" + shown + (length < text.size() ? "...'" : "'");
}

}  // namespace backbook

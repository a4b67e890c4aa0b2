#include "input/table/cell_number.hpp"

#include <array>
#include <charconv>
#include <string>

#include "input/number.hpp"
#include "input/table/units.hpp"

namespace backbook::tabular {
namespace {

using Symbols = std::initializer_list<std::string_view>;
enum class Side { start, end };

/// Removes one of `symbols` from that side of `text`, and returns it.
std::string_view take(Side side, std::string_view& text, Symbols symbols) {
  for (const std::string_view symbol : symbols) {
    if (!(side == Side::start ? text.starts_with(symbol) : text.ends_with(symbol))) continue;
    text = trimmed(text.substr(side == Side::start ? symbol.size() : 0, text.size() - symbol.size()));
    return symbol;
  }
  return {};
}

/// The digits of "1,234,567" or the Indian "12,34,567". One separator serves throughout.
std::optional<std::string> without_grouping(std::string_view whole, char other_mark) {
  const auto digits_at_start = [](std::string_view text) {
    return std::min(text.find_first_not_of("0123456789"), text.size());
  };
  const std::size_t first = digits_at_start(whole);
  std::string digits(whole.substr(0, first));
  if (first == whole.size()) return digits;
  if (first == 0 || first > 3 || whole[0] == '0') return std::nullopt;
  whole.remove_prefix(first);
  const std::string_view separator = whole.substr(0, whole.find_first_of("0123456789"));
  const Symbols known = {{&other_mark, 1}, " ", "'", "_", "\u00a0", "\u2009", "\u202f", "\u2019"};
  if (std::find(known.begin(), known.end(), separator) == known.end()) return std::nullopt;
  for (bool in_pairs = separator == "," && first < 3; !whole.empty();) {
    if (!whole.starts_with(separator)) return std::nullopt;
    whole.remove_prefix(separator.size());
    const std::size_t length = digits_at_start(whole);
    if (length != 3 && !(in_pairs && length == 2 && whole.size() > 2)) return std::nullopt;
    in_pairs = in_pairs && length == 2;
    digits += whole.substr(0, length);
    whole.remove_prefix(length);
  }
  return digits;
}

std::optional<double> read_with_mark(std::string_view text, char mark, std::string_view unit) {
  const std::size_t exponent = std::min(text.find_first_of("eE"), text.size());
  const std::size_t end_of_whole = std::min(text.find(mark), exponent);
  std::optional<std::string> plain = without_grouping(text.substr(0, end_of_whole), mark == '.' ? ',' : '.');
  if (!plain) return std::nullopt;
  // Nobody groups the thousands of a percentage or of a mantissa, so 2,125% is not ambiguous.
  if (plain->size() != end_of_whole && (unit == "%" || unit == "\u2030" || exponent < text.size()))
    return std::nullopt;
  *plain += text.substr(end_of_whole);
  if (end_of_whole < exponent) (*plain)[plain->size() - (text.size() - end_of_whole)] = '.';
  if (plain->empty() || !(is_digit(plain->back()) || plain->back() == '.')) return std::nullopt;
  if (unit != "\u2030") return parse_number(plain->append(unit.substr(0, 2)));
  const std::optional<double> per_mille = parse_number(*plain);
  return per_mille ? std::optional(from_unit(*per_mille, CellUnit::per_mille)) : std::nullopt;
}

}  // namespace

NumberReadings read_cell_number(std::string_view text) {
  if (std::ranges::none_of(text, is_digit)) return {};
  const Symbols currencies = {"\u20ac", "$", "\u00a3", "\u00a5", "EUR", "USD", "GBP", "CHF"};
  const Symbols minus = {"-", "\u2212", "\u2013"};
  NumberReadings readings;
  int signs = 0;
  const auto take_currency = [&] {
    if (readings.currency.empty()) readings.currency = take(Side::start, text, currencies);
    if (readings.currency.empty()) readings.currency = take(Side::end, text, currencies);
  };
  take_currency();
  if (text.starts_with('(') && text.ends_with(')')) {
    text = trimmed(text.substr(1, text.size() - 2));
    ++signs;
  }
  if (take(Side::start, text, {"+"}).empty() && !take(Side::start, text, minus).empty()) ++signs;
  take_currency();
  const std::string_view unit = take(Side::end, text, {"%", "\u2030", "bp", "bps"});
  if (!take(Side::end, text, minus).empty()) ++signs;
  if (signs > 1) return readings;
  const auto with_sign = [&](std::optional<double> value) {
    return value && signs == 1 ? 0.0 - *value : value;
  };
  readings.with_point = with_sign(read_with_mark(text, '.', unit));
  readings.with_comma = with_sign(read_with_mark(text, ',', unit));
  return readings;
}

bool holds_number(const RawCell& cell) {
  const NumberReadings readings = read_cell_number(cell.text);
  return !cell.is_faulty() && (readings.with_point || readings.with_comma);
}

std::optional<double> read_plain_number(std::string_view text, char mark) {
  const std::size_t first = text.starts_with('-') ? 1 : 0;
  if (text.size() <= first || !is_digit(text[first])) return std::nullopt;
  std::array<char, 32> copy;
  if (text.size() > copy.size()) return std::nullopt;
  if (mark != '.') {
    for (std::size_t i = 0; i < text.size(); ++i) {
      if (text[i] == '.') return std::nullopt;
      copy[i] = text[i] == mark ? '.' : text[i];
    }
    text = {copy.data(), text.size()};
  }
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  // A zero may hide an exponent that parse_number refuses.
  if (value == 0 && text.find_first_of("eE") != std::string_view::npos) return std::nullopt;
  return value + 0.0;
}

}  // namespace backbook::tabular

#include "input/number.hpp"

#include <fmt/format.h>

#include <array>
#include <boost/lexical_cast/try_lexical_convert.hpp>
#include <charconv>
#include <cmath>

#include "input/errors.hpp"

namespace backbook {
namespace {

bool take_suffix(std::string_view& text, std::string_view suffix) {
  if (!text.ends_with(suffix)) return false;
  text.remove_suffix(suffix.size());
  while (text.ends_with(' ')) text.remove_suffix(1);
  return true;
}

}  // namespace

std::optional<double> parse_number(std::string_view text, int exponent) {
  // The unit moves the decimal exponent, so that there is a single rounding.
  exponent += take_suffix(text, "%") ? -2 : take_suffix(text, "bp") ? -4 : 0;
  std::string digits;
  if (text.starts_with('-')) digits = "-";
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (is_digit(c) || c == '.') {
      digits += c;
    } else if (c == 'e' || c == 'E') {
      int written = 0;
      const bool is_whole =
          boost::conversion::try_lexical_convert(&text[i] + 1, text.size() - i - 1, written);
      if (!is_whole || written < -999 || written > 999) return std::nullopt;
      exponent += written;
      break;
    } else if (c != '_' || i == 0 || i + 1 == text.size() || !is_digit(text[i - 1]) ||
               !is_digit(text[i + 1])) {
      return std::nullopt;
    }
  }
  if (exponent != 0) digits += 'e' + std::to_string(exponent);
  double value = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  if (error != std::errc() || end != digits.data() + digits.size()) return std::nullopt;
  return value + 0.0;
}

std::string_view name_of(Unit unit) {
  constexpr std::array names{"rate", "number", "amount", "years", "count"};
  return names.at(static_cast<std::size_t>(unit));
}

bool Range::holds(double value) const {
  return (excludes_low ? value > low : value >= low) && (excludes_high ? value < high : value <= high) &&
         (!whole || value == std::floor(value));
}

std::string Range::text() const {
  const auto bound = [this](double value) {
    return unit == Unit::rate ? fmt::format("{:.10g}%", 100 * value) : fmt::format("{:.10g}", value);
  };
  const std::string noun = unit == Unit::rate     ? "a rate"
                           : unit == Unit::amount ? "an amount"
                                                  : fmt::format("a {}number{}", whole ? "whole " : "",
                                                                unit == Unit::years ? " of years" : "");
  if (!excludes_low && !excludes_high) return fmt::format("{} from {} to {}", noun, bound(low), bound(high));
  return fmt::format("{} {} {} and {} {}", noun, excludes_low ? "above" : "of at least", bound(low),
                     excludes_high ? "below" : "at most", bound(high));
}

std::string Range::complaint(std::string_view written, std::optional<double> value) const {
  if (!value) {
    const bool comma = written.find(',') != std::string_view::npos;
    return fmt::format("{} is not a number; expected {}{}", in_quotes(written), text(),
                       comma ? ", with a decimal point and no thousands separator" : "");
  }
  if (whole && *value != std::floor(*value))
    return fmt::format("{} is not whole; expected {}", written, text());
  const bool bare = is_digit(written.empty() ? ' ' : written.back());
  const std::string hint =
      unit == Unit::rate && bare && holds(*value / 100)
          ? fmt::format(" (is a % sign missing? write {}% or {:.10g})", written, *value / 100)
          : "";
  return fmt::format("{} is {}; expected {}{}", written,
                     *value > high && whole ? "past the limit" : "out of range", text(), hint);
}

double parse_option(std::string_view option, std::string_view text, const Range& range) {
  const std::optional<double> value = parse_number(text);
  if (!value || !range.holds(*value)) throw InputError({}, option, range.complaint(text, value));
  return *value;
}

}  // namespace backbook

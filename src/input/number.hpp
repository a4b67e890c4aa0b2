// The one strict number parser, and the ranges that numbers are checked against.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace backbook {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// Reads 0.025, 2.5%, 250bp, 100_000 and 1e5; the first three give the same double. Anything else, such as
/// nan, 1,5 or 0x10, gives nothing. The result is times ten to the power of `exponent`.
std::optional<double> parse_number(std::string_view text, int exponent = 0);

enum class Unit { rate, number, amount, years, count };

std::string_view name_of(Unit unit);

struct Range {
  Unit unit = Unit::number;
  double low = -1e15, high = 1e15;
  bool excludes_low = false, excludes_high = false;
  bool whole = false;

  static constexpr Range rate(double low, double high) { return {Unit::rate, low, high}; }
  static constexpr Range share() { return rate(0, 1); }
  static constexpr Range number(double low, double high) { return {Unit::number, low, high}; }
  static constexpr Range amount(double low = 0, double high = 1e18) { return {Unit::amount, low, high}; }
  static constexpr Range years(double low, double high) { return {Unit::years, low, high}; }
  static constexpr Range whole_years(double low, double high) {
    return {Unit::years, low, high, false, false, true};
  }
  static constexpr Range count(double low, double high) {
    return {Unit::count, low, high, false, false, true};
  }

  [[nodiscard]] constexpr Range without_low() const { return {unit, low, high, true, excludes_high, whole}; }
  [[nodiscard]] constexpr Range without_high() const { return {unit, low, high, excludes_low, true, whole}; }

  [[nodiscard]] bool holds(double value) const;
  /// "a rate from 0% to 100%"
  [[nodiscard]] std::string text() const;
  /// What is wrong with `written`, which is no number or lies outside the range, and what would be right.
  [[nodiscard]] std::string complaint(std::string_view written, std::optional<double> value) const;
};

/// Reads a command-line option's value. Throws an InputError that names the option.
double parse_option(std::string_view option, std::string_view text, const Range& range);

/// The limits that every model shares.
inline constexpr double most_paths = 1e9;
inline constexpr int most_years = 150;

}  // namespace backbook

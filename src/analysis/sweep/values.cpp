#include "analysis/sweep/values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>

#include "analysis/words.hpp"
#include "engine/sheet.hpp"

namespace backbook::analysis {
namespace {

std::vector<std::string> split_outside_brackets(const std::string& text) {
  std::vector<std::string> items(1);
  int depth = 0;
  char quote = 0, before = ',';
  for (const char c : text) {
    if (quote != 0) {
      if (c == quote) quote = 0;
    } else if ((c == '"' || c == '\'') && std::string_view(",[{:'").find(before) != std::string_view::npos) {
      quote = c;
    } else if (c == '[' || c == '{' || c == ']' || c == '}') {
      depth += c == '[' || c == '{' ? 1 : -1;
    }
    if (c != ' ') before = c;
    if (c == ',' && depth == 0 && quote == 0) {
      items.emplace_back();
    } else {
      items.back() += c;
    }
  }
  return items;
}

/// digits * 10^exponent
struct Decimal {
  std::int64_t digits = 0;
  int exponent = 0;
};

/// The shortest decimal that reads back as `value`, which is the one that the user wrote.
Decimal decimal_of(double value) {
  std::array<char, 32> buffer{};
  const std::vector<std::string> parts = split(
      {buffer.data(), std::to_chars(buffer.begin(), buffer.end(), value, std::chars_format::scientific).ptr},
      'e');
  const std::vector<std::string> sides = split(parts[0] + '.', '.');
  return {std::stoll(sides[0] + sides[1]), std::stoi(parts[1]) - static_cast<int>(sides[1].size())};
}

/// Gives all three the same exponent, so that the range is counted in whole numbers. False if they overflow.
bool align_decimals(std::array<Decimal, 3>& numbers) {
  constexpr std::int64_t largest = 100'000'000'000'000'000;
  int exponent = numbers.back().exponent;
  for (const Decimal& number : numbers) {
    if (number.digits != 0) exponent = std::min(exponent, number.exponent);
  }
  for (Decimal& number : numbers) {
    for (; number.exponent > exponent; --number.exponent) {
      if (std::abs(number.digits) >= largest) return false;
      number.digits *= 10;
    }
    number.exponent = exponent;
  }
  return true;
}

void add_range(const std::string& text, const Position& where, std::vector<std::string>& values,
               std::vector<std::string>& notes) {
  const auto refusal = [&](std::string_view message) {
    return InputError(where, "", fmt::format("the range {} {}", in_quotes(text), message));
  };
  const std::vector<std::string> parts = split(text, ':');
  std::array<Decimal, 3> numbers;
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    const std::optional<double> number = parts.size() == 3 ? parse_number(trimmed(parts[i])) : std::nullopt;
    if (!number) throw refusal("is not three numbers; write FROM:TO:STEP, as in 80%:90%:5%");
    numbers[i] = decimal_of(*number);
  }
  if (numbers.back().digits == 0) throw refusal("has a step of 0; give a step that leads from FROM to TO");
  if (!align_decimals(numbers)) throw refusal("needs more than 18 digits, past the limit; use a larger step");
  const std::int64_t from = numbers[0].digits, span = numbers[1].digits - from, step = numbers[2].digits;
  if (span != 0 && span / step < 1)
    throw refusal("steps away from its end or over it; check the step's sign, and its % sign");
  const auto count = static_cast<std::size_t>(span / step + 1);
  if (values.size() + count > most_sweep_points)
    throw too_many_points(where, static_cast<double>(values.size() + count));
  for (std::int64_t i = 0; i <= span / step; ++i) {
    const std::optional<double> value =
        parse_number(fmt::format("{}e{}", from + i * step, numbers[0].exponent));
    values.push_back(exact_number(value.value_or(0)));
  }
  if (span % step != 0) {
    notes.push_back(fmt::format("{}: the steps of {} do not land on its end, so the last value is {}",
                                where.text(), in_quotes(text), values.back()));
  }
}

}  // namespace

std::vector<std::string> parse_values(const std::string& text, const Position& where,
                                      std::vector<std::string>& notes) {
  std::vector<std::string> values;
  for (const std::string& written : split_outside_brackets(text)) {
    const std::string item = trimmed(written);
    if (item.empty()) throw InputError(where, "", "a value is empty; write KEY=A,B,C or KEY=FROM:TO:STEP");
    const std::size_t colon = item.find(':');
    if (colon != std::string::npos && parse_number(trimmed(item.substr(0, colon)))) {
      add_range(item, where, values, notes);
    } else {
      values.push_back(item);
    }
  }
  return values;
}

InputError too_many_points(const Position& where, double points) {
  return {where, "",
          fmt::format("{} points are past the limit of {} for a sweep; use fewer values or larger steps",
                      grouped(points), grouped(most_sweep_points))};
}

}  // namespace backbook::analysis

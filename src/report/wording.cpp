#include "report/wording.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/sheet.hpp"

namespace backbook::report {
namespace {

std::string significant(double value, int digits) {
  const double size = std::abs(value);
  if (size < 1e-9) return "0";
  if (size >= 1e15 || size < 1e-4) return fmt::format("{:.2g}", value);
  const int decimals = digits - 1 - static_cast<int>(std::floor(std::log10(size) + 1e-9));
  return grouped(value, std::max(decimals, 0));
}

std::string without_trailing_zeros(std::string text) {
  if (text.find('.') == std::string::npos || text.find('e') != std::string::npos) return text;
  text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

std::string in_percent(double share, int digits) {
  // 100% is a certainty or a legal threshold, so nothing else may round to it.
  const double gap = std::abs(share - 1);
  while (gap > 1e-6 && gap < std::pow(10.0, 1 - digits) / 2) ++digits;
  return (gap <= 1e-6 ? "100" : significant(100 * share, std::abs(share) < 0.01 ? digits - 1 : digits)) + '%';
}

std::string as_amount(double value, int digits) {
  const double size = std::abs(value);
  if (size >= 1e9 && size < 1e15) return significant(value / 1e9, digits) + "bn";
  if (size >= 1e6 && size < 1e9) return significant(value / 1e6, digits) + "m";
  if (size >= 1e4 && size < 1e6) return significant(value / 1e3, digits) + "k";
  return size < 1e-4 ? "0" : significant(value, digits);
}

bool starts_letter(char c) { return (c & 0xc0) != 0x80; }

double letter_width(char c) {
  if (!starts_letter(c)) return 0;
  if (static_cast<unsigned char>(c) >= 0xe0) return 12;
  if (std::string_view("iljI.,:;'| ").find(c) != std::string_view::npos) return 4;
  if (std::string_view("ftr-()[]/").find(c) != std::string_view::npos) return 5;
  if (std::string_view("mwMW%@&<>=+#").find(c) != std::string_view::npos) return 11.8;
  return c >= 'A' && c <= 'Z' ? 9.3 : 7.7;
}

}  // namespace

std::string shown(double value, Form form, int digits) {
  if (!std::isfinite(value)) return "–";
  switch (form) {
    case Form::percent:
      return in_percent(value, digits);
    case Form::points:
      return (value > 1e-11 ? "+" : "") + significant(100 * value, digits - 1) + " pts";
    case Form::amount:
      return as_amount(value, digits);
    case Form::year:
      return without_trailing_zeros(significant(value, 6));
    case Form::calendar_year:
      return fmt::format("{:.0f}", value);
    case Form::number:
      break;
  }
  return without_trailing_zeros(significant(value, digits));
}

std::string ordinal(double level) {
  const std::string text = shown(level, Form::year);
  if (level != std::floor(level) || (level > 10 && level < 14)) return text + "th";
  return text + (text.ends_with('1') ? "st" : text.ends_with('2') ? "nd" : text.ends_with('3') ? "rd" : "th");
}

std::string in_words(std::string name) {
  std::replace(name.begin(), name.end(), '_', ' ');
  return name;
}

std::string as_heading(std::string name) {
  name = in_words(std::move(name));
  if (!name.empty() && name[0] >= 'a' && name[0] <= 'z') name[0] = static_cast<char>(name[0] - 'a' + 'A');
  return name;
}

std::string listed(const std::vector<std::string>& items) {
  std::string text;
  for (std::size_t i = 0; i < items.size(); ++i)
    text += (i == 0 ? "" : i + 1 == items.size() ? " and " : ", ") + items[i];
  return text;
}

std::string escaped(std::string_view text) {
  std::string safe;
  for (const char c : text) {
    switch (c) {
      case '&':
        safe += "&amp;";
        break;
      case '<':
        safe += "&lt;";
        break;
      case '>':
        safe += "&gt;";
        break;
      case '"':
        safe += "&quot;";
        break;
      default:
        safe += static_cast<unsigned char>(c) < ' ' && c != '\n' ? ' ' : c;
    }
  }
  return safe;
}

double text_width(std::string_view text) {
  double width = 0;
  for (const char c : text) width += letter_width(c);
  return width;
}

std::string shortened(std::string_view text, double width) {
  if (text_width(text) <= width) return std::string(text);
  const double half = (width - text_width("…")) / 2;
  std::size_t head = 0, tail = text.size();
  for (double used = 0; head < tail && (used += letter_width(text[head])) <= half;) ++head;
  for (double used = 0; tail > head && (used += letter_width(text[tail - 1])) <= half;) --tail;
  while (tail < text.size() && !starts_letter(text[tail])) ++tail;
  return fmt::format("{}…{}", text.substr(0, head), text.substr(tail));
}

}  // namespace backbook::report

#include "analysis/words.hpp"

#include <fmt/format.h>

#include <cctype>
#include <cmath>

#include "engine/sheet.hpp"

namespace backbook::analysis {

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts(1);
  for (const char c : text) {
    if (c == separator) {
      parts.emplace_back();
    } else {
      parts.back() += c;
    }
  }
  return parts;
}

std::string trimmed(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t\n");
  if (first == std::string_view::npos) return "";
  return std::string(text.substr(first, text.find_last_not_of(" \t\n") + 1 - first));
}

std::string folded(std::string_view name) {
  std::string text(name);
  for (char& c : text)
    c = c == ' ' || c == '-' ? '_' : static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return text;
}

std::string exact_number(double value) { return fmt::format("{}", value + 0.0); }

std::string readable(double value, Unit unit) {
  if (std::isnan(value)) return "-";
  if (unit == Unit::rate) return readable(100 * value, Unit::number) + '%';
  return std::abs(value) >= 1000 ? grouped(value) : fmt::format("{:.4g}", value + 0.0);
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", grouped(static_cast<double>(count)), noun, count == 1 ? "" : "s");
}

std::vector<std::size_t> spread_over(std::size_t count, std::size_t most) {
  std::vector<std::size_t> indices;
  if (count == 0) return indices;
  const std::size_t step = count <= most ? 1 : (count + most - 3) / (most - 1);
  for (std::size_t i = 0; i + 1 < count; i += step) indices.push_back(i);
  indices.push_back(count - 1);
  return indices;
}

}  // namespace backbook::analysis

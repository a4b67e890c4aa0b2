#include "engine/sheet.hpp"

#include <fmt/format.h>

#include <cmath>

namespace backbook {

std::string percent(double share, int decimals) {
  return std::isnan(share) ? "-" : grouped(100 * share, decimals) + "%";
}

std::string in_points(double share) { return std::isnan(share) ? "-" : fmt::format("{:.1f}", 100 * share); }

std::string grouped(double value, int decimals) {
  if (std::isnan(value)) return "-";
  std::string text = fmt::format("{:.{}f}", std::abs(value), decimals);
  for (std::size_t end = std::min(text.find('.'), text.size()); end > 3; end -= 3)
    text.insert(end - 3, 1, ',');
  return value < 0 && text.find_first_of("123456789") != std::string::npos ? "-" + text : text;
}

}  // namespace backbook

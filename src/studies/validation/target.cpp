#include "studies/validation/target.hpp"

#include <algorithm>
#include <cmath>

#include "engine/sheet.hpp"
#include "input/number.hpp"

namespace backbook::validation {
namespace {

std::optional<Target::Printed> parse_printed(std::string_view text) {
  const std::optional<double> value = parse_number(text);
  if (!value || text.find_first_not_of("+-0123456789.%") != std::string_view::npos) return std::nullopt;
  const bool in_percent = text.ends_with('%');
  text.remove_suffix(in_percent ? 1 : 0);
  const std::size_t point = text.find('.');
  const std::size_t decimals = point == std::string_view::npos ? 0 : text.size() - point - 1;
  return Target::Printed{*value, 0.5 * std::pow(10.0, -static_cast<double>(decimals + (in_percent ? 2 : 0)))};
}

/// `excess` is how far the estimate lies outside the tolerance; it is negative inside.
Agreement agreement_at(double excess, const Estimate& estimate) {
  if (!std::isfinite(estimate.value)) return Agreement::none;
  const double noise = standard_errors_allowed * estimate.standard_error();
  return excess <= -noise ? Agreement::clear : excess <= noise ? Agreement::within_sampling : Agreement::none;
}

Agreement between(const Estimate& ours, Target::Printed low, Target::Printed high, double allowance) {
  const auto slack = [&](Target::Printed end) {
    // A figure exactly on the edge is inside, whatever binary fractions make of it.
    return (end.rounding + allowance * std::abs(end.value)) * (1 + 1e-9);
  };
  return agreement_at(std::max(low.value - slack(low) - ours.value, ours.value - high.value - slack(high)),
                      ours);
}

}  // namespace

std::optional<Target> Target::parse(const std::string& text) {
  Kind kind = Kind::point;
  std::string_view first = text, second = text;
  if (text.starts_with("below ") || text.starts_with("above ")) {
    kind = text.starts_with("below") ? Kind::below : Kind::above;
    first = second = first.substr(6);
  } else if (const std::size_t to = text.find(" to "); to != std::string::npos) {
    kind = Kind::range;
    first = first.substr(0, to);
    second = second.substr(to + 4);
  }
  const std::optional<Printed> a = parse_printed(first), b = parse_printed(second);
  if (!a || !b) return std::nullopt;
  return a->value <= b->value ? Target{text, kind, *a, *b} : Target{text, kind, *b, *a};
}

std::string Target::in_like_form(double value) const {
  if (!std::isfinite(value)) return "-";
  const int decimals = static_cast<int>(std::lround(-std::log10(2 * low.rounding))) + 1;
  return text.ends_with('%') ? percent(value, decimals - 2) : grouped(value, decimals);
}

std::pair<Estimate, Estimate> extremes_of(const Values& values) {
  for (const Estimate& estimate : values.estimates) {
    if (std::isnan(estimate.value)) return {estimate, estimate};
  }
  const auto [lowest, highest] =
      std::minmax_element(values.estimates.begin(), values.estimates.end(),
                          [](const Estimate& a, const Estimate& b) { return a.value < b.value; });
  return {*lowest, *highest};
}

Agreement agreement_of(const Values& ours, const Target& target, double allowance) {
  const auto [lowest, highest] = extremes_of(ours);
  if (target.kind == Target::Kind::below) return agreement_at(highest.value - target.high.value, highest);
  if (target.kind == Target::Kind::above) return agreement_at(target.low.value - lowest.value, lowest);
  if (ours.estimates.size() == 1) return between(lowest, target.low, target.high, allowance);
  return std::max(between(lowest, target.low, target.low, allowance),
                  between(highest, target.high, target.high, allowance));
}

}  // namespace backbook::validation

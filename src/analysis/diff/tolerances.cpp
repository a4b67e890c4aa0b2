#include "analysis/diff/tolerances.hpp"

#include <fmt/format.h>
#include <fnmatch.h>

#include <algorithm>
#include <cmath>

#include "input/errors.hpp"
#include "input/number.hpp"

namespace backbook::analysis {
namespace {

constexpr std::string_view ignore_option = "--ignore";

bool matches(const std::string& pattern, const std::string& name) {
  return fnmatch(pattern.c_str(), name.c_str(), FNM_CASEFOLD) == 0;
}

}  // namespace

double Tolerance::allowed(double a, double b) const {
  return std::max(absolute, relative * std::max(std::abs(a), std::abs(b)));
}

void Tolerances::add(const std::string& option, const std::string& text) {
  const Range range = option == "--sigma" ? Range::number(0, 100).without_low()
                      : option == "--rel" ? Range::share()
                                          : Range::number(0, 1e18);
  const std::size_t equals = text.rfind('=');
  const Rule rule{option, text.substr(0, equals), parse_option(option, text.substr(equals + 1), range)};
  if (equals == std::string::npos) {
    set(general_, rule);
  } else {
    rules_.push_back(rule);
  }
}

void Tolerances::ignore(const std::string& pattern) {
  rules_.push_back({std::string(ignore_option), pattern});
}

void Tolerances::set(Tolerance& tolerance, const Rule& rule) {
  if (rule.option == "--sigma") {
    tolerance.sigmas = rule.value;
  } else {
    (rule.option == "--abs" ? tolerance.absolute : tolerance.relative) = rule.value;
  }
}

const Tolerance& Tolerances::of(const std::string& metric) {
  const auto [found, fresh] = by_metric_.try_emplace(metric, general_);
  for (Rule& rule : rules_) {
    if (!fresh || rule.option == ignore_option || !matches(rule.pattern, metric)) continue;
    rule.used = true;
    set(found->second, rule);
  }
  return found->second;
}

bool Tolerances::ignores(const std::string& name) {
  const auto [found, fresh] = ignored_.try_emplace(name, false);
  for (Rule& rule : rules_) {
    if (fresh && rule.option == ignore_option && matches(rule.pattern, name))
      rule.used = found->second = true;
  }
  return found->second;
}

void Tolerances::reject_unused_patterns() const {
  std::vector<std::string> metrics;
  metrics.reserve(by_metric_.size());
  for (const auto& [metric, tolerance] : by_metric_) metrics.push_back(metric);
  Problems problems;
  for (const Rule& rule : rules_) {
    if (rule.used) continue;
    problems.add({}, rule.option,
                 fmt::format("{} matches nothing that was compared; {}", in_quotes(rule.pattern),
                             suggest(rule.pattern, metrics)));
  }
  problems.throw_if_any();
}

}  // namespace backbook::analysis

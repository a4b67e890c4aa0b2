#include "studies/validation/formula.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "input/errors.hpp"
#include "input/number.hpp"

namespace backbook::validation {
namespace {

constexpr std::size_t longest_formula = 1000;

using Numbers = std::vector<double>;
using Reduction = double (*)(const Numbers& values, const Numbers& years);

double total(const Numbers& values) { return std::accumulate(values.begin(), values.end(), 0.0); }
std::size_t largest(const Numbers& x) { return std::max_element(x.begin(), x.end()) - x.begin(); }
std::size_t smallest(const Numbers& x) { return std::min_element(x.begin(), x.end()) - x.begin(); }

const std::map<std::string, Reduction>& reductions() {
  static const std::map<std::string, Reduction> all{
      {"max", [](const Numbers& x, const Numbers&) { return x[largest(x)]; }},
      {"min", [](const Numbers& x, const Numbers&) { return x[smallest(x)]; }},
      {"sum", [](const Numbers& x, const Numbers&) { return total(x); }},
      {"average", [](const Numbers& x, const Numbers&) { return total(x) / static_cast<double>(x.size()); }},
      {"year_of_max", [](const Numbers& x, const Numbers& years) { return years[largest(x)]; }},
      {"year_of_min", [](const Numbers& x, const Numbers& years) { return years[smallest(x)]; }},
      {"count_negative", [](const Numbers& x, const Numbers&) {
         return static_cast<double>(std::count_if(x.begin(), x.end(), [](double v) { return v < 0; }));
       }}};
  return all;
}

Values single(const Estimate& estimate) { return {{estimate}, {0}}; }

Values reduce(const std::string& name, const Values& values) {
  if (!reductions().contains(name)) {
    std::vector<std::string> known;
    for (const auto& entry : reductions()) known.push_back(entry.first);
    throw FormulaError(fmt::format("{} is not a function; {}", in_quotes(name), suggest(name, known)));
  }
  const auto apply = [&](const auto& part) {
    Numbers numbers;
    for (const Estimate& estimate : values.estimates) numbers.push_back(part(estimate));
    return std::isnan(total(numbers)) ? total(numbers) : reductions().at(name)(numbers, values.years);
  };
  Estimate result{apply([](const Estimate& estimate) { return estimate.value; })};
  for (std::size_t group = 0; group < Sampling::groups; ++group)
    result.without_group[group] = apply([&](const Estimate& e) { return e.without_group[group]; });
  return single(result);
}

/// Year by year; a single value goes with every year.
Values combine(const Values& left, char sign, const Values& right) {
  const std::size_t m = left.estimates.size(), n = right.estimates.size();
  if (m != n && m != 1 && n != 1)
    throw FormulaError(fmt::format("'{}' joins {} years with {}; give both sides as many", sign, m, n));
  const auto apply = [sign](double a, double b) {
    return sign == '+' ? a + b : sign == '-' ? a - b : sign == '*' ? a * b : a / b;
  };
  Values result = m >= n ? left : right;
  for (std::size_t i = 0; i < result.estimates.size(); ++i) {
    const Estimate &a = left.estimates[i % m], &b = right.estimates[i % n];
    result.estimates[i].value = apply(a.value, b.value);
    for (std::size_t group = 0; group < Sampling::groups; ++group)
      result.estimates[i].without_group[group] = apply(a.without_group[group], b.without_group[group]);
  }
  return result;
}

/// Removes and returns what follows the first `mark`.
std::optional<std::string> cut_at(std::string& text, std::string_view mark) {
  const std::size_t place = text.find(mark);
  if (place == std::string::npos) return std::nullopt;
  std::string rest = text.substr(place + mark.size());
  text.erase(place);
  return rest;
}

Reference parse_reference(const std::string& word, Measure usual) {
  const auto refuse = [&] {
    return FormulaError(fmt::format("{} is neither a number nor RUN.METRIC@YEAR.STATISTIC", in_quotes(word)));
  };
  Reference reference{.run = word, .measure = usual};
  reference.metric = cut_at(reference.run, ".").value_or("");
  std::string& rest = reference.metric;
  for (std::size_t dot = rest.find('.'); dot != std::string::npos; dot = rest.find('.', dot + 1)) {
    if (const std::optional<Measure> measure = Measure::parse(rest.substr(dot + 1))) {
      reference.measure = *measure;
      reference.names_measure = true;
      rest.erase(dot);
    }
  }
  std::string from = cut_at(rest, "@").value_or("0");
  const std::optional<std::string> to = cut_at(from, "..");
  const std::optional<double> first = parse_number(from), last = parse_number(to.value_or(from));
  reference.label = cut_at(rest, ":").value_or("");
  if (rest.empty() || !first || !last || *last < *first) throw refuse();
  reference.first_year = *first;
  reference.last_year = *last;
  return reference;
}

/// Recursive descent. A hyphen may be part of a name, so a minus sign stands between spaces.
class Evaluation {
 public:
  Evaluation(std::string_view formula, Measure usual, const Lookup& lookup)
      : rest_(formula), usual_(usual), lookup_(lookup) {}

  Values whole() {
    Values values = sum();
    if (next() != '\0') throw FormulaError(fmt::format("expected + - * or / before {}", in_quotes(rest_)));
    return values;
  }

 private:
  char next() {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(" \n"), rest_.size()));
    return rest_.empty() ? '\0' : rest_.front();
  }

  bool take(char wanted) {
    if (next() != wanted) return false;
    rest_.remove_prefix(1);
    return true;
  }

  Values sum() {
    Values values = product();
    for (char sign = next(); take('+') || take('-'); sign = next()) values = combine(values, sign, product());
    return values;
  }

  Values product() {
    Values values = term();
    for (char sign = next(); take('*') || take('/'); sign = next()) values = combine(values, sign, term());
    return values;
  }

  Values in_brackets() {
    Values values = sum();
    if (!take(')')) throw FormulaError("a bracket is not closed");
    return values;
  }

  Values term() {
    if (take('-')) return combine(single(Estimate::certain(0)), '-', term());
    if (take('(')) return in_brackets();
    const std::string word(rest_.substr(0, rest_.find_first_of(" \n()+*/")));
    rest_.remove_prefix(word.size());
    if (take('(')) return reduce(word, in_brackets());
    if (const std::optional<double> number = parse_number(word)) return single(Estimate::certain(*number));
    return lookup_(parse_reference(word, usual_));
  }

  std::string_view rest_;
  Measure usual_;
  const Lookup& lookup_;
};

}  // namespace

std::optional<Measure> Measure::parse(std::string_view text) {
  if (text == "mean") return Measure{Kind::mean};
  if (text == "variance") return Measure{Kind::variance};
  if (text == "median") return Measure{Kind::percentile, 50};
  const std::optional<double> level = text.starts_with('p') ? parse_number(text.substr(1)) : std::nullopt;
  if (!level || *level < 0 || *level > 100) return std::nullopt;
  return Measure{Kind::percentile, *level};
}

Values evaluate(std::string_view formula, Measure usual, const Lookup& lookup) {
  if (formula.size() > longest_formula)
    throw FormulaError(fmt::format("is past the limit of {} characters", longest_formula));
  return Evaluation(formula, usual, lookup).whole();
}

}  // namespace backbook::validation

#include "engine/precision.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "input/errors.hpp"

namespace backbook {
namespace {

constexpr const char* precision_option = "--precision";

/// The paths that would give the wanted error, as a multiple of those run. No scatter at all may hide a rare
/// event, whose first case would give an error of one over the count.
double shortfall(const Precision& precision, const Results& results) {
  const Statistic& row = *results.find(precision.metric, precision.year);
  if (row.std_error == 0) return 1 / (static_cast<double>(row.count) * precision.std_error);
  return std::isnan(row.std_error) ? HUGE_VAL : std::pow(row.std_error / precision.std_error, 2);
}

}  // namespace

Precision Precision::parse(const std::string& text) {
  const std::size_t equals = text.find('='), at = std::min(text.find('@'), equals);
  if (equals == std::string::npos || at == 0) {
    throw InputError({}, precision_option,
                     in_quotes(text) + " is not METRIC@YEAR=ERROR; write it like solvency_ratio@5=0.1%");
  }
  const std::string year = at < equals ? text.substr(at + 1, equals - at - 1) : "0";
  return {text.substr(0, at), parse_option("--precision: the year", year, Range::years(0, most_years)),
          parse_option(precision_option, text.substr(equals + 1), Range::amount().without_low())};
}

void Precision::check(const Layout& layout) const {
  Results of_metric;
  std::vector<std::string> metrics;
  for (const std::vector<Series>* rows : {&layout.series, &layout.figures}) {
    for (const Series& series : *rows) {
      if (series.breakdown != Breakdown{}) continue;
      if (series.metric == metric) of_metric.rows.push_back({series});
      if (std::count(metrics.begin(), metrics.end(), series.metric) == 0) metrics.push_back(series.metric);
    }
  }
  if (of_metric.rows.empty()) {
    throw InputError(
        {}, precision_option,
        fmt::format("{} is not a metric of this run; {}", in_quotes(metric), suggest(metric, metrics)));
  }
  if (of_metric.find(metric, year) != nullptr) return;
  throw InputError(
      {}, precision_option,
      fmt::format("{0} has no year {1}; name one from {2} to {3}, as in {0}@{3}={4}", metric, year,
                  of_metric.rows.front().series.year, of_metric.rows.back().series.year, std_error));
}

bool Precision::reached_by(const Results& results) const { return shortfall(*this, results) <= 1; }

std::uint64_t Precision::paths_after(const Results& results) const {
  // The margin makes a near miss unlikely. The bound keeps a poor first estimate from costing much.
  constexpr double margin = 1.2, most_growth = 16;
  const double paths =
      static_cast<double>(results.paths) * std::min(margin * shortfall(*this, results), most_growth);
  return static_cast<std::uint64_t>(std::ceil(paths / step)) * step;
}

std::string Precision::account_of(const Results& results) const {
  const Statistic& row = *results.find(metric, year);
  const std::string found =
      std::isnan(row.std_error)
          ? "has no standard error"
          : fmt::format("is {:.6g} with a standard error of {:.3g}", row.mean, row.std_error);
  return fmt::format("{} in year {} {} after {} paths", metric, year, found,
                     grouped(static_cast<double>(results.paths)));
}

}  // namespace backbook

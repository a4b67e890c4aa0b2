#include "analysis/statistic_name.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/words.hpp"
#include "output/csv.hpp"

namespace backbook::analysis {
namespace {

std::vector<double> years_of(const std::string& metric, const std::vector<Series>& rows) {
  std::vector<double> years;
  for (const Series& row : rows) {
    if (row.metric == metric && row.breakdown == Breakdown{}) years.push_back(row.year);
  }
  std::sort(years.begin(), years.end());
  return years;
}

std::vector<Series> reported_rows(const Layout& layout) {
  std::vector<Series> rows;
  for (const std::vector<Series>* part : {&layout.series, &layout.figures}) {
    std::copy_if(part->begin(), part->end(), std::back_inserter(rows),
                 [](const Series& row) { return row.breakdown == Breakdown{}; });
  }
  return rows;
}

std::vector<std::string> metrics_of(const std::vector<Series>& rows) {
  std::vector<std::string> names;
  for (const Series& row : rows) {
    if (std::find(names.begin(), names.end(), row.metric) == names.end()) names.push_back(row.metric);
  }
  return names;
}

Unit unit_of(const std::string& metric, const Scenario& scenario) {
  for (const Metric& declared : scenario.kind().metrics()) {
    if (declared.name == metric) return declared.unit;
  }
  return Unit::number;
}

/// Removes ".mean" or ".p99.5" from the end of `text`, and returns the percentile.
std::optional<double> take_statistic(std::string& text, const std::string& option) {
  std::size_t dot = text.find('.');
  while (dot != std::string::npos && std::isalpha(static_cast<unsigned char>(text[dot + 1])) == 0)
    dot = text.find('.', dot + 1);
  if (dot == std::string::npos) return std::nullopt;
  const std::string statistic = text.substr(dot + 1);
  text.resize(dot);
  if (statistic == "mean") return std::nullopt;
  const std::optional<double> level = parse_number(statistic.substr(1));
  if (statistic[0] == 'p' && level && *level >= 0 && *level <= 100 && !statistic.ends_with('%')) return level;
  throw InputError(
      {}, option,
      fmt::format("{} is not a statistic; write mean, or a percentile such as p99.5", in_quotes(statistic)));
}

}  // namespace

std::string StatisticName::column() const { return percentile ? 'p' + csv_number(*percentile) : "mean"; }

std::string StatisticName::text() const {
  return fmt::format("{}@{}.{}", metric, in_last_year ? "end" : csv_number(year), column());
}

StatisticName parse_statistic(const std::string& text, const Scenario& scenario, const std::string& option) {
  const auto refusal = [&](const std::string& message) { return InputError({}, option, message); };
  std::string rest = text;
  StatisticName name{.percentile = take_statistic(rest, option)};
  const std::size_t at = rest.find('@');
  name.metric = rest.substr(0, at);
  const std::vector<Series> rows = reported_rows(scenario.model->layout());
  const std::vector<double> years = years_of(name.metric, rows);
  if (years.empty()) {
    throw refusal(fmt::format("{} is not a metric of this scenario; {}", in_quotes(name.metric),
                              suggest(name.metric, metrics_of(rows))));
  }
  const std::optional<double> wanted =
      at == std::string::npos ? years.back() : parse_number(rest.substr(at + 1));
  const auto year = std::find_if(years.begin(), years.end(),
                                 [&](double each) { return wanted && std::abs(each - *wanted) < 1e-6; });
  if (year == years.end()) {
    throw refusal(fmt::format("{} has no year {}; its years run from {} to {}", name.metric,
                              in_quotes(rest.substr(at + 1)), csv_number(years.front()),
                              csv_number(years.back())));
  }
  name.year = *year;
  name.unit = unit_of(name.metric, scenario);
  const std::vector<double> by_path = years_of(name.metric, scenario.model->layout().series);
  if (name.percentile && !std::binary_search(by_path.begin(), by_path.end(), name.year))
    throw refusal(name.metric + " is a figure of the whole sample and has no percentiles; write .mean");
  return name;
}

std::vector<StatisticName> leading_statistics(const Scenario& scenario, std::size_t most) {
  const std::vector<Series> rows = reported_rows(scenario.model->layout());
  std::vector<std::string> metrics = metrics_of(rows);
  std::vector<std::string_view> leading = scenario.model->leading_metrics();
  leading.insert(leading.end(), scenario.kind().leading_metrics.begin(),
                 scenario.kind().leading_metrics.end());
  const auto place = [&](const std::string& metric) {
    return std::find(leading.begin(), leading.end(), metric);
  };
  std::stable_sort(metrics.begin(), metrics.end(),
                   [&](const std::string& a, const std::string& b) { return place(a) < place(b); });
  metrics.resize(std::min(metrics.size(), most));
  std::vector<StatisticName> names;
  names.reserve(metrics.size());
  for (const std::string& metric : metrics)
    names.push_back({metric, years_of(metric, rows).back(), std::nullopt, unit_of(metric, scenario)});
  return names;
}

std::vector<StatisticName> over_the_years(const StatisticName& name, const Scenario& scenario) {
  constexpr std::size_t most = 6;
  const std::vector<double> years = years_of(name.metric, reported_rows(scenario.model->layout()));
  std::vector<StatisticName> names;
  for (const std::size_t i : spread_over(years.size(), most)) names.emplace_back(name).year = years[i];
  return names;
}

}  // namespace backbook::analysis

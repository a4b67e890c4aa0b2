#include "report/run_charts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace backbook::report {
namespace {

constexpr std::size_t most_bands = 3, most_runs_with_bands = 3;

template <class Pick>
Track track_at(const std::vector<double>& years, const std::vector<Row>& rows, std::string label, Pick pick) {
  Track track{std::move(label)};
  auto row = rows.begin();
  for (const double year : years) {
    while (row != rows.end() && row->year < year) ++row;
    track.values.push_back(row != rows.end() && row->year == year ? pick(*row) : not_applicable);
  }
  return track;
}

bool has_spread(const Topic& topic, const Run& run) {
  const std::vector<Row>& rows = run.summary.rows(topic.metric);
  return !topic.mean_only && run.folder->paths() > 1 &&
         std::any_of(rows.begin(), rows.end(), [](const Row& row) { return !row.percentiles.empty(); });
}

/// Percentile columns; a side without one ends at the central line.
using Edges = std::pair<std::optional<std::size_t>, std::optional<std::size_t>>;

std::vector<Edges> nested_edges(const std::vector<double>& levels) {
  const auto below =
      static_cast<std::size_t>(std::count_if(levels.begin(), levels.end(), [](double l) { return l < 50; }));
  const auto above =
      static_cast<std::size_t>(std::count_if(levels.begin(), levels.end(), [](double l) { return l > 50; }));
  std::vector<Edges> edges(std::max(below, above));
  for (std::size_t i = 0; i < below; ++i) edges[i].first = i;
  for (std::size_t i = 0; i < above; ++i) edges[i].second = levels.size() - 1 - i;
  return thinned(edges, most_bands);
}

std::string span_of(const Summary& summary, const Edges& edges) {
  const auto end = [&](std::optional<std::size_t> i) {
    return i ? ordinal(summary.levels[*i]) : summary.centre_name();
  };
  return end(edges.first) + "–" + end(edges.second);
}

LineChart::Band band_of(const LineChart& chart, const Topic& topic, const Run& run, const Edges& edges,
                        const std::string& prefix) {
  const auto edge = [&](std::optional<std::size_t> index) {
    if (!index) return Track{"", chart.lines.back().values};
    return track_at(chart.x, run.summary.rows(topic.metric), prefix + ordinal(run.summary.levels[*index]),
                    [&](const Row& row) { return row.percentile(*index); });
  };
  return {prefix.empty() ? span_of(run.summary, edges) : "", edge(edges.first), edge(edges.second),
          chart.lines.size() - 1};
}

/// Overlaid runs show like statistics, or else their means.
bool alike(Runs runs) {
  return std::all_of(runs.begin(), runs.end(),
                     [&](const Run& run) { return run.summary.levels == runs[0].summary.levels; });
}

bool shows_means(const Topic& topic, Runs runs) {
  return std::none_of(runs.begin(), runs.end(), [&](const Run& run) { return has_spread(topic, run); }) ||
         std::any_of(runs.begin(), runs.end(),
                     [](const Run& run) { return run.summary.centre_name() == "mean"; });
}

Edges overlay_edges(const Summary& summary) { return {summary.nearest(5), summary.nearest(95)}; }

}  // namespace

std::vector<double> years_of(Runs runs, const std::string& metric) {
  std::set<double> years;
  for (const Run& run : runs) {
    for (const Row& row : run.summary.rows(metric)) years.insert(row.year);
  }
  // Many overlaid runs share the room of three.
  const std::size_t most = most_points * most_runs_with_bands / std::max(runs.size(), most_runs_with_bands);
  return thinned(std::vector(years.begin(), years.end()), most);
}

Track means_at(const std::vector<double>& years, const Summary& summary, const std::string& metric,
               std::string label) {
  return track_at(years, summary.rows(metric), std::move(label), [](const Row& row) { return row.mean; });
}

LineChart fan_of(const Topic& topic, Runs runs) {
  LineChart chart{.x_axis = {"Year", Form::year},
                  .y_axis = topic.axis,
                  .x = years_of(runs, topic.metric),
                  .threshold = topic.threshold,
                  .from_zero = topic.mean_only};
  const bool means = shows_means(topic, runs);
  for (const Run& run : runs) {
    const Summary& summary = run.summary;
    const std::string label = runs.size() > 1            ? run.label
                              : run.folder->paths() == 1 ? "The one path"
                              : topic.mean_only          ? topic.axis.title
                              : means                    ? "Mean"
                                                         : "Median";
    chart.lines.push_back(track_at(chart.x, summary.rows(topic.metric), label,
                                   [&](const Row& row) { return means ? row.mean : summary.centre(row); }));
    if (!has_spread(topic, run)) continue;
    if (runs.size() == 1) {
      for (const Edges& edges : nested_edges(summary.levels))
        chart.bands.push_back(band_of(chart, topic, run, edges, ""));
    } else if (runs.size() <= most_runs_with_bands && alike(runs) && overlay_edges(summary) != Edges{}) {
      chart.bands.push_back(band_of(chart, topic, run, overlay_edges(summary), run.label + ", "));
    }
  }
  if (runs.size() == 1 && !chart.bands.empty()) chart.bands.front().label += " percentile";
  runs[0].units.apply_to(chart);
  return chart;
}

Chart fan_chart(const Topic& topic, Runs runs) {
  const LineChart chart = fan_of(topic, runs);
  Heading heading{chart_name(topic.metric), topic.title, topic.caption};
  if (runs.size() > 1 && !topic.mean_only) {
    heading.caption += shows_means(topic, runs) ? " Means" : " Medians";
    if (!chart.bands.empty())
      heading.caption +=
          ", with the " + span_of(runs[0].summary, overlay_edges(runs[0].summary)) + " percentile shaded";
    heading.caption += '.';
  }
  if (const std::size_t all = runs[0].summary.rows(topic.metric).size(); all > chart.x.size())
    heading.caption +=
        fmt::format(" Drawn through {} of {} dates.", chart.x.size(), grouped(static_cast<double>(all)));
  return draw(heading, chart);
}

BarChart bars_of(const std::vector<Item>& items, Runs runs, Quantity axis) {
  BarChart chart{.category_title = "Figure", .axis = std::move(axis)};
  for (const Run& run : runs) chart.series.push_back({run.label});
  for (const Item& item : items) {
    const auto lacks = [&](const Run& run) { return std::isnan(run.summary.first(item.metric).mean); };
    if (std::all_of(runs.begin(), runs.end(), lacks)) continue;
    chart.categories.push_back(item.label);
    for (std::size_t i = 0; i < runs.size(); ++i)
      chart.series[i].values.push_back(runs[i].summary.first(item.metric).mean);
  }
  return chart;
}

Table figures_table(const std::vector<Item>& items, Runs runs, Form form) {
  Table table{.columns = {"Figure"}};
  for (const Run& run : runs) table.columns.insert(table.columns.end(), {run.label, "Standard error"});
  for (const Item& item : items) {
    std::vector<Entry> cells{item.label};
    bool any = false;
    for (const Run& run : runs) {
      const Row row = run.summary.first(item.metric);
      any = any || !std::isnan(row.mean);
      cells.insert(cells.end(), {{row.mean, form}, {row.std_error, form, 2}});
    }
    if (any) table.rows.push_back(std::move(cells));
  }
  return table;
}

std::string chart_name(std::string metric) {
  std::replace(metric.begin(), metric.end(), '_', '-');
  return metric;
}

}  // namespace backbook::report

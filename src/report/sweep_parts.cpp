// A sweep: the range of each answer, then the charts that the layout of its points allows.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "report/sweep_charts.hpp"

namespace backbook::report {
namespace {

constexpr std::size_t most_listed_cells = 5000, most_keys_with_curves = 4;

std::string place_of(const Sweep& sweep, const SweptPoint& point) {
  if (sweep.named) return point.name;
  std::vector<std::string> settings;
  for (std::size_t key = 0; key < sweep.keys.size(); ++key)
    settings.push_back(sweep.keys[key].name + " = " + sweep.keys[key].label(point.levels[key]));
  return settings.empty() || settings.size() > 3 ? "case " + point.name
                                                 : fmt::format("{}", fmt::join(settings, ", "));
}

Part range_part(const Sweep& sweep) {
  Part part{.title = "The answer"};
  Table table{.columns = {"", "Lowest", "Highest"}};
  for (std::size_t i = 0; i < sweep.answers.size(); ++i) {
    const SweptPoint *lowest = nullptr, *highest = nullptr;
    for (const SweptPoint& point : sweep.points) {
      if (std::isnan(point.answers[i])) continue;
      if (lowest == nullptr || point.answers[i] < lowest->answers[i]) lowest = &point;
      if (highest == nullptr || point.answers[i] > highest->answers[i]) highest = &point;
    }
    if (lowest == nullptr || highest == nullptr || sweep.answers[i].form == Form::year) continue;
    const Answer& what = sweep.answers[i];
    const std::string low = shown(lowest->answers[i], what.form, 3),
                      high = shown(highest->answers[i], what.form, 3);
    const auto where = [&](const SweptPoint* point) {
      return Entry(point->answers[i], what.form, 3)
          .with(low == high ? "throughout" : place_of(sweep, *point));
    };
    table.rows.push_back({what.title, where(lowest), where(highest)});
    if (part.lead.empty() && low != high)
      part.lead = fmt::format("{}: from {} to {} across {} points.", what.title, low, high,
                              grouped(static_cast<double>(sweep.points.size())));
  }
  if (part.lead.empty()) part.lead = "The headline figures are the same at every point of this sweep.";
  if (sweep.points.size() < sweep.planned) {
    part.paragraphs.push_back(fmt::format(
        "This is part of a sweep: {} of its {} points. Name the other shards' folders too for the whole.",
        sweep.points.size(), sweep.planned));
  }
  if (sweep.answers.back().detail.starts_with(sweep.centre_name))
    table.footnote = fmt::format(
        "Ratios, rates and the liquidity need are {}s over the paths; the chance of a breach and the need "
        "are at the horizon.",
        sweep.centre_name);
  part.tables = {table};
  return part;
}

Part points_part(const Sweep& sweep) {
  Table table{.columns = {"Case"}};
  for (const SweptKey& key : sweep.keys) table.columns.push_back(key.name);
  for (const Answer& answer : sweep.answers) table.columns.push_back(answer.title);
  for (const std::size_t index :
       spread_over(sweep.points.size(), 2 + most_listed_cells / table.columns.size())) {
    const SweptPoint& point = sweep.points[index];
    std::vector<Entry>& row = table.rows.emplace_back(1, point.name);
    for (std::size_t key = 0; key < sweep.keys.size(); ++key)
      row.push_back(sweep.keys[key].entry(point.levels[key]));
    for (std::size_t i = 0; i < sweep.answers.size(); ++i)
      row.emplace_back(point.answers[i], sweep.answers[i].form);
  }
  if (table.rows.size() < sweep.points.size())
    table.footnote = fmt::format("An even selection of {} points; sweep.csv has all {}.", table.rows.size(),
                                 sweep.points.size());
  return {.title = "The points", .tables = {table}};
}

/// An answer that is the same throughout needs no chart.
bool responds(const Sweep& sweep, std::size_t answer) {
  const auto text = [&](const SweptPoint& point) {
    return shown(point.answers[answer], sweep.answers[answer].form, 6);
  };
  const std::string first = text(sweep.points.front());
  return std::any_of(sweep.points.begin(), sweep.points.end(),
                     [&](const SweptPoint& point) { return text(point) != first; });
}

template <class Draw>
void add_for_each_answer(const Sweep& sweep, std::string title, Page& page, const Draw& draw_one) {
  Part part{.title = std::move(title)};
  for (std::size_t i = 0; i < sweep.answers.size(); ++i) {
    if (sweep.answers[i].form != Form::year && responds(sweep, i)) part.add(draw_one(i));
  }
  page.add(std::move(part));
}

/// Whether every combination of the keys' values is, or with the other shards would be, a point.
bool is_grid(const Sweep& sweep) {
  double combinations = 1;
  for (const SweptKey& key : sweep.keys) combinations *= static_cast<double>(key.levels.size());
  return !sweep.keys.empty() && combinations >= static_cast<double>(sweep.points.size()) &&
         combinations <= static_cast<double>(sweep.planned);
}

void add_grid_charts(const Sweep& sweep, Page& page) {
  const std::vector<SweptKey>& keys = sweep.keys;
  if (keys.size() > 1)
    add_for_each_answer(sweep, "Two keys together", page,
                        [&](std::size_t i) { return response_map(sweep, i); });
  for (std::size_t key = 0; key < std::min(keys.size(), most_keys_with_curves); ++key) {
    const std::optional<std::size_t> second = keys.size() == 2 ? std::optional(1 - key) : std::nullopt;
    add_for_each_answer(sweep, "Response to " + keys[key].name, page,
                        [&](std::size_t i) { return response_chart(sweep, i, key, second); });
  }
}

}  // namespace

void add_sweep(const Folders& shards, Page& page, Table& errors) {
  const Sweep sweep = read_sweep(shards, subject_of(*shards.front()));
  Part opening = range_part(sweep);
  const bool one_at_a_time = is_one_at_a_time(sweep), has_base = centre_of(sweep) != nullptr;
  if (one_at_a_time && !has_base)
    opening.paragraphs.emplace_back(
        "For tornado charts, add a case that has a name and no other cell: it runs the base scenario.");
  page.add(std::move(opening));
  if (one_at_a_time && has_base) {
    add_for_each_answer(sweep, "One key at a time", page,
                        [&](std::size_t i) { return tornado_chart(sweep, i); });
  } else if (is_grid(sweep)) {
    add_grid_charts(sweep, page);
  } else {
    add_for_each_answer(sweep, "Case by case", page, [&](std::size_t i) { return case_chart(sweep, i); });
  }
  page.add(points_part(sweep));
  for (std::size_t i = 0; i < sweep.answers.size(); ++i) {
    const Row& row = sweep.least_precise[i];
    const Answer& what = sweep.answers[i];
    if (!std::isnan(row.mean))
      errors.rows.push_back(error_row(what.title + ", at the least precise point", row, what.form));
  }
}

}  // namespace backbook::report

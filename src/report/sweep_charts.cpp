#include "report/sweep_charts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "report/axis.hpp"

namespace backbook::report {
namespace {

constexpr std::size_t most_curve_points = 101, most_curves = 5, most_bars = 20, most_map_side = 21;

std::size_t keys_off_centre(const Sweep& sweep, const SweptPoint& point) {
  std::size_t count = 0;
  for (std::size_t key = 0; key < sweep.keys.size(); ++key)
    count += point.levels[key] != sweep.keys[key].centre ? 1 : 0;
  return count;
}

/// An answer by the levels of one or two keys, where all others are at their centres.
class Slice {
 public:
  Slice(const Sweep& sweep, std::size_t answer, std::size_t first, std::optional<std::size_t> second) {
    std::vector<std::size_t> held;
    for (std::size_t key = 0; key < sweep.keys.size(); ++key) {
      if (key != first && key != second) held.push_back(key);
    }
    for (const SweptPoint& point : sweep.points) {
      const auto at_centre = [&](std::size_t key) { return point.levels[key] == sweep.keys[key].centre; };
      if (std::all_of(held.begin(), held.end(), at_centre))
        values_[{point.levels[first], second ? point.levels[*second] : 0}] = point.answers[answer];
    }
    for (const std::size_t key : held) {
      const SweptKey& other = sweep.keys[key];
      caption += fmt::format("{} {} at {}", caption.empty() ? " With" : ",", other.name,
                             shortened(other.label(other.centre), 200));
    }
    if (!held.empty()) caption = held.size() > 3 ? " The other keys are held still." : caption + '.';
  }

  [[nodiscard]] Track along(const std::vector<std::size_t>& levels, std::size_t second,
                            std::string label) const {
    Track track{std::move(label)};
    for (const std::size_t level : levels)
      track.values.push_back(values_.contains({level, second}) ? values_.at({level, second})
                                                               : not_applicable);
    return track;
  }

  /// Some of a key's levels, evenly spread. The caption says so if that is not all.
  std::vector<std::size_t> choose(const SweptKey& key, std::size_t most) {
    std::vector<std::size_t> chosen = spread_over(key.levels.size(), most);
    if (chosen.size() < key.levels.size())
      caption += fmt::format(" {} of {} values of {}.", chosen.size(), key.levels.size(), key.name);
    return chosen;
  }

  std::string caption;

 private:
  std::map<std::pair<std::size_t, std::size_t>, double> values_;
};

Quantity quantity_of(const Answer& answer) { return {answer.title, answer.form}; }

}  // namespace

bool is_one_at_a_time(const Sweep& sweep) {
  return sweep.keys.size() > 1 &&
         std::all_of(sweep.points.begin(), sweep.points.end(),
                     [&](const SweptPoint& point) { return keys_off_centre(sweep, point) <= 1; });
}

const SweptPoint* centre_of(const Sweep& sweep) {
  for (const SweptPoint& point : sweep.points) {
    if (keys_off_centre(sweep, point) == 0) return &point;
  }
  return nullptr;
}

Chart response_chart(const Sweep& sweep, std::size_t answer, std::size_t key,
                     std::optional<std::size_t> second) {
  const Answer& what = sweep.answers[answer];
  const SweptKey& varied = sweep.keys[key];
  Slice slice(sweep, answer, key, second);
  const std::vector<std::size_t> levels =
      slice.choose(varied, varied.numbers.empty() ? most_bars / 2 : most_curve_points);
  std::vector<Track> tracks;
  if (second) {
    const SweptKey& other = sweep.keys[*second];
    for (const std::size_t level : slice.choose(other, most_curves))
      tracks.push_back(slice.along(levels, level, other.label(level)));
  } else {
    tracks.push_back(slice.along(levels, 0, what.title));
  }
  const Heading heading{
      what.name + "-response", what.title,
      fmt::format("By {}{}.{}", varied.name,
                  second ? ", with a colour for each " + sweep.keys[*second].name : "", slice.caption)};
  if (varied.numbers.empty()) {
    BarChart bars{.category_title = varied.name, .axis = quantity_of(what), .series = tracks};
    for (const std::size_t level : levels) bars.categories.push_back(varied.label(level));
    return draw(heading, bars);
  }
  LineChart curves{.x_axis = {varied.name, varied.form},
                   .y_axis = quantity_of(what),
                   .lines = tracks,
                   .dots = levels.size() <= 25};
  for (const std::size_t level : levels) curves.x.push_back(varied.numbers[level]);
  return draw(heading, curves);
}

Chart response_map(const Sweep& sweep, std::size_t answer) {
  const Answer& what = sweep.answers[answer];
  const SweptKey &across = sweep.keys[0], &up = sweep.keys[1];
  Slice slice(sweep, answer, 0, 1);
  HeatMap map{.column_title = across.name, .row_title = up.name, .value = quantity_of(what)};
  const std::vector<std::size_t> columns = slice.choose(across, most_map_side);
  for (const std::size_t level : columns) map.columns.push_back(across.label(level));
  for (const std::size_t level : slice.choose(up, most_map_side))
    map.rows.insert(map.rows.begin(), slice.along(columns, level, up.label(level)));
  return draw({what.name + "-map", what.title, "For each pair of values." + slice.caption}, map);
}

Chart tornado_chart(const Sweep& sweep, std::size_t answer) {
  struct Swing {
    const SweptKey* key;
    /// With the key below and above its centre.
    std::array<double, 2> values{not_applicable, not_applicable};
    std::array<std::string, 2> levels;
    double size = 0;
  };
  const Answer& what = sweep.answers[answer];
  const double base = centre_of(sweep)->answers[answer];
  std::vector<Swing> swings;
  for (std::size_t key = 0; key < sweep.keys.size(); ++key) {
    Swing& swing = swings.emplace_back(Swing{&sweep.keys[key]});
    Extent reach{base, base};
    for (const SweptPoint& point : sweep.points) {
      const std::size_t level = point.levels[key], side = level > swing.key->centre ? 1 : 0;
      const double value = point.answers[answer];
      if (level == swing.key->centre || std::isnan(value) ||
          std::abs(value - base) < std::abs(swing.values.at(side) - base))
        continue;
      swing.values.at(side) = value;
      swing.levels.at(side) = swing.key->label(level);
      reach.include(value);
    }
    swing.size = std::isnan(base) ? 0 : reach.high - reach.low;
  }
  std::stable_sort(swings.begin(), swings.end(),
                   [](const Swing& a, const Swing& b) { return a.size > b.size; });
  std::string caption =
      "Each key's largest effect, the strongest first. On the right: the key's value, then the result.";
  if (swings.size() > most_bars) caption += fmt::format(" {} of {} keys.", most_bars, swings.size());
  swings.resize(std::min(swings.size(), most_bars));
  BarChart chart{.category_title = "Key",
                 .axis = quantity_of(what),
                 .series = {{"Key lowered"}, {"Key raised or changed"}},
                 .origin = {base, "Base: " + shown(base, what.form, 3)},
                 .notes = {{}, {}}};
  for (Swing& swing : swings) {
    chart.categories.push_back(swing.key->name);
    if (swing.key->numbers.empty()) {  // Its values have no order, so its one bar is its largest effect.
      const std::size_t side =
          std::isnan(swing.values[1]) || std::abs(swing.values[0] - base) > std::abs(swing.values[1] - base)
              ? 0
              : 1;
      swing = {swing.key, {not_applicable, swing.values.at(side)}, {"", swing.levels.at(side)}};
    }
    for (std::size_t side = 0; side < 2; ++side) {
      chart.series[side].values.push_back(swing.values.at(side));
      chart.notes[side].push_back(swing.levels.at(side));
    }
  }
  return draw({what.name + "-tornado", what.title, caption}, chart);
}

Chart case_chart(const Sweep& sweep, std::size_t answer) {
  const Answer& what = sweep.answers[answer];
  std::vector<const SweptPoint*> points;
  for (const SweptPoint& point : sweep.points) {
    if (!std::isnan(point.answers[answer])) points.push_back(&point);
  }
  std::string caption = "For each case.";
  if (points.size() > most_bars) {
    std::stable_sort(points.begin(), points.end(),
                     [&](auto* a, auto* b) { return a->answers[answer] > b->answers[answer]; });
    caption = fmt::format("The {0} highest and {0} lowest of {1} cases.", most_bars / 2, points.size());
    points.erase(points.begin() + most_bars / 2, points.end() - most_bars / 2);
  }
  BarChart chart{.category_title = "Case", .axis = quantity_of(what), .series = {{what.title}}};
  for (const SweptPoint* point : points) {
    chart.categories.push_back(sweep.named ? point->name : "Case " + point->name);
    chart.series[0].values.push_back(point->answers[answer]);
  }
  return draw({what.name + "-cases", what.title, caption}, chart);
}

}  // namespace backbook::report

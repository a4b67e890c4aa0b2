#include "analysis/sweep/point_notes.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <utility>

namespace backbook::analysis {
namespace {

bool was_varied_in_vain(std::size_t key, const Points& points, std::size_t first,
                        const std::vector<std::string>& results) {
  std::map<std::vector<std::string>, std::pair<std::string, std::size_t>> by_other_values;
  bool varied = false;
  for (std::size_t i = 0; i < results.size(); ++i) {
    std::vector<std::string> others = points.values(first + i);
    const std::string value = std::exchange(others[key], "");
    const auto& [earlier_value, earlier] = by_other_values.try_emplace(others, value, i).first->second;
    if (results[i] != results[earlier]) return false;
    varied = varied || value != earlier_value;
  }
  return varied;
}

}  // namespace

std::string describe_point(const Points& points, std::size_t point) {
  if (points.goes_by_name() && points.keys().size() == points.keys_of_table())
    return "case " + in_quotes(points.name(point));
  std::vector<std::string> settings;
  const std::vector<std::string> values = points.values(point);
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!values[i].empty()) settings.push_back(points.keys()[i] + '=' + values[i]);
  }
  const std::string quoted = in_quotes(fmt::format("{} ({})", points.name(point), fmt::join(settings, ", ")));
  return "case " + quoted.substr(1, quoted.size() - 2);
}

void PointNotes::add(std::size_t point, const std::vector<std::string>& notes) {
  constexpr std::size_t most_notes = 20;
  ++points_;
  for (const std::string& text : notes) {
    const auto known =
        std::find_if(notes_.begin(), notes_.end(), [&](const Note& note) { return note.text == text; });
    if (known != notes_.end()) {
      ++known->points;
    } else if (notes_.size() < most_notes) {
      notes_.push_back({text, point, 1});
    }
  }
}

std::vector<std::string> PointNotes::texts(const Points& points) const {
  std::vector<std::string> all;
  for (const Note& note : notes_) {
    all.push_back(note.text);
    if (note.points >= points_) continue;
    all.back() += fmt::format(" [{}{}]", describe_point(points, note.first_point),
                              note.points > 1 ? fmt::format(" and {} more", note.points - 1) : "");
  }
  return all;
}

std::vector<std::string> keys_varied_in_vain(const Points& points, std::size_t first,
                                             const std::vector<std::string>& results) {
  std::vector<std::string> keys;
  for (std::size_t key = 0; key < points.keys().size(); ++key) {
    if (was_varied_in_vain(key, points, first, results)) keys.push_back(points.keys()[key]);
  }
  return keys;
}

}  // namespace backbook::analysis

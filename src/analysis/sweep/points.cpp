#include "analysis/sweep/points.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "analysis/sweep/values.hpp"
#include "analysis/words.hpp"
#include "input/yaml.hpp"

namespace backbook::analysis {
namespace {

void reject_repeated_values(const std::vector<std::string>& values, const Position& where) {
  std::set<std::string> seen;
  for (const std::string& value : values) {
    const std::optional<double> number = parse_number(value);
    if (!seen.insert(number ? exact_number(*number) : value).second)
      throw InputError(where, "", fmt::format("{} appears twice; list each value once", in_quotes(value)));
  }
}

/// A whole mapping is set first, then its `model`, then its other keys, so that none undoes another.
std::ptrdiff_t turn_of(const std::string& key) {
  return 2 * std::count(key.begin(), key.end(), '.') - (('.' + key).ends_with(".model") ? 1 : 0);
}

/// Makes the values that came from a table's row point at it, so that a relative path starts from the table.
void place_in_table(Node& node, const Position& row) {
  if (node.from_option && node.position.file == row.text()) {
    node.position = row;
    node.from_option = false;
  }
  for (Node& child : node.children) place_in_table(child, row);
}

}  // namespace

Points::Points(Layers base, const std::vector<Override>& varied, const std::optional<TableSource>& cases)
    : base_(std::move(base)),
      cases_(cases ? read_cases(*cases, base_.merged, notes) : Cases{.rows = {Case{}}}),
      keys_(cases_.keys) {
  std::stable_sort(cases_.common.begin(), cases_.common.end(),
                   [](const Override& a, const Override& b) { return turn_of(a.key) < turn_of(b.key); });
  std::erase_if(cases_.common, [this](const Override& change) {
    const Node* given = base_.merged.find_dotted(change.key);
    return given != nullptr && given->layer == Node::command_line;
  });
  for (const Override& change : cases_.common) base_.apply(change);
  if (!cases_.common.empty()) place_in_table(base_.merged, cases_.common_row);
  auto count = static_cast<double>(cases_.rows.size());
  for (const Override& option : varied) {
    const Position where{"--vary " + option.key};
    axes_.push_back(parse_values(option.yaml, where, notes));
    count *= static_cast<double>(axes_.back().size());
    if (count > most_sweep_points) throw too_many_points(where, count);
    reject_repeated_values(axes_.back(), where);
    grid_size_ *= axes_.back().size();
    keys_.push_back(option.key);
  }
  for (const std::string& key : keys_) {
    if (std::count(keys_.begin(), keys_.end(), key) > 1)
      throw InputError({}, key, "is varied twice; give all its values in one --vary or in one column");
  }
  order_.resize(keys_.size());
  std::iota(order_.begin(), order_.end(), 0);
  std::stable_sort(order_.begin(), order_.end(),
                   [this](std::size_t a, std::size_t b) { return turn_of(keys_[a]) < turn_of(keys_[b]); });
}

void Points::skip_optional_cases(const std::function<std::string(std::size_t point)>& why_idle) {
  std::vector<Case> kept;
  for (std::size_t i = 0; i < cases_.rows.size(); ++i) {
    const Case& row = cases_.rows[i];
    if (const std::string why = row.is_optional ? why_idle(i * grid_size_) : ""; why.empty()) {
      kept.push_back(row);
    } else {
      notes.push_back(fmt::format("{}{} is skipped, because {}", skipped_case_opening,
                                  in_quotes(row.name.empty() ? std::to_string(i + 1) : row.name), why));
    }
  }
  if (kept.empty())
    throw InputError(cases_.rows.front().position, "",
                     "no case applies to this scenario; add one that does, or one that sets no key");
  cases_.rows = std::move(kept);
}

std::string Points::name(std::size_t point) const {
  const std::string& named = cases_.rows[point / grid_size_].name;
  if (named.empty()) return std::to_string(point + 1);
  return axes_.empty() ? named : fmt::format("{} #{}", named, point % grid_size_ + 1);
}

std::vector<std::string> Points::values(std::size_t point) const {
  std::vector<std::string> found = cases_.rows[point / grid_size_].values;
  std::size_t stride = grid_size_;
  for (const std::vector<std::string>& axis : axes_) {
    stride /= axis.size();
    found.push_back(axis[point / stride % axis.size()]);
  }
  return found;
}

Layers Points::layers(std::size_t point) const {
  const Position& row = cases_.rows[point / grid_size_].position;
  const std::vector<std::string> yaml = values(point);
  Layers found = base_;
  for (const std::size_t i : order_) {
    if (!yaml[i].empty()) found.apply({keys_[i], yaml[i], i < cases_.keys.size() ? row.text() : "--vary"});
  }
  if (!cases_.keys.empty()) place_in_table(found.merged, row);
  return found;
}

std::string cell_of(const Node& value) {
  if (value.kind != Node::Kind::scalar) return to_flow_yaml(value);
  const std::optional<double> number = parse_number(value.text);
  return number ? exact_number(*number) : value.text;
}

}  // namespace backbook::analysis

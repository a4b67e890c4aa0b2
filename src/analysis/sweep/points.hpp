// The points of a sweep: each case of a table, at each point of a grid. They are made on demand.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "analysis/sweep/cases.hpp"
#include "input/layers.hpp"

namespace backbook::analysis {

/// How the note on a skipped case starts. Stored sweeps have no other record of one, so this must stay.
inline constexpr std::string_view skipped_case_opening = "the case ";

class Points {
 public:
  std::vector<std::string> notes;

  /// `varied` holds the --vary options, each with its list of values as `yaml`.
  Points(Layers base, const std::vector<Override>& varied, const std::optional<TableSource>& cases);

  [[nodiscard]] const Layers& base() const { return base_; }
  [[nodiscard]] std::size_t size() const { return cases_.rows.size() * grid_size_; }
  /// The table's keys, then the grid's.
  [[nodiscard]] const std::vector<std::string>& keys() const { return keys_; }

  [[nodiscard]] std::size_t keys_of_table() const { return cases_.keys.size(); }
  /// Whether a case's name stands for its cells in messages, as they are too many to show.
  [[nodiscard]] bool goes_by_name() const { return !cases_.rows.front().name.empty() && keys_of_table() > 3; }

  /// `why_idle` is given the first point of each optional case. If it gives a reason, the case is left out
  /// with a note.
  void skip_optional_cases(const std::function<std::string(std::size_t point)>& why_idle);

  /// Points count from 0 here, and their names from 1.
  [[nodiscard]] std::string name(std::size_t point) const;
  /// YAML, by key; empty where the point keeps the base value. The last key changes fastest.
  [[nodiscard]] std::vector<std::string> values(std::size_t point) const;
  /// The base with the point's values set.
  [[nodiscard]] Layers layers(std::size_t point) const;

 private:
  Layers base_;
  Cases cases_;
  std::vector<std::vector<std::string>> axes_;
  std::size_t grid_size_ = 1;
  std::vector<std::string> keys_;
  std::vector<std::size_t> order_;  ///< In which the keys are set.
};

/// A value as the result files show it: a number as a plain decimal, and anything else as YAML.
std::string cell_of(const Node& value);

}  // namespace backbook::analysis

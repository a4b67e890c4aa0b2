// A sweep, boiled down to each point's answers. Its file is streamed, since it may hold millions of rows.
#pragma once

#include "report/parts.hpp"

namespace backbook::report {

struct SweptKey {
  std::string name;
  /// As in sweep.csv: rising if they are numbers, else in order of appearance.
  std::vector<std::string> levels;
  std::vector<double> numbers;  ///< Empty unless all levels are numbers.
  Form form = Form::number;
  std::size_t centre = 0;  ///< The base scenario's level if it is among them, or else the middle one.

  [[nodiscard]] std::string label(std::size_t level) const;
  [[nodiscard]] Entry entry(std::size_t level) const;
};

struct SweptPoint {
  std::string name;
  std::vector<std::size_t> levels;  ///< By key.
  std::vector<double> answers;
};

struct Sweep {
  std::vector<SweptKey> keys;  ///< Those that take more than one value.
  std::vector<SweptPoint> points;
  std::vector<Answer> answers;     ///< Of the first point, for their titles and forms.
  std::vector<Row> least_precise;  ///< For each answer, the row with the largest standard error.
  std::string centre_name;
  bool named = false;       ///< Its cases have names of their own.
  std::size_t planned = 0;  ///< More than the points if shards are missing.
};

/// A sweep whose few points are the named rows of a table.
struct NamedCases {
  std::vector<Run> cases;
  std::optional<std::size_t> base;   ///< The case that sets no key.
  std::vector<std::string> columns;  ///< `case`, and then the keys that its table sets.
};

/// Nothing for any other sweep.
std::optional<NamedCases> read_named_cases(const Folders& shards, const Subject& subject);

Sweep read_sweep(const Folders& shards, const Subject& subject);

}  // namespace backbook::report

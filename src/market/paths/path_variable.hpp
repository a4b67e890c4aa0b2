// One variable of a scenario file: how its figures become ours, and the signs that they mean something else.
#pragma once

#include <array>

#include "input/table/table.hpp"
#include "market/paths/path_options.hpp"

namespace backbook {

class PathVariable {
 public:
  /// `ours` is the name by which the table's options know its column. `source` must outlive this. Throws an
  /// InputError if the heading says what no option does.
  PathVariable(const PathSource& source, std::string name, std::string ours, const std::string& heading,
               const Position& header);

  [[nodiscard]] bool is_spot() const { return maturity_.has_value(); }
  [[nodiscard]] bool is_return() const { return is_return_; }
  [[nodiscard]] bool is_level() const { return is_return_ && source_.returns == PathSource::Returns::levels; }

  /// An annually compounded rate, a spread, a step's return, an index's level or a deflator.
  double read(TableReader& table, Column column);
  /// Notes whether the paths differ at one of the steps 0, 1 and 2, even if the step is not needed.
  void watch(const TableReader& table, Column column, std::size_t step);

  /// Each throws an InputError that names the option which settles its doubt.
  void check_sizes() const;
  void check_first_step(bool times_are_counted) const;

 private:
  struct AcrossPaths {
    std::optional<double> first;
    bool differs = false;
  };

  [[nodiscard]] bool is_price() const { return is_spot() && source_.spots == PathSource::Spots::prices; }
  [[nodiscard]] Range range() const;
  [[nodiscard]] double converted(double figure) const;
  [[nodiscard]] InputError error(std::string_view message) const;

  const PathSource& source_;
  std::string name_, ours_;
  std::optional<int> maturity_;
  bool is_return_;
  Range range_;
  std::array<AcrossPaths, 3> early_steps_;
  double count_ = 0, sum_ = 0, least_ = 1, absurd_ = 0;
};

}  // namespace backbook

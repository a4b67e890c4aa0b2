// From the times that a scenario file writes to the steps of the projection.
#pragma once

#include <set>

#include "market/paths/path_layout.hpp"

namespace backbook {

class TimeAxis {
 public:
  static constexpr Range times{Unit::count, 0, 12'000};

  /// It reads as many of the rows of `layout` as it needs. Throws an InputError if the times leave a doubt.
  TimeAxis(PathLayout layout, const PathSource& source, const PathRequest& request);

  /// Step 0 is year 0. Nothing for a time that lies between the steps.
  [[nodiscard]] std::optional<std::size_t> step_of(double time) const;
  [[nodiscard]] std::size_t steps_per_year() const { return per_year_; }
  /// If not, the steps are taken as years because nothing says otherwise.
  [[nodiscard]] bool knows_step_length() const { return knows_length_; }
  [[nodiscard]] bool has_stated_steps() const { return is_stated_; }
  [[nodiscard]] std::string_view step_name() const;

 private:
  void take_fractions(const std::set<double>& found, const PathLayout& layout, const PathSource& source);
  void take_calendar_years(double first, const PathSource& source, const PathRequest& request);
  void take_counts(const std::set<double>& found, const PathLayout& layout, const PathSource& source,
                   const PathRequest& request);

  Position header_;
  /// A step is (time * scale_ - origin_) / stride_.
  double scale_ = 1, origin_ = 0, stride_ = 1;
  std::size_t per_year_ = 1;
  bool knows_length_ = true, is_stated_ = false;
};

}  // namespace backbook

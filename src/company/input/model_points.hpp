// The policies in force at year 0: built from history, or read from the user's file.
#pragma once

#include "company/input/settings.hpp"

namespace backbook::company {

/// Which keys of `policies` stand in for something that a model point does not give.
struct DefaultsUsed {
  bool expense = true, sum_assured = true, entry_age = true, sex = true;
};

struct OpeningBook {
  std::vector<ModelPoint> points;
  std::vector<std::string> segments;  ///< Empty if the book has none; else in order of name.
  std::size_t rows = 0;               ///< Before any merging.
  DefaultsUsed defaults_used;
};

/// A policy as it is sold, before its guarantee is set.
ModelPoint new_policy(const PolicySettings& policies);

/// One cohort for each past year of sale.
OpeningBook build_back_book(const PolicySettings& policies, const History& history);

/// Rows with equal terms and amounts in proportion are merged, which changes no result. The order of the rows
/// changes none either.
OpeningBook read_model_points(const Settings& settings, std::vector<std::string>& notes);

/// Merges the points within each band into one with their mean terms. Counts and amounts still add up.
std::vector<ModelPoint> group_model_points(const std::vector<ModelPoint>& points, const Grouping& bands);

}  // namespace backbook::company

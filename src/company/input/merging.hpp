// Making fewer model points of many.
#pragma once

#include "company/input/settings.hpp"

namespace backbook::company {

/// Merges rows with equal terms and amounts in proportion, which changes no result. It also sorts them, so
/// that their order in the file changes none either.
std::vector<ModelPoint> merge_alike(const std::vector<ModelPoint>& points, Timing timing);

/// Merges the points within each band into one with their mean terms. Counts and amounts still add up.
std::vector<ModelPoint> group_model_points(const std::vector<ModelPoint>& points, const Grouping& bands,
                                           Timing timing);

}  // namespace backbook::company

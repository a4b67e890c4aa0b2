// The values of one --vary option.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "input/errors.hpp"

namespace backbook::analysis {

inline constexpr std::size_t most_sweep_points = 100'000;

/// Splits at the commas outside brackets and quotes, and spells out each FROM:TO:STEP. The values are YAML.
std::vector<std::string> parse_values(const std::string& text, const Position& where,
                                      std::vector<std::string>& notes);

/// The error for a sweep of `points` points.
InputError too_many_points(const Position& where, double points);

}  // namespace backbook::analysis

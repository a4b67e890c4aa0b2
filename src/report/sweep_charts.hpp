// How each answer responds across a sweep.
#pragma once

#include "report/sweep_points.hpp"

namespace backbook::report {

/// Whether every point differs from the base in one key at most, with two keys or more.
bool is_one_at_a_time(const Sweep& sweep);
/// The point with every key at its centre, or null.
const SweptPoint* centre_of(const Sweep& sweep);

/// The response to one key, with a line for some values of `second` if it is given. Other keys stay at their
/// centres. A key that is no number gets bars.
Chart response_chart(const Sweep& sweep, std::size_t answer, std::size_t key,
                     std::optional<std::size_t> second);
/// Over the first two keys.
Chart response_map(const Sweep& sweep, std::size_t answer);
/// Needs a centre.
Chart tornado_chart(const Sweep& sweep, std::size_t answer);
Chart case_chart(const Sweep& sweep, std::size_t answer);

}  // namespace backbook::report

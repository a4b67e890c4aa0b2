// What the headings of curves and scenario files say about their columns. A heading is only ever a reason to
// ask the user, so a wrong reading changes no number.
#pragma once

#include <string>
#include <string_view>

#include "input/table/names.hpp"

namespace backbook {

/// Whether a run of letters in the heading is one of `words`, which are in lower case with spaces between.
bool heading_has(std::string_view heading, std::string_view words);

/// Of zero-coupon bonds, or discount factors.
bool heading_says_prices(std::string_view heading);
bool heading_says_levels(std::string_view heading);
bool heading_says_logarithms(std::string_view heading);

}  // namespace backbook

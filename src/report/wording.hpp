// Numbers and the user's text, made fit to show.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "analysis/words.hpp"

namespace backbook::report {

enum class Form { percent, points, amount, number, year, calendar_year };

/// "2.86%", "+1.2 pts", "14.9m", "1,043"; a dash for NaN.
std::string shown(double value, Form form, int digits = 4);

/// "5th", "99.5th", "1st".
std::string ordinal(double level);

/// "lapse_rate" becomes "lapse rate".
std::string in_words(std::string name);
/// "scr_lapse" becomes "Scr lapse".
std::string as_heading(std::string name);

/// "a", "a and b", "a, b and c".
std::string listed(const std::vector<std::string>& items);

/// Safe between tags and in a quoted attribute, in HTML and XML.
std::string escaped(std::string_view text);

/// An upper estimate for common sans-serif fonts, in pixels at the charts' font size.
double text_width(std::string_view text);

/// With an ellipsis in the middle if it is wider than `width`, since long keys differ at either end.
std::string shortened(std::string_view text, double width);

using analysis::spread_over;

template <class Item>
std::vector<Item> thinned(const std::vector<Item>& items, std::size_t most) {
  std::vector<Item> kept;
  for (const std::size_t i : spread_over(items.size(), most)) kept.push_back(items[i]);
  return kept;
}

}  // namespace backbook::report

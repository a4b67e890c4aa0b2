// The impairment rule, on doubles or on lanes (Kubitza, Berdin and Gründl 2019, equation 21; the moderate
// method is equation 34).
#pragma once

#include "company/input/settings.hpp"

namespace backbook::company {

/// The book value, which never exceeds cost, after a year-end. `was_below` (1 or 0) carries the moderate
/// method's memory.
template <class Number>
[[gnu::always_inline]] inline Number impaired(const Impairment& rule, const Number& book,
                                              const Number& market, const Number& cost, Number* was_below) {
  const auto below = market < rule.threshold * book;
  const Number unimpaired = max(book, min(market, cost));
  if (!rule.moderate) return select(below, market, unimpaired);
  const Number written_down = book - rule.moderate_share * *was_below * (book - market);
  *was_below = select(below, Number(1.0), Number(0.0));
  return select(below, written_down, unimpaired);
}

}  // namespace backbook::company

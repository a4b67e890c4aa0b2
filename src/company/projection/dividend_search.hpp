// Finding the largest dividend that a company can afford. For kernels only.
#pragma once

#include "numerics/lane_math.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

/// The largest dividend from 0 to `most` at which room(dividend) is at least 0, or else 0. `room` is last
/// called with the answer.
///
/// It starts from the most and goes on by secants. The SCR jumps where the other interest shock takes over,
/// so it keeps a bracket, and bisects where a secant leaves it. Each path stops on its own terms, so that
/// none depends on its neighbours in the lane.
template <class Room>
Lane largest_dividend(const Lane& most, double tolerance, const Room& room_at) {
  constexpr int most_secants = 12, most_steps = 100;
  // `low` is affordable, or below 0 while none is known to be; `high` is not affordable.
  Lane dividend = most, low = -1.0, high = most, last_dividend = 0.0, last_room = 0.0;
  for (int step = 0;; ++step) {
    const Lane room = room_at(dividend);
    low = select(room >= 0.0, dividend, low);
    high = select(room >= 0.0, high, dividend);
    const Lane floor = max(low, 0.0);
    const Mask narrow = high - floor <= tolerance;
    const Mask settled = (abs(room) <= tolerance) | (narrow & equal(dividend, floor));
    if (all(settled) || step == most_steps) return dividend;

    const Lane slope = step == 0 ? Lane(-1.0) : (room - last_room) / (dividend - last_dividend);
    const Lane secant = max(dividend - room / select(slope < 0.0, slope, -1.0), 0.0);
    const Lane middle = select(low < 0.0, 0.0, 0.5 * (low + high));
    const Lane next = step < most_secants ? select((secant > low) & (secant < high), secant, middle) : middle;
    last_dividend = dividend;
    last_room = room;
    dividend = select(settled, dividend, select(narrow, floor, next));
  }
}

}  // namespace backbook::company::inline BACKBOOK_ISA

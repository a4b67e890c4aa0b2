// The charge for large exposures to one name (Art. 182-187), on doubles or on lanes.
#pragma once

#include <span>

#include "numerics/scalar_math.hpp"
#include "solvency/rules.hpp"

namespace backbook::solvency {

/// An issuer's holdings of different kinds count as different names.
enum class NameKind : std::size_t { company, covered_bonds, non_eea_state, building };

/// Unrated counts as 5.
inline double step_of(Rating rating) { return static_cast<double>(std::min(rating, Rating::b)); }

template <class Number>
struct NameExposure {
  NameKind kind = NameKind::company;
  Number value = 0.0, value_times_step = 0.0;

  void add(const Number& more, Rating rating) {
    value += more;
    value_times_step += more * step_of(rating);
  }

  /// The entry for its mean step, rounded up.
  [[nodiscard]] Number entry_of(const ByStep& table) const {
    constexpr double rounding = 1e-9;
    Number entry = table[0];
    for (std::size_t step = 1; step < table.size(); ++step)
      entry = select(value_times_step > (static_cast<double>(step) - 1 + rounding) * value,
                     Number(table[step]), entry);
    return entry;
  }

  [[nodiscard]] Number loss(const Concentration& c, const Number& assets) const {
    if (kind == NameKind::covered_bonds)
      return c.covered_factor * max(value - c.covered_threshold * assets, 0.0);
    if (kind == NameKind::building)
      return c.building_factor * max(value - c.building_threshold * assets, 0.0);
    return entry_of(kind == NameKind::company ? c.factor : c.factor_of_non_eea_states) *
           max(value - entry_of(c.threshold) * assets, 0.0);
  }
};

/// `assets` leaves out units and all that the default module covers.
template <class Number>
Number concentration_charge(const Concentration& c, std::span<const NameExposure<Number>> names,
                            const Number& assets) {
  Number squares = 0.0;
  for (const NameExposure<Number>& name : names) squares += power(name.loss(c, assets), 2);
  return sqrt(squares);
}

}  // namespace backbook::solvency

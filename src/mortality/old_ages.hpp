// The ages past the end of a life table.
#pragma once

#include "mortality/mortality.hpp"

namespace backbook {

/// Goes on to `oldest_age` as `settings.after_last_age` says. A year whose rates end before those of the
/// others stays as it is. Throws an InputError if there is nothing to extrapolate from.
void add_old_ages(LifeRates& rates, const MortalitySettings& settings);

}  // namespace backbook

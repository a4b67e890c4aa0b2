#include "mortality/old_ages.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace backbook {
namespace {

void fill_old_ages(DeathRates& rates, double rate) {
  while (rates.last_age() < oldest_age) rates.rates.push_back(rate);
}

/// Gompertz's law through the forces of mortality -ln(1 - q) at the last age and ten years before it.
void extrapolate(DeathRates& rates, const MortalitySettings& settings) {
  constexpr int span = 10;
  const int last = rates.last_age();
  const double earlier = rates.has(last - span) ? -std::log1p(-rates.at(last - span)) : 0;
  double force = -std::log1p(-rates.at(last));
  if (earlier <= 0 || force <= earlier) {
    throw InputError(settings.table->position, settings.key + ".after_last_age",
                     fmt::format("extrapolate needs a rate at age {} that is above 0 and below that at the "
                                 "table's last age, {}; choose close or hold",
                                 last - span, last));
  }
  const double growth = std::pow(force / earlier, 1.0 / span);
  while (rates.last_age() < oldest_age) rates.rates.push_back(-std::expm1(-(force *= growth)));
}

}  // namespace

void add_old_ages(LifeRates& rates, const MortalitySettings& settings) {
  int last_age = -1;
  for (const auto& entry : rates.by_year) last_age = std::max(last_age, entry.second.last_age());
  if (last_age < 0) return;
  const bool closes = settings.after_last_age == AfterLastAge::close;
  if (closes) rates.oldest_start = last_age + 1;
  for (auto& entry : rates.by_year) {
    DeathRates& by_age = entry.second;
    if (by_age.last_age() < last_age) continue;
    if (closes || by_age.rates.back() == 1) {
      fill_old_ages(by_age, 1);
    } else if (settings.after_last_age == AfterLastAge::hold) {
      fill_old_ages(by_age, by_age.rates.back());
    } else {
      extrapolate(by_age, settings);
    }
  }
  if (rates.improvement.has(last_age)) fill_old_ages(rates.improvement, rates.improvement.rates.back());
}

}  // namespace backbook

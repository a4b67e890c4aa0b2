// The checked portfolio, and all about it that depends neither on the path nor on the stress.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "studies/unit_linked/settings.hpp"

namespace backbook::unit_linked {

/// The monthly rate of decrement that compounds to a yearly one, and back.
inline double monthly_rate(double yearly) { return 1 - std::pow(1 - yearly, 1.0 / 12); }
inline double yearly_rate(double monthly) { return 1 - std::pow(1 - monthly, 12); }

/// The month's premium for a death benefit of 1, at a yearly death rate q (Kochanski 2010, section 3).
inline double risk_premium_rate(double q) { return q / (12 - q); }

/// A model point with the amounts that follow from its terms.
struct Cohort : ModelPoint {
  double guarantee = 0;    ///< The least death benefit.
  double acquisition = 0;  ///< The charge on each of the first `acquisition_months` premiums.
  int acquisition_months = 0;

  /// In a month counted from entry.
  [[nodiscard]] double premium_in(int month) const {
    return premium_type == PremiumType::monthly || month == 0 ? premium : 0;
  }
  [[nodiscard]] double acquisition_in(int month) const {
    return month < acquisition_months ? acquisition : 0;
  }
  /// A policy's fund once the premium that is due today is invested.
  [[nodiscard]] double opening_fund() const {
    return fund_value + premium_in(months_in_force) - acquisition_in(months_in_force);
  }
};

struct Plan {
  Settings settings;
  Mortality mortality;
  std::vector<Cohort> cohorts;
  double policies = 0;
  int months = 0;                   ///< To the last maturity.
  std::vector<double> lapse_rates;  ///< Monthly and scaled, by policy year; the last entry repeats.
  /// With dynamic lapses: the above by month from today, averaged over the cohorts in term by today's counts.
  std::vector<double> mean_lapse_rates;

  [[nodiscard]] int years() const { return (months + 11) / 12; }
  [[nodiscard]] int reported_years() const {
    return std::min(years(), settings.reported_years.value_or(most_years));
  }
  [[nodiscard]] double capital_at_risk(const Cohort& cohort, double fund) const;
};

/// Reads the tables. Reports to the configuration whatever makes no sense, and throws if there is any.
Plan make_plan(const Settings& settings, Configuration& configuration);

}  // namespace backbook::unit_linked

// One valuation run, and the month-by-month assumptions that it gives a cohort. All stresses act here.
#pragma once

#include <vector>

#include "studies/unit_linked/plan.hpp"

namespace backbook::unit_linked {

/// Net runs share profits with policyholders; gross runs do not.
enum class Basis { gross, net };

/// How a run's market and expenses differ from the simulated ones in one month. The shifts are factors.
struct Economy {
  double bank_shift = 1, fund_shift = 1;  ///< On the month's growth.
  double discount_shift = 1;              ///< On the discount factor at the month's end.
  double return_shift = 1;                ///< On the unit price's growth that dynamic lapses look back on.
  double expense = 0;                     ///< Per policy.
};

struct Run {
  Basis basis = Basis::net;
  Shock shock{};
  /// By month. If given, lapses are fixed at the yearly rates that these factors give, whatever the fund
  /// does.
  std::vector<double> average_lapse_factors;
  std::vector<Economy> economy;
};

Run make_run(const Plan& plan, Basis basis, const Shock& shock,
             std::vector<double> average_lapse_factors = {});

/// The rates are those of the month; amounts are per policy.
struct Month : Economy {
  double invested = 0, risk_premium_rate = 0, death_rate = 0, lapse_rate = 0, penalty = 0;
  bool ends_policy_year = false;
};

struct Schedule {
  std::vector<Month> months;  ///< From today to maturity.
  double mass_lapse = 0;      ///< The share that surrenders today.
};

/// `spared` marks the run's stresses that do not apply to this cohort. Reuses the schedule's memory.
void fill_schedule(const Plan& plan, const Run& run, const Cohort& cohort, const ByStress<bool>& spared,
                   Schedule& schedule);

}  // namespace backbook::unit_linked

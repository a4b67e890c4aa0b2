// The self-exciting process of Barsotti, Milhaud and Salhi (2016), taken to a large cohort and yearly steps.
#pragma once

#include "lapse/situation.hpp"

namespace backbook::lapse {

struct Contagion {
  static constexpr std::string_view name = "contagion",
                                    help =
                                        "A gap triggers jumps in the lapse hazard, which imitation prolongs. "
                                        "The defaults are illustrative.";
  static constexpr bool uses_benchmark = true;

  std::vector<double> base;
  double carry_over = 0;  ///< e^(-kappa), with kappa = decay (1 - imitation).
  double first_year_jump =
      0;  ///< The mean jump, integrated over its first year: jump (1 - e^(-kappa)) / kappa.
  double threshold = 0, step = 0;
  std::size_t most_triggers = 0;
  bool deterministic = false;

  static Contagion read(Section& keys) {
    Contagion law{read_base_rates(keys)};
    const double decay = keys.number({"decay", "How fast a jump fades without imitation, per year.", "3"},
                                     Range::number(0, 1000).without_low());
    const double imitation =
        keys.number({"imitation", "The number of lapses that each lapse directly provokes.", "0.5"},
                    Range::number(0, 1).without_high());
    const double jump =
        keys.number({"jump", "The mean rise of the yearly hazard per trigger; 0 turns jumps off.", "0.08"},
                    Range::number(0, 100));
    const double kappa = decay * (1 - imitation);
    law.carry_over = std::exp(-kappa);
    law.first_year_jump = -jump * std::expm1(-kappa) / kappa;
    law.threshold = keys.number(
        {"threshold", "The gap (benchmark less credited rate) that is tolerated.", "1%"}, Range::rate(-1, 1));
    law.step = keys.number({"step", "Each further gap of this size is one trigger.", "0.5%"},
                           Range::share().without_low());
    law.most_triggers =
        keys.integer({"most_triggers", "The most triggers in a year.", "8"}, Range::count(1, 100));
    law.deterministic = keys.flag({"deterministic", "Give every jump its mean size.", "false"});
    return law;
  }

  [[nodiscard]] DrawsNeeded needs() const { return {.exponentials = deterministic ? 0 : most_triggers}; }

  [[nodiscard]] Reads reads() const { return {base.size(), false}; }

  template <class Number>
  [[nodiscard]] Number rate(const Situation<Number>& cohort) const {
    const Number triggers = clamp((cohort.gap() - threshold) / step, 0.0, static_cast<double>(most_triggers));
    Number jumps = triggers;
    if (!deterministic && !cohort.exponentials.empty()) {
      jumps = 0.0;
      for (std::size_t k = 0; k < most_triggers; ++k) {
        jumps += clamp(triggers - static_cast<double>(k), 0.0, 1.0) * cohort.exponentials[k];
      }
    }
    Number& excess_hazard = *cohort.memory;
    excess_hazard = carry_over * excess_hazard + first_year_jump * jumps;
    const double calm = at_age(base, cohort.age);
    return min(calm - (1 - calm) * expm1(-excess_hazard), max(calm, 1 - 1e-12));
  }
};

}  // namespace backbook::lapse

// The keys under `solvency`, as read.
#pragma once

#include <cmath>
#include <memory>

#include "solvency/own_funds.hpp"

namespace backbook::company {

enum class PoolKind { equity_type_1, equity_type_2, property };
inline constexpr std::size_t pool_kinds = 3;

struct CounterpartySettings {
  bool margined = true;
  double receivables = 0, overdue = 0;
};

struct MassLapseTreaty {
  double share_covered = 0;  ///< Of the loss in the mass lapse shock.
  double default_probability = 0;
};

struct Transitional {
  double amount = 0;
  int year_zero = 0;  ///< The calendar year whose share holds at year 0.

  [[nodiscard]] double deduction(int year) const {
    return amount * solvency::transitional_share(year_zero + year);
  }
};

/// Of year 0. Own funds are those eligible for the SCR.
struct OwnFigures {
  double own_funds = 0, scr = 0;

  bool operator==(const OwnFigures&) const = default;
};

struct Reported : OwnFigures {
  int run_off_years = 1;
  double tolerance = 0;
  std::optional<OwnFigures> base;

  bool operator==(const Reported&) const = default;
};

/// The reported figures less ours: an amount of own funds, and a share of our SCR.
struct Gap {
  static constexpr double large = 0.1;
  static bool is_large(double amount, double reported, double share = large) {
    return std::abs(amount) > share * std::abs(reported);
  }

  double own_funds = 0, scr = 0;
};

struct SolvencySettings {
  solvency::Rules rules;  ///< Those of year 0.
  /// Those of 2027, if they take over at a later year-end.
  std::optional<solvency::Rules> revised;
  int revised_from_year = 0;
  double symmetric_adjustment = 0;  ///< Unless a rule moves it.
  bool permanent_mass_lapse = false, operational = false, concentration = false;
  bool paid_up = true;
  std::optional<double> unit_linked_expenses;
  std::optional<double> minimum_capital_floor;  ///< Present if the MCR is wanted.
  std::optional<CounterpartySettings> counterparty;
  std::vector<double> currency_shocks;  ///< By the market's returns; 0 for an index.
  std::optional<Transitional> transitional;
  std::optional<Reported> reported;
  std::shared_ptr<const Gap> gap;            ///< With `reported`. It is 0 until the model has been prepared.
  std::optional<solvency::DeferredTax> tax;  ///< From the key `tax`.
  std::optional<MassLapseTreaty> treaty;     ///< From the key `reinsurance`.
  double foreseeable_dividend = 0;
  bool has_debt = false;  ///< From the key `debt`.
  struct Exposure {
    double default_probability;
    bool is_of_last_name;  ///< Of the one before it.
  };
  std::vector<Exposure> exposures;  ///< As the plan's counterparties.

  [[nodiscard]] const solvency::Rules& rules_in(int year) const {
    return revised && year >= revised_from_year ? *revised : rules;
  }
  /// Own funds of year 0 are net of it (Art. 70), and it is paid in year 1.
  [[nodiscard]] double dividend_foreseen_for(int year) const { return year == 1 ? foreseeable_dividend : 0; }
  [[nodiscard]] double share_of_gap(int year) const {
    return reported ? std::max(1 - static_cast<double>(year) / reported->run_off_years, 0.0) : 0;
  }
  [[nodiscard]] solvency::EquityShock shock_of(PoolKind group,
                                               std::optional<solvency::EquityKind> kind = {}) const {
    if (group == PoolKind::property) return {rules.shocks.property, 0};
    if (kind) return rules.equity_kinds[static_cast<std::size_t>(*kind)];
    return {group == PoolKind::equity_type_1 ? rules.shocks.equity_type_1 : rules.shocks.equity_type_2, 1};
  }
};

}  // namespace backbook::company

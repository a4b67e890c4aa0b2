// The market balance sheet and the capital requirements at a year-end, on doubles or on lanes.
#pragma once

#include "company/input/solvency_settings.hpp"
#include "engine/results.hpp"
#include "solvency/requirement.hpp"

namespace backbook::company {

/// What own funds rest on beside the technical provisions.
template <class Number>
struct BalanceSheet {
  Number assets_market = 0.0, book_equity = 0.0, surplus_funds = 0.0, transitional = 0.0;
  solvency::ByTier<Number> debt{0.0, 0.0, 0.0};  ///< At market value.
  Number share_of_gap = 0.0;                     ///< What is left of the gap to the reported figures.
  Number capital_at_risk = 0.0;
  int year = 0;  ///< It decides which rules apply.
};

/// Before reinsurance.
template <class Number>
struct LapseCharges {
  Number up = 0.0, down = 0.0, mass = 0.0;
};

template <class Number>
struct Position {
  Number best_estimate = 0.0, risk_margin = 0.0;
  Number other_reserves = 0.0;  ///< Those that the best estimate leaves out.
  Number surplus_funds = 0.0;   ///< What counts as own funds, of the reserves for bonuses.
  solvency::Provisions<Number> parts;
  solvency::Losses<Number> losses = solvency::no_losses<Number>();  ///< Net.
  LapseCharges<Number> lapse_charges;
  solvency::Requirement<Number> capital;

  // `settle` finds these.
  Number provisions = 0.0;  ///< After the transitional deduction.
  Number debt = 0.0, deferred_tax = 0.0, mcr = 0.0;
  Number own_funds = 0.0;  ///< With the debt, and before the limits on tiers.
  Number eligible = 0.0, eligible_for_mcr = 0.0;
  solvency::Tiers<Number> eligible_by_tier;  ///< With tax or debt, and before the gap.
  Number own_funds_gap = 0.0;                ///< Part of all three figures of own funds.

  /// In a nested run.
  Number certainty_equivalent = 0.0, volatility_adjustment = 0.0, own_funds_loss = 0.0, one_year_rate = 0.0;
  double ratio_error = not_applicable;  ///< What the inner paths leave.

  [[nodiscard]] Number liabilities() const { return provisions + debt + deferred_tax; }
  [[nodiscard]] Number solvency_ratio() const { return ratio(eligible, capital.scr, Number(not_applicable)); }

  /// A net deferred tax asset is tier 3.
  [[nodiscard]] solvency::Tiers<Number> available(const BalanceSheet<Number>& sheet) const {
    const Number tax_asset = max(-deferred_tax, 0.0);
    return {own_funds - debt - tax_asset, sheet.debt[0], sheet.debt[1], sheet.debt[2] + tax_asset};
  }

  /// From the provisions and the charges to deferred tax, both requirements and own funds, in that order.
  [[gnu::always_inline]] void settle(const SolvencySettings& settings, const BalanceSheet<Number>& sheet) {
    surplus_funds = sheet.surplus_funds;
    provisions = best_estimate + risk_margin + other_reserves - sheet.transitional;
    own_funds = eligible = eligible_for_mcr = sheet.assets_market - provisions;
    if (settings.has_debt || settings.tax || settings.minimum_capital_floor || settings.gap ||
        settings.foreseeable_dividend > 0)
      settle_the_rest(settings, sheet);
  }

 private:
  void settle_the_rest(const SolvencySettings& settings, const BalanceSheet<Number>& sheet) {
    const solvency::Rules& rules = settings.rules_in(sheet.year);
    debt = sheet.debt[0] + sheet.debt[1] + sheet.debt[2];
    if (settings.tax) {
      deferred_tax = settings.tax->liability(Number(own_funds - debt), sheet.book_equity);
      capital.absorb_by_taxes(
          [&](const Number& loss) { return settings.tax->absorption(loss, deferred_tax); });
      own_funds -= deferred_tax;
    }
    own_funds -= settings.dividend_foreseen_for(sheet.year + 1);
    eligible = eligible_for_mcr = own_funds;
    if (settings.gap) capital.close_gap(0.0);
    if (settings.has_debt || settings.tax) {
      eligible_by_tier = solvency::eligible_for_scr(rules.tiers, available(sheet), capital.scr);
      eligible = eligible_by_tier.total();
    }
    if (settings.gap) capital.close_gap(settings.gap->scr * sheet.share_of_gap);
    if (settings.minimum_capital_floor)
      mcr = solvency::minimum_capital(rules.minimum_capital, parts, sheet.capital_at_risk, capital.scr,
                                      *settings.minimum_capital_floor);
    if (settings.has_debt || settings.tax)
      eligible_for_mcr = solvency::eligible_for_mcr(rules.tiers, available(sheet), mcr).total();
    if (!settings.gap) return;
    own_funds_gap = settings.gap->own_funds * sheet.share_of_gap;
    for (Number* funds : {&own_funds, &eligible, &eligible_for_mcr}) *funds += own_funds_gap;
  }
};

}  // namespace backbook::company

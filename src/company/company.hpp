// The company at a year-end, on a lane of paths. It is plain data that refers only to the plan: a copy made
// in any year goes on like the original. For kernels only.
#pragma once

#include "company/assets/portfolio.hpp"
#include "company/policies/book.hpp"
#include "company/position.hpp"
#include "company/running_costs.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

/// What rules add to the cash values on the liabilities' side.
struct Reserves {
  struct Line {
    std::string_view name;
    Lane amount;
    bool at_market_too;
  };

  std::vector<Line> lines;

  void add(std::string_view name, const Lane& amount, bool at_market_too = false) {
    lines.push_back({name, amount, at_market_too});
  }
  [[nodiscard]] Lane at_book() const;
  [[nodiscard]] Lane at_market() const;
};

/// What rules and dividends go by. Risk-neutral paths never read it.
struct LastValuation {
  Lane eligible = 0.0, scr = 0.0;
  LapseCharges<Lane> lapse_charges;
  Lane eligible_for_mcr = 0.0, mcr = 0.0;

  static LastValuation of(const Position<Lane>& position) {
    return {position.eligible, position.capital.scr, position.lapse_charges, position.eligible_for_mcr,
            position.mcr};
  }

  [[nodiscard]] Mask is_below_mcr() const { return (mcr > 0.0) & (eligible_for_mcr < mcr); }
  /// Dividends leave own funds exactly at a multiple of the SCR, so a very small shortfall is rounding.
  [[nodiscard]] Mask is_below(double ratio_to_scr) const {
    constexpr double slack = 1e-6;
    return eligible < ratio_to_scr * (1 - slack) * scr;
  }
};

struct Company {
  const Plan* plan;
  int year = 0;
  std::optional<int> last_year;  ///< When the last policy ends. It is set once none is sold any more.

  Book book;
  Portfolio portfolio;
  Reserves reserves;
  Ledger<Lane> ledger;  ///< Of the year that has just ended.
  RunningCosts costs;
  Lane assets_market = 0.0, assets_book = 0.0;  ///< Both include the units.
  Lane provisions = 0.0;                        ///< All book liabilities but the debt.
  Lane debt = 0.0;                              ///< With any coupons in arrears.
  solvency::ByTier<Lane> debt_market{0.0, 0.0, 0.0};
  Lane surplus_funds = 0.0;  ///< The part of the provisions that counts as own funds.
  Lane symmetric_adjustment;
  /// The deficit once all is sold, less withheld payments that wait in cash. The assets are net of it.
  Lane loan = 0.0;
  Lane reserved_equity = 0.0;  ///< The part of book equity that a rule holds back from shareholders.
  LastValuation last_valuation;

  Lane rate_10y = 0.0, participation_rate = 0.0;
  /// Trades come after the year's accounts, so their gains count in the next year's. Until then they are part
  /// of the provisions, since the policyholders' share and the tax are owed.
  Lane gains_carried_forward = 0.0;
  Lane gains_to_share = 0.0;  ///< The same, less what a rule holds back.
  std::vector<Lane> past_yields;
  struct {
    Lane policies = 0.0, reserves = 0.0, units = 0.0, assets_book = 0.0, provisions = 0.0;
    Lane premiums = 0.0;       ///< But for unit-linked ones.
    Lane base_of_yield = 0.0;  ///< What the shared income is divided by.
    Lane debt = 0.0;
    Lane gains_held_back = 0.0;
  } last;  ///< The year-end before.
  Rules::States<Lane> rule_states;

  /// Year 0 after any instant shock, not yet valued.
  Company(const Plan& of_company, const YearEnd& opening);

  /// Sells no more policies.
  void close_to_new_business();
  /// Takes up another curve with no time passing.
  void move_to(const YearEnd& end);
  /// Each of the market's indices loses this share, in the funds too. Both sides then have to be summed anew.
  void let_prices_fall(const std::vector<Lane>& falls);
  /// Pays this much between two years, by selling an equal share of every holding. A receipt is held as cash.
  void pay_at_once(const Lane& amount);
  void share_realised_gains();
  /// Sum each side of the book balance sheet anew.
  void sum_liabilities();
  void sum_assets();

  [[nodiscard]] bool is_in_its_last_year() const { return last_year && year >= *last_year; }
  [[nodiscard]] Lane mean_past_yield(int years) const;
  [[nodiscard]] Lane new_guarantee() const;
  [[nodiscard]] Lane lapse_rate() const { return ratio(book.totals.lapsed, last.policies); }
  [[nodiscard]] Lane crediting_rate() const {
    return ratio(book.totals.interest, book.totals.stayed_cash_values);
  }
  [[nodiscard]] Lane book_equity() const { return assets_book - provisions - debt; }
  [[nodiscard]] Lane market_value_of_debt() const { return debt_market[0] + debt_market[1] + debt_market[2]; }
  /// Of the gains carried forward, what is already part of `reserved_equity`.
  [[nodiscard]] Lane gains_held_back() const {
    return plan->settings.assets.gains_in_profit ? gains_carried_forward - gains_to_share : Lane(0.0);
  }
  /// From step 6 to step 8: what there is to invest or to raise, after any loan.
  [[nodiscard]] Lane cash() const { return ledger.cash - loan; }
  /// In step 7: the book equity that this dividend leaves, once the planned trades are made.
  [[nodiscard]] Lane book_equity_after(const Lane& dividend) const;
  /// The assets at market value that step 8 does not trade.
  [[nodiscard]] Lane units_and_swaps() const { return book.totals.units + portfolio.swaps_market; }
  [[nodiscard]] double transitional_deduction() const {
    const std::optional<Transitional>& transitional = plan->settings.solvency.transitional;
    return transitional ? transitional->deduction(year) : 0;
  }
  [[nodiscard]] BalanceSheet<Lane> balance_sheet() const {
    return {assets_market, book_equity(),
            surplus_funds, transitional_deduction(),
            debt_market,   plan->settings.solvency.share_of_gap(year),
            0.0,           year};
  }
  /// The share by which an index falls under its shock.
  [[nodiscard]] Lane fall_of(std::size_t index) const {
    const auto fall = [this](const solvency::EquityShock& shock) {
      return shock.fall + shock.adjustment * symmetric_adjustment;
    };
    for (const Pool& pool : portfolio.pools) {
      if (pool.is_long_term && pool.settings->index == index)
        return select(pool.was_sold, fall(plan->settings.solvency.shock_of(pool.settings->kind)),
                      fall(plan->shock_of_index(index)));
    }
    return fall(plan->shock_of_index(index));
  }

  /// Calls hook(rule, its state) for each rule that is on.
  template <class Hook>
  BACKBOOK_INLINE void apply_rules(const Hook& hook) {
    plan->settings.rules.for_each([&]<class Kind>(const Kind& rule) {
      hook(rule, static_cast<typename Kind::template State<Lane>&>(
                     std::get<Rules::StateOf<Lane, Kind>>(rule_states)));
    });
  }
  /// Null if the rule is off.
  template <class Kind>
  [[nodiscard]] const typename Kind::template State<Lane>* state_of() const {
    return plan->settings.rules.get<Kind>() ? &std::get<Rules::StateOf<Lane, Kind>>(rule_states) : nullptr;
  }
};

}  // namespace backbook::company::inline BACKBOOK_ISA

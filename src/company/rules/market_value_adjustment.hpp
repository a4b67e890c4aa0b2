// A surrender pays at most the market value of the maturity benefit, at the forecast participation.
#pragma once

#include "company/policies/forecast.hpp"
#include "company/rules/rule.hpp"

namespace backbook::company {

struct MarketValueAdjustment : Rule {
  static constexpr std::string_view section = "policies";
  static constexpr bool reads_remaining_term = true;

  static std::optional<MarketValueAdjustment> read(Section& keys) {
    const bool on =
        keys.flag({"market_value_adjustment",
                   "A surrender pays at most the market value of the maturity benefit.", "false"});
    return on ? std::optional(MarketValueAdjustment{}) : std::nullopt;
  }

  template <class Number>
  struct State {
    std::vector<ParticipationForecast<Number>> forecasts;  ///< By segment.
  };

  void open(auto& /*own*/, auto& company) const { company.book.adjusts_payouts = true; }

  void look_ahead(auto& own, auto& company, const auto& curve) const {
    company.book.forecast_participation(own.forecasts);
    for (auto& cohort : company.book.cohorts) adjust(own, company.book, cohort, curve);
  }

  void sell(auto& own, auto& company, auto& cohort, const auto& curve, const auto& /*draws*/) const {
    adjust(own, company.book, cohort, curve);
  }

  /// What a surrender pays per unit of cash value, if the unit would grow to `at_maturity` and has this
  /// discount factor.
  template <class Number>
  static Number payout(double after_penalty, const Number& at_maturity, const Number& discount) {
    return min(after_penalty, at_maturity * discount);
  }

 private:
  template <class Number>
  static void adjust(const State<Number>& own, const auto& book, auto& cohort, const auto& curve) {
    if (!cohort.is_savings()) {
      cohort.adjusted_payout = book.after_penalty(cohort);
      return;
    }
    Number at_maturity = 1.0;
    for (int j = 1; j <= cohort.remaining; ++j)
      at_maturity *= own.forecasts[cohort.segment].growth_at(cohort.guarantee, j);
    cohort.adjusted_payout = payout(book.after_penalty(cohort), at_maturity, curve.price[cohort.remaining]);
  }
};

}  // namespace backbook::company

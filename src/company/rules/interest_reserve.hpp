// Germany's Zinszusatzreserve: guarantees above a reference rate are reserved for on the book balance sheet.
#pragma once

#include <algorithm>

#include "company/products/product.hpp"
#include "company/rules/rule.hpp"

namespace backbook::company {

struct InterestReserve : Rule {
  static constexpr std::string_view section = "valuation";
  static constexpr int yields_needed = 10, years_covered = 15;
  static constexpr double corridor_share = 0.09;

  bool corridor = false;
  std::optional<double> opening_reference;
  bool of_cash_values_alone = false;
  bool reads_remaining_term = false;

  static std::optional<InterestReserve> read(Section& valuation) {
    std::optional<InterestReserve> rule;
    valuation.optional_section(
        {"interest_reserve", "Hold Germany's Zinszusatzreserve on the book balance sheet."},
        [&](Section& keys) {
          rule = {{},
                  keys.choice(
                      {"method", "The reference rate is the ten-year mean, or follows it within a corridor.",
                       "mean"},
                      {"mean", "corridor"}) == 1,
                  keys.optional_number(
                      {"opening_reference", "The reference rate in year 0. If absent, the mean."},
                      Range::rate(-0.05, 0.2)),
                  keys.choice({"covers",
                               "The whole prospective reserve of every policy, or the cash values of savings "
                               "policies alone.",
                               "whole_reserve"},
                              {"whole_reserve", "cash_values"}) == 1};
          rule->reads_remaining_term = rule->of_cash_values_alone;
        });
    return rule;
  }

  template <class Number>
  struct State {
    Number reference_rate = 0.0, reserve = 0.0;
  };

  /// DeckRV § 5(4) discounts the next 15 years at the lesser of guarantee g and reference rate r. That adds
  /// the value of the interest that would be lacking on the mean reserves V(k) of the years to come: the sum
  /// of (g - r) V(k) / (1 + r)^k.
  template <class Number>
  [[nodiscard, gnu::flatten]] Number addition(const State<Number>& own, const auto& cohort,
                                              const auto& company) const {
    const bool is_covered =
        cohort.is_savings() || (!of_cash_values_alone && cohort.earns != Earns::fund &&
                                company.plan->segments[cohort.segment].traits.has_policies);
    const Number lacking = max(cohort.guarantee - own.reference_rate, 0.0);
    if (!is_covered || !any(lacking > 0.0)) return 0.0;
    const Number yearly = 1.0 / (1.0 + own.reference_rate);
    Number reserves = cohort.cash_values, discount = 1.0, sum = 0.0;
    Growth<Number> growth = cohort.growth;
    for (int k = 1; k <= std::min(cohort.remaining, years_covered); ++k) {
      if (!of_cash_values_alone) {
        const int year = company.year + k;
        const YearOfGrowth<Number> then(growth, cohort.guarantee, year <= cohort.last_premium_year,
                                        company.plan->timing());
        reserves = cohort.schedule.in(
            year, [&](const auto& due) { return Number(cohort.in_force * due.held.at(then.early)); });
        growth = then.closing;
      } else if (k > 1) {
        reserves *= 1.0 + cohort.guarantee;
      }
      discount *= yearly;
      sum += discount * reserves;
    }
    return lacking * sum;
  }

  void metrics(auto add) const {
    add({{"interest_reserve", Unit::amount,
          "With `interest_reserve`: what the reserve adds to book liabilities."},
         0},
        [](auto& own, auto&) { return own.reserve; });
    add({{"reference_rate", Unit::rate,
          "With `interest_reserve`: the reference rate above which guarantees are reserved for."},
         0},
        [](auto& own, auto&) { return own.reference_rate; });
  }

  template <class Number>
  void open(State<Number>& own, auto& company) const {
    own.reference_rate =
        opening_reference ? Number(*opening_reference) : company.mean_past_yield(yields_needed);
  }

  void restate(const auto& own, const auto& /*company*/, auto set) const {
    set("valuation.interest_reserve.opening_reference", {own.reference_rate});
  }

  /// Under the corridor method the reference rate makes the smaller of two moves, and none if they disagree.
  template <class Number>
  void watch_market(State<Number>& own, auto& company, const auto& /*market*/) const {
    const Number to_mean = company.mean_past_yield(yields_needed) - own.reference_rate;
    const Number limit = corridor_share * (company.rate_10y - own.reference_rate);
    own.reference_rate += corridor ? clamp(to_mean, min(limit, 0.0), max(limit, 0.0)) : to_mean;
  }

  void reserve(auto& own, auto& company) const {
    own.reserve = 0.0;
    for (const auto& cohort : company.book.cohorts) own.reserve += addition(own, cohort, company);
    company.reserves.add("interest_reserve", own.reserve);
  }
};

}  // namespace backbook::company

// A savings policy with a guaranteed rate and participation (Kubitza, Berdin and Gründl 2019, equation 1).
#pragma once

#include "company/products/product.hpp"

namespace backbook::company {

/// A share of each maturity benefit buys an annuity, at the policy's guarantee.
struct AnnuityOption {
  std::string into;
  double take_up = 0, sensitivity = 0;

  template <class Number>
  [[nodiscard]] Number share(const Number& guarantee, const Number& rate_10y) const {
    return clamp(take_up + sensitivity * (guarantee - rate_10y), 0.0, 1.0);
  }
};

struct Savings : AnyProduct {
  static constexpr std::string_view
      name = "savings",
      help = "A cash value that earns the larger of its guarantee and the participation rate.";
  static constexpr Traits traits{};

  bool adds_bonus_on_death = false;
  std::optional<AnnuityOption> annuity_option;

  void read(Section& keys, const MarketSettings& /*market*/) {
    adds_bonus_on_death = keys.choice({"death_benefit",
                                       "A death pays the larger of the sum assured and the cash value, or "
                                       "the sum assured with the bonuses on top. The second is an endowment, "
                                       "whose maturity pays the same.",
                                       "larger"},
                                      {"larger", "sum_assured_plus_bonus"}) == 1;
    keys.optional_section(
        {"annuity_option",
         "Turn a share of each maturity benefit into an annuity at the policy's guarantee."},
        [&](Section& option) {
          annuity_option = {
              option.text({"into", "The annuity segment whose life table and participation apply."}),
              option.number({"take_up",
                             "The share of policyholders that takes the annuity while the guarantee equals "
                             "the 10-year rate."},
                            Range::share()),
              option.number({"sensitivity",
                             "The rise in the share that takes the annuity, for each unit by which the "
                             "guarantee exceeds the 10-year rate.",
                             "0"},
                            Range::number(0, 1000))};
        });
  }

  [[nodiscard]] bool reads_guarantee() const { return adds_bonus_on_death || annuity_option; }
  [[nodiscard]] bool is_plain_savings() const { return !reads_guarantee(); }

  void read_row(PolicyRow& row, ModelPoint& point) const {
    row.read_account(point, true);
    row.read_guarantee(point);
    row.read_years_in_force(point, true);
    row.read_remaining_term(point, true);
    row.read_sum_assured(point);
    if (!adds_bonus_on_death) return;
    point.guaranteed_cash_value =
        row.given("guaranteed_cash_value", PolicyRow::amounts).value_or(point.cash_value);
    if (point.guaranteed_cash_value > point.cash_value * (1 + 1e-9))
      row.problem("guaranteed_cash_value",
                  "is above the cash value; give the part of that which is no bonus");
  }

  static Linear<double> cash_value(const ModelPoint& point, double charge) {
    return {point.cash_value, (1 - charge) * point.premium};
  }

  /// `years` has an entry for the year-end of entry and for each one up to maturity.
  void project(const ModelPoint& point, const Basis& basis, std::vector<PolicyYear>& years) const {
    const Linear<double> value = cash_value(point, basis.charge);
    fill_years(years, {.on_death = value, .premium = point.premium, .reserve = value});
    years.front().premium = point.first_premium;
    years.back() = {.on_death = value, .on_survival = value};
    double guaranteed = adds_bonus_on_death ? point.guaranteed_cash_value : value.a;
    for (int t = 0; t <= point.remaining && point.sum_assured > 0; ++t) {
      if (t > 0) guaranteed *= 1 + point.guarantee;
      if (point.sum_assured > guaranteed && adds_bonus_on_death)
        years[t].on_death.c = point.sum_assured - guaranteed;
      if (point.sum_assured > guaranteed && !adds_bonus_on_death) years[t].least_on_death = point.sum_assured;
      if (t > 0) guaranteed += value.b;
    }
    years.back().on_survival = years.back().on_death;
  }

  void restate(ModelPoint& point, const Basis& basis, int years) const {
    for (int t = 0; t < years && adds_bonus_on_death; ++t)
      point.guaranteed_cash_value =
          point.guaranteed_cash_value * (1 + point.guarantee) + cash_value(point, basis.charge).b;
  }
};

}  // namespace backbook::company

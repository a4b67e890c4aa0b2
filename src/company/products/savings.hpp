// A savings policy with a guaranteed rate and participation (Kubitza, Berdin and Gründl 2019, equation 1).
#pragma once

#include "company/products/account.hpp"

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

/// What a policy's cash value would be at the first year-end from its maturity on.
inline Linear<double> price_of_annuity(const ModelPoint& point, const Basis& basis) {
  PolicyYear due;
  Account account(point, basis);
  for (int t = 1; t <= point.remaining; ++t) account.pass(t, due);
  return account.value();
}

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

  void project(const ModelPoint& point, const Basis& basis, PolicyYears years) const {
    Account account(point, basis);
    years[0] = account.at_entry();
    Guaranteed guaranteed = guaranteed_part(point, basis);
    add_cover(point, guaranteed.of(account.value(), guaranteed.year.closing), years[0]);
    for (int t = 1; t <= point.remaining; ++t) {
      PolicyYear& due = years[t];
      account.pass(t, due);
      if (point.sum_assured == 0) continue;
      guaranteed.pass(t);
      const double on_death = guaranteed.of(due.on_death, guaranteed.year.of_deaths);
      add_cover(point, guaranteed.of(account.value(), guaranteed.year.closing), due);
      if (point.sum_assured > on_death && adds_bonus_on_death) due.on_death.c += point.sum_assured - on_death;
      if (point.sum_assured > on_death && !adds_bonus_on_death) due.least_on_death = point.sum_assured;
    }
    if (!adds_bonus_on_death) return;
    PolicyYear& last = years.back();
    last.top_up = std::max(point.sum_assured - guaranteed.at_maturity(last, point.last_part), 0.0);
    last.on_survival.c += last.top_up;
  }

  void restate(ModelPoint& point, const Basis& basis, int years) const {
    if (!adds_bonus_on_death) return;
    PolicyYear due;
    Account account(point, basis);
    const Guaranteed guaranteed = guaranteed_after(years, point, basis, account, due);
    point.guaranteed_cash_value = guaranteed.of(account.value(), guaranteed.year.closing);
  }

  /// An endowment whose premiums stop early has a sum assured that is smaller by as much as its guaranteed
  /// value at maturity is.
  void make_paid_up(ModelPoint& point, const Basis& basis, const Basis& as_agreed) const {
    if (!adds_bonus_on_death) return AnyProduct::make_paid_up(point, basis, as_agreed);
    const auto at_maturity = [&](const Basis& on) {
      PolicyYear last;
      Account account(point, on);
      return guaranteed_after(point.remaining, point, on, account, last).at_maturity(last, point.last_part);
    };
    point.sum_assured *= ratio(at_maturity(basis), at_maturity(as_agreed), 1);
  }

 private:
  /// What the cash value would come to without any bonus.
  struct Guaranteed {
    const Basis& basis;
    double rate, opening_bonus;
    YearOfGrowth<double> year;

    void pass(int t) { year = {year.closing, rate, t <= basis.premium_years, basis.timing}; }
    [[nodiscard]] double of(const Linear<double>& value, const Growth<double>& growth) const {
      return value.at(growth) - opening_bonus * growth.of_value;
    }
    [[nodiscard]] double at_maturity(const PolicyYear& last, double part_of_year) const {
      return of(last.on_survival, year.early.earning(part_of_year * rate));
    }
  };

  [[nodiscard]] Guaranteed guaranteed_part(const ModelPoint& point, const Basis& basis) const {
    return {basis, point.guarantee, adds_bonus_on_death ? point.cash_value - point.guaranteed_cash_value : 0};
  }
  Guaranteed guaranteed_after(int years, const ModelPoint& point, const Basis& basis, Account& account,
                              PolicyYear& due) const {
    Guaranteed guaranteed = guaranteed_part(point, basis);
    for (int t = 1; t <= years; ++t) {
      account.pass(t, due);
      guaranteed.pass(t);
    }
    return guaranteed;
  }
  void add_cover(const ModelPoint& point, double guaranteed, PolicyYear& due) const {
    if (point.sum_assured <= guaranteed) return;
    if (adds_bonus_on_death) due.cover.c += point.sum_assured - guaranteed;
    if (!adds_bonus_on_death) due.least_on_death = point.sum_assured;
  }
};

}  // namespace backbook::company

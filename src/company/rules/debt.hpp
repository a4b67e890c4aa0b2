// Subordinated debt: a liability on both balance sheets, which own funds count back in.
#pragma once

#include <fmt/format.h>

#include <utility>

#include "company/assets/bond_pricer.hpp"
#include "company/rules/rule.hpp"
#include "numerics/roots.hpp"

namespace backbook::company {

struct Debt : Rule {
  struct Issue {
    double amount = 0, coupon = 0;
    int maturity = 0, tier = 0;
    std::optional<double> spread;
    bool refinance = false;
    double arrears = 0;

    /// At that year-end; 0 once it is repaid. A new issue has the term that this one has left in year 0.
    [[nodiscard]] int years_left(int year) const {
      return refinance ? maturity - year % maturity : std::max(maturity - year, 0);
    }
  };

  static constexpr std::string_view section = "";
  static constexpr Posting coupons{"debt_service", Posting::outgo, postings::operating},
      deferred_coupons{"deferred_coupons", Posting::outgo, Posting::profit | Posting::liabilities},
      repayments{"debt_service", Posting::outgo, Posting::free_cash_flow | Posting::liabilities};

  std::vector<Issue> issues;

  static std::optional<Debt> read(Section& root) {
    Debt rule;
    root.list({"debt", "The company's own subordinated debt."}, [&](Section& keys) {
      rule.issues.push_back(
          {keys.number({"amount", "The debt's face value, at which it is booked."}, Range::amount(0, 1e15)),
           keys.number({"coupon", "The debt's yearly rate of interest."}, Range::rate(-0.05, 0.5)),
           keys.integer({"maturity", "The years until the debt is repaid."},
                        Range::whole_years(1, most_years)),
           keys.integer({"tier", "The tier of own funds in which the debt counts."}, Range::count(1, 3)),
           keys.optional_number(
               {"spread", "The debt's spread at issue. If absent, the one that prices it at par today."},
               Range::rate(-0.25, 0.5)),
           keys.flag({"refinance",
                      "Whether the debt is issued anew at maturity, at par and at its spread at issue.",
                      "false"}),
           keys.optional_number({"arrears", "Coupons that have been deferred, and are still owed."},
                                Range::amount())
               .value_or(0)});
    });
    return rule.issues.empty() ? std::nullopt : std::optional(rule);
  }

  [[nodiscard]] int longest_maturity() const {
    return std::max_element(issues.begin(), issues.end(),
                            [](const Issue& a, const Issue& b) { return a.maturity < b.maturity; })
        ->maturity;
  }

  void prepare(const YieldCurve<double>& curve, Configuration& configuration) {
    for (std::size_t i = 0; i < issues.size(); ++i) {
      Issue& issue = issues[i];
      const auto above_par = [&](double spread) {
        return pricer_of(curve, spread, issue.maturity).price(0, issue.coupon) - 1;
      };
      if (!issue.spread) issue.spread = find_root(above_par, -0.25, 1);
      if (!issue.spread)
        throw configuration.error(fmt::format("debt.{}.coupon", i + 1),
                                  "no spread prices this at par; give its `spread`");
    }
  }

  template <class Number>
  struct State {
    struct OfIssue {
      Number coupon, arrears;
      Number suspended = 0.0;  ///< Face that has fallen due, and could not be repaid.
      Number coupon_paid = 0.0, arrears_paid = 0.0, face_repaid = 0.0;  ///< In the year.
    };

    std::vector<OfIssue> issues;
  };

  void metrics(auto add) const {
    constexpr Exists projection = Exists::projection;
    add({{"debt_service", Unit::amount, "With `debt`: the year's coupons and repayments."},
         1,
         Shown::with_rule,
         projection},
        [](auto&, auto& company) { return company.ledger[coupons] + company.ledger[repayments]; });
    add({{"debt_book", Unit::amount, "With `debt`: the face outstanding, with any coupons in arrears."},
         0,
         Shown::with_rule,
         projection},
        [](auto&, auto& company) { return company.debt; });
    add({{"debt_market", Unit::amount,
          "With `debt`: the debt's value at today's rates and its spread at issue."},
         0,
         Shown::with_rule,
         projection},
        [](auto&, auto& company) { return company.market_value_of_debt(); });
  }

  void open(auto& own, auto& company) const {
    for (const Issue& issue : issues) {
      own.issues.push_back({issue.coupon, issue.arrears});
      company.debt += issue.amount + issue.arrears;
    }
  }

  void look_ahead(auto& own, auto& company, const auto& curve) const {
    if (company.year == 0) revalue(own, company, curve);
  }

  /// It pays all that is due. The studies' shortcut then withholds by last year-end's figures, before its
  /// dividend.
  template <class Number>
  void finance(State<Number>& own, auto& company, const auto& curve) const {
    Number paid = 0.0, repaid = 0.0;
    company.debt = 0.0;
    for (std::size_t i = 0; i < issues.size(); ++i) {
      const Issue& issue = issues[i];
      auto& state = own.issues[i];
      const int was_left = issue.years_left(company.year - 1);
      paid += state.coupon_paid = (state.suspended + (was_left > 0 ? issue.amount : 0)) * state.coupon;
      state.arrears_paid = std::exchange(state.arrears, 0.0);
      state.face_repaid =
          std::exchange(state.suspended, 0.0) + (was_left == 1 && !issue.refinance ? issue.amount : 0);
      repaid += state.arrears_paid + state.face_repaid;
      if (was_left == 1 && issue.refinance)
        state.coupon = pricer_of(curve, *issue.spread, issue.maturity).par_coupon();
      if (issue.years_left(company.year) > 0) company.debt += issue.amount;
    }
    company.ledger.post(coupons, paid);
    company.ledger.post(deferred_coupons, 0.0);
    company.ledger.post(repayments, repaid);
    revalue(own, company, curve);
    if (company.plan->settings.nested) return;
    for (const Payments which : {Payments::repayments, Payments::coupons}) withhold(own, company, which);
  }

  /// No debt is repaid while the SCR is not covered. Tier 1 then cancels its coupon and tier 2 defers its
  /// own, as tier 3 does while the MCR is not covered (Art. 71(1), 73(1) and 77(1)).
  template <class Number>
  void withhold(State<Number>& own, auto& company, Payments which) const {
    const auto& valuation = company.last_valuation;
    const Number below_scr = select(valuation.is_below(1), 1.0, 0.0),
                 below_mcr = select(valuation.is_below_mcr(), 1.0, 0.0);
    for (std::size_t i = 0; i < issues.size(); ++i) {
      auto& state = own.issues[i];
      const int tier = issues[i].tier;
      Number owed = 0.0;
      if (which == Payments::repayments) {
        owed = state.suspended = below_scr * state.face_repaid;
        company.ledger.post(repayments, -owed);
      } else {
        const Number& in_breach = tier == 3 ? below_mcr : below_scr;
        const Number deferred = tier == 1 ? Number(0.0) : in_breach * state.coupon_paid;
        owed = state.arrears = in_breach * state.arrears_paid + deferred;
        company.ledger.post(coupons, -in_breach * state.coupon_paid);
        company.ledger.post(deferred_coupons, deferred);
        company.ledger.post(repayments, -in_breach * state.arrears_paid);
      }
      company.debt += owed;
      company.debt_market[tier - 1] += owed;
    }
  }

  /// Suspended face is owed as arrears are.
  void restate(const auto& own, const auto& company, auto set) const {
    for (std::size_t i = 0; i < issues.size(); ++i) {
      const int left = issues[i].years_left(company.year);
      const std::string key = fmt::format("debt.{}.", i + 1);
      set(key + "amount", {left > 0 ? issues[i].amount : 0.0});
      set(key + "coupon", {own.issues[i].coupon});
      set(key + "maturity", {static_cast<double>(std::max(left, 1))});
      set(key + "arrears", {own.issues[i].arrears + own.issues[i].suspended});
      set(key + "spread", {*issues[i].spread});
    }
  }

 private:
  template <class Number>
  static BondPricer<Number, 1> pricer_of(const YieldCurve<Number>& curve, double spread, int maturity) {
    const Number* prices = curve.price.data();
    BondPricer<Number, 1> pricer(&prices, Number(spread));
    pricer.move_to(maturity);
    return pricer;
  }

  void revalue(const auto& own, auto& company, const auto& curve) const {
    company.debt_market.fill(0.0);
    for (std::size_t i = 0; i < issues.size(); ++i) {
      const Issue& issue = issues[i];
      if (const int left = issue.years_left(company.year); left > 0)
        company.debt_market[issue.tier - 1] +=
            own.issues[i].arrears +
            issue.amount * pricer_of(curve, *issue.spread, left).price(0, own.issues[i].coupon);
    }
  }
};

}  // namespace backbook::company

// Participation is held back in good years, to lift crediting when rates rise.
#pragma once

#include "company/rules/rule.hpp"

namespace backbook::company {

struct ProfitSharingReserve : Rule {
  static constexpr std::string_view section = "crediting";
  static constexpr bool ties_policies_together = true;

  double target_rate = 0, share = 0, opening = 0;
  int years = 0;
  double surplus_funds = 0;
  std::vector<double> opening_by_year;

  static std::optional<ProfitSharingReserve> read(Section& crediting) {
    std::optional<ProfitSharingReserve> rule;
    crediting.optional_section(
        {"profit_sharing_reserve", "Hold participation back, to lift crediting when rates rise."},
        [&](Section& keys) {
          rule = {
              {},
              keys.number({"target_rate", "Participation above this rate is partly held back."},
                          Range::rate(0, 0.2)),
              keys.number(
                  {"share", "The share of participation above the target rate that goes into the reserve."},
                  Range::share()),
              keys.number({"opening", "The reserve in year 0, as a share of cash values.", "0%"},
                          Range::share()),
              keys.integer(
                  {"years", "Money in the reserve is paid out after this many years at the latest.", "8"},
                  Range::whole_years(1, most_years)),
              keys.number(
                  {"surplus_funds", "The share of the reserve that national law counts as own funds.", "0%"},
                  Range::share())};
          rule->read_opening_by_year(keys);
        });
    return rule;
  }

  void read_opening_by_year(Section& keys) {
    opening_by_year = keys.optional_numbers({"opening_by_year",
                                             "The shares of the opening reserve that fall due in each coming "
                                             "year. If absent, they are equal."},
                                            Range::share())
                          .value_or(std::vector<double>{});
    std::vector<double*> shares;
    for (double& part : opening_by_year) shares.push_back(&part);
    if (shares.empty() || !keys.sound()) return;
    if (static_cast<int>(shares.size()) != years) {
      keys.problem("opening_by_year", "needs one share for each of `years`; add or remove some");
    } else if (const auto wrong = scale_to_whole(shares)) {
      keys.problem("opening_by_year", *wrong);
    }
  }

  template <class Number>
  struct State {
    Number reserve = 0.0, withheld = 0.0, released = 0.0;
    std::vector<Number> vintages;  ///< The reserve by year of entry, oldest first.
  };

  void metrics(auto add) const {
    add({{"profit_sharing_reserve", Unit::amount,
          "With `profit_sharing_reserve`: the reserve at the year-end."},
         0},
        [](auto& own, auto&) { return own.reserve; });
    add({{"surplus_funds", Unit::amount,
          "With `surplus_funds`: the part of the profit-sharing reserve that may count as own funds, at its "
          "nominal amount."},
         0,
         Shown::with_rule,
         Exists::projection,
         Defined::always,
         surplus_funds > 0},
        [](auto&, auto& company) { return company.surplus_funds; });
    add({{"participation_withheld", Unit::amount,
          "With `profit_sharing_reserve`: the amount paid into the reserve."},
         1},
        [](auto& own, auto&) { return own.withheld; });
    add({{"participation_released", Unit::amount,
          "With `profit_sharing_reserve`: the amount credited out of the reserve."},
         1},
        [](auto& own, auto&) { return own.released; });
  }

  void open(auto& own, auto& company) const {
    own.reserve = opening * company.book.totals.cash_values;
    own.vintages.assign(years, own.reserve / static_cast<double>(years));
    for (std::size_t i = 0; i < opening_by_year.size(); ++i)
      own.vintages[i] = opening_by_year[i] * own.reserve;
  }

  void restate(const auto& own, const auto& company, auto set) const {
    auto shares = own.vintages;
    for (auto& part : shares) part = ratio(part, own.reserve, 1.0 / years);
    set("crediting.profit_sharing_reserve.opening",
        {ratio(own.reserve, company.book.totals.cash_values, 0.0)});
    set("crediting.profit_sharing_reserve.opening_by_year", shares);
  }

  /// A share of participation above the target rate goes into the reserve. The reserve then closes what it
  /// can of the gaps to the benchmark, oldest money first. Money that has fallen due and finds no gap is
  /// credited to all alike.
  template <class Number>
  void credit(State<Number>& own, auto& company) const {
    auto& book = company.book;
    book.declare_rates();
    const auto gap = [&book](const auto& cohort) {
      return max(book.segments[cohort.segment].benchmark - cohort.credited, 0.0);
    };
    Number withheld = 0.0, wanted = 0.0, stayed = 0.0;
    const auto takes_part = [&](const auto& cohort) {
      return company.plan->segments[cohort.segment].is_with_profits();
    };
    for (auto& cohort : book.cohorts) {
      if (!takes_part(cohort)) continue;
      const Number rate = book.segments[cohort.segment].participation, in_full = cohort.credited;
      cohort.credited = max(cohort.guarantee, rate - share * max(rate - target_rate, 0.0));
      withheld += cohort.cash_values * (in_full - cohort.credited);
      wanted += cohort.cash_values * gap(cohort);
      stayed += cohort.cash_values;
    }
    const Number available = own.reserve + withheld,
                 due = company.is_in_its_last_year() ? available : own.vintages.front();
    const Number released = select(stayed > 0.0, clamp(wanted, due, available), 0.0);
    const Number share_closed = min(ratio(released, wanted, 0.0), 1.0),
                 bonus = ratio(max(released - wanted, 0.0), stayed, 0.0);
    for (auto& cohort : book.cohorts) {
      if (takes_part(cohort)) cohort.credited += share_closed * gap(cohort) + bonus;
    }

    // What falls due with no policy left to credit reverts to the insurer.
    Number to_take = max(released, due);
    own.reserve = 0.0;
    own.vintages.push_back(withheld);
    for (Number& vintage : own.vintages) {
      const Number taken = min(vintage, to_take);
      to_take -= taken;
      own.reserve += vintage -= taken;
    }
    own.vintages.erase(own.vintages.begin());
    own.withheld = withheld;
    own.released = released;
  }

  void reserve(auto& own, auto& company) const {
    company.reserves.add("profit_sharing_reserve", own.reserve, true);
    company.surplus_funds = surplus_funds * own.reserve;
  }
};

}  // namespace backbook::company

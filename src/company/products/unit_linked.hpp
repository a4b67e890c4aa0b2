// A policy whose cash value is held in a fund, with guarantees on death and at maturity.
#pragma once

#include "company/products/account.hpp"

namespace backbook::company {

struct UnitLinked : AnyProduct {
  static constexpr std::string_view name = "unit_linked",
                                    help = "A cash value that follows a fund, less a fee.";
  static constexpr Traits traits{.earns = Earns::fund};

  struct Holding {
    std::size_t index;  ///< Its place among the market's.
    double weight;
  };

  std::vector<Holding> holdings;
  double cash_weight = 0, fee = 0;

  void read(Section& keys, const MarketSettings& market) {
    Section::NamedNumbers fund = keys.named_numbers(
        {"fund", "The weights of indices and of `cash`, which are restored every year."}, Range::share());
    fee = keys.number({"fee", "The share of the fund that the insurer takes each year.", "0%"},
                      Range::rate(0, 0.2));
    if (!keys.sound()) return;
    if (fund.empty())
      return keys.problem("fund",
                          "is missing; give weights that sum to 100%, such as {equities: 60%, cash: 40%}");
    std::vector<double*> weights;
    for (auto& entry : fund) weights.push_back(&entry.second);
    if (const auto wrong = scale_to_whole(weights)) keys.problem("fund", *wrong);
    std::vector<std::string> known = names_of(market.indices);
    known.emplace_back("cash");
    for (const auto& [holding, weight] : fund) {
      if (holding == "cash") {
        cash_weight = weight;
      } else if (const std::optional<std::size_t> index = place_of(market.indices, holding)) {
        holdings.push_back({*index, weight});
      } else {
        keys.problem("fund." + holding, not_under_market("indices", holding, known));
      }
    }
  }

  /// The year's fee on these opening units, given their return after it.
  template <class Number>
  [[nodiscard]] Number fee_on(const Number& units, const Number& net_return) const {
    return units * (1.0 + net_return) * (fee / (1 - fee));
  }

  [[nodiscard]] static bool reads_guarantee() { return false; }

  [[nodiscard]] static bool promises_nothing(const ModelPoint& point) {
    return point.sum_assured + point.maturity_guarantee == 0;
  }

  static void read_row(PolicyRow& row, ModelPoint& point) {
    row.read_account(point, false);
    row.read_remaining_term(point, true);
    row.read_sum_assured(point);
    point.maturity_guarantee = row.given("maturity_guarantee", PolicyRow::amounts).value_or(0);
  }

  static void project(const ModelPoint& point, const Basis& basis, PolicyYears years) {
    Account units(point, basis);
    years[0] = units.at_entry();
    for (int t = 1; t <= point.remaining; ++t) units.pass(t, years[t]);
    for (PolicyYear& due : years) due.least_on_death = point.sum_assured;
    years.back().least_on_survival = point.maturity_guarantee;
  }
};

}  // namespace backbook::company

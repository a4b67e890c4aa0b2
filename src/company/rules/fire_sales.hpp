// What it costs the sector to raise cash together (Kubitza, Berdin and Gründl 2019, equations 12 to 14).
// It is always measured.
#pragma once

#include "company/rules/rule.hpp"

namespace backbook::company {

struct FireSales : Rule {
  static constexpr std::string_view section = "";
  static constexpr Posting loss{"fire_sale_loss", Posting::outgo, Posting::cash | Posting::profit};
  static constexpr std::array own_postings{&loss};

  double sector_reserves = 0, price_impact_per_billion = 0;
  std::optional<double> sector_equity;
  bool feedback = false;

  static std::optional<FireSales> read(Section& root) {
    FireSales rule;
    root.section({"fire_sales", "The cost to the sector of raising cash together."}, [&](Section& keys) {
      rule = {
          {},
          keys.number({"sector_reserves", "The liabilities of all insurers that sell alike.", "0"},
                      Range::amount()),
          keys.number({"price_impact_per_billion", "The fall in prices for each billion sold.", "0.01%"},
                      Range::share()),
          keys.optional_number(
              {"sector_equity", "The sector's opening equity. If absent, the insurer's, scaled up."},
              Range::amount().without_low()),
          keys.flag({"feedback", "The insurer bears its share of the cost in its own accounts.", "false"})};
      if (rule.feedback && rule.sector_reserves == 0 && keys.sound())
        keys.problem("feedback", "has no effect without a sector; give sector_reserves");
    });
    return rule;
  }

  template <class Number>
  struct State {
    Number liquidity_need = 0.0, margin_calls = 0.0, cost = 0.0, price_impact = 0.0;
  };

  void metrics(auto add) const {
    using enum Unit;
    constexpr Exists projection = Exists::projection;
    add({{"liquidity_need", rate, "Negative free cash flows so far, over year 0's market assets."},
         1,
         Shown::always,
         projection},
        [](auto& own, auto&) { return own.liquidity_need; });
    add({{"liquidity_need_with_margin", rate,
          "With swaps: liquidity_need, and the margin calls so far over year 0's market assets."},
         1,
         Shown::swaps,
         projection},
        [](auto& own, auto&) { return own.liquidity_need + own.margin_calls; });
    add({{"fire_sale_cost", amount, "The sector's loss from fire sales so far, discounted to year 0."},
         1,
         Shown::always,
         projection},
        [](auto& own, auto&) { return own.cost; });
    add({{"fire_sale_loss", amount, "With `feedback`: the insurer's share of the year's fire-sale cost."},
         1,
         Shown::with_rule,
         projection,
         Defined::always,
         feedback},
        [](auto&, auto& company) { return company.ledger[loss]; });
    add({{"price_impact", rate, "Further: the fall in prices that the sector's sales cause in the year."},
         1,
         Shown::further,
         projection},
        [](auto& own, auto&) { return own.price_impact; });
    add({{"fire_sale_cost_to_equity", rate, "Further: fire_sale_cost over the sector's opening equity."},
         1,
         Shown::further,
         projection,
         Defined::sometimes},
        [](auto& own, auto& company) {
          return ratio(own.cost, of(company).opening_equity(company.plan->before_stress));
        });
    add({{"fire_sale_cost_at_once", amount,
          "Further: the cost had the whole need so far been sold at once, undiscounted."},
         1,
         Shown::further,
         projection},
        [](auto& own, auto& company) {
          return of(company)
              .sale(own.liquidity_need * company.plan->before_stress.assets_market,
                    company.plan->before_stress)
              .cost;
        });
  }

  void name_real_world_keys(auto name) const {
    if (feedback) name("fire_sales.feedback", "in which trades are at market prices");
  }

  template <class Number>
  void meet_shortfall(State<Number>& own, auto& company) const {
    const auto& opening = company.plan->before_stress;
    const Number shortfall = max(-company.ledger.free_cash_flow, 0.0);
    const Sale<Number> forced = sale(shortfall, opening);
    own.liquidity_need += shortfall / opening.assets_market;
    if (!company.plan->swaps.empty())
      own.margin_calls += company.portfolio.margin_calls / opening.assets_market;
    own.cost += forced.cost / power(Number(1 + company.plan->market.opening[company.year]), company.year);
    own.price_impact = forced.price_impact;
    if (feedback) company.ledger.post(loss, forced.cost * (opening.liabilities_market / sector_reserves));
  }

  template <class Number>
  struct Sale {
    Number cost, price_impact;
  };

  /// The sector's, if every insurer has this shortfall in proportion. To raise N the sector must sell S,
  /// where S (1 - impact S) = N. No sale raises more than 1 / (4 impact).
  template <class Number>
  [[nodiscard]] Sale<Number> sale(const Number& shortfall, const auto& opening) const {
    const double impact = price_impact_per_billion / 1e9;
    if (impact == 0) return {0.0, 0.0};
    const Number share_of_most =
        min(4 * impact * sector_reserves / opening.liabilities_market * shortfall, 1.0);
    const Number fall = 0.5 * share_of_most / (1.0 + sqrt(1.0 - share_of_most));  // impact S
    return {fall * fall / impact, fall};
  }

  [[nodiscard]] double opening_equity(const auto& opening) const {
    return sector_equity.value_or(opening.own_funds * sector_reserves / opening.liabilities_market);
  }

  static const FireSales& of(const auto& company) {
    return *company.plan->settings.rules.template get<FireSales>();
  }
};

}  // namespace backbook::company

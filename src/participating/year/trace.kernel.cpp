// One path's accounts in full. It only looks on while the year step runs. docs/audit.md explains the files.
#include <map>

#include "participating/metrics.hpp"
#include "participating/year/further_metrics.hpp"
#include "participating/year/kernels.hpp"

namespace backbook::participating {
inline namespace BACKBOOK_ISA {
namespace {

class Tracer {
 public:
  Tracer(const Plan& plan, std::size_t place_in_lane) : plan_(plan), place_(place_in_lane) {}

  void observe(const Insurer& before, const Insurer& after, const MarketYear& market) {
    year_ = after.year;
    add_accounts(after.accounts);
    add_cohorts(before, after);
    add_classes(before.portfolio, after.portfolio, market);
    add_holdings(before.portfolio, after, market);
    if (after.year > 0) add_roll_forward(before.accounts, after.accounts);
    add_curves(after, market);
    if (plan_.market.risk_neutral) accounts_.rows.push_back({"deflator", year_, of(market.deflator)});
  }

  std::vector<Sheet> sheets() { return {accounts_, roll_forward_, cohorts_, classes_, holdings_, curves_}; }

 private:
  [[nodiscard]] double of(const Lane& value) const { return value[place_]; }
  /// A flow, which year 0 does not have.
  [[nodiscard]] double flow(const Lane& value) const { return year_ > 0 ? of(value) : not_applicable; }
  /// A figure of the market balance sheet, which a valuation's paths do not have.
  [[nodiscard]] double projected(const Lane& value) const {
    return plan_.market.risk_neutral ? not_applicable : of(value);
  }

  void add_accounts(const Accounts<Lane>& accounts) {
    for (const auto& declared : insurer_metrics<Lane>()) {
      const bool shown = declared.shown == Shown::further || is_shown(plan_, declared.shown);
      if (!shown || year_ < declared.first_year ||
          (plan_.market.risk_neutral && declared.exists == Exists::projection))
        continue;
      accounts_.rows.push_back({std::string(declared.metric.name), year_, of(accounts.*declared.field)});
    }
  }

  /// The lines of each statement sum to its closing line, but for `unexplained`, which is rounding.
  void add_statement(const char* statement, const Lane& opening,
                     const std::vector<std::pair<const char*, Lane>>& lines, const Lane& closing) {
    double explained = of(opening);
    roll_forward_.rows.push_back({year_, statement, "opening", explained});
    for (const auto& [item, amount] : lines) {
      explained += of(amount);
      roll_forward_.rows.push_back({year_, statement, item, of(amount)});
    }
    roll_forward_.rows.push_back({year_, statement, "unexplained", of(closing) - explained});
    roll_forward_.rows.push_back({year_, statement, "closing", of(closing)});
  }

  void add_roll_forward(const Accounts<Lane>& last, const Accounts<Lane>& a) {
    std::vector<std::pair<const char*, Lane>> cash{
        {"premiums", a.premiums},
        {"investment_income", a.investment_income},
        {"maturities", -a.maturities},
        {"surrenders", -a.surrenders},
        {"death_benefits", -a.death_benefits},
        {"expenses", -a.expenses},
        {"reinsurance", a.reinsurance_recoveries - a.reinsurance_premiums},
        {"fire_sale_loss", -a.fire_sale_loss},
        {"loan_interest", -a.loan_interest},
        {"dividends", -a.dividends},
        {"impairments", -a.impairments},
        {"write_ups", a.write_ups},
        {"realised_gains", a.realised_gains}};
    add_statement("assets_book", last.assets_book, cash, a.assets_book);
    cash.emplace_back("change_in_unrealised_gains",
                      price_changes_ + a.impairments - a.write_ups - a.realised_gains);
    add_statement("assets_market", last.assets_market, cash, a.assets_market);
    const Lane reserve_change = a.profit_sharing_reserve - last.profit_sharing_reserve;
    std::vector<std::pair<const char*, Lane>> reserves{
        {"cash_values_surrendered", -lapsed_values_},
        {"interest_credited", interest_credited_},
        {"cash_values_of_deaths", -died_values_},
        {"maturities", -a.maturities},
        {"premiums_saved", (1 - plan_.settings.policies.charge) * a.premiums}};
    Lane change_in_cash_values = 0.0;
    for (const auto& line : reserves) change_in_cash_values += line.second;
    reserves.insert(reserves.end(),
                    {{"change_in_profit_sharing_reserve", reserve_change},
                     {"change_in_interest_reserve", a.interest_reserve - last.interest_reserve},
                     {"change_in_expected_penalties", last.expected_penalties - a.expected_penalties}});
    add_statement("liabilities_book", last.liabilities_book, reserves, a.liabilities_book);
    add_statement(
        "equity_book", last.assets_book - last.liabilities_book,
        {{"book_profit", a.book_profit}, {"dividends", -a.dividends}, {"realised_gains", a.realised_gains}},
        a.assets_book - a.liabilities_book);
    if (plan_.market.risk_neutral) return;
    add_statement("liabilities_market", last.liabilities_market,
                  {{"change_in_cash_values", change_in_cash_values},
                   {"change_in_excess_over_cash_values", change_in_excess_},
                   {"change_in_risk_margin", a.risk_margin - last.risk_margin},
                   {"change_in_profit_sharing_reserve", reserve_change}},
                  a.liabilities_market);
  }

  void add_cohorts(const Insurer& before, const Insurer& after) {
    std::map<std::size_t, std::pair<const Cohort*, const Cohort*>> present;
    for (const Cohort& cohort : before.book.cohorts) present[cohort.id].first = year_ > 0 ? &cohort : nullptr;
    for (const Cohort& cohort : after.book.cohorts) present[cohort.id].second = &cohort;
    lapsed_values_ = interest_credited_ = died_values_ = change_in_excess_ = 0.0;
    for (const auto& [id, states] : present) {
      const auto [opening, closing] = states;
      const CohortAccounts<Lane>& own = after.book.by_cohort[id];
      const auto during = [&, known = opening != nullptr](const Lane& value) {
        return known ? of(value) : not_applicable;
      };
      const Cohort& any = closing != nullptr ? *closing : *opening;
      const int years_on = closing != nullptr ? 0 : 1;
      cohorts_.rows.push_back({year_,
                               plan_.cohort_name(id),
                               plan_.segments[any.terms->segment].name,
                               static_cast<double>(any.age + years_on),
                               static_cast<double>(any.remaining - years_on),
                               of(any.guarantee),
                               during(own.opening_policies),
                               during(opening != nullptr ? opening->value : 0.0),
                               during(own.lapse_rate),
                               during(own.payout),
                               during(own.surrenders),
                               of(closing != nullptr ? closing->credited : own.crediting_rate),
                               during(own.deaths),
                               during(own.death_benefits),
                               during(own.expenses),
                               during(own.maturities),
                               flow(own.premiums),
                               of(own.policies),
                               closing != nullptr ? of(closing->value) : not_applicable,
                               closing != nullptr ? of(closing->lapse) : not_applicable,
                               projected(own.best_estimate),
                               any.terms->premium});
      for (const Lane& shocked :
           {own.if_rates_up, own.if_rates_down, own.if_more_lapses, own.if_fewer_lapses}) {
        cohorts_.rows.back().emplace_back(projected(closing != nullptr ? shocked : 0.0));
      }
      change_in_excess_ += own.best_estimate - own.cash_values;
      if (opening == nullptr) continue;
      change_in_excess_ -= before.book.by_cohort[id].best_estimate - before.book.by_cohort[id].cash_values;
      lapsed_values_ += own.lapsed * opening->value;
      interest_credited_ += own.stayed_cash_values * own.crediting_rate;
      died_values_ += own.deaths * opening->value * (1.0 + own.crediting_rate);
    }
  }

  void add_class(const std::string& name, double weight, double spread, double index_return,
                 const ClassAccounts& before, const ClassAccounts& after) {
    classes_.rows.push_back({year_, name, weight, spread, index_return, flow(before.market),
                             flow(before.book), flow(after.income), flow(after.redemptions),
                             flow(after.impairments), flow(after.write_ups), flow(after.traded),
                             flow(after.realised_gains), of(after.market), of(after.book)});
  }

  void add_classes(const Portfolio& before, const Portfolio& after, const MarketYear& market) {
    for (std::size_t i = 0; i < after.bonds.size(); ++i) {
      const BondClassSettings& bonds = *after.bonds[i].settings;
      add_class(bonds.full_name(), bonds.weight, bonds.spread ? of(market.spreads[*bonds.spread]) : 0,
                not_applicable, before.bonds[i], after.bonds[i]);
    }
    for (std::size_t i = 0; i < after.pools.size(); ++i) {
      const PoolSettings& pool = *after.pools[i].settings;
      add_class(pool.name, pool.weight, not_applicable, flow(market.returns[pool.index]), before.pools[i],
                after.pools[i]);
    }
  }

  [[nodiscard]] std::string lot_name(const Lot& lot) const {
    if (lot.label < 0) return "bought in year " + std::to_string(-lot.label);
    const OpeningLot& origin = plan_.holdings.lots[lot.label];
    return origin.line > 0 ? "line " + std::to_string(origin.line)
                           : "matures in year " + std::to_string(origin.maturity);
  }

  [[nodiscard]] Lane surviving_share(const BondClass& of_class, const Lot& lot,
                                     const MarketYear& market) const {
    if (!plan_.market.risk_neutral) return 1.0;
    return 1.0 / (1.0 + lot.own_spread +
                  (of_class.settings->spread ? market.spreads[*of_class.settings->spread] : Lane(0.0)));
  }

  void add_holdings(const Portfolio& before, const Insurer& insurer, const MarketYear& market) {
    const Portfolio& after = insurer.portfolio;
    price_changes_ = 0.0;
    for (const Pool& pool : before.pools) {
      const Lane gain = pool.market * market.returns[pool.settings->index];
      price_changes_ += gain - plan_.settings.assets.payout_share * max(gain, 0.0);
    }
    for (std::size_t i = 0; i < after.bonds.size(); ++i) {
      std::map<std::pair<bool, int>, std::pair<const Lot*, const Lot*>> present;
      const auto order = [](const Lot& lot) { return std::pair(lot.label < 0, std::abs(lot.label)); };
      for (const Lot& lot : before.bonds[i].lots()) present[order(lot)].first = &lot;
      for (const Lot& lot : after.bonds[i].lots()) present[order(lot)].second = &lot;
      for (const auto& entry : present) {
        const auto [opening, closing] = entry.second;
        const Lot& lot = closing != nullptr ? *closing : *opening;
        const Lot start = opening != nullptr ? *opening : Lot{0.0, 0.0, undefined};
        const Lot end = closing != nullptr ? *closing : Lot{0.0, start.coupon, 1.0};
        const auto [unit, duration] = closing != nullptr ? after.examine(after.bonds[i], lot, insurer.year,
                                                                         market, insurer.bond_curves())
                                                         : std::pair{BondExposure{1.0, 1.0, 1.0}, Lane(0.0)};
        Lane& last_price = last_prices_[{i, lot.label}];
        if (opening != nullptr && year_ > 0)
          price_changes_ +=
              start.face * (surviving_share(after.bonds[i], lot, market) * unit.value - last_price);
        last_price = unit.value;
        holdings_.rows.push_back({year_, after.bonds[i].settings->full_name(), lot_name(lot),
                                  lot.maturity_year - year_, of(end.coupon), lot.own_spread, flow(start.face),
                                  flow(start.book), of(unit.value), of(end.book), of(end.face),
                                  of(end.face * unit.value), of(end.face * end.book), of(end.face * lot.cost),
                                  projected(unit.value_if_up), projected(unit.value_if_down),
                                  projected(duration), projected(end.face * unit.spread_charge)});
      }
    }
    for (const Pool& pool : after.pools) {
      std::vector<Cell>& row =
          holdings_.rows.emplace_back(std::vector<Cell>{year_, pool.settings->name, "pool"});
      row.resize(std::find(holdings_.columns.begin(), holdings_.columns.end(), "market_value") -
                     holdings_.columns.begin(),
                 not_applicable);
      row.insert(row.end(), {of(pool.market), of(pool.book), of(pool.cost)});
      row.resize(holdings_.columns.size(), not_applicable);
    }
  }

  void add_curves(const Insurer& insurer, const MarketYear& market) {
    const Insurer::Curves &curves = insurer.curves(), &bonds = insurer.bond_curves();
    const std::vector<Lane>& growth = insurer.book.segments[0].growth;
    const bool forecasts = plan_.settings.valuation.forecast != Forecast::guarantee;
    for (int m = 1; m <= plan_.curve_length; ++m) {
      const auto for_bonds = [&](const YieldCurve<Lane>& curve) {
        return m <= plan_.longest_bond ? projected(curve.spot[m]) : not_applicable;
      };
      curves_.rows.push_back(
          {year_, static_cast<double>(m), of(market.spot[m]), for_bonds(bonds.up), for_bonds(bonds.down),
           of(curves.base.spot[m]), projected(curves.up.spot[m]), projected(curves.down.spot[m]),
           forecasts && m <= plan_.longest_policy ? projected(growth[m] - 1.0) : not_applicable});
    }
  }

  const Plan& plan_;
  std::size_t place_;
  double year_ = 0;
  Lane lapsed_values_ = 0.0, interest_credited_ = 0.0, died_values_ = 0.0, change_in_excess_ = 0.0;
  Lane price_changes_ = 0.0;  ///< Of the opening holdings, each priced on its own.
  std::map<std::pair<std::size_t, int>, Lane> last_prices_;
  Sheet accounts_{"accounts.csv", {"metric", "year", "value"}};
  Sheet roll_forward_{"roll_forward.csv", {"year", "statement", "item", "amount"}};
  Sheet cohorts_{"policies.csv",
                 {"year",
                  "cohort",
                  "segment",
                  "age",
                  "remaining_term",
                  "guarantee",
                  "opening_policies",
                  "opening_cash_value",
                  "lapse_rate",
                  "payout",
                  "surrenders",
                  "crediting_rate",
                  "deaths",
                  "death_benefits",
                  "expenses",
                  "maturities",
                  "premiums",
                  "policies",
                  "cash_value",
                  "last_lapse_rate",
                  "best_estimate",
                  "premium_per_policy",
                  "best_estimate_rates_up",
                  "best_estimate_rates_down",
                  "best_estimate_lapses_up",
                  "best_estimate_lapses_down"}};
  Sheet classes_{"asset_classes.csv",
                 {"year", "class", "target_weight", "spread", "return", "opening_market_value",
                  "opening_book_value", "income", "redemptions", "impairments", "write_ups", "bought",
                  "realised_gains", "market_value", "book_value"}};
  Sheet holdings_{"holdings.csv",
                  {"year", "class", "lot", "years_left", "coupon", "own_spread", "opening_face",
                   "opening_book_per_face", "price", "book_per_face", "face", "market_value", "book_value",
                   "cost", "price_rates_up", "price_rates_down", "duration", "spread_charge"}};
  Sheet curves_{"curves.csv",
                {"year", "maturity", "spot_rate", "spot_up", "spot_down", "valuation_rate", "valuation_up",
                 "valuation_down", "participation_forecast"}};
};

}  // namespace
}  // namespace BACKBOOK_ISA

template <>
std::vector<Sheet> trace_path<this_isa>(const Plan& plan, const Sampling& sampling, std::uint64_t path) {
  MarketPaths paths(plan.market, sampling);
  LapseRandomness lapses(plan, sampling);
  paths.start(path - path % Lane::width);
  lapses.start(path - path % Lane::width);
  Insurer insurer(plan);
  FurtherMetrics further(plan);
  Tracer tracer(plan, path % Lane::width);
  const auto observe = [&](const Insurer& before, const MarketYear& market) {
    if (!plan.market.risk_neutral) further.measure(insurer, market);
    tracer.observe(before, insurer, market);
  };
  const Stress unstressed;
  const MarketYear opening = opening_year(plan.market);
  insurer.open(opening, unstressed, true);
  observe(insurer, opening);
  while (insurer.year < plan.years) {
    const Insurer before = insurer;
    const MarketYear& market = paths.advance();
    insurer.advance(market, lapses.advance());
    observe(before, market);
  }
  return tracer.sheets();
}

}  // namespace backbook::participating

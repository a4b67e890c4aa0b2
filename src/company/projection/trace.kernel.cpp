#include "company/projection/trace.hpp"

#include <map>

#include "company/policies/point_projector.hpp"
#include "company/projection/further_metrics.hpp"
#include "company/projection/recording.hpp"
#include "company/projection/roll_forward.hpp"

namespace backbook::company::inline BACKBOOK_ISA {
namespace {

/// The opening lots come first, and then those bought, by year and maturity.
using LotOrder = std::tuple<bool, int, int>;
LotOrder order_of(const Lot& lot) { return {lot.label < 0, std::abs(lot.label), lot.maturity_year}; }

class Tracer {
 public:
  /// `real` is the world again if it is the real one, and else null.
  Tracer(const Plan& plan, World& world, std::size_t place, const RealWorld* real)
      : plan_(plan),
        world_(world),
        real_(real),
        study_(real != nullptr ? real->study() : nullptr),
        place_(place),
        watcher_(plan, true),
        further_(plan),
        shocked_(plan) {
    if (plan.has_product<Annuity>()) append(cohorts_.columns, {"annuity_payments", "annuitised"});
    if (study_ == nullptr) return;
    const StudyPath::TraceColumns more = study_->trace_columns();
    append(cohorts_.columns, more.of_points);
    append(holdings_.columns, more.of_lots);
    append(curves_.columns, more.of_curves);
  }

  std::vector<Sheet> follow(Company& company, int years) {
    observe(company, company);
    while (company.year < years) {
      const Company before = company;
      advance(company, world_);
      observe(before, company);
    }
    return {accounts_, roll_forward_, cohorts_, classes_, holdings_, curves_};
  }

 private:
  static void append(std::vector<std::string>& columns, const std::vector<std::string>& more) {
    columns.insert(columns.end(), more.begin(), more.end());
  }

  void observe(const Company& before, const Company& after) {
    year_ = after.year;
    flows_ = {};
    watcher_.watch(after);
    add_accounts(after);
    add_points(after);
    add_classes(before.portfolio, after.portfolio);
    add_holdings(before.portfolio, after);
    add_swaps(after);
    add_curves();
    if (after.year > 0) roll_forward(before, after, flows_, place_, roll_forward_);
  }

  [[nodiscard]] double of(const Lane& value) const { return value[place_]; }
  /// A flow, which year 0 does not have.
  [[nodiscard]] double flow(const Lane& value) const { return year_ > 0 ? of(value) : not_applicable; }

  void add_accounts(const Company& company) {
    if (real_ != nullptr) {
      followed_.follow(company, real_->valuer().position);
      further_.measure(company, *real_, watcher_, followed_);
    }
    for (const std::size_t i : listing_order(metrics_)) {
      const DeclaredMetric& declared = metrics_[i];
      const bool shown =
          declared.is_on && (declared.shown >= Shown::further || is_shown(plan_, declared.shown));
      if (!shown || year_ < declared.first_year || !exists_in(plan_, declared.exists)) continue;
      accounts_.rows.push_back(
          {std::string(declared.metric.name), year_, of(formulas_[i](company, followed_))});
    }
    if (real_ == nullptr) accounts_.rows.push_back({"deflator", year_, of(world_.now.market->deflator)});
    if (study_ == nullptr) return;
    study_->measure(company, *real_, &watcher_);
    study_->trace_accounts(place_, accounts_);
  }

  void add_points(const Company& company) {
    Lane excess = 0.0;
    for (std::size_t id = 0; id < plan_.points.size(); ++id) {
      const int elapsed = company.year - plan_.points[id].entry_year;
      if (elapsed >= 0 && elapsed <= plan_.points[id].remaining) excess += add_point(id, elapsed);
    }
    if (!best_estimate_of(0)) return;
    flows_.at_market = {excess - std::exchange(last_excess_, excess),
                        std::exchange(last_position_, real_->valuer().position), real_->valuer().position};
  }

  [[nodiscard]] std::optional<Lane> best_estimate_of(std::size_t point) const {
    return study_ != nullptr ? study_->best_estimate_of(point) : std::nullopt;
  }

  /// Returns its best estimate less its cash values.
  Lane add_point(std::size_t id, int elapsed) {
    ModelPoint point = plan_.points[id];
    const Cohort &closing = *watcher_.closing(point.group), *opening = watcher_.opening(point.group);
    const CohortAccounts<Lane> own = watcher_.of_point(id);
    const bool stays = elapsed < point.remaining;
    if (closing.group->differs_by_path) point.guarantee = of(closing.guarantee);
    const PolicyYears promised = projector_.promised_to(point);
    const Lane opening_value =
        opening != nullptr ? promised[elapsed - 1].reserve.at(opening->growth) : Lane(0.0);
    const YearTerms<Lane>& terms = watcher_.terms();
    const double span = stays ? 1 : point.last_part;
    Lane deaths = 0.0, maturing = 0.0;
    if (opening != nullptr) {
      const Course<Lane> course(terms, opening->in_force, closing.lapsing, 0.0, 0.0);
      const double alive = point.policies * plan_.decrements.survival(point, elapsed - 1),
                   rate = plan_.decrements.best_estimate(point).in(elapsed - 1, span).rate;
      deaths = course.in_force.monthly * (alive * rate);
      if (!stays)
        maturing =
            alive * (1 - rate) * ((1 - span) * course.in_force.at_start + span * course.in_force.at_end);
    }
    const auto during = [&](const Lane& figure) { return opening != nullptr ? of(figure) : not_applicable; };
    const auto after = [&](const Lane& figure) { return stays ? of(figure) : not_applicable; };
    cohorts_.rows.push_back({year_,
                             plan_.point_name(id),
                             plan_.segments[point.segment].name,
                             point.time_in_force() + elapsed,
                             std::max(point.term() - elapsed, 0.0),
                             of(closing.guarantee),
                             during(own.opening_policies),
                             during(opening_value),
                             during(own.lapse_rate),
                             during(own.payout),
                             during(own.surrenders),
                             of(own.crediting_rate),
                             during(deaths),
                             during(own.death_benefits),
                             during(own.expenses),
                             during(own.maturities),
                             flow(own.premiums),
                             of(own.policies),
                             after(promised[elapsed].reserve.at(closing.growth)),
                             after(closing.lapse),
                             point.premium});
    if (plan_.has_product<Annuity>())
      cohorts_.rows.back().insert(cohorts_.rows.back().end(),
                                  {during(own.annuity_payments), flow(own.annuitised)});
    if (study_ != nullptr) study_->trace_point(id, place_, cohorts_.rows.back());

    const Segment& segment = plan_.segments[point.segment];
    if (!segment.traits.pays_surrenders) {
      flows_.change_in_other_reserves += own.cash_values - own.opening_cash_values;
      return 0.0;
    }
    if (opening != nullptr) {
      const YearOfGrowth<Lane> growth(opening->growth, closing.credited,
                                      elapsed + point.entry_year <= closing.last_premium_year, terms.timing);
      const PolicyYear& due = promised[elapsed];
      flows_.surrendered += own.lapsed_cash_values;
      flows_.credited += own.stayed_cash_values * growth.rate;
      flows_.of_deaths += deaths * due.account->at(growth.of_deaths);
      flows_.matured +=
          maturing * due.on_survival.plus(-due.top_up).at(growth.early.earning(span * growth.rate));
    }
    flows_.saved += (1 - segment.charge) * own.premiums;
    flows_.change_in_cash_values += own.cash_values - own.opening_cash_values;
    return best_estimate_of(id).value_or(0.0) - own.cash_values;
  }

  void add_class(const std::string& name, double spread, double index_return, const ClassAccounts& before,
                 const ClassAccounts& after) {
    classes_.rows.push_back({year_, name, after.weight, spread, index_return, flow(before.market),
                             flow(before.book), flow(after.income), flow(after.redemptions),
                             flow(after.impairments), flow(after.write_ups), flow(after.traded),
                             flow(after.realised_gains), of(after.market), of(after.book)});
  }

  void add_classes(const Portfolio& before, const Portfolio& after) {
    const MarketYear& market = *world_.now.market;
    for (std::size_t i = 0; i < after.bonds.size(); ++i)
      add_class(after.bonds[i].settings->full_name(), of(after.bonds[i].class_spread(market)), not_applicable,
                before.bonds[i], after.bonds[i]);
    for (std::size_t i = 0; i < after.pools.size(); ++i) {
      const std::size_t index = after.pools[i].settings->index;
      const Lane at_home = index_return(index, after.pools[i].foreign, market);
      add_class(after.pools[i].settings->name, not_applicable, flow(at_home), before.pools[i],
                after.pools[i]);
      flows_.price_changes +=
          before.pools[i].market * (at_home - plan_.settings.assets.income_of(index, at_home));
    }
  }

  [[nodiscard]] std::string lot_name(const Lot& lot) const {
    if (lot.label < 0) return "bought in year " + std::to_string(-lot.label);
    const OpeningLot& origin = plan_.holdings.lots[lot.label];
    return origin.line > 0 ? "line " + std::to_string(origin.line)
                           : "matures in year " + std::to_string(origin.maturity);
  }

  /// It may have been bought or redeemed in the year.
  void add_lot(const BondClass& of_class, const Lot* opening, const Lot* closing, int year) {
    const Lot& lot = closing != nullptr ? *closing : *opening;
    const Lot start = opening != nullptr ? *opening : Lot{0.0, 0.0, undefined};
    const Lot end = closing != nullptr ? *closing : Lot{0.0, start.coupon, 1.0};
    const Lane price = closing != nullptr ? of_class.price(lot, year, world_.now) : Lane(1.0);
    holdings_.rows.push_back({year_, of_class.settings->full_name(), lot_name(lot), lot.maturity_year - year_,
                              of(end.coupon), of(of_class.own_spread(lot)), flow(start.face),
                              flow(start.book), of(price), of(end.book), of(end.face), of(end.face * price),
                              of(end.face * end.book), of(end.face * lot.cost)});
    if (study_ != nullptr) study_->trace_lot(of_class, closing, place_, holdings_.rows.back());

    const BondClassSettings& terms = *of_class.settings;
    const MarketYear& market = *world_.now.market;
    const Lane& last_spread = last_spreads_.try_emplace(&terms, 0.0).first->second;
    Lane face = world_.conventions.bonds_default
                    ? 1.0 / (1.0 + of_class.class_spread(market) + of_class.own_spread(lot))
                    : 1.0 - terms.default_share * last_spread / (1.0 + last_spread);
    if (terms.foreign) face *= of_class.translation_of(lot, year, world_.now);
    const Lane repaid = share_repaid(terms.repayment, lot.coupon, lot.maturity_year - year + 1);
    Lane& last_price = last_prices_.try_emplace({&terms, order_of(lot)}, 0.0).first->second;
    flows_.price_changes += start.face * (face * (repaid + (1.0 - repaid) * price) - last_price);
    last_price = price;
  }

  /// A row of holdings.csv that has only its values.
  std::vector<Cell>& add_holding(const std::string& of_class, const std::string& name, double market,
                                 double book, double cost) {
    std::vector<Cell>& row = holdings_.rows.emplace_back(std::vector<Cell>{year_, of_class, name});
    row.resize(std::find(holdings_.columns.begin(), holdings_.columns.end(), "market_value") -
                   holdings_.columns.begin(),
               not_applicable);
    row.insert(row.end(), {market, book, cost});
    row.resize(holdings_.columns.size(), not_applicable);
    return row;
  }

  void add_swaps(const Company& company) {
    const bool are_closed_out = real_ == nullptr && company.is_in_its_last_year();
    Lane all = 0.0;
    for (const Swap& swap : plan_.settings.assets.swaps) {
      if (swap.maturity < company.year) continue;
      const Lane value =
          are_closed_out ? Lane(0.0) : SwapLegs({&swap, 1}).value(company.year, *world_.now.curve);
      std::vector<Cell>& row = add_holding(
          "swaps", (swap.notional > 0 ? "receiver of " : "payer of ") + grouped(std::abs(swap.notional)),
          of(value), 0, 0);
      row[3] = swap.maturity - year_;
      row[4] = swap.fixed_rate;
      all += value;
    }
    const Lane margins = company.portfolio.value_of_swap_margins(company.year, *world_.now.curve);
    if (!are_closed_out && of(margins) != 0) {
      add_holding("swaps", "offset of the volatility adjustment", of(margins), 0, 0);
      all += margins;
    }
    flows_.price_changes += all - std::exchange(last_swaps_, all);
  }

  void add_holdings(const Portfolio& before, const Company& company) {
    const Portfolio& after = company.portfolio;
    for (std::size_t i = 0; i < after.bonds.size(); ++i) {
      std::map<LotOrder, std::pair<const Lot*, const Lot*>> present;
      for (const Lot& lot : before.bonds[i].lots()) present[order_of(lot)].first = &lot;
      for (const Lot& lot : after.bonds[i].lots()) present[order_of(lot)].second = &lot;
      for (const auto& entry : present)
        add_lot(after.bonds[i], entry.second.first, entry.second.second, company.year);
      last_spreads_[after.bonds[i].settings] = after.bonds[i].class_spread(*world_.now.market);
    }
    for (const Pool& pool : after.pools)
      add_holding(pool.settings->name, "pool", of(pool.market), of(pool.book), of(pool.cost));
  }

  void add_curves() {
    if (real_ != nullptr) shocked_.update(*world_.now.market, real_->curves());
    for (int m = 1; m <= plan_.curve_length; ++m) {
      const auto shocked = [&](const YieldCurve<Lane>& curve, int longest) {
        return real_ != nullptr && m <= longest ? of(curve.spot[m]) : not_applicable;
      };
      curves_.rows.push_back({year_, static_cast<double>(m), of(world_.now.market->spot[m]),
                              shocked(shocked_.of_bonds().up, plan_.longest_bond),
                              shocked(shocked_.of_bonds().down, plan_.longest_bond),
                              of(world_.now.curve->spot[m]), shocked(shocked_.of_valuation().up, m),
                              shocked(shocked_.of_valuation().down, m)});
      if (study_ != nullptr) study_->trace_curve(m, place_, curves_.rows.back());
    }
  }

  const Plan& plan_;
  World& world_;
  const RealWorld* real_;
  StudyPath* study_;
  std::size_t place_;
  double year_ = 0;
  CohortWatcher watcher_;
  FurtherMetrics further_;
  ShockedYearEnd shocked_;
  Followed followed_;
  std::vector<DeclaredMetric> metrics_ = company_metrics(plan_.settings.rules);
  std::vector<MetricFormula> formulas_ = metric_formulas(plan_.settings.rules);
  PointProjector projector_ = PointProjector::of_run(plan_);
  TracedFlows flows_;
  Position<Lane> last_position_;
  Lane last_excess_ = 0.0, last_swaps_ = 0.0;
  std::map<const BondClassSettings*, Lane> last_spreads_;
  std::map<std::pair<const BondClassSettings*, LotOrder>, Lane> last_prices_;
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
                  "premium_per_policy"}};
  Sheet classes_{"asset_classes.csv",
                 {"year", "class", "target_weight", "spread", "return", "opening_market_value",
                  "opening_book_value", "income", "redemptions", "impairments", "write_ups", "bought",
                  "realised_gains", "market_value", "book_value"}};
  Sheet holdings_{
      "holdings.csv",
      {"year", "class", "lot", "years_left", "coupon", "own_spread", "opening_face", "opening_book_per_face",
       "price", "book_per_face", "face", "market_value", "book_value", "cost"}};
  Sheet curves_{"curves.csv",
                {"year", "maturity", "spot_rate", "spot_up", "spot_down", "valuation_rate", "valuation_up",
                 "valuation_down"}};
};

}  // namespace

std::vector<Sheet> trace_projection(RealWorld& world, std::uint64_t path) {
  const std::size_t place = path % Lane::width;
  Company company = world.opening();
  world.start(paths_from(path - place), company);
  return Tracer(*company.plan, world, place, &world).follow(company, company.plan->years);
}

std::vector<Sheet> trace_valuation(Company& company, World& world, int years, std::size_t place) {
  return Tracer(*company.plan, world, place, nullptr).follow(company, years);
}

}  // namespace backbook::company::inline BACKBOOK_ISA

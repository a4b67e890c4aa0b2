#include "company/valuation/revaluation.hpp"

#include <fmt/format.h>

#include "company/shocks/shocks.hpp"
#include "solvency/interest_stress.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

namespace {

/// A year-end on one curve, with the spreads that it has.
class OnCurve {
 public:
  OnCurve(const YieldCurve<Lane>& curve, const MarketYear& market)
      : curve_(curve), market_{curve.spot, market.spreads} {}
  operator YearEnd() const { return {&market_, &curve_, curve_.price.data()}; }

 private:
  const YieldCurve<Lane>& curve_;
  MarketYear market_;
};

/// The adjustment discounts liabilities alone, so the assets keep their values, and earn it from then on.
void take_adjustment(Company& company, const YearEnd& basic, const YearEnd& adjusted) {
  company.portfolio.keep_values(company.year, basic, adjusted);
  company.move_to(adjusted);
}

/// Every run starts from a copy, so the lots that the shock does not spare are set aside.
void make_light(Company& company, const MarketYear& market, const Shock& shock = {}) {
  for (BondClass& of_class : company.portfolio.bonds) {
    if (!shock.spares(of_class)) of_class.set_lots_aside(company.year, market);
  }
}

void run_bonds_off(Company& company, const FittedPath& path, int years,
                   Revaluation::Workspace::RunOffs& found, BondClass::Room& room, const Shock& shock = {}) {
  std::vector<YearEnd> later(years);
  for (int u = 1; u <= years; ++u) later[u - 1] = path.at(u);
  std::vector<BondClass>& classes = company.portfolio.bonds;
  found.resize(classes.size());
  for (std::size_t i = 0; i < classes.size(); ++i) {
    if (!shock.spares(classes[i])) classes[i].run_off_ahead(company.year, later, found[i], room);
  }
}

/// The classes that the shock spares become those of the unstressed company.
void take_spared_bonds(const Shock& shock, const Company& unstressed, Company& company) {
  for (std::size_t i = 0; i < company.portfolio.bonds.size(); ++i) {
    if (shock.spares(company.portfolio.bonds[i])) company.portfolio.bonds[i] = unstressed.portfolio.bonds[i];
  }
}

}  // namespace

class Revaluation::Collector final : public ShockList {
 public:
  using Curves = solvency::ValuationCurves<Lane>;

  /// `adjusted` is null if there is no volatility adjustment.
  Collector(Revaluation& revaluation, const Company& on_basic_curve, const YearEnd& at, const Curves& basic,
            const Curves* adjusted)
      : ShockList(on_basic_curve, at), revaluation_(revaluation), basic_(basic), adjusted_(adjusted) {}

  /// A shock that touches the lots is slow, and the same on every path, so it is applied here once.
  void add(Shock shock) override {
    if (!shock.spares_bonds) {
      Company shocked = company_under(shock);
      make_light(shocked, *now.market, shock);
      take_spared_bonds(shock, *revaluation_.start_, shocked);
      shock.apply = [shocked = std::move(shocked)](Company& valued, const YearEnd&) { valued = shocked; };
    }
    revaluation_.shocks.push_back(std::move(shock));
  }
  void add_for_losers(solvency::ModuleId risk, const PolicyShock& shock) override {
    const std::string_view name = company.plan->shock_read(solvency::module_tree().modules[risk].name);
    revaluation_.life_shocks.push_back({risk, shock, place_of({shock.life, name})});
    if (shock.leaves_at_once && settings().paid_up)
      revaluation_.life_shocks.back().paid_up_case = place_of({{.paid_up = true}});
  }

 private:
  std::size_t place_of(const LifeCase& life_case) {
    std::vector<LifeCase>& cases = revaluation_.life_cases;
    const std::size_t place = std::find(cases.begin(), cases.end(), life_case) - cases.begin();
    if (place == cases.size()) cases.push_back(life_case);
    return place;
  }

  /// Bonds lose what they would on the basic curve.
  [[nodiscard]] Company company_under(const Shock& shock) const {
    const auto on = [&](const Curves& curves) {
      return OnCurve(shock.curve == Curve::base ? curves.base
                     : shock.curve == Curve::up ? curves.shocked.up
                                                : curves.shocked.down,
                     *now.market);
    };
    const bool on_basic_curve = adjusted_ == nullptr || shock.reprices_bonds;
    Company shocked = on_basic_curve ? company : revaluation_.opening;
    shock.apply(shocked, on(on_basic_curve ? basic_ : *adjusted_));
    if (on_basic_curve && adjusted_ != nullptr) take_adjustment(shocked, on(basic_), on(*adjusted_));
    return shocked;
  }

  Revaluation& revaluation_;
  const Curves& basic_;
  const Curves* adjusted_;
};

Revaluation::Revaluation(const Company& company, const MarketYear& market, const SpotRates<double>& drawn_on,
                         const RestartedBook& book, Shocks wanted,
                         const std::optional<Lane>& volatility_adjustment, Workspace& workspace)
    : opening(company), life_cases(1), spreads_(market.spreads) {
  const Plan& plan = *company.plan;
  const solvency::Rules& rules = plan.rules_in(company.year);
  const Extrapolation& extrapolation = plan.extrapolation_in(opening.year);
  const solvency::ValuationCurves<Lane> basic(rules, extrapolation, market.spot, plan.valuation_length());
  std::optional<solvency::ValuationCurves<Lane>> adjusted;
  if (volatility_adjustment)
    adjusted = basic.adjusted(rules, extrapolation, market.spot, *volatility_adjustment);
  const solvency::ValuationCurves<Lane>& curves = adjusted ? *adjusted : basic;

  const OnCurve on_basic(basic.base, market);
  take_valuation_curve(market, on_basic);
  if (wanted == Shocks::all) known = known_figures(opening, on_basic, basic.shocked);
  known.volatility_adjustment = volatility_adjustment.value_or(0.0);
  close_to_the_real_world(book);
  const std::optional<Company> unadjusted = adjusted ? std::optional(opening) : std::nullopt;
  if (adjusted) take_adjustment(opening, on_basic, OnCurve(curves.base, market));

  const auto refits_from = [&](const SpotRates<double>& from) {
    return std::array{Refit(plan, curves.base.spot, from, years),
                      Refit(plan, curves.shocked.up.spot, from, years),
                      Refit(plan, curves.shocked.down.spot, from, years)};
  };
  refits_ = refits_from({});
  if (!drawn_on.empty()) refits_of_drawn_ = refits_from(drawn_on);
  run_off_weights_.resize(years + 1);
  solvency::fill_run_off_weights(rules.risk_margin, basic.base.price, run_off_weights_);

  make_light(start_.emplace(opening), market);
  run_certain(workspace);
  if (wanted == Shocks::none) return;

  Collector collector(*this, unadjusted ? *unadjusted : opening, on_basic, basic,
                      adjusted ? &*adjusted : nullptr);
  if (wanted == Shocks::all) add_market_shocks(collector);
  company::add_life_shocks(collector);
}

CertainScenario Revaluation::certain_scenario(Workspace& workspace) const {
  fit(workspace.zeros, Curve::base, workspace.path);
  return {*start_, workspace.path, participation_, workspace.company, workspace.pools};
}

void Revaluation::add_life_shocks(const PolicyClasses& classes, bool alike, Scope scope,
                                  Workspace& workspace) {
  assert(classes.cases == life_cases);
  std::vector<LifeShock> wanted = life_shocks;
  if (scope == Scope::main_shocks)
    std::erase_if(wanted, [](const LifeShock& life) { return !is_main(component::net_loss(life.risk)); });
  const CertainScenario certain = certain_scenario(workspace);
  ShocksOnLosers found = alike ? find_losers(certain, classes, wanted, workspace.for_one_node)
                               : find_losers(certain, classes, wanted, workspace.for_nodes);
  known.capital_at_risk = found.capital_at_risk;
  for (Shock& shock : found.shocks) shocks.push_back(std::move(shock));
}

void Revaluation::close_to_the_real_world(const RestartedBook& book) {
  const Plan& plan = *opening.plan;
  opening.close_to_new_business();
  opening.book.track_guarantees();
  opening.book.keep_within_boundaries(opening.year, book);
  opening.book.lapse_events = opening.year == 0 ? lapse::Events::foreseen : lapse::Events::none;
  opening.book.keeps_matured = false;
  opening.book.matured.clear();
  opening.portfolio.sells_long_term_equities_last = false;
  opening.debt = 0.0;  // It is the shareholders' affair, and counts as equity.
  waiting_cash = max(-opening.loan, 0.0);
  opening.loan += waiting_cash;
  opening.sum_assets();
  if (opening.book.cohorts.empty()) opening.costs = {};
  opening.costs.policies_at_valuation = opening.book.totals.policies;
  // With no policy left, one year hands the assets to the shareholders. A grouped book may end before the
  // years that a valuation reports.
  opening.last_year =
      std::max(*opening.last_year, plan.settings.valuation_mode ? plan.years : opening.year + 1);
  years = *opening.last_year - opening.year;
  equity_ = {opening.book_equity() + opening.gains_held_back() - opening.reserved_equity,
             opening.book.totals.cash_values};
}

/// Risk-neutral paths price bonds on the valuation curve. A bond that is longer than the last liquid point
/// keeps its market value by way of its own spread.
void Revaluation::take_valuation_curve(const MarketYear& market, const YearEnd& on_curve) {
  const Plan& plan = *opening.plan;
  const Extrapolation& extrapolation = plan.extrapolation_in(opening.year);
  YieldCurve<Lane> market_curve(plan.longest_bond);
  Extrapolation().apply(market.spot, market_curve);
  const YearEnd on_market{&market, &market_curve, market_curve.price.data()};
  for (BondClass& of_class : opening.portfolio.bonds) {
    for (Lot& lot : of_class.lots()) {
      if (extrapolation.rule != Extrapolation::Rule::none &&
          lot.maturity_year - opening.year > extrapolation.last_liquid_point)
        of_class.match_price(lot, of_class.price(lot, opening.year, on_market), opening.year, on_curve);
    }
  }
  opening.move_to(on_curve);
}

void Revaluation::run_certain(Workspace& workspace) {
  fit(workspace.zeros, Curve::base, workspace.path);
  workspace.company = start_;
  run_bonds_off(*workspace.company, workspace.path, years, workspace.of_unstressed, workspace.bonds);
  const Outcome unstressed =
      run(0, workspace, workspace.zeros, [&](std::size_t, const Company& later, const FittedPath&) {
        if (later.year == opening.year) return;
        participation_.emplace_back();
        for (const SegmentState& segment : later.book.segments)
          participation_.back().push_back(segment.participation);
      });
  certainty_equivalent = opening.assets_market + waiting_cash - unstressed.net_assets;
  // Surplus funds stand for discretionary payments (Directive, Art. 78(3) and 91), and cannot exceed their
  // value.
  known.surplus_funds = min(known.surplus_funds, max(unstressed.discretionary_benefits, 0.0));
}

Revaluation::Outcome Revaluation::run(std::size_t number, Workspace& workspace, const DrawnPath& drawn,
                                      const Watcher& watcher) const {
  Company& company = *workspace.company;
  const FittedPath& path = workspace.path;
  workspace.overheads_left.resize(years + 1, 1.0);
  RiskNeutralWorld world = world_on(path, drawn);
  // Those who left at once have been paid out of the assets.
  Outcome sums{.net_assets = company.assets_market + waiting_cash, .to_shareholders = waiting_cash};
  company.book.splits_payments = number == 0;
  company.book.keeps_matured = number == 0 && company.plan->has_segments;
  company.book.pool_annuities(workspace.pools, company.year, *company.last_year);
  if (watcher) watcher(number, company, path);
  for (int u = 1; u <= years; ++u) {
    company.costs.unstressed_share_left = workspace.overheads_left[u];
    advance(company, world);
    const Lane &deflator = path.market[u].deflator, net_payments = company.ledger.net_payments;
    sums.net_assets -= deflator * net_payments;
    sums.discretionary_benefits += deflator * (net_payments - company.book.totals.guaranteed_payments);
    sums.to_shareholders += deflator * company.ledger[postings::dividends];
    if (number == 0) {
      const Lane benefits = deflator * (net_payments + company.book.totals.premiums);
      sums.benefits += benefits;
      sums.weighted_benefits += run_off_weights_[u] * benefits;
      sums.unit_linked += deflator * company.book.totals.unit_linked_payments;
      sums.without_profits += deflator * company.book.totals.other_payments;
      for (std::size_t s = 0; s < company.costs.by_segment.size(); ++s) {
        const Segment& segment = company.plan->segments[s];
        if (segment.is_with_profits()) continue;
        (segment.traits.earns == Earns::fund ? sums.unit_linked : sums.without_profits) +=
            deflator * company.costs.by_segment[s];
      }
      workspace.overheads_left[u] = company.costs.share_left;
    }
    if (watcher) watcher(number, company, path);
  }
  assert(company.book.cohorts.empty());
  // A loss that is no number would pass for no loss.
  if (!all(abs(sums.net_assets) <= std::numeric_limits<double>::max())) {
    throw std::runtime_error(fmt::format(
        "the best estimate of year {} is not a finite number on a risk-neutral path{}; the inputs may be too "
        "extreme",
        opening.year,
        number > 0 ? " under the shock " + solvency::module_tree().modules[shocks[number - 1].risk].name
                   : ""));
  }
  return sums;
}

void Revaluation::run_all(const DrawnPath& drawn, Workspace& workspace, std::vector<Outcome>& outcomes,
                          const std::function<bool(const Shock&)>& wants, const Watcher& watcher) const {
  fit(drawn, Curve::base, workspace.path);
  outcomes.assign(1 + shocks.size(), {not_applicable, not_applicable});
  workspace.unstressed = start_;
  run_bonds_off(*workspace.unstressed, workspace.path, years, workspace.of_unstressed, workspace.bonds);
  workspace.company = workspace.unstressed;
  Company& company = *workspace.company;
  outcomes[0] = run(0, workspace, drawn, watcher);
  // Those that share all of the unstressed bonds go first, while these are still in the caches.
  for (std::size_t i = 0; i < shocks.size(); ++i) {
    if (!shocks[i].spares_bonds || !wants(shocks[i])) continue;
    assert(shocks[i].curve == Curve::base);
    company = *workspace.unstressed;
    shocks[i].apply(company, workspace.path.at(0));
    outcomes[1 + i] = run(1 + i, workspace, drawn, watcher);
  }
  for (const Curve curve : {Curve::base, Curve::up, Curve::down}) {
    for (std::size_t i = 0; i < shocks.size(); ++i) {
      const Shock& shock = shocks[i];
      if (shock.spares_bonds || shock.curve != curve || !wants(shock)) continue;
      if (curve != Curve::base) fit(drawn, curve, workspace.path);
      shock.apply(company, workspace.path.at(0));
      take_spared_bonds(shock, *workspace.unstressed, company);
      run_bonds_off(company, workspace.path, years, workspace.of_shock, workspace.bonds, shock);
      outcomes[1 + i] = run(1 + i, workspace, drawn, watcher);
    }
  }
}

void Revaluation::find_components(const std::vector<Outcome>& outcomes, std::span<Lane> components) const {
  const Outcome& unstressed = outcomes[0];
  std::fill(components.begin(), components.end(), Lane(0.0));
  components[component::net_assets] = unstressed.net_assets;
  components[component::discretionary_benefits] = unstressed.discretionary_benefits;
  components[component::benefits] = unstressed.benefits;
  components[component::weighted_benefits] = unstressed.weighted_benefits;
  components[component::unit_linked] = unstressed.unit_linked;
  components[component::without_profits] = unstressed.without_profits;
  for (std::size_t i = 0; i < shocks.size(); ++i) {
    const Outcome& stressed = outcomes[1 + i];
    const Lane net_loss = unstressed.net_assets - stressed.net_assets;
    components[component::net_loss(shocks[i].risk)] = shocks[i].hits * net_loss;
    components[component::gross_loss(shocks[i].risk)] =
        shocks[i].hits *
        solvency::gross_loss(net_loss, unstressed.discretionary_benefits, stressed.discretionary_benefits);
  }
}

}  // namespace backbook::company::inline BACKBOOK_ISA

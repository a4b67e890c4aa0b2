#include "company/valuation/revaluation.hpp"

#include <fmt/format.h>

#include "company/shocks/shocks.hpp"
#include "company/valuation/losers.hpp"
#include "solvency/interest_stress.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

class Revaluation::Collector final : public ShockList {
 public:
  Collector(Revaluation& revaluation, const YearEnd& at, const Losers& losers)
      : ShockList(revaluation.opening, at), shocks_(revaluation.shocks), losers_(losers) {}

  void add(Shock shock) override { shocks_.push_back(std::move(shock)); }
  void add_for_losers(solvency::ModuleId risk, const PolicyShock& shock) override {
    if (std::optional<Shock> found = losers_.shock_on_them(risk, shock)) add(std::move(*found));
  }

 private:
  std::vector<Shock>& shocks_;
  const Losers& losers_;
};

Revaluation::Revaluation(const Company& company, const MarketYear& market, const SpotRates<double>& drawn_on,
                         bool alike)
    : opening(company), spreads_(market.spreads) {
  const Plan& plan = *company.plan;
  const Settings& settings = plan.settings;
  opening.close_to_new_business();
  opening.book.track_guarantees();
  opening.book.has_lapse_events = opening.year == 0;  // Later on they are the real world's, and not foreseen.
  opening.book.keeps_matured = false;
  opening.book.matured.clear();
  opening.debt = 0;  // It is the shareholders' affair, and counts as equity.
  opening.debt_market.reset();
  if (opening.book.cohorts.empty()) opening.costs = {};
  opening.costs.policies_at_valuation = opening.book.totals.policies;
  // With no policy left, one year hands the assets to the shareholders. A grouped book may end before the
  // years that a valuation reports.
  opening.last_year = std::max(*opening.last_year, settings.valuation_mode ? plan.years : opening.year + 1);
  years = *opening.last_year - opening.year;

  YieldCurve<Lane> curve(plan.valuation_length());
  solvency::ShockedCurves<Lane> shocked(curve.longest());
  settings.valuation.extrapolation.apply(market.spot, curve);
  shocked.update(settings.solvency.rules, settings.valuation.extrapolation, market.spot, curve);
  refits_ = {Refit(plan, curve.spot, drawn_on, years), Refit(plan, shocked.up.spot, drawn_on, years),
             Refit(plan, shocked.down.spot, drawn_on, years)};
  run_off_weights_.resize(years + 1);
  solvency::fill_run_off_weights(settings.solvency.rules.risk_margin, curve.price, run_off_weights_);

  const DrawnPath zeros(plan, years);
  FittedPath certain;
  (drawn_on.empty() ? refits_[0] : Refit(plan, curve.spot, {}, years)).apply(zeros, spreads_, certain);
  take_valuation_curve(market, certain.at(0));
  equity_ = {opening.book_equity() - opening.reserved_equity, opening.book.totals.cash_values};

  Losers::Participation participation;
  Company runner = opening;
  const Outcome unstressed =
      run(0, runner, certain, zeros, [&](std::size_t, const Company& later, const FittedPath&) {
        if (later.year == opening.year) return;
        participation.emplace_back();
        for (const SegmentState& segment : later.book.segments)
          participation.back().push_back(segment.participation);
      });
  certainty_equivalent = opening.assets_market - unstressed.net_assets;

  const std::unique_ptr<Losers> losers = Losers::of(opening, certain, participation, alike);
  known = opening.known_figures(losers->capital_at_risk());
  known.debt = company.debt_market;
  std::vector<Lane> duration_weights(plan.longest_bond + 1, 0.0);
  fill_duration_weights(curve, duration_weights);
  YearEnd with_durations = certain.at(0);
  with_durations.bond_prices = {curve.price.data(), shocked.up.price.data(), shocked.down.price.data(),
                                duration_weights.data()};
  Collector collector(*this, with_durations, *losers);
  add_all_shocks(collector);
}

Revaluation revaluation_at_opening(const Plan& plan, const SpotRates<double>& drawn_on) {
  MarketYear market = opening_year(plan.market);
  market.spot.assign(plan.market.opening.begin(), plan.market.opening.begin() + plan.valuation_reach() + 1);
  YieldCurve<Lane> curve(plan.curve_length), market_curve(plan.curve_length);
  plan.settings.valuation.extrapolation.apply(market.spot, curve);
  Extrapolation().apply(market.spot, market_curve);
  return {Company(plan, {&market, &curve, {market_curve.price.data()}}), market, drawn_on, true};
}

/// Risk-neutral paths price bonds on the valuation curve. A bond that is longer than the last liquid point
/// keeps its market value by way of its own spread.
void Revaluation::take_valuation_curve(const MarketYear& market, const YearEnd& on_curve) {
  const Plan& plan = *opening.plan;
  const Extrapolation& extrapolation = plan.settings.valuation.extrapolation;
  YieldCurve<Lane> market_curve(plan.longest_bond);
  Extrapolation().apply(market.spot, market_curve);
  const YearEnd on_market{&market, &market_curve, {market_curve.price.data()}};
  for (BondClass& of_class : opening.portfolio.bonds) {
    for (Lot& lot : of_class.lots()) {
      if (extrapolation.rule != Extrapolation::Rule::none &&
          lot.maturity_year - opening.year > extrapolation.last_liquid_point)
        of_class.match_price(lot, of_class.quote(lot, opening.year, on_market).unit.value, opening.year,
                             on_curve);
    }
  }
  opening.move_to(on_curve);
}

Revaluation::Outcome Revaluation::run(std::size_t number, Company& company, const FittedPath& path,
                                      const DrawnPath& drawn, const Watcher& watcher) const {
  RiskNeutralWorld world = world_on(path, drawn);
  Outcome sums{company.assets_market};  // Those who left at once have been paid out of it.
  company.book.splits_payments = number == 0;
  company.book.keeps_matured = number == 0 && company.plan->has_segment_accounts;
  if (watcher) watcher(number, company, path);
  for (int u = 1; u <= years; ++u) {
    advance(company, world);
    const Lane &deflator = path.market[u].deflator, net_payments = company.ledger.net_payments;
    const Lane benefits = deflator * (net_payments + company.book.totals.premiums);
    sums.net_assets -= deflator * net_payments;
    sums.discretionary_benefits += deflator * (net_payments - company.book.totals.guaranteed_payments);
    sums.benefits += benefits;
    sums.weighted_benefits += run_off_weights_[u] * benefits;
    sums.to_shareholders += deflator * company.ledger[postings::dividends];
    if (number == 0) {
      sums.unit_linked += deflator * company.book.totals.unit_linked_payments;
      sums.without_profits += deflator * company.book.totals.other_payments;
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
                          const Watcher& watcher) const {
  for (const Curve curve : {Curve::base, Curve::up, Curve::down})
    fit(drawn, curve, workspace.paths[static_cast<std::size_t>(curve)]);
  outcomes.clear();
  workspace.company = opening;
  outcomes.push_back(run(0, *workspace.company, workspace.paths[0], drawn, watcher));
  for (const Shock& shock : shocks) {
    const FittedPath& path = workspace.paths[static_cast<std::size_t>(shock.curve)];
    workspace.company = opening;
    shock.apply(*workspace.company, path.at(0));
    outcomes.push_back(run(outcomes.size(), *workspace.company, path, drawn, watcher));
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

#include "company/nested/kernels.hpp"
#include "company/nested/nested_valuer.hpp"
#include "company/valuation/known_figures.hpp"

namespace backbook::company {
inline namespace BACKBOOK_ISA {
namespace {

void note_policies(const Company& company, std::size_t place, NodeSnapshot& node) {
  const Plan& plan = *company.plan;
  std::vector<PolicyYear> due;
  for (const Cohort& cohort : company.book.cohorts) {
    const int elapsed = company.year - cohort.group->entry_year;
    for (const std::size_t id : cohort.group->points) {
      ModelPoint point = plan.points[id];
      if (point.remaining <= elapsed) continue;
      point.guarantee = cohort.guarantee[place];
      project_policy(plan, point, due);
      std::visit([&](const auto& product) { product.restate(point, basis_of(plan, point), elapsed); },
                 plan.segments[point.segment].product);
      const double policies = point.policies * cohort.in_force[place],
                   alive = plan.decrements.survival(point, elapsed);
      point.policies = policies * alive;
      point.cash_value = due[elapsed].reserve.at(cohort.growth)[place];
      point.annuity = due[elapsed].annuity.at(cohort.growth)[place];
      point.age += elapsed;
      point.insured_age += elapsed;
      point.remaining -= elapsed;
      point.premium_end -= elapsed;
      point.boundary = point.boundary == never ? never : point.boundary_after(elapsed) - elapsed;
      if (point.premium_end < same_day) point.premium = 0;
      point.guaranteed_years = std::max(point.guaranteed_years - elapsed, 0);
      point.expense *=
          std::pow(1 + plan.settings.policies.expense_inflation, company.year) * company.costs.price_level;
      point.memory = {cohort.credited[place], cohort.lapse[place], cohort.law_memory[place]};
      if (point.purchase && point.annuity * point.policies == 0) continue;
      node.points.push_back(point);
      if (point.guaranteed_years == 0 || alive == 1) continue;
      // What is still due for the dead is an annuity certain.
      point.policies = policies * (1 - alive);
      point.set_term(std::min<double>(point.guaranteed_years, point.term()));
      point.cash_value = due[elapsed].reserve_after_death.at(cohort.growth)[place];
      node.points.push_back(point);
    }
  }
  for (std::size_t s = 0; s < plan.segments.size(); ++s) {
    const SegmentState& segment = company.book.segments[s];
    std::vector<double>& past = node.past_participation.emplace_back();
    for (std::size_t i = 0; i < forecast_window; ++i) past.push_back(segment.past[i][place]);
    node.state.benchmark_lags.emplace_back(plan.segments[s].name,
                                           (segment.benchmark - segment.unsmoothed_benchmark)[place]);
  }
}

void note_holdings(const Company& company, const YearEnd& now, std::size_t place, NodeSnapshot& node) {
  const Plan& plan = *company.plan;
  for (const BondClass& of_class : company.portfolio.bonds) {
    for (const Lot& lot : of_class.lots()) {
      const double face = lot.face[place];
      if (face <= 0) continue;
      const NodeSnapshot::Holding whole{
          of_class.settings->full_name(),
          face * lot.book[place],
          face * std::max(lot.cost, lot.book[place]),
          of_class.was_below(lot)[place],
          lot.own_spread < 0 ? not_applicable : face * of_class.price(lot, company.year, now)[place],
          face,
          lot.coupon[place],
          static_cast<double>(lot.maturity_year - company.year),
          lot.label < 0 ? "" : plan.holdings.lots[lot.label].issuer};
      if (!of_class.settings->is_cash() || plan.counterparties.empty()) {
        node.holdings.push_back(whole);
        continue;
      }
      for (const Counterparty& bank : plan.counterparties)
        node.holdings.push_back(whole.part(bank.share_of_cash, bank.name, bank.rating));
    }
  }
  for (std::size_t i = 0; i < company.portfolio.pools.size(); ++i) {
    const Pool& pool = company.portfolio.pools[i];
    const NodeSnapshot::Holding whole{pool.settings->name, pool.book[place],
                                      std::max(pool.cost[place], pool.book[place]), pool.was_below[place],
                                      pool.market[place]};
    if (select(pool.was_sold, 1.0, 0.0)[place] > 0) node.no_longer_long_term.push_back(pool.settings->name);
    double diversified = 1;
    for (const OpeningPool::Named& named : plan.holdings.pools[i].named) {
      const double share = named.share * pool.share_of_opening[place];
      node.holdings.push_back(whole.part(share, named.issuer, named.rating));
      diversified -= share;
    }
    node.holdings.push_back(whole.part(std::max(diversified, 0.0), "", {}));
  }
}

}  // namespace
}  // namespace BACKBOOK_ISA

template <>
NodeSnapshot snapshot_of_node<this_isa>(const NestedFit& fit, std::uint64_t path, int year) {
  const std::size_t place = path % Lane::width;
  const std::unique_ptr<RealWorld> world = nested_world(fit);
  Company company = world->opening();
  world->start(paths_from(path - place), company);
  while (company.year < year) advance(company, *world);

  const Position<Lane>& position = world->valuer().position;
  NodeSnapshot node{path, year, position.certainty_equivalent[place],
                    (position.own_funds - position.own_funds_gap)[place],
                    (position.capital.scr - position.capital.gap)[place]};
  const auto narrow = [place](const std::vector<Lane>& lanes) {
    std::vector<double> values;
    values.reserve(lanes.size());
    for (const Lane& lane : lanes) values.push_back(lane[place]);
    return values;
  };
  node.spot = narrow(world->now.market->spot);
  node.spreads = narrow(world->now.market->spreads);
  node.past_yields = narrow(company.past_yields);
  node.state = {company.loan[place], company.gains_to_share[place], company.gains_carried_forward[place],
                company.last.premiums[place], company.book.totals.general_premiums()[place]};
  node.overheads = company.costs.overheads;
  node.unit_linked_expenses = unit_linked_expenses_of(company)[place];
  node.price_level = company.costs.price_level;
  node.yearly_surprise = company.costs.yearly_surprise(company.plan->settings);
  node.inflation_surprise = company.costs.surprise;
  note_policies(company, place, node);
  note_holdings(company, world->now, place, node);
  company.apply_rules([&](const auto& rule, auto& own) {
    rule.restate(own, company, [&](std::string key, const std::vector<Lane>& values) {
      node.rule_keys.emplace_back(std::move(key), narrow(values));
    });
  });
  return node;
}

}  // namespace backbook::company

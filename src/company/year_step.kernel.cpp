// docs/methods/model.md numbers the steps as they are numbered here.
#include "company/year_step.hpp"

#include "company/assets/funds.hpp"

namespace backbook::company::inline BACKBOOK_ISA {
namespace {

/// Policyholders get their share of the year's income, over last year-end's book liabilities or assets. Units
/// get their fund's return. Kubitza, Berdin and Gründl (2019), equation 2.
void share_income(Company& company, const MarketYear& market, const Lane& short_rate) {
  const Plan& plan = *company.plan;
  const CreditingSettings& rules = plan.settings.crediting;
  Lane shared = company.ledger[postings::investment_income] - company.ledger[postings::impairments];
  if (company.costs.investment_share > 0) shared -= company.costs.on_investments;
  if (rules.include_write_ups) shared += company.ledger[postings::write_ups];
  if (rules.include_realised_gains) shared += company.gains_to_share;
  company.gains_to_share = company.gains_carried_forward = 0.0;
  Lane yield = ratio(shared, company.last.base_of_yield, 0.0);
  // Swaps do not shrink with the book, and the gains on what is sold for a large maturity come after it. So
  // the last few policies would otherwise be credited without bound.
  if (rules.yield_on_assets || !plan.swaps.empty()) yield = min(yield, 1.0);
  company.participation_rate = rules.participation * yield;
  for (std::size_t s = 0; s < plan.segments.size(); ++s) {
    const auto* fund = std::get_if<UnitLinked>(&plan.segments[s].product);
    company.book.segments[s].participation =
        fund != nullptr ? return_after_fee(*fund, plan.settings.assets, market, short_rate)
                        : plan.segments[s].participation * yield;
  }
}

void sell_policies(Company& company, const YearEnd& end, const LapseDraws& draws) {
  if (company.last_year) return;
  const Lane new_guarantee = company.new_guarantee();
  if (company.plan->has_commissions) company.ledger.post(postings::commissions, 0.0);
  for (const std::size_t group : company.plan->sales[company.year]) {
    Cohort& cohort = company.book.offer(company.plan->groups[group], new_guarantee);
    company.apply_rules(
        [&](const auto& rule, auto& own) { rule.sell(own, company, cohort, *end.curve, draws); });
    company.book.sell(cohort, company.ledger);
  }
}

/// What leaves the funds within the year, or has yet to reach them, waits in cash.
void settle_units(Company& company, const Lane& short_rate) {
  const Book::Totals& totals = company.book.totals;
  company.ledger.post(
      postings::return_on_units,
      totals.unit_growth + totals.fees + (company.last.units - totals.invested_units) * short_rate);
  company.ledger.post(postings::rise_in_units, totals.units - company.last.units);
}

void settle_accounts(Company& company, const Lane& short_rate) {
  company.sum_liabilities();
  if (company.book.has_units) settle_units(company, short_rate);
  company.ledger.post(postings::rise_in_reserves, company.provisions - company.last.provisions);
  company.ledger.post(postings::loan_interest, company.loan * short_rate);
  company.apply_rules([&](const auto& rule, auto& own) { rule.settle(own, company); });
}

void rebalance(Company& company) {
  company.loan = max(-company.cash() - company.portfolio.total(&ClassAccounts::market), 0.0);
  company.portfolio.trade(company.year);
  company.share_realised_gains();
  company.sum_assets();
}

/// The ledger against the two sides, which are summed from the holdings and the policies.
[[maybe_unused]] bool books_balance(const Company& company) {
  const Ledger<Lane>& ledger = company.ledger;
  const Lane explained = company.last.assets_book - company.last.provisions - company.last.debt +
                         ledger.profit + ledger[postings::realised_gains] - company.gains_carried_forward -
                         ledger[postings::dividends];
  const Lane size = abs(company.last.assets_book) + abs(company.assets_book) + company.last.provisions +
                    abs(ledger.cash) + abs(ledger[postings::dividends]) + 1.0;
  return !any(abs(company.book_equity() - explained) > 1e-9 * size);
}

}  // namespace

void advance(Company& company, World& world) {
  const Lane short_rate = world.now.curve->spot[1];
  const LapseDraws& draws = world.draw();
  const Lane invested = company.assets_market - company.units_and_swaps();
  open_year(company, world);
  decide_surrenders(company, world.now, draws);  // 1
  world.move();                                  // 2
  watch_market(company, world.now);
  company.portfolio.pass_year(company.year, world.now, short_rate, world.conventions.bonds_default,
                              company.ledger);
  const Settings& settings = company.plan->settings;
  if (settings.expenses.has_running_costs() ||
      (settings.solvency.treaty && company.costs.policies_at_valuation))
    RunningCosts::pay(company, invested);
  share_income(company, *world.now.market, short_rate);  // 3
  credit_policies(company);
  pay_claims(company, world.now);                                     // 4
  sell_policies(company, world.now, draws);                           // 5
  settle_accounts(company, short_rate);                               // 6
  company.ledger.post(postings::dividends, world.dividend(company));  // 7
  rebalance(company);                                                 // 8
  assert(books_balance(company));
  world.close(company);
}

void open_year(Company& company, const World& world) {
  const Book::Totals& totals = company.book.totals;
  // Summed anew, since taking the units off would leave their rounding behind. Where the assets fall short of
  // the policies' reserves, these cannot be credited more than their share of all the income.
  const Lane base_of_yield =
      company.plan->settings.crediting.yield_on_assets
          ? max(company.portfolio.total(&ClassAccounts::book) - company.loan - company.gains_carried_forward,
                totals.cash_values)
          : totals.cash_values + totals.other_reserves + company.reserves.at_book();
  company.last = {totals.policies,     totals.reserves(),  totals.units,
                  company.assets_book, company.provisions, totals.general_premiums(),
                  base_of_yield,       company.debt,       company.gains_held_back()};
  company.costs.open_year(company.plan->settings, ++company.year);
  company.book.terms = {company.plan->timing(),
                        world.conventions.payments_earn_interest ? world.now.curve->spot[1] : Lane(0.0),
                        company.costs.prices(company.plan->settings)};
  company.ledger.clear();
  company.apply_rules([&](const auto& rule, auto& own) { rule.open_year(own, company); });
}

void decide_surrenders(Company& company, const YearEnd& opening, const LapseDraws& draws) {
  company.book.apply_laws(*opening.curve, draws);
  if (company.plan->draws_surrender_counts()) company.book.draw_surrender_counts(company.year, draws);
  company.apply_rules([&](const auto& rule, auto& own) { rule.limit_surrenders(own, company); });
  company.book.count_surrenders(company.year);
}

void watch_market(Company& company, const YearEnd& end) {
  company.past_yields.push_back(company.rate_10y = end.market->spot[10]);
  company.book.watch_market(*end.market, *end.curve);
  company.apply_rules([&](const auto& rule, auto& own) { rule.watch_market(own, company, *end.market); });
}

void credit_policies(Company& company) {
  company.apply_rules([&](const auto& rule, auto& own) { rule.credit(own, company); });
  company.book.credit();
}

void pay_claims(Company& company, const YearEnd& end) {
  company.book.pay_claims_and_collect_premiums(company.year, company.rate_10y, company.ledger);
  company.apply_rules([&](const auto& rule, auto& own) { rule.look_ahead(own, company, *end.curve); });
}

}  // namespace backbook::company::inline BACKBOOK_ISA

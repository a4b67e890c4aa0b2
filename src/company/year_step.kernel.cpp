// docs/model.md numbers the steps as they are numbered here.
#include "company/year_step.hpp"

namespace backbook::company::inline BACKBOOK_ISA {
namespace {

/// Policyholders get their share of the year's income, over last year-end's book liabilities.
void share_income(Company& company) {
  const CreditingSettings& rules = company.plan->settings.crediting;
  Lane shared = company.ledger[postings::investment_income] - company.ledger[postings::impairments];
  if (rules.include_write_ups) shared += company.ledger[postings::write_ups];
  if (rules.include_realised_gains) shared += company.gains_to_share;
  company.gains_to_share = 0.0;
  const Lane yield = ratio(shared, company.last.liabilities_book, 0.0);
  company.participation_rate = rules.participation * yield;
  for (std::size_t s = 0; s < company.book.segments.size(); ++s)
    company.book.segments[s].participation = company.plan->segments[s].participation * yield;
}

void sell_policies(Company& company, const YearEnd& end, const LapseDraws& draws) {
  if (company.last_year) return;
  Cohort cohort = company.book.offer(company.year, company.new_guarantee());
  company.apply_rules(
      [&](const auto& rule, auto& own) { rule.sell(own, company, cohort, *end.curve, draws); });
  company.book.sell(cohort, company.ledger);
}

void settle_accounts(Company& company, const Lane& short_rate) {
  company.sum_liabilities();
  company.ledger.post(postings::rise_in_reserves, company.liabilities_book - company.last.liabilities_book);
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
  const Lane explained = company.last.assets_book - company.last.liabilities_book + ledger.profit +
                         ledger[postings::realised_gains] - ledger[postings::dividends];
  const Lane size = abs(company.last.assets_book) + abs(company.assets_book) + company.last.liabilities_book +
                    abs(ledger.cash) + 1.0;
  return !any(abs(company.book_equity() - explained) > 1e-9 * size);
}

}  // namespace

void advance(Company& company, World& world) {
  const Lane short_rate = world.now.curve->spot[1];
  const LapseDraws& draws = world.draw();
  open_year(company);
  decide_surrenders(company, world.now, draws);  // 1
  company.book.surrender(company.year, world.surrender_interest(), company.ledger);
  world.move();  // 2
  watch_market(company, world.now);
  company.portfolio.pass_year(company.year, world.now, world.conventions.bonds_default, company.ledger);
  share_income(company);  // 3
  credit_policies(company);
  pay_claims(company, world.now);                                     // 4
  sell_policies(company, world.now, draws);                           // 5
  settle_accounts(company, short_rate);                               // 6
  company.ledger.post(postings::dividends, world.dividend(company));  // 7
  rebalance(company);                                                 // 8
  assert(books_balance(company));
  world.close(company);
}

void open_year(Company& company) {
  const Book::Totals& totals = company.book.totals;
  company.last = {totals.policies, totals.cash_values, totals.premiums, company.assets_book,
                  company.liabilities_book};
  ++company.year;
  company.ledger.clear();
  company.apply_rules([&](const auto& rule, auto& own) { rule.open_year(own, company); });
}

void decide_surrenders(Company& company, const YearEnd& opening, const LapseDraws& draws) {
  company.book.apply_laws(*opening.curve, draws);
  company.apply_rules([&](const auto& rule, auto& own) { rule.limit_surrenders(own, company); });
}

void watch_market(Company& company, const YearEnd& end) {
  company.past_yields.push_back(company.rate_10y = end.market->spot[10]);
  company.book.watch_market(*end.market, *end.curve);
  company.apply_rules([&](const auto& rule, auto& own) { rule.watch_market(own, company); });
}

void credit_policies(Company& company) {
  company.apply_rules([&](const auto& rule, auto& own) { rule.credit(own, company); });
  company.book.credit();
}

void pay_claims(Company& company, const YearEnd& end) {
  company.book.pay_claims_and_collect_premiums(company.year, company.ledger);
  company.apply_rules([&](const auto& rule, auto& own) { rule.look_ahead(own, company, *end.curve); });
}

}  // namespace backbook::company::inline BACKBOOK_ISA

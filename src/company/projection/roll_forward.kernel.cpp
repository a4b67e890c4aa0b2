#include "company/projection/roll_forward.hpp"

#include <set>

namespace backbook::company::inline BACKBOOK_ISA {
namespace {

class Statement {
 public:
  /// Amounts with one name share a line.
  void add(std::string_view item, const Lane& amount) {
    const auto line =
        std::find_if(lines_.begin(), lines_.end(), [&](const auto& each) { return each.first == item; });
    (line != lines_.end() ? *line : lines_.emplace_back(item, 0.0)).second += amount;
  }

  /// The lines sum to the closing line, but for `unexplained`, which should be rounding.
  void write(const char* name, double year, const Lane& opening, const Lane& closing, std::size_t place,
             Sheet& sheet) const {
    double explained = opening[place];
    sheet.rows.push_back({year, name, "opening", explained});
    for (const auto& [item, amount] : lines_) {
      explained += amount[place];
      sheet.rows.push_back({year, name, item, amount[place]});
    }
    sheet.rows.push_back({year, name, "unexplained", closing[place] - explained});
    sheet.rows.push_back({year, name, "closing", closing[place]});
  }

 private:
  std::vector<std::pair<std::string, Lane>> lines_;
};

bool moves_book_assets(const Posting& posting) {
  return posting.goes_to(Posting::liabilities)
             ? posting.goes_to(Posting::cash)
             : posting.goes_to(Posting::profit) || posting.goes_to(Posting::capital);
}

/// Those that every company has, and then any other that the company has posted.
Statement postings_to_assets(const Company& company) {
  Statement statement;
  std::set<const Posting*> listed;
  const auto add = [&](const auto& kinds) {
    for (const Posting* posting : kinds) {
      if (moves_book_assets(*posting) && listed.insert(posting).second)
        statement.add(posting->item, static_cast<double>(posting->sign) * company.ledger[*posting]);
    }
  };
  add(postings::common);
  add(company.ledger.kinds());
  return statement;
}

void add_changes_in_reserves(const Company& before, const Company& after, bool at_market,
                             Statement& statement) {
  for (const auto& [company, sign] : {std::pair{&after, 1.0}, {&before, -1.0}}) {
    for (const Reserves::Line& line : company->reserves.lines) {
      if (line.at_market_too || !at_market)
        statement.add("change_in_" + std::string(line.name), sign * line.amount);
    }
  }
}

}  // namespace

void roll_forward(const Company& before, const Company& after, const TracedFlows& flows, std::size_t place,
                  Sheet& sheet) {
  const Ledger<Lane>& ledger = after.ledger;
  const auto write = [&](const Statement& statement, const char* name, const Lane& opening,
                         const Lane& closing) {
    statement.write(name, after.year, opening, closing, place, sheet);
  };
  Statement assets = postings_to_assets(after);
  write(assets, "assets_book", before.assets_book, after.assets_book);
  assets.add("change_in_unrealised_gains", flows.price_changes + ledger[postings::impairments] -
                                               ledger[postings::write_ups] -
                                               ledger[postings::realised_gains] - ledger[postings::accruals]);
  write(assets, "assets_market", before.assets_market, after.assets_market);

  Statement liabilities;
  liabilities.add("cash_values_surrendered", -flows.surrendered);
  liabilities.add("interest_credited", flows.credited);
  liabilities.add("cash_values_of_deaths", -flows.of_deaths);
  liabilities.add("maturities", -flows.matured);
  liabilities.add("premiums_saved", flows.saved);
  const Lane moved = flows.credited + flows.saved - flows.surrendered - flows.of_deaths - flows.matured;
  // Each of those goes by its mean date, which leaves terms of the second order.
  if (after.plan->timing() == Timing::through_year)
    liabilities.add("timing_within_the_year", flows.change_in_cash_values - moved);
  add_changes_in_reserves(before, after, false, liabilities);
  if (after.plan->any_segment([](const Segment& segment) { return !segment.traits.pays_surrenders; }))
    liabilities.add("change_in_other_reserves", flows.change_in_other_reserves);
  const bool carries_gains = after.plan->settings.assets.gains_in_profit;
  if (carries_gains)
    liabilities.add("change_in_gains_carried_forward",
                    after.gains_carried_forward - before.gains_carried_forward);
  const SolvencySettings& solvency = after.plan->settings.solvency;
  if (solvency.has_debt && !after.plan->settings.valuation_mode) {
    liabilities.add("debt_repaid", -ledger[Debt::repayments]);
    liabilities.add("deferred_coupons", ledger[Debt::deferred_coupons]);
  }
  write(liabilities, "liabilities_book", before.provisions + before.debt, after.provisions + after.debt);

  Statement equity;
  equity.add("book_profit", ledger.profit + ledger[postings::tax]);
  if (after.state_of<Tax>() != nullptr) equity.add("tax", -ledger[postings::tax]);
  equity.add("dividends", -ledger[postings::dividends]);
  if (!carries_gains) equity.add("realised_gains", ledger[postings::realised_gains]);
  write(equity, "equity_book", before.book_equity(), after.book_equity());
  if (!flows.at_market) return;
  const auto& [change_in_excess, opening, closing] = *flows.at_market;

  Statement at_market;
  at_market.add("change_in_cash_values", moved);
  at_market.add("change_in_excess_over_cash_values", change_in_excess);
  at_market.add("change_in_risk_margin", closing.risk_margin - opening.risk_margin);
  add_changes_in_reserves(before, after, true, at_market);
  if (any(before.surplus_funds + after.surplus_funds > 0.0))
    at_market.add("change_in_surplus_funds", opening.surplus_funds - closing.surplus_funds);
  if (solvency.transitional)
    at_market.add("change_in_transitional_deduction",
                  before.transitional_deduction() - after.transitional_deduction());
  if (solvency.tax) at_market.add("change_in_deferred_tax", closing.deferred_tax - opening.deferred_tax);
  if (solvency.has_debt) at_market.add("change_in_debt", closing.debt - opening.debt);
  write(at_market, "liabilities_market", opening.liabilities(), closing.liabilities());
}

}  // namespace backbook::company::inline BACKBOOK_ISA

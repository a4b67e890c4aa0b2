#include "company/valuation/known_figures.hpp"

#include "solvency/concentration.hpp"

namespace backbook::company::inline BACKBOOK_ISA {
namespace {

using solvency::BondKind;
using solvency::NameKind;

bool bears_default_risk(const SolvencySettings& settings, const BondClassSettings& bonds) {
  return bonds.kind == BondKind::mortgage || (bonds.is_cash() && settings.counterparty);
}

NameKind name_kind_of(const BondClassSettings& bonds) {
  if (bonds.kind == BondKind::covered && bonds.rating <= solvency::Rating::aa) return NameKind::covered_bonds;
  return bonds.kind == BondKind::non_eea_state ? NameKind::non_eea_state : NameKind::company;
}

/// What is bought after year 0 counts as diversified.
Lane concentration_of(const Company& company, const YearEnd& now) {
  const Plan& plan = *company.plan;
  std::map<std::pair<std::size_t, NameKind>, solvency::NameExposure<Lane>> by_name;
  const auto add = [&](std::size_t issuer, NameKind kind, const Lane& value, solvency::Rating rating) {
    if (rating != solvency::Rating::exempt)
      by_name.try_emplace({issuer, kind}, solvency::NameExposure<Lane>{kind})
          .first->second.add(value, rating);
  };
  Lane assets = 0.0;
  for (const BondClass& of_class : company.portfolio.bonds) {
    if (bears_default_risk(plan.settings.solvency, *of_class.settings)) continue;
    assets += of_class.market;
    for (const Lot& lot : of_class.lots()) {
      if (lot.label < 0 || !plan.issuers.of_lots[lot.label]) continue;
      add(*plan.issuers.of_lots[lot.label], name_kind_of(*of_class.settings),
          lot.face * of_class.price(lot, company.year, now), of_class.settings->rating);
    }
  }
  for (std::size_t i = 0; i < company.portfolio.pools.size(); ++i) {
    const Pool& pool = company.portfolio.pools[i];
    assets += pool.market;
    const std::vector<OpeningPool::Named>& named = plan.holdings.pools[i].named;
    for (std::size_t k = 0; k < named.size(); ++k) {
      add(plan.issuers.of_pools[i][k],
          pool.settings->kind == PoolKind::property ? NameKind::building : NameKind::company,
          named[k].share * pool.share_of_opening * pool.market, named[k].rating);
    }
  }
  std::vector<solvency::NameExposure<Lane>> names;
  names.reserve(by_name.size());
  for (const auto& entry : by_name) names.push_back(entry.second);
  return solvency::concentration_charge<Lane>(plan.rules_in(company.year).concentration, names, assets);
}

}  // namespace

Lane unit_linked_expenses_of(const Company& company) {
  const Settings& settings = company.plan->settings;
  if (!company.book.has_units) return 0.0;
  if (company.year == 0 && settings.solvency.unit_linked_expenses)
    return *settings.solvency.unit_linked_expenses;
  const auto [policies, next_year] = company.book.unit_linked_policies_and_expenses(company.year);
  const Lane own = company.year > 0 ? company.book.totals.unit_linked_expenses
                                    : next_year / (1 + settings.policies.expense_inflation);
  return own + company.costs.overheads * ratio(policies, company.book.totals.policies, 0.0);
}

KnownFigures<Lane> known_figures(const Company& company, const YearEnd& now,
                                 const solvency::ShockedCurves<Lane>& shocked) {
  const Plan& plan = *company.plan;
  const SolvencySettings& settings = plan.settings.solvency;
  KnownFigures<Lane> known{company.balance_sheet(), company.book.totals.general_premiums(),
                           company.last.premiums, unit_linked_expenses_of(company)};
  if (settings.concentration) known.concentration = concentration_of(company, now);
  Lane cash = 0.0;
  for (const BondClass& of_class : company.portfolio.bonds) {
    if (of_class.settings->is_cash()) cash = of_class.market;
    if (of_class.settings->kind == BondKind::mortgage)
      known.mortgage_losses +=
          of_class.market * solvency::loss_on_mortgage(plan.rules_in(company.year).counterparty,
                                                       of_class.settings->loan_to_value);
  }
  for (const Counterparty& bank : plan.counterparties) {
    const Lane swaps = bank.swaps.value(company.year, *now.curve);
    known.banks.push_back({bank.share_of_cash * cash, swaps,
                           bank.swaps.value(company.year, shocked.up) - swaps,
                           bank.swaps.value(company.year, shocked.down) - swaps});
  }
  return known;
}

}  // namespace backbook::company::inline BACKBOOK_ISA

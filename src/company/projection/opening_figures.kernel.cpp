// The company at year 0, before any path is run.
#include "company/projection/kernels.hpp"
#include "company/valuation/shortcut.hpp"
#include "numerics/roots.hpp"

namespace backbook::company {

template <>
std::optional<double> assets_for_opening_ratio<this_isa>(const Plan& plan) {
  ShortcutWorld world(plan, {}, false);
  Company company = world.open();
  const Exposure unit = company.portfolio.exposure();
  const double liabilities = company.position.provisions[0];
  const auto surplus = [&](double size) {
    Exposure scaled{{}, {size * unit.pools[0], size * unit.pools[1], size * unit.pools[2]}};
    scaled.bonds.add(size, unit.bonds);
    world.assess(company, scaled, &ClassAccounts::market, size);
    BalanceSheet<Lane> sheet = world.balance_sheet_of(company);
    sheet.assets_market = scaled.value() + company.portfolio.swaps_market;
    sheet.book_equity += (size - 1) * company.assets_book;
    company.position.settle(plan.settings.solvency, sheet);
    return (company.position.eligible -
            plan.settings.solvency.opening_ratio * company.position.capital.scr)[0];
  };
  for (const double multiple : {5.0, 1000.0}) {
    if (const std::optional<double> size = find_root(surplus, liabilities / 2, multiple * liabilities))
      return size;
  }
  return std::nullopt;
}

template <>
OpeningFigures opening_figures<this_isa>(const Plan& plan) {
  const Company company = ShortcutWorld(plan, {}, false).open();
  const Position<Lane>& position = company.position;
  return {company.assets_market[0],          (company.provisions + company.debt)[0],
          position.liabilities()[0],         position.own_funds[0],
          position.capital.scr[0],           (position.best_estimate + position.other_reserves)[0],
          position.risk_margin[0],           position.eligible[0],
          position.solvency_ratio()[0],      company.book.totals.units[0],
          company.portfolio.swaps_market[0], company.debt[0]};
}

}  // namespace backbook::company

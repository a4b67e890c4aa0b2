// The company at year 0, before any path is run.
#include "company/company.hpp"
#include "company/projection/year_end_curves.hpp"

namespace backbook::company {

template <>
OpeningFigures opening_figures<this_isa>(const Plan& plan) {
  const MarketYear market = opening_year(plan.market);
  const Company company(plan, YearEndCurves(plan, market).with(market));
  return {company.assets_market[0], (company.provisions + company.debt)[0], company.book.totals.units[0],
          company.portfolio.swaps_market[0], company.debt[0]};
}

}  // namespace backbook::company

// All that is held in one stock or property index, on lanes. For kernels only.
#pragma once

#include "company/assets/funds.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

struct Pool : ClassAccounts {
  const AssetSettings* assets;
  const PoolSettings* settings;
  const Foreign* foreign;
  Lane cost, was_below;
  Lane share_of_opening = 1.0;  ///< Of its market value; kept if the opening holdings have names.
  bool has_names;
  /// It is sold last, and once it `was_sold` it is charged as other equities are (Art. 171a).
  bool is_long_term;
  Mask was_sold = everywhere(false);

  Pool(const AssetSettings& all, const PoolSettings& own, const OpeningPool& opening)
      : ClassAccounts{.market = opening.market, .book = opening.book, .weight = own.weight},
        assets(&all),
        settings(&own),
        foreign(all.foreign_index(own.index)),
        cost(opening.cost),
        was_below(
            opening.was_below.value_or(opening.market < all.impairment.threshold * opening.book ? 1.0 : 0.0)),
        has_names(!opening.named.empty()),
        is_long_term(all.equity_kinds[own.index] == solvency::EquityKind::long_term) {}

  /// The income leaves the pool.
  BACKBOOK_INLINE void pass_year(const YearEnd& end) {
    const Lane total_return = index_return(settings->index, foreign, *end.market), before = book;
    income = market * assets->income_of(settings->index, total_return);
    market += market * total_return - income;
    book = impaired(assets->impairment, before, market, cost, &was_below);
    impairments = max(before - book, 0.0);
    write_ups = max(book - before, 0.0);
  }

  BACKBOOK_INLINE void trade() {
    const Lane kept = share_kept(), bought = amount_bought();
    realised_gains = gain_on_sale();
    if (is_long_term) was_sold = was_sold | (target < market);
    book = kept * book + bought;
    if (has_names) share_of_opening *= 1.0 - ratio(bought, target, 0.0);
    cost = kept * cost + bought;
    traded = target - market;
    market = target;
  }
};

}  // namespace backbook::company::inline BACKBOOK_ISA

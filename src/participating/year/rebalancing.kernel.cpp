// Step 8: trading each class to its target.
#include "participating/year/portfolio.hpp"

namespace backbook::participating::inline BACKBOOK_ISA {
namespace {

/// The share of a class, or of its lot, that a sale down to the target leaves.
BACKBOOK_INLINE Lane share_kept(const ClassAccounts& held) {
  return min(ratio(held.target, held.market, 1.0), 1.0);
}

BACKBOOK_INLINE Lane share_kept(const BondClass& of_class, std::size_t lot) {
  const Lane left_to_sell = of_class.market - of_class.target - of_class.queue[lot].sold_before;
  return 1.0 - clamp(ratio(left_to_sell, of_class.queue[lot].exposure.value, 0.0), 0.0, 1.0);
}

BACKBOOK_INLINE Lane amount_bought(const ClassAccounts& held) { return max(held.target - held.market, 0.0); }

/// Market less book value of what a sale down to the target takes.
BACKBOOK_INLINE Lane gain_on_sale(const ClassAccounts& held) {
  return (1.0 - share_kept(held)) * (held.market - held.book);
}

BACKBOOK_INLINE Lane gain_on_sale(const BondClass& of_class) {
  if (of_class.queue.empty()) return gain_on_sale(static_cast<const ClassAccounts&>(of_class));
  Lane gain = 0.0;
  for (std::size_t i = 0; i < of_class.queue.size(); ++i) {
    const Lot& lot = of_class.lots()[i];
    gain += (1.0 - share_kept(of_class, i)) * (of_class.queue[i].exposure.value - lot.face * lot.book);
  }
  return gain;
}

}  // namespace

/// The lots stand in order of maturity already. An order by loss differs from path to path, so each lot is
/// compared with every other; ties go by maturity.
void Portfolio::queue_for_sale(BondClass& of_class) const {
  std::vector<Queued>& queue = of_class.queue;
  Lane ahead = 0.0;
  for (std::size_t i = 0; i < queue.size(); ++i) {
    if (plan_->settings.assets.sales_order == SalesOrder::smallest_loss_first) {
      const Lane rank = queue[i].rank;
      ahead = 0.0;
      for (std::size_t j = 0; j < queue.size(); ++j) {
        ahead += select(j < i ? queue[j].rank <= rank : queue[j].rank < rank, queue[j].exposure.value, 0.0);
      }
    }
    queue[i].sold_before = ahead;
    ahead += queue[i].exposure.value;
  }
}

/// A class outside its corridor goes to the nearer edge. The cash that is then left over, or lacking, moves
/// the classes that are below, or above, their targets toward them, in proportion to their distance.
void Portfolio::keep_within_corridor(const Lane& total) {
  const auto for_each_class = [this](auto act) {
    for (BondClass& of_class : bonds) act(of_class);
    for (Pool& pool : pools) act(pool);
  };
  const Lane width = plan_->settings.assets.corridor * total;
  const auto distance = [&width](const ClassAccounts& held) {
    return clamp(held.market - held.target, -width, width);
  };
  Lane above = 0.0, below = 0.0;
  for_each_class([&](const ClassAccounts& held) {
    above += max(distance(held), 0.0);
    below -= min(distance(held), 0.0);
  });
  const Lane stays_above = min(ratio(below, above, 1.0), 1.0),
             stays_below = min(ratio(above, below, 1.0), 1.0);
  for_each_class([&](ClassAccounts& held) {
    const Lane gap = distance(held);
    held.target += gap * select(gap > 0.0, stays_above, stays_below);
  });
}

Exposure Portfolio::plan_trades(const Lane& total) {
  for (BondClass& of_class : bonds) of_class.target = of_class.settings->weight * total;
  for (Pool& pool : pools) pool.target = pool.settings->weight * total;
  if (plan_->settings.assets.corridor > 0) keep_within_corridor(total);

  BondExposure of_bonds;
  for (const BondClass& of_class : bonds) {
    if (of_class.queue.empty()) {
      of_bonds.add(share_kept(of_class), of_class.held);
    } else {
      for (std::size_t i = 0; i < of_class.queue.size(); ++i)
        of_bonds.add(share_kept(of_class, i), of_class.queue[i].exposure);
    }
    of_bonds.add(amount_bought(of_class), of_class.new_bond);
  }
  Exposure after{of_bonds};
  for (const Pool& pool : pools) after.pools[static_cast<std::size_t>(pool.settings->kind)] += pool.target;
  return after;
}

void Portfolio::plan_proportional_sale(const Lane& kept) {
  for (BondClass& of_class : bonds) {
    of_class.target = kept * of_class.market;
    of_class.queue.clear();
  }
  for (Pool& pool : pools) pool.target = kept * pool.market;
}

Lane Portfolio::planned_gains() const {
  Lane gains = 0.0;
  for (const BondClass& of_class : bonds) gains += gain_on_sale(of_class);
  for (const Pool& pool : pools) gains += gain_on_sale(pool);
  return gains;
}

void Portfolio::trade_bonds(BondClass& of_class, int year) const {
  const Lane bought = amount_bought(of_class);
  of_class.realised_gains = gain_on_sale(of_class);
  if (of_class.queue.empty()) {
    const Lane kept = share_kept(of_class);
    if (any(kept < 1.0)) {
      for (Lot& lot : of_class.lots()) lot.face *= kept;
    }
    of_class.book = kept * of_class.book + bought;
  } else {
    of_class.book = bought;
    for (std::size_t i = 0; i < of_class.queue.size(); ++i) {
      Lot& lot = of_class.lots()[i];
      lot.face *= share_kept(of_class, i);
      of_class.book += lot.face * lot.book;
    }
  }
  of_class.traded = of_class.target - of_class.market;
  of_class.market = of_class.target;
  if (year == 0) return;
  of_class.add({bought, of_class.par_coupon, 1.0, year + of_class.settings->reinvestment_term, -year, 1, 0},
               plan_->settings.assets.impairment.moderate ? std::optional(0.0) : std::nullopt);
}

void Portfolio::trade(int year) {
  for (BondClass& of_class : bonds) trade_bonds(of_class, year);
  for (Pool& pool : pools) {
    const Lane kept = share_kept(pool), bought = amount_bought(pool);
    pool.realised_gains = gain_on_sale(pool);
    pool.book = kept * pool.book + bought;
    pool.cost = kept * pool.cost + bought;
    pool.traded = pool.target - pool.market;
    pool.market = pool.target;
  }
}

}  // namespace backbook::participating::inline BACKBOOK_ISA

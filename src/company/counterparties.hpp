// The names that concentration and counterparty default are measured by.
#pragma once

#include "company/assets/swaps.hpp"
#include "company/input/holdings.hpp"

namespace backbook::company {

/// The cash and the swaps that a bank has at one rating.
struct Counterparty {
  std::string name;
  solvency::Rating rating;
  double share_of_cash = 0;  ///< It keeps its share of year 0.
  SwapLegs swaps;
};

/// In order of name. Rows without an issuer count as one name for each rating.
std::vector<Counterparty> find_counterparties(const Settings& settings, const Holdings& holdings,
                                              Configuration& configuration);

/// Issuers by number, where spellings that differ only in case or spacing are one.
struct Issuers {
  std::vector<std::optional<std::size_t>> of_lots;
  std::vector<std::vector<std::size_t>> of_pools;  ///< As each pool's `named`.

  Issuers() = default;
  explicit Issuers(const Holdings& holdings);
};

}  // namespace backbook::company

// The column `currency` of a list of holdings. A holding is charged by the currency of its class, so its own
// must not say otherwise.
#pragma once

#include "company/input/settings.hpp"

namespace backbook::company {

class CurrencyColumn {
 public:
  /// Both must outlive this.
  CurrencyColumn(TableReader& table, const Settings& settings);

  /// Of the table's current row.
  void check(const BondClassSettings& of_class);
  void check(const PoolSettings& of_index);

 private:
  /// `remedy` says how a holding of this kind gets a currency.
  void check(const std::optional<Foreign>& foreign, std::string_view remedy);

  TableReader& table_;
  const Settings& settings_;
  std::optional<Column> column_;
  std::string home_, home_known_from_;
};

}  // namespace backbook::company

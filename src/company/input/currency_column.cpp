#include "company/input/currency_column.hpp"

#include <fmt/format.h>

#include "input/table/names.hpp"

namespace backbook::company {

/// Unless `company.currency` is a code, the first holding at home tells the company's currency.
CurrencyColumn::CurrencyColumn(TableReader& table, const Settings& settings)
    : table_(table),
      settings_(settings),
      column_(table.find("currency")),
      home_(settings.currency),
      home_known_from_("company.currency") {
  table.expect_currency(home_, home_known_from_);
}

void CurrencyColumn::check(const BondClassSettings& of_class) {
  check(of_class.foreign, of_class.is_cash()
                              ? "list foreign cash in a class of one-year bonds with that `currency`"
                              : "move the bond to a class with its own `currency`");
}

void CurrencyColumn::check(const PoolSettings& of_index) {
  check(settings_.assets.foreign_indices[of_index.index],
        "move the holding to an index that has its currency under assets.currencies");
}

void CurrencyColumn::check(const std::optional<Foreign>& foreign, std::string_view remedy) {
  const std::string_view written = column_ ? table_.text(*column_) : "";
  if (written.empty()) return;
  const MarketSettings& market = settings_.market;
  const auto is_it = [&](const IndexProcess& currency) {
    return name_key(currency.name) == name_key(written);
  };
  const auto refuse = [&](const std::string& expected) {
    table_.problem_once(*column_,
                        fmt::format("is {}, but its class is {}; {}", in_quotes(written), expected, remedy));
  };
  if (foreign) {
    const IndexProcess& of_class = market.currencies[foreign->factor - market.indices.size()];
    if (!is_it(of_class)) refuse("in " + in_quotes(of_class.name));
  } else if (std::any_of(market.currencies.begin(), market.currencies.end(), is_it)) {
    refuse("in the company's own currency");
  } else if (home_.empty()) {
    home_ = written;
    home_known_from_ = fmt::format("line {}", table_.position().line);
  } else if (name_key(home_) != name_key(written)) {
    refuse(fmt::format("in the company's own currency, which {} gives as {}", home_known_from_,
                       in_quotes(home_)));
  }
}

}  // namespace backbook::company

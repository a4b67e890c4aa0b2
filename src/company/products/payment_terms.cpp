#include "company/products/payment_terms.hpp"

#include <array>

namespace backbook::company {
namespace {

std::optional<int> read_frequency(Section& keys, const Key& key) {
  constexpr std::array frequencies{1, 2, 4, 12};
  const auto place = keys.optional_choice<std::size_t>(key, {"1", "2", "4", "12"});
  return place ? std::optional(frequencies.at(*place)) : std::nullopt;
}

}  // namespace

PaymentTerms PaymentTerms::read(Section& keys) {
  return {
      read_frequency(keys, {"premium_frequency",
                            "The instalments a year in which a premium is paid, unless the file gives them. "
                            "A company with premiums states it."}),
      read_frequency(keys, {"annuity_frequency",
                            "The instalments a year in which an annuity is paid in arrears, unless the file "
                            "gives them. If absent, 1."}),
      keys.optional_choice<bool>(
          {"premium_received",
           "Whether an instalment that is due on the valuation date has been paid, and "
           "is in the cash value. If absent, it is still to come."},
          {"false", "true"}),
      keys.optional_choice<Boundary>(
          {"boundary",
           "The contract boundary, unless the file gives it. If absent it is `by_terms`: today for a "
           "unit-linked policy with no sum assured and no maturity guarantee, and otherwise the maturity."},
          {"by_terms", "today", "next_anniversary", "maturity"}),
      keys.optional_number({"renewal_commission",
                            "The share of each premium after a sale's first that is paid as commission."},
                           Range::share()),
      keys.optional_number({"premium_expense", "Expenses as a share of each premium after a sale's first."},
                           Range::share()),
      keys.optional_number(
          {"reserve_expense", "Expenses as a yearly share of the book reserve or the units."},
          Range::rate(0, 0.05))};
}

PaymentTerms PaymentTerms::over(const PaymentTerms& common) const {
  const auto own_or_common = [&](auto key) { return this->*key ? this->*key : common.*key; };
  using T = PaymentTerms;
  return {own_or_common(&T::premium_frequency),  own_or_common(&T::annuity_frequency),
          own_or_common(&T::premium_received),   own_or_common(&T::boundary),
          own_or_common(&T::renewal_commission), own_or_common(&T::premium_expense),
          own_or_common(&T::reserve_expense)};
}

}  // namespace backbook::company

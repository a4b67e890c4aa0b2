// The keys on when policies pay and what their payments cost, which `policies` and each segment may state.
#pragma once

#include <optional>

#include "input/keys.hpp"

namespace backbook::company {

/// Where a valuation stops counting a policy's premiums, and the cover that they buy (Art. 18).
enum class Boundary { by_terms, today, next_anniversary, maturity };

struct PaymentTerms {
  std::optional<int> premium_frequency, annuity_frequency;
  std::optional<bool> premium_received;
  std::optional<Boundary> boundary;
  /// Shares of premiums, and a yearly share of reserves.
  std::optional<double> renewal_commission, premium_expense, reserve_expense;

  bool operator==(const PaymentTerms&) const = default;

  static PaymentTerms read(Section& keys);
  /// These, with the common terms where they state none.
  [[nodiscard]] PaymentTerms over(const PaymentTerms& common) const;
  [[nodiscard]] bool has_expenses() const { return premium_expense > 0 || reserve_expense > 0; }
};

}  // namespace backbook::company

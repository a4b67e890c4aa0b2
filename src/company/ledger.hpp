// The year's postings, on doubles or on lanes. Free cash flow, book profit and the trace's roll-forwards are
// read from here, so a new kind of payment is one Posting and one call of `post`.
#pragma once

#include <array>
#include <string_view>
#include <vector>

namespace backbook::company {

struct Posting {
  enum Books : unsigned {
    cash = 1,
    free_cash_flow = 2 | cash,
    profit = 4,
    capital = 8,       ///< It moves book equity, but is no part of the year's profit.
    liabilities = 16,  ///< Its other side is a liability, not an asset.
  };
  enum Sign : int { income = 1, outgo = -1 };

  std::string_view item;  ///< Its line in the roll-forwards. Postings may share one.
  Sign sign;
  unsigned books;

  [[nodiscard]] constexpr bool goes_to(Books book) const { return (books & book) == book; }
};

namespace postings {
inline constexpr unsigned operating = Posting::free_cash_flow | Posting::profit;

inline constexpr Posting premiums{"premiums", Posting::income, operating};
inline constexpr Posting investment_income{"investment_income", Posting::income, operating};
inline constexpr Posting redemptions{"redemptions", Posting::income, Posting::free_cash_flow};
inline constexpr Posting maturities{"maturities", Posting::outgo, operating};
inline constexpr Posting surrenders{"surrenders", Posting::outgo, operating};
inline constexpr Posting death_benefits{"death_benefits", Posting::outgo, operating};
inline constexpr Posting expenses{"expenses", Posting::outgo, operating};
inline constexpr Posting loan_interest{"loan_interest", Posting::outgo, Posting::cash | Posting::profit};
inline constexpr Posting dividends{"dividends", Posting::outgo, Posting::cash | Posting::capital};
inline constexpr Posting impairments{"impairments", Posting::outgo, Posting::profit};
inline constexpr Posting write_ups{"write_ups", Posting::income, Posting::profit};
inline constexpr Posting realised_gains{"realised_gains", Posting::income, Posting::capital};
inline constexpr Posting rise_in_reserves{"rise_in_reserves", Posting::outgo,
                                          Posting::profit | Posting::liabilities};

/// Those that every company has. Rules declare their own.
inline constexpr std::array common{&premiums,        &investment_income, &redemptions, &maturities,
                                   &surrenders,      &death_benefits,    &expenses,    &loan_interest,
                                   &dividends,       &impairments,       &write_ups,   &realised_gains,
                                   &rise_in_reserves};
}  // namespace postings

template <class Number>
class Ledger {
 public:
  Number cash = 0.0, free_cash_flow = 0.0, profit = 0.0;

  void clear() {
    cash = free_cash_flow = profit = 0.0;
    kinds_.clear();
    amounts_.clear();
  }

  /// `amount` is positive for an outgo too.
  [[gnu::always_inline]] void post(const Posting& posting, const Number& amount) {
    const Number gain = static_cast<double>(posting.sign) * amount;
    if (posting.goes_to(Posting::cash)) cash += gain;
    if (posting.goes_to(Posting::free_cash_flow)) free_cash_flow += gain;
    if (posting.goes_to(Posting::profit)) profit += gain;
    kinds_.push_back(&posting);
    amounts_.push_back(amount);
  }

  /// All that has been posted as this in the year.
  [[nodiscard]] Number operator[](const Posting& posting) const {
    Number sum = 0.0;
    for (std::size_t i = 0; i < kinds_.size(); ++i) {
      if (kinds_[i] == &posting) sum += amounts_[i];
    }
    return sum;
  }

 private:
  std::vector<const Posting*> kinds_;
  std::vector<Number> amounts_;
};

}  // namespace backbook::company

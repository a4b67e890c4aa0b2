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
    best_estimate = 32,
  };
  enum Sign : int { income = 1, outgo = -1 };

  std::string_view item;  ///< Its line in the roll-forwards. Postings may share one.
  Sign sign;
  unsigned books;

  [[nodiscard]] constexpr bool goes_to(Books book) const { return (books & book) == book; }
};

namespace postings {
inline constexpr unsigned operating = Posting::free_cash_flow | Posting::profit,
                          technical = operating | Posting::best_estimate;

inline constexpr Posting premiums{"premiums", Posting::income, technical};
inline constexpr Posting investment_income{"investment_income", Posting::income, operating};
inline constexpr Posting redemptions{"redemptions", Posting::income, Posting::free_cash_flow};
inline constexpr Posting maturities{"maturities", Posting::outgo, technical};
inline constexpr Posting surrenders{"surrenders", Posting::outgo, technical};
inline constexpr Posting death_benefits{"death_benefits", Posting::outgo, technical};
inline constexpr Posting expenses{"expenses", Posting::outgo, technical};
inline constexpr Posting loan_interest{"loan_interest", Posting::outgo, Posting::cash | Posting::profit};
inline constexpr Posting dividends{"dividends", Posting::outgo, Posting::cash | Posting::capital};
inline constexpr Posting impairments{"impairments", Posting::outgo, Posting::profit};
inline constexpr Posting write_ups{"write_ups", Posting::income, Posting::profit};
inline constexpr Posting realised_gains{"realised_gains", Posting::income, Posting::capital};
inline constexpr Posting rise_in_reserves{"rise_in_reserves", Posting::outgo,
                                          Posting::profit | Posting::liabilities};

inline constexpr Posting annuity_payments{"annuity_payments", Posting::outgo, technical};
inline constexpr Posting overheads{"overheads", Posting::outgo, technical};
inline constexpr Posting investment_expenses{"expenses", Posting::outgo, technical};
/// What the year's net payments would have earned from their dates up to the year-end.
inline constexpr Posting interest_on_payments{"interest_on_payments", Posting::outgo, technical};
inline constexpr Posting tax{"tax", Posting::outgo, operating};
inline constexpr Posting commissions{"commissions", Posting::outgo, operating};
/// The part of investment income that adds to book values, and brings no cash.
inline constexpr Posting accruals{"accruals", Posting::outgo, Posting::free_cash_flow};
inline constexpr Posting return_on_units{"return_on_units", Posting::income, operating};
inline constexpr Posting rise_in_units{"rise_in_units", Posting::outgo, Posting::free_cash_flow};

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
  Number net_payments =
      0.0;  ///< What the best estimate is the value of: benefits and expenses, less premiums.

  void clear() {
    cash = free_cash_flow = profit = net_payments = 0.0;
    common_.fill(0.0);
    kinds_.clear();
    amounts_.clear();
  }

  /// `amount` is positive for an outgo too.
  [[gnu::always_inline]] void post(const Posting& posting, const Number& amount) {
    const Number gain = static_cast<double>(posting.sign) * amount;
    if (posting.goes_to(Posting::cash)) cash += gain;
    if (posting.goes_to(Posting::free_cash_flow)) free_cash_flow += gain;
    if (posting.goes_to(Posting::profit)) profit += gain;
    if (posting.goes_to(Posting::best_estimate)) net_payments -= gain;
    if (const std::size_t place = place_among_common(posting); place < common_.size()) {
      common_[place] += amount;
    } else {
      kinds_.push_back(&posting);
      amounts_.push_back(amount);
    }
  }

  /// All that has been posted as this in the year.
  [[nodiscard, gnu::always_inline]] Number operator[](const Posting& posting) const {
    if (const std::size_t place = place_among_common(posting); place < common_.size()) return common_[place];
    Number sum = 0.0;
    for (std::size_t i = 0; i < kinds_.size(); ++i) {
      if (kinds_[i] == &posting) sum += amounts_[i];
    }
    return sum;
  }

  /// Those posted beside the common ones, in order and as often as each was posted.
  [[nodiscard]] const std::vector<const Posting*>& kinds() const { return kinds_; }

 private:
  /// It folds to a constant where the posting is one.
  [[gnu::always_inline]] static std::size_t place_among_common(const Posting& posting) {
#pragma GCC unroll 16
    for (std::size_t place = 0; place < postings::common.size(); ++place) {
      if (postings::common[place] == &posting) return place;
    }
    return postings::common.size();
  }

  std::array<Number, postings::common.size()> common_{};
  std::vector<const Posting*> kinds_;
  std::vector<Number> amounts_;
};

}  // namespace backbook::company

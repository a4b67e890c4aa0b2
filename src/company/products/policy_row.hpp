// One row of a policy file, as its product reads it.
#pragma once

#include <deque>
#include <string_view>

#include "company/products/model_point.hpp"
#include "company/products/payment_terms.hpp"
#include "contracts/contract_dates.hpp"

namespace backbook::company {

class PolicyRow {
 public:
  static constexpr Range amounts = Range::amount(0, 1e15), terms = Range::whole_years(1, most_years);

  /// Of the row's segment.
  struct Terms {
    std::string_view product;
    double charge = 0;
    bool has_mortality = false;
    bool uses_sum_assured = false;  ///< Deaths or the MCR do, or it is open whether anybody dies.
    bool is_exported = false;       ///< A node's units are right, however odd its values.
    Timing timing = Timing::year_end;
    PaymentTerms payments;
  };

  /// `is_mixed` says that some products of the book are not savings, so that cells may be empty.
  PolicyRow(TableReader& table, bool is_sale, bool is_mixed, std::optional<Date> today);

  /// Takes up the table's current row. False if its policies are not in force yet.
  bool start(const Terms& of_segment);
  [[nodiscard]] bool is_sale() const { return is_sale_; }
  [[nodiscard]] const Terms& segment() const { return segment_; }

  [[nodiscard]] bool has_ages() const { return dates_.age_column().has_value(); }
  bool has(std::string_view column) { return find(column).column.has_value(); }
  bool is_empty(std::string_view column) { return !has(column) || table_.text(*find(column).column).empty(); }
  /// A missing column or an empty cell is a problem.
  double needed(std::string_view column, const Range& range);
  std::optional<double> given(std::string_view column, const Range& range);
  /// Whether the cell holds a number other than 0 that nobody has asked for in this row.
  bool is_left_over(std::string_view column);
  void problem(std::string_view column, std::string_view message);

  // What several products read alike.

  /// A sale may leave it empty.
  void read_guarantee(ModelPoint& point);
  void read_sum_assured(ModelPoint& point);
  void read_years_in_force(ModelPoint& point, bool is_needed);
  /// False if the row does not tell it.
  bool read_insured_age(ModelPoint& point, bool is_needed);
  /// Unless `is_needed`, a row without one is for life. That leaves `remaining` to the life table.
  void read_remaining_term(ModelPoint& point, bool is_needed);
  /// Refuses a term that is more likely in months, once the point has its term and any age.
  void doubt_remaining_term(const ModelPoint& point);
  /// With its frequency. A sale's first instalment is paid at once.
  void read_premium(ModelPoint& point, bool is_needed);
  void read_annuity_frequency(ModelPoint& point);
  /// When its premiums end, and its contract boundary if the row gives one. The point must have its term.
  void read_ends_of_premiums(ModelPoint& point);
  /// `cash_value` and `premium`. A sale's cash value, if it has one, is what its first premium buys.
  void read_account(ModelPoint& point, bool needs_premium);

 private:
  struct Known {
    std::string_view name;
    std::optional<Column> column;
    bool asked = false;
  };

  Known& find(std::string_view column);
  [[nodiscard]] bool is_dated() const { return segment_.timing == Timing::through_year; }
  /// 0 if neither the row nor the keys give one.
  int read_frequency(std::string_view column, std::optional<int> by_keys);
  /// From the valuation date to the one in the column.
  std::optional<double> years_until(std::string_view column);
  /// `column` is absent, or its cell is empty.
  void lacks(std::optional<Column> column, std::string_view name, std::string_view others,
             const Range& range);

  TableReader& table_;
  bool is_sale_, is_mixed_;
  Terms segment_;
  std::deque<Known> known_;  ///< What `find` has returned stays valid as this grows.
  ContractDates dates_;
  ContractDates::Times times_;
  std::size_t problems_before_ = 0;  ///< Those of the rows above.
};

}  // namespace backbook::company

// Where a contract stands in time, from whichever columns a table of model points has for that.
#pragma once

#include "input/table/table.hpp"

namespace backbook {

class ContractDates {
 public:
  /// A company's tables go by the years left, and the unit-linked model's by the age and the term at entry.
  enum class Model { company, unit_linked };

  struct Context {
    Model model;
    std::optional<Date> today;
    std::string_view today_key;
    bool are_sales = false;  ///< They have not been in force yet.
  };

  /// In years, unrounded. Each is absent if the row does not tell it.
  struct Times {
    std::optional<double> in_force, remaining, term;
    bool is_for_life = false;

    [[nodiscard]] bool starts_later() const { return in_force.value_or(0) < 0; }
    /// One that matures on the valuation date has not.
    [[nodiscard]] bool has_ended() const { return remaining.value_or(0) < -1.0 / 365; }
  };
  struct Ages {
    std::optional<double> now, at_entry;
    int born = 0;  ///< The calendar year, if the row tells it.
  };

  /// The table must outlive this. Throws an InputError if it is unclear what its column `age` holds.
  ContractDates(TableReader& table, const Context& context);

  /// Of the current row.
  Times read_times();
  Ages read_ages(const Times& times);
  /// From the valuation date to the cell's.
  std::optional<double> years_until(Column column);

  /// The column that gives each, if the table has one.
  [[nodiscard]] std::optional<Column> in_force_column() const;
  [[nodiscard]] std::optional<Column> term_column() const;
  [[nodiscard]] std::optional<Column> age_column() const;
  /// Whether the current row has its start to the month or the day.
  [[nodiscard]] bool dates_entry() const {
    return is_given(in_force_column()) && in_force_column() != years_in_force_;
  }
  [[nodiscard]] bool holds_dates(Column column) const {
    return column == entry_date_ || column == maturity_date_ || column == birth_date_;
  }

  /// For messages: the columns that would serve in place of one.
  static constexpr std::string_view others_for_in_force = "months_in_force or entry_date",
                                    others_for_remaining = "maturity_date or term",
                                    others_for_age = "birth_date or entry_age";

 private:
  [[noreturn]] void refuse_age() const;
  [[nodiscard]] bool is_given(std::optional<Column> column) const;
  /// From the cell's date to the valuation date. A year of two digits lies in the hundred from `first_year`,
  /// which counts from that date's.
  std::optional<double> years_since(Column column, int first_year);
  [[nodiscard]] bool says_for_life(Column column) const;

  TableReader& table_;
  Context context_;
  std::optional<Column> years_in_force_, months_in_force_, entry_date_, remaining_, maturity_date_, term_,
      insured_age_, birth_date_, birth_year_, entry_age_;
};

}  // namespace backbook

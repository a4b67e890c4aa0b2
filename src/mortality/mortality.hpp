// Yearly death rates by age and sex, from a Gompertz-Makeham law or from the user's table.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "input/keys.hpp"
#include "mortality/sex.hpp"

namespace backbook {

inline constexpr int oldest_age = 150;

/// Nobody is insured, or paid an annuity, past this age.
inline constexpr int end_of_life = 120;

/// What the years of a table are.
enum class TableYears { birth, calendar };
enum class Figures { death_rates, survivors };
enum class TrendCompounding { yearly, continuous };
enum class AfterLastAge { close, hold, extrapolate };

struct MortalitySettings {
  std::string key;                          ///< The dotted key of the mapping, for messages.
  double a = 0, b = 0, c = 1;               ///< The law q(x) = 1 - exp(-(a + b c^x)).
  std::optional<TableSource> table;         ///< Replaces the law.
  std::optional<TableSource> female_table;  ///< Replaces that for women.
  double best_estimate = 1;                 ///< Expected deaths as a share of the law's or the table's.

  std::optional<TableYears> years;
  bool is_of_study = false;        ///< Columns of years are then years of birth, where nothing else says.
  std::optional<Figures> figures;  ///< Of the columns whose headings do not say.
  std::optional<AfterLastAge> after_last_age;
  bool holds_last_year = false, holds_last_select_year = false;

  double improvement = 0;                         ///< The yearly fall of every rate.
  std::optional<std::string> improvement_column;  ///< Of the table, which replaces that.
  std::optional<TableSource> improvement_table;   ///< Likewise.
  std::optional<TrendCompounding> compounding;
  int years_since_table = 0;
  std::optional<Date> valuation_date;  ///< A table with years needs it.
};

/// Reads the keys inside a `mortality` mapping.
MortalitySettings read_mortality(Section& mortality);
/// The same, with the keys that make the rates fall over time.
MortalitySettings read_improving_mortality(Section& mortality);

/// Yearly rates at consecutive ages.
struct DeathRates {
  int first_age = 0;
  std::vector<double> rates;

  bool operator==(const DeathRates&) const = default;
  [[nodiscard]] bool has(int age) const { return age >= first_age && age <= last_age(); }
  [[nodiscard]] double at(int age) const { return rates.at(age - first_age); }
  [[nodiscard]] int last_age() const { return first_age + static_cast<int>(rates.size()) - 1; }
};

/// One sex's part of a life table.
struct LifeRates {
  std::map<int, DeathRates> by_year;  ///< A table without years has one entry, or none.
  std::vector<DeathRates> select;     ///< By years in force. Where these have a rate, it comes first.
  DeathRates improvement;
  std::optional<TableYears> years;
  int oldest_start = oldest_age;  ///< A table that a key closes has no rate for a life that is older already.

  bool operator==(const LifeRates&) const = default;
};

struct LifeTable {
  std::array<LifeRates, 2> by_sex;
  bool has_unread_improvement = false;
};

/// An insured life at a year-end.
struct Insured {
  int age = 0;
  Sex sex = Sex::male;
  int years_in_force = 0;
  int year = 0;       ///< Of the projection.
  int birthdays = 0;  ///< Those since that year-end, which `age` includes.
  int born = 0;       ///< The calendar year, if a date gives it.

  [[nodiscard]] Insured after(int years) const {
    return {age + years, sex, years_in_force + years, year + years, birthdays, born};
  }
  [[nodiscard]] Insured after_birthday() const {
    return {age + 1, sex, years_in_force + 1, year, birthdays + 1, born};
  }
};

class Mortality {
 public:
  /// Reads the table, if there is one. Throws an InputError with all of its problems.
  explicit Mortality(const MortalitySettings& settings);

  /// The chance of dying within a year, as the law or table gives it. The age must be covered.
  [[nodiscard]] double prudent(const Insured& life) const;
  /// The same scaled to the best estimate, and at most 1.
  [[nodiscard]] double best_estimate(const Insured& life) const;

  /// Whether there is a rate for every age from this one to `last_age`. A law covers 0 to `oldest_age`.
  [[nodiscard]] bool covers(const Insured& life, int last_age) const;
  /// The first age from this one on that the table lets nobody survive, if there is one.
  [[nodiscard]] std::optional<int> closing_age(const Insured& life) const;
  /// For error messages: "ages 18 to 100", or "no women".
  [[nodiscard]] std::string coverage(const Insured& life) const;
  /// For the same messages, the remedy: "extend it", and the key that would serve instead.
  [[nodiscard]] std::string how_to_cover(const Insured& life, int last_age) const;
  [[nodiscard]] bool is_unisex() const { return table_.by_sex[0] == table_.by_sex[1]; }
  /// The years after sale that have rates of their own.
  [[nodiscard]] int select_period() const;
  [[nodiscard]] bool has_unread_improvement() const { return table_.has_unread_improvement; }

 private:
  [[nodiscard]] const LifeRates& of(Sex sex) const { return table_.by_sex[static_cast<std::size_t>(sex)]; }
  /// The life's year of birth or calendar year, whichever the table goes by.
  [[nodiscard]] int table_year(const Insured& life) const;
  [[nodiscard]] bool lacks_improvement(const Insured& life) const;
  [[nodiscard]] bool has_rate(const Insured& life) const;
  [[nodiscard]] const DeathRates& ultimate_rates(const Insured& life) const;
  [[nodiscard]] const DeathRates& rates_for(const Insured& life) const;

  MortalitySettings settings_;
  LifeTable table_;
};

}  // namespace backbook

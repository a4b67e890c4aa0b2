// Yearly death rates by age and sex, from a Gompertz-Makeham law or from the user's table.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "input/keys.hpp"

namespace backbook {

inline constexpr int oldest_age = 150;

enum class Sex { male, female };

/// Reads male, female, m and f in any case, and their German forms.
std::optional<Sex> parse_sex(std::string_view text);

struct MortalitySettings {
  double a = 0, b = 0, c = 1;        ///< The law q(x) = 1 - exp(-(a + b c^x)).
  std::optional<TableSource> table;  ///< Replaces the law.
  double best_estimate = 1;          ///< Expected deaths as a share of the law's or the table's.

  double improvement = 0;                         ///< The yearly fall of every rate.
  std::optional<std::string> improvement_column;  ///< Of the table, which replaces that.
  int years_since_table = 0;
  std::optional<int> year_zero;  ///< Its calendar year, which a generational table needs.
};

/// Reads the keys inside a `mortality` mapping.
MortalitySettings read_mortality(Section& mortality);
/// The same, with the keys that make the rates fall over time.
MortalitySettings read_improving_mortality(Section& mortality);

/// Yearly death rates at consecutive ages.
struct DeathRates {
  int first_age = 0;
  std::vector<double> rates;

  bool operator==(const DeathRates&) const = default;
  [[nodiscard]] double at(int age) const { return rates.at(age - first_age); }
  [[nodiscard]] int last_age() const { return first_age + static_cast<int>(rates.size()) - 1; }
};

/// Men, then women.
using RatesBySex = std::array<DeathRates, 2>;

struct LifeTable {
  std::map<int, RatesBySex> by_birth_year;  ///< A period table has one entry.
  RatesBySex improvement;
  bool is_generational = false, has_unread_improvement = false;
};

class Mortality {
 public:
  /// Reads the table, if there is one. Throws an InputError with all of its problems.
  explicit Mortality(const MortalitySettings& settings);

  // `elapsed` counts the years from year 0 to the year-end at which the insured has this age.

  /// The chance of dying between `age` and `age` + 1, as the law or table gives it. The age must be covered.
  [[nodiscard]] double prudent(int age, Sex sex, int elapsed = 0) const;
  /// The same scaled to the best estimate, and at most 1.
  [[nodiscard]] double best_estimate(int age, Sex sex, int elapsed = 0) const;

  /// Whether there is a rate for every age from `first_age` to `last_age`. A law covers 0 to `oldest_age`.
  [[nodiscard]] bool covers(int first_age, int last_age, Sex sex, int elapsed = 0) const;
  /// The first age from `age` on that the table lets nobody survive, if there is one.
  [[nodiscard]] std::optional<int> closing_age(int age, Sex sex, int elapsed) const;
  /// For error messages: "ages 18 to 100", or "no women".
  [[nodiscard]] std::string coverage(Sex sex, int age = 0, int elapsed = 0) const;
  [[nodiscard]] bool is_unisex() const;
  [[nodiscard]] bool has_unread_improvement() const { return table_.has_unread_improvement; }

 private:
  [[nodiscard]] int birth_year(int age, int elapsed) const { return *settings_.year_zero + elapsed - age; }
  [[nodiscard]] const DeathRates& of(Sex sex, int age, int elapsed) const;

  MortalitySettings settings_;
  LifeTable table_;
};

}  // namespace backbook

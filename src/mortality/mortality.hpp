// Yearly death rates by age and sex, from a Gompertz-Makeham law or from the user's table.
#pragma once

#include <array>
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
};

/// Reads the keys inside a `mortality` mapping.
MortalitySettings read_mortality(Section& mortality);

/// Yearly death rates at consecutive ages.
struct DeathRates {
  int first_age = 0;
  std::vector<double> rates;

  [[nodiscard]] int last_age() const { return first_age + static_cast<int>(rates.size()) - 1; }
};

class Mortality {
 public:
  /// Reads the table, if there is one. Throws an InputError with all of its problems.
  explicit Mortality(const MortalitySettings& settings);

  /// The chance of dying between `age` and `age` + 1, as the law or table gives it. The age must be covered.
  [[nodiscard]] double prudent(int age, Sex sex) const;
  /// The same scaled to the best estimate, and at most 1.
  [[nodiscard]] double best_estimate(int age, Sex sex) const;

  /// Whether there is a rate for every age from `first_age` to `last_age`. A law covers 0 to `oldest_age`.
  [[nodiscard]] bool covers(int first_age, int last_age, Sex sex) const;
  /// For error messages: "ages 18 to 100", or "no women".
  [[nodiscard]] std::string coverage(Sex sex) const;

 private:
  [[nodiscard]] const DeathRates& of(Sex sex) const { return by_sex_[static_cast<std::size_t>(sex)]; }

  std::array<DeathRates, 2> by_sex_;
  double best_estimate_;
};

}  // namespace backbook

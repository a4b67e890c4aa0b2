// The yearly fall of death rates by age, from a column of the life table or from a table of its own.
#pragma once

#include "mortality/life_rows.hpp"

namespace backbook {

inline constexpr Range improvement_range = Range::rate(-0.1, 0.2);

/// The column NAME, or NAME_male and NAME_female.
class ImprovementColumns {
 public:
  ImprovementColumns(const TableReader& table, const std::string& name);

  void read(LifeRows& row);
  [[nodiscard]] DeathRates of(Sex sex, Problems& problems) const;

 private:
  std::vector<std::pair<std::optional<Sex>, Column>> columns_;
  std::string name_;
  std::map<Lives, ByAge> falls_;
};

/// Reads `settings.improvement_table`, for men and for women. Throws an InputError.
std::array<DeathRates, 2> read_improvement_table(const MortalitySettings& settings);

}  // namespace backbook

// What the rows of a life table and of a table of improvement have in common.
#pragma once

#include "mortality/mortality.hpp"

namespace backbook {

/// The numbers of one column, for one sex.
struct ByAge {
  struct Entry {
    double value;
    int line;
  };

  std::string file, heading;
  std::map<int, Entry> entries;

  /// Reports the ages that are missing between others.
  [[nodiscard]] DeathRates consecutive(Problems& problems) const;
};

/// Whom a figure is for. Those for both sexes together count only if there are no others.
enum class Lives { men, women, both };

inline Lives lives_of(Sex sex) { return sex == Sex::male ? Lives::men : Lives::women; }

/// A table with a column of ages.
class LifeRows {
 public:
  explicit LifeRows(const TableSource& source);

  /// Moves to the next row whose age and sex are sound.
  bool next();
  [[nodiscard]] int age() const { return age_; }
  [[nodiscard]] Column age_column() const { return age_column_; }
  /// Whether the ages are those at entry, if their heading or an option says.
  [[nodiscard]] std::optional<bool> by_entry_age() const { return by_entry_age_; }
  /// Whether another column holds ages too, and nothing says that this is the one to follow.
  [[nodiscard]] bool has_rival_ages() const { return has_rival_ages_; }
  /// Whom this row's cell is for, in a column for this sex or for any. Nothing if the two do not agree.
  [[nodiscard]] std::optional<Lives> lives(std::optional<Sex> of_column) const;
  /// Whether the cell is empty, or a mark such as NA that stands for that.
  [[nodiscard]] bool is_blank(Column column) const;
  /// The column in which an XTbML file names its kind.
  [[nodiscard]] std::optional<Column> kind() const { return table.find("content_type"); }

  TableReader table;

 private:
  Column age_column_ = 0;
  std::optional<bool> by_entry_age_;
  bool has_rival_ages_ = false;
  std::optional<SexColumn> sex_column_;
  int age_ = 0;
  Lives lives_ = Lives::both;
};

}  // namespace backbook

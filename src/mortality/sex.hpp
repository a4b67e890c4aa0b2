// The insured's sex, as tables write it.
#pragma once

#include <optional>
#include <string>

#include "input/table/table.hpp"

namespace backbook {

enum class Sex { male, female };

/// Knows male and female, m and f, and their forms in other languages, in small letters.
std::optional<Sex> sex_called(std::string_view word);

class SexColumn {
 public:
  explicit SexColumn(Column column) : column_(column) {}

  /// Of the current row. Nothing if it is not clear.
  std::optional<Sex> read(const TableReader& table);
  /// Whether the row is for both sexes together.
  [[nodiscard]] bool is_unisex(const TableReader& table) const;
  /// Why `read` gave nothing.
  [[nodiscard]] std::string complaint(const TableReader& table) const;
  [[nodiscard]] Column column() const { return column_; }

 private:
  Column column_;
  bool has_h_ = false, has_m_ = false;
};

}  // namespace backbook

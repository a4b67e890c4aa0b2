// The column `class` of a list of holdings. A group of bonds is narrowed to one class by the row's rating.
#pragma once

#include <map>

#include "company/input/settings.hpp"

namespace backbook::company {

class ClassColumn {
 public:
  /// Their places in the settings. It has neither if the cell names none, which is then a problem.
  struct Class {
    std::optional<std::size_t> bonds, pool;
  };

  /// The table and the settings must outlive this.
  ClassColumn(TableReader& table, const AssetSettings& assets, Column column, std::optional<Column> rating)
      : table_(table), assets_(assets), column_(column), rating_(rating) {}

  /// Of the table's current row.
  Class read();

 private:
  struct Meaning {
    Class known;
    std::vector<std::size_t> of_group;
    std::string complaint;
  };

  [[nodiscard]] Meaning meaning_of(const std::string& name) const;
  Class narrowed(const std::vector<std::size_t>& group);
  [[nodiscard]] std::string listed(const std::vector<std::size_t>& classes) const;

  TableReader& table_;
  const AssetSettings& assets_;
  Column column_;
  std::optional<Column> rating_;
  std::map<std::string, Meaning> meanings_;
};

}  // namespace backbook::company

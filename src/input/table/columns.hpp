// Our columns in the user's table: where each stands, and what the header and the options say about it.
#pragma once

#include <map>
#include <set>

#include "input/table/header.hpp"
#include "input/table/names.hpp"

namespace backbook::tabular {

struct Field {
  std::string ours, heading;
  std::optional<std::size_t> place;  ///< In the row. A constant has none.
  std::vector<std::size_t> twins;    ///< Other places under the same name, which must hold the same.
  std::optional<CellUnit> unit;
  bool unit_is_stated = false;  ///< By an option, not by the header.
  bool is_whole_row = false, is_checked = false;
  const TableSource::ByName<std::string>* codes = nullptr;
  const std::string* constant = nullptr;

  [[nodiscard]] bool replaces_cells() const { return codes != nullptr || constant != nullptr; }
};

/// The first columns are the file's own, in its order. A name with options gets a further one, as two of our
/// names may read one column in different ways.
class Columns {
 public:
  /// Both must outlive this. Throws an InputError if the option `ignore` does not fit the header.
  Columns(const TableSource& source, const Header& header);

  std::optional<Column> find(std::string_view ours);
  /// Our column as it stands in these places.
  std::optional<Column> take(std::string_view ours, const std::vector<std::size_t>& places);
  /// Options may name it, though nobody asks for it.
  void allow(std::string_view ours) { allowed_.insert(name_key(ours)); }
  [[nodiscard]] const Field& operator[](Column column) const { return fields_[column]; }
  /// The cell that counts, after codes and constants.
  [[nodiscard]] RawCell cell(Column column, const Row& row) const {
    const Field& field = fields_[column];
    const RawCell written = field.place ? row.at(*field.place) : RawCell{};
    return field.replaces_cells() ? replaced(column, written) : written;
  }

  /// By place, and empty for a column that is ignored.
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  /// By place.
  [[nodiscard]] const std::vector<bool>& used() const { return used_; }
  /// The places up to the last that has a name or is read.
  [[nodiscard]] std::size_t width() const { return width_; }
  [[nodiscard]] bool has_unused(std::string_view name) const;
  /// Reports the options that name a column which nobody has asked for, or which the file lacks.
  void check_options(Problems& problems) const;

 private:
  void hide_ignored();
  /// The key of an option that reads this place, or nothing.
  [[nodiscard]] std::string option_that_reads(std::size_t place) const;
  [[nodiscard]] std::vector<std::size_t> places_of(std::string_view ours) const;
  [[nodiscard]] Field field_at(std::size_t place) const;
  [[nodiscard]] RawCell replaced(Column column, const RawCell& written) const;

  const TableSource& source_;
  const Header& header_;
  std::vector<std::string> names_;
  NameIndex index_;
  std::vector<Field> fields_;
  std::map<std::string, std::optional<Column>, std::less<>> asked_;
  std::set<std::string> allowed_;
  std::vector<bool> used_;
  std::size_t width_ = 0;
  mutable std::map<std::pair<Column, std::string>, const std::string*> decoded_;
};

}  // namespace backbook::tabular

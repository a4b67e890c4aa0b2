// The statistics of a result file, read back.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "engine/results.hpp"
#include "input/table/table.hpp"

namespace backbook::report {

struct Row {
  double year = not_applicable, mean = not_applicable, std_error = not_applicable;
  std::vector<double> percentiles;
  std::string metric;

  [[nodiscard]] double percentile(std::size_t index) const {
    return index < percentiles.size() ? percentiles[index] : not_applicable;
  }
};

struct Summary {
  std::vector<double> levels;                                      ///< In percent, rising.
  std::map<std::string, std::vector<Row>, std::less<>> by_metric;  ///< In order of year.

  /// Empty if there is no such metric.
  [[nodiscard]] const std::vector<Row>& rows(std::string_view metric) const;
  /// The first and the last year's row; one of NaNs if there is none.
  [[nodiscard]] Row first(std::string_view metric) const;
  [[nodiscard]] Row last(std::string_view metric) const;

  /// The median, or the mean if the run reports no median.
  [[nodiscard]] double centre(const Row& row) const;
  [[nodiscard]] std::string centre_name() const;
  /// The reported percentile nearest to `level`, on the same side of the median.
  [[nodiscard]] std::optional<std::size_t> nearest(double level) const;
};

/// The refusal of a folder whose `file` has this flaw, such as "is missing".
InputError incomplete_folder(const std::filesystem::path& file, const std::string& flaw);

/// Opens one of our CSV files. Throws an InputError if it is absent or cut short.
TableReader open_result_file(const std::filesystem::path& file, const std::vector<std::string>& columns);

/// A text cell, without the apostrophe that keeps spreadsheets from taking it for a formula.
std::string text_cell(const TableReader& table, Column column);
/// NaN if it is empty.
double number_cell(TableReader& table, Column column);

/// Streams a file with the columns of summary.csv, and perhaps others before them.
class StatisticReader {
 public:
  explicit StatisticReader(const std::filesystem::path& file, std::vector<std::string> leading = {});

  TableReader table;

  [[nodiscard]] std::string_view metric() const { return table.text(metric_); }
  [[nodiscard]] Summary empty_summary() const { return {levels_}; }
  void add_row_to(Summary& summary);

 private:
  Column metric_, year_, mean_, std_error_;
  std::vector<double> levels_;
  std::vector<Column> level_columns_;
};

Summary read_summary(const std::filesystem::path& file);

}  // namespace backbook::report

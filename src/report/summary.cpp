#include "report/summary.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>

namespace backbook::report {
namespace {

std::vector<std::string> with_statistics(std::vector<std::string> columns) {
  columns.insert(columns.end(), {"metric", "year", "mean", "std_error"});
  return columns;
}

}  // namespace

const std::vector<Row>& Summary::rows(std::string_view metric) const {
  static const std::vector<Row> none;
  const auto found = by_metric.find(metric);
  return found != by_metric.end() ? found->second : none;
}

Row Summary::first(std::string_view metric) const {
  return rows(metric).empty() ? Row{} : rows(metric).front();
}
Row Summary::last(std::string_view metric) const {
  return rows(metric).empty() ? Row{} : rows(metric).back();
}

double Summary::centre(const Row& row) const {
  const auto median = std::find(levels.begin(), levels.end(), 50);
  return median != levels.end() && !row.percentiles.empty() ? row.percentile(median - levels.begin())
                                                            : row.mean;
}

std::string Summary::centre_name() const {
  return std::count(levels.begin(), levels.end(), 50) > 0 ? "median" : "mean";
}

std::optional<std::size_t> Summary::nearest(double level) const {
  std::optional<std::size_t> best;
  for (std::size_t i = 0; i < levels.size(); ++i) {
    if ((levels[i] - 50) * (level - 50) <= 0) continue;
    if (!best || std::abs(levels[i] - level) < std::abs(levels[*best] - level)) best = i;
  }
  return best;
}

InputError incomplete_folder(const std::filesystem::path& file, const std::string& flaw) {
  return InputError({file.string()}, "",
                    flaw + ", so the folder is incomplete; copy it whole, or run it again");
}

TableReader open_result_file(const std::filesystem::path& file, const std::vector<std::string>& columns) {
  if (std::error_code ignored; !std::filesystem::is_regular_file(file, ignored))
    throw incomplete_folder(file, "is missing");
  const int last = std::ifstream(file, std::ios::binary).seekg(-1, std::ios::end).get();
  if (last != '\n' && last != '\r' && last != '\0')
    throw incomplete_folder(file, "ends in the middle of a line");
  TableReader table({.file = file, .decimal = TableSource::Decimal::point}, columns);
  table.refuse_repeated_names();
  table.keep_totals();
  return table;
}

std::string text_cell(const TableReader& table, Column column) {
  const std::string_view text = table.text(column);
  return std::string(text.substr(text.starts_with('\'') && text.find_first_of("=+-@") == 1 ? 1 : 0));
}

double number_cell(TableReader& table, Column column) {
  return table.optional_number(column, Range::number(-1e300, 1e300)).value_or(not_applicable);
}

StatisticReader::StatisticReader(const std::filesystem::path& file, std::vector<std::string> leading)
    : table(open_result_file(file, with_statistics(std::move(leading)))),
      metric_(table.column("metric")),
      year_(table.column("year")),
      mean_(table.column("mean")),
      std_error_(table.column("std_error")) {
  std::map<double, Column> columns;
  for (Column column = 0; column < table.header().size(); ++column) {
    const std::string& name = table.header()[column];
    const std::optional<double> level =
        name.find_first_of("pP") == 0 ? parse_number(name.substr(1)) : std::nullopt;
    if (level) columns[*level] = column;
  }
  for (const auto& [level, column] : columns) {
    levels_.push_back(level);
    level_columns_.push_back(column);
  }
}

void StatisticReader::add_row_to(Summary& summary) {
  Row row{table.number(year_, Range::years(0, 1000)), number_cell(table, mean_),
          number_cell(table, std_error_)};
  for (const Column column : level_columns_) row.percentiles.push_back(number_cell(table, column));
  if (!row.percentiles.empty() && std::isnan(row.percentiles.front())) row.percentiles.clear();
  row.metric = metric();
  std::vector<Row>& rows = summary.by_metric[row.metric];
  const auto place = std::upper_bound(rows.begin(), rows.end(), row.year,
                                      [](double year, const Row& other) { return year < other.year; });
  rows.insert(place, std::move(row));
}

Summary read_summary(const std::filesystem::path& file) {
  StatisticReader reader(file);
  Summary summary = reader.empty_summary();
  while (reader.table.next()) reader.add_row_to(summary);
  reader.table.finish();
  return summary;
}

}  // namespace backbook::report

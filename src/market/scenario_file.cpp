#include "market/scenario_file.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>

#include "input/table/table.hpp"

namespace backbook {
namespace {

std::filesystem::path temporary_folder() {
  const char* chosen = std::getenv("TMPDIR");
  return chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
}

OutputError temporary_file_error() {
  return OutputError(fmt::format(
      "the scenario file's working copy in {} failed ({}); set TMPDIR to a folder that exists and has room",
      temporary_folder().string(), std::strerror(errno)));
}

Range range_of_column(const std::string& name) {
  if (name == "deflator") return Range::number(0, 1e6).without_low();
  return name.starts_with("return_") ? Range::rate(-1, 1000) : Range::rate(-0.5, 1);
}

std::optional<Column> spot_column(const TableReader& table, int maturity) {
  for (const int digits : {1, 2, 3}) {
    if (const std::optional<Column> column = table.find(fmt::format("spot_{:0{}}", maturity, digits)))
      return column;
  }
  return std::nullopt;
}

/// Growth factors such as 1.05 would pass for returns of 105%.
void refuse_growth_factors(const TableSource& source, const std::string& column, double least, double mean) {
  if (!column.starts_with("return_") || least <= 0 || mean < 0.7) return;
  throw InputError({source.file.string()}, column,
                   fmt::format("averages {:.3g} and is never negative, like a growth factor or an index "
                               "level; write a return of 5% as 0.05",
                               mean));
}

}  // namespace

ScenarioFile::Store::Store() {
  std::string name = (temporary_folder() / "backbook-XXXXXX").string();
  descriptor_ = mkstemp(name.data());
  if (descriptor_ < 0) throw temporary_file_error();
  unlink(name.c_str());
}

ScenarioFile::Store::~Store() { close(descriptor_); }

void ScenarioFile::Store::write(std::uint64_t place, const std::vector<double>& values) {
  constexpr std::size_t most_pending = 1 << 17;
  if (place != pending_place_ + pending_.size() || pending_.size() > most_pending) {
    flush();
    pending_place_ = place;
  }
  pending_.insert(pending_.end(), values.begin(), values.end());
}

void ScenarioFile::Store::flush() {
  const std::size_t bytes = pending_.size() * sizeof(double);
  errno = ENOSPC;  // A short write sets none.
  if (pwrite(descriptor_, pending_.data(), bytes, static_cast<off_t>(pending_place_ * sizeof(double))) !=
      static_cast<ssize_t>(bytes)) {
    throw temporary_file_error();
  }
  pending_.clear();
}

void ScenarioFile::Store::read(std::uint64_t place, std::size_t count, double* values) const {
  const std::size_t bytes = count * sizeof(double);
  if (pread(descriptor_, values, bytes, static_cast<off_t>(place * sizeof(double))) !=
      static_cast<ssize_t>(bytes)) {
    throw temporary_file_error();
  }
}

ScenarioFile::ScenarioFile(const TableSource& source, int years, int longest,
                           const std::vector<std::string>& columns)
    : years_(years) {
  std::vector<std::string> required{"path", "year"};
  required.insert(required.end(), columns.begin(), columns.end());
  TableReader table(source, required);

  std::vector<std::pair<Column, Range>> taken;
  for (int m = 1; m <= 2 * most_years; ++m) {
    const std::optional<Column> column = spot_column(table, m);
    if (!column || (!maturities_.empty() && maturities_.back() >= longest)) continue;
    maturities_.push_back(m);
    taken.emplace_back(*column, range_of_column("spot"));
  }
  if (taken.empty())
    throw InputError(table.position(), "", "there are no spot rates; add columns such as spot_1 and spot_10");
  for (const std::string& name : columns) taken.emplace_back(table.column(name), range_of_column(name));
  width_ = taken.size();

  // No file holds more rows than bytes, and no workbook more than 2^20.
  const double most_rows = std::max(0x1p20, static_cast<double>(std::filesystem::file_size(source.file)));
  const Range path_numbers = Range::count(0, std::min(most_paths, std::floor(most_rows / years)));
  const Column path_column = table.column("path"), year_column = table.column("year");
  std::vector<bool> seen;
  std::vector<double> values(width_), sums(width_), least(width_, 1);
  double rows = 0;
  while (table.next()) {
    const auto path = static_cast<std::uint64_t>(table.number(path_column, path_numbers));
    const auto year = static_cast<std::size_t>(table.number(year_column, Range::whole_years(0, 1000)));
    if (seen.size() < (path + 1) * years_) seen.resize((path + 1) * years_);
    if (year == 0 || year > years_) continue;
    const std::uint64_t row = path * years_ + year - 1;
    if (seen[row])
      table.problem(year_column, fmt::format("path {} has year {} twice; keep one row", path, year));
    seen[row] = true;
    rows += 1;
    for (std::size_t i = 0; i < width_; ++i) {
      sums[i] += values[i] = table.number(taken[i].first, taken[i].second);
      least[i] = std::min(least[i], values[i]);
    }
    store_.write(row * width_, values);
  }
  table.finish();
  store_.flush();
  check_complete(source, seen);
  for (std::size_t i = maturities_.size(); i < width_; ++i)
    refuse_growth_factors(source, columns[i - maturities_.size()], least[i], sums[i] / rows);
  unused_columns_ = table.unused_columns();
}

void ScenarioFile::check_complete(const TableSource& source, const std::vector<bool>& seen) {
  const auto years = static_cast<std::ptrdiff_t>(years_);
  const std::uint64_t end = seen.size() / years_;
  first_path_ = end == 1 || std::count(seen.begin(), seen.begin() + years, true) > 0 ? 0 : 1;
  paths_ = end - first_path_;
  Problems problems;
  for (std::uint64_t path = first_path_; path < end; ++path) {
    const auto first = seen.begin() + static_cast<std::ptrdiff_t>(path) * years;
    const auto missing = std::find(first, first + years, false);
    if (missing == first + years) continue;
    problems.add({source.file.string()}, fmt::format("path {}", path),
                 std::count(first, first + years, true) == 0
                     ? "is missing; number the paths from 1 without gaps, and their years from 1"
                     : fmt::format("year {} is missing; every path needs the years 1 to {}",
                                   missing - first + 1, years));
  }
  problems.throw_if_any();
}

void ScenarioFile::read(std::uint64_t path, double* values) const {
  store_.read((first_path_ + path) * years_ * width_, years_ * width_, values);
}

}  // namespace backbook

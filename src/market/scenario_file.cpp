#include "market/scenario_file.hpp"

#include <fmt/format.h>

#include <map>

#include "market/paths/path_table.hpp"

namespace backbook {

std::optional<ScenarioSource> read_scenario_source(Section& market) {
  ScenarioSource source;
  PathSource all;
  const std::optional<TableSource> whole = market.optional_table(
      {"scenario_file", "Market paths that replace the generator and set the number of paths."},
      [&](Section& options) { read_path_options(options, all); });
  market.by_name(
      {"scenario_files", "Market paths in a table for each variable, such as spot_10 or return_equities."},
      [&](Section& files, const Key& variable) {
        PathSource one;
        one.table = files.table(variable, [&](Section& options) { read_path_options(options, one); });
        source.files.emplace_back(variable.name, one);
      });
  if (whole && !source.files.empty())
    market.problem("scenario_files", "cannot be combined with scenario_file; set one of them to null");
  source.key = market.dotted() + (whole ? ".scenario_file" : ".scenario_files");
  if (whole) {
    all.table = *whole;
    source.files = {{"", all}};
  }
  market.branch(
      !source.files.empty(),
      [&](Section& keys) {
        source.steps_per_year = keys.optional_number(
            {"scenario_steps_per_year",
             "The steps in a year of a scenario file. If absent, 12 for a column `month`, and else 1."},
            Range::count(1, 52));
      },
      [](Section& keys) { keys.unused("scenario_steps_per_year", "no file gives the paths"); });
  return source.files.empty() ? std::nullopt : std::optional(source);
}

ScenarioFile::ScenarioFile(const ScenarioSource& source, int years, int longest,
                           const std::vector<std::string>& columns)
    : years_(years) {
  const PathRequest request{years, longest, columns, source.steps_per_year, source.valuation_date};
  const TableSource& first = source.files.front().second.table;
  if (source.files.front().first.empty()) {
    add_table(source.files.front().second, "", request);
    return;
  }
  std::map<int, std::size_t> spot_files;  // By maturity; 0 stands for all.
  std::vector<std::optional<std::size_t>> other_files(columns.size());
  for (std::size_t i = 0; i < source.files.size(); ++i) {
    const std::string& name = source.files[i].first;
    const auto column = std::find(columns.begin(), columns.end(), name);
    if (column != columns.end()) {
      other_files[column - columns.begin()] = i;
    } else if (name == "spot" || maturity_of_variable(name)) {
      if (!spot_files.emplace(maturity_of_variable(name).value_or(0), i).second ||
          (spot_files.size() > 1 && spot_files.contains(0)))
        throw InputError(first.position, source.files[i].second.table.key,
                         "gives spot rates that another file gives too; remove one");
    } else {
      notes_.push_back(
          fmt::format("{} is not used, as this run has no such variable", source.files[i].second.table.key));
    }
  }
  Problems problems;
  if (spot_files.empty())
    problems.add(first.position, source.key,
                 "has no spot rates; add files such as spot_1 and spot_10, or one file as spot");
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (!other_files[i])
      problems.add(first.position, source.key, fmt::format("has no file for {}; add it", columns[i]));
  }
  problems.throw_if_any();
  const auto add = [&](std::size_t i) { add_table(source.files[i].second, source.files[i].first, request); };
  for (const auto& entry : spot_files) {
    if (maturities_.empty() || maturities_.back() < longest) add(entry.second);
  }
  for (const std::optional<std::size_t> file : other_files) add(*file);
}

void ScenarioFile::add_table(const PathSource& source, const std::string& variable,
                             const PathRequest& request) {
  const PathTable& table = *tables_.emplace_back(std::make_shared<PathTable>(source, variable, request));
  if (tables_.size() == 1) paths_ = table.paths();
  if (table.paths() != paths()) {
    throw InputError(
        source.table.position, source.table.key,
        fmt::format("has {} paths, but the spot rates have {}; give the same paths in every file",
                    table.paths(), paths()));
  }
  for (const std::string& name : table.variables()) {
    if (const std::optional<int> maturity = maturity_of_variable(name)) maturities_.push_back(*maturity);
  }
  width_ += table.variables().size();
  note_unused_columns(source.table, table.unused_columns(), notes_);
}

void ScenarioFile::read(std::uint64_t path, double* values) const {
  if (tables_.size() == 1) return tables_.front()->read(path, values);
  std::vector<double> own;
  for (const auto& table : tables_) {
    const std::size_t count = table->variables().size();
    own.resize(years_ * count);
    table->read(path, own.data());
    for (std::size_t year = 0; year < years_; ++year)
      std::copy_n(&own[year * count], count, values + year * width_);
    values += count;
  }
}

}  // namespace backbook

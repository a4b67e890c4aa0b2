#include "analysis/diff/file_diff.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "analysis/diff/row_judge.hpp"
#include "analysis/words.hpp"
#include "engine/simulate.hpp"

namespace backbook::analysis {
namespace {

/// A fraction is cut to seven digits, all that a spreadsheet is sure to keep of a year such as 1/12.
std::string key_text(const std::string& column, const Value& value) {
  if (!value.is_number()) return value.text;
  if (value.number == std::floor(value.number)) return exact_number(value.number);
  return column == "year" ? fmt::format("{:.7g}", value.number) : value.shown();
}

/// One of the two files, with its rows that have no partner yet.
struct Side {
  ResultTable table;
  char letter;
  std::multimap<std::string, Row> waiting;

  /// "metric=scr year=3"
  [[nodiscard]] std::string key_of(const Row& row, const std::vector<std::string>& keys) const {
    std::string key;
    for (const std::string& name : keys)
      key += (key.empty() ? "" : " ") + name + '=' + key_text(name, row.values[*table.find(name)]);
    return key;
  }
};

Side open_side(const std::filesystem::path& file, char letter, TableSource source) {
  source.file = file;
  return {ResultTable(source), letter};
}

std::vector<std::string> chosen_keys(const Side& a, const Side& b, const DiffOptions& options) {
  if (options.keys.empty()) return key_columns(a.table, b.table);
  std::vector<std::string> keys;
  for (const std::string& key : options.keys) {
    keys.push_back(folded(key));
    for (const Side* side : {&a, &b}) {
      if (side->table.find(keys.back())) continue;
      throw InputError(
          {side->table.file()}, "--key",
          fmt::format("there is no column {}; {}", in_quotes(key), suggest(key, side->table.columns())));
    }
  }
  return keys;
}

void report_own_columns(const Side& side, const Side& other, DiffOptions& options, FileFindings& findings) {
  std::vector<std::string> own;
  for (const std::string& name : side.table.columns()) {
    if (!name.empty() && !options.tolerances.ignores(name) && !other.table.find(name)) own.push_back(name);
  }
  if (own.empty() || (side.letter == 'B' && options.allow_extra)) return;
  findings.mismatches.push_back(
      fmt::format("{} {} B: {}", counted(own.size(), side.letter == 'A' ? "column" : "extra column"),
                  side.letter == 'A' ? "missing from" : "in", fmt::join(own, ", ")));
}

void report_own_rows(const Side& side, const DiffOptions& options, FileFindings& findings) {
  if (side.waiting.empty() || (side.letter == 'B' && options.allow_extra)) return;
  std::vector<std::pair<int, std::string_view>> rows;
  for (const auto& [key, row] : side.waiting) rows.emplace_back(row.line, key);
  std::sort(rows.begin(), rows.end());
  std::string text = side.letter == 'A' ? counted(rows.size(), "row") + " missing from B:"
                                        : counted(rows.size(), "extra row") + " in B:";
  for (std::size_t i = 0; i < std::min(rows.size(), options.most_listed); ++i)
    text += fmt::format("\n  {} (line {} of {})", rows[i].second, rows[i].first, side.letter);
  findings.mismatches.push_back(text + (rows.size() > options.most_listed ? "\n  ..." : ""));
}

/// Reads a row of `side`, and judges it if `other` has its partner waiting. False at the end of the file.
bool advance(Side& side, Side& other, const std::vector<std::string>& keys, RowJudge& judge,
             DiffOptions& options) {
  std::optional<Row> row = side.table.next();
  if (!row) return false;
  const std::optional<Column> metric = side.table.find("metric");
  if (metric && options.tolerances.ignores(row->values[*metric].text)) return true;
  std::string key = side.key_of(*row, keys);
  const auto partner = other.waiting.lower_bound(key);
  if (partner == other.waiting.end() || partner->first != key) {
    side.waiting.emplace(std::move(key), std::move(*row));
  } else {
    judge.judge(key, side.letter == 'A' ? *row : partner->second,
                side.letter == 'A' ? partner->second : *row);
    other.waiting.erase(partner);
  }
  return true;
}

}  // namespace

FileFindings diff_files(const std::filesystem::path& file_a, const std::filesystem::path& file_b,
                        DiffOptions& options) {
  Side a = open_side(file_a, 'A', options.form), b = open_side(file_b, 'B', options.form);
  FileFindings findings{file_b.filename().string()};
  const std::vector<std::string> keys = chosen_keys(a, b, options);
  std::vector<SharedColumn> compared;
  for (const std::string& name : a.table.columns()) {
    if (name.empty() || options.tolerances.ignores(name) || std::count(keys.begin(), keys.end(), name) > 0)
      continue;
    if (const std::optional<SharedColumn> column = shared_column(a.table, b.table, name))
      compared.push_back(*column);
  }
  RowJudge judge(a.table, b.table, compared, options, findings);
  const auto has_errors = [](const Side& side) {
    return side.table.find("metric") && side.table.find("count") && side.table.find("std_error");
  };
  if (options.tolerances.general().sigmas && !has_errors(a) && !has_errors(b)) {
    findings.skipped = "it has no rows of statistics with standard errors, which --sigma needs";
    return findings;
  }
  report_own_columns(a, b, options, findings);
  report_own_columns(b, a, options, findings);
  if (options.tolerances.general().sigmas && !judge.has_sampling_errors()) {
    findings.mismatches.emplace_back(
        "--sigma needs the columns metric, count, mean and std_error in both files");
    return findings;
  }
  if (keys.empty()) {
    findings.mismatches.emplace_back("the files share no column that identifies a row");
    return findings;
  }
  for (bool more = true; more;) {
    stop_if_set(options.interrupt);
    more = advance(a, b, keys, judge, options);
    more = advance(b, a, keys, judge, options) || more;
  }
  judge.finish();
  report_own_rows(a, options, findings);
  report_own_rows(b, options, findings);
  return findings;
}

}  // namespace backbook::analysis

#include "analysis/sweep/cases.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <map>

#include "analysis/key_lookup.hpp"
#include "analysis/sweep/values.hpp"
#include "analysis/words.hpp"
#include "input/table/table.hpp"
#include "input/yaml.hpp"

namespace backbook::analysis {
namespace {

/// The key that a heading names. A heading with a dot always counts, so that a misspelt key is an error.
std::optional<std::string> key_of_heading(const std::string& heading, const Node& base,
                                          const Position& where) {
  if (const std::optional<DeclaredKey> key = find_key(heading, base)) return key->dotted;
  if (heading.find('.') != std::string::npos) return heading;
  const std::vector<std::string> meant = keys_ending_in(folded(heading), base);
  if (heading.empty() || meant.empty()) return std::nullopt;
  throw InputError(where, heading,
                   fmt::format("is not a whole key; did you mean {}?", in_quotes(meant.front())));
}

std::vector<Column> read_headings(const TableReader& table, const Node& base, Cases& cases,
                                  std::vector<std::string>& notes) {
  std::vector<Column> columns;
  for (Column column = 0; column < table.header().size(); ++column) {
    const std::string& heading = table.header()[column];
    if (heading.empty() || column == table.find("case") || column == table.find("optional")) continue;
    if (const std::optional<std::string> key = key_of_heading(heading, base, table.position())) {
      cases.keys.push_back(*key);
      columns.push_back(column);
    } else {
      notes.push_back(fmt::format("{}: the column {} is not a key, and is ignored", table.position().text(),
                                  in_quotes(heading)));
    }
  }
  if (columns.empty()) {
    throw InputError(table.position(), "",
                     "no column is a key; head them like case,crediting.participation,lapse.model");
  }
  return columns;
}

std::string yaml_of_cell(TableReader& table, Column column) {
  constexpr double largest = std::numeric_limits<double>::max();
  if (table.is_number(column)) return exact_number(table.number(column, Range::number(-largest, largest)));
  std::string text(table.text(column)), lower = folded(text);
  if (lower == "true" || lower == "false" || lower == "null") return lower;
  // Other text is quoted, or YAML would take a spreadsheet's #N/A for a comment, and so for null.
  return text.empty() || text.find_first_of("[{\"'") == 0 ? text : to_flow_yaml(Node::scalar(text));
}

bool is_optional(TableReader& table) {
  const std::optional<Column> column = table.find("optional");
  const std::string word = column ? folded(std::string(table.text(*column))) : "";
  if (word == "yes" || word == "true" || word == "1") return true;
  if (!word.empty() && word != "no" && word != "false" && word != "0")
    table.problem(*column,
                  in_quotes(word) + " is neither yes nor no; write one of them, or leave the cell empty");
  return false;
}

/// A key that only that row sets is not varied.
void take_common_row(Cases& cases, const Position& header) {
  const auto found =
      std::find_if(cases.rows.begin(), cases.rows.end(), [](const Case& row) { return row.name == "*"; });
  if (found == cases.rows.end()) return;
  const Case common = *found;
  cases.rows.erase(found);
  if (cases.rows.empty()) throw InputError(header, "", "has no case but the row *; add a row for each case");
  cases.common_row = common.position;
  for (std::size_t i = cases.keys.size(); i-- > 0;) {
    if (common.values[i].empty()) continue;
    cases.common.insert(cases.common.begin(), {cases.keys[i], common.values[i], common.position.text()});
    if (std::any_of(cases.rows.begin(), cases.rows.end(),
                    [i](const Case& row) { return !row.values[i].empty(); }))
      continue;
    const auto offset = static_cast<std::ptrdiff_t>(i);
    cases.keys.erase(cases.keys.begin() + offset);
    for (Case& row : cases.rows) row.values.erase(row.values.begin() + offset);
  }
}

}  // namespace

std::map<std::string, std::filesystem::path> shipped_cases() {
  std::map<std::string, std::filesystem::path> tables;
  for (const auto& entry : std::filesystem::directory_iterator(shipped_folder() / "data/cases"))
    tables[entry.path().stem().string()] = entry.path();
  return tables;
}

Cases read_cases(const TableSource& source, const Node& base, std::vector<std::string>& notes) {
  TableReader table = TableReader::any_of(source, {{"case"}, {}});
  table.refuse_repeated_names();
  Cases cases;
  const Position header = table.position();
  const std::vector<Column> columns = read_headings(table, base, cases, notes);
  const std::optional<Column> names = table.find("case");
  std::map<std::string, int> lines;
  while (table.next()) {
    if (cases.rows.size() == most_sweep_points)
      throw too_many_points(table.position(), most_sweep_points + 1);
    Case& row = cases.rows.emplace_back(Case{.position = table.position()});
    for (const Column column : columns) row.values.push_back(yaml_of_cell(table, column));
    row.is_optional = is_optional(table);
    if (!names) continue;
    row.name = table.text(*names);
    if (row.name.starts_with("```")) {
      table.problem(*names, "is no name of a case; delete the row");
    } else if (row.name.empty()) {
      table.problem(*names, "is empty; name every case, or drop the column");
    } else if (const auto [first, fresh] = lines.emplace(row.name, row.position.line); !fresh) {
      table.problem(*names, fmt::format("{} is also on line {}; give each case its own name",
                                        in_quotes(row.name), first->second));
    }
  }
  table.finish();
  notes.insert(notes.end(), source.log->notes.begin(), source.log->notes.end());
  take_common_row(cases, header);
  return cases;
}

std::vector<std::string> shipped_case_names() {
  std::vector<std::string> names;
  for (const auto& entry : shipped_cases()) names.push_back(entry.first);
  return names;
}

}  // namespace backbook::analysis

// templates.csv, with each template laid out in its rows and columns.
#include <fmt/format.h>

#include "company/report/paper/parts.hpp"
#include "company/report/particulars.hpp"
#include "input/layers.hpp"
#include "input/yaml.hpp"

namespace backbook::report {

std::vector<Table> template_tables(const Folder& folder) {
  if (!folder.has("templates.csv")) return {};
  using Cells = std::map<std::string, std::map<std::string, double>>;  // By row and column.
  std::map<std::string, Cells> templates;
  TableReader file = open_result_file(folder.path / "templates.csv", {"template", "row", "column", "value"});
  const auto code = [&](const char* column) { return text_cell(file, file.column(column)); };
  while (file.next())
    templates[code("template")][code("row")][code("column")] = number_cell(file, file.column("value"));
  file.finish();

  const Node all_names = read_yaml(shipped_folder() / "data/solvency/templates.yaml");
  std::vector<Table> tables;
  for (const auto& [name, cells] : templates) {
    const Node* names = all_names.find(name);
    const auto name_of = [names](const std::string& of_code) {
      return names != nullptr && names->find(of_code) != nullptr ? names->find(of_code)->text : "";
    };
    std::set<std::string> columns;
    for (const auto& row : cells) {
      for (const auto& cell : row.second) columns.insert(cell.first);
    }
    Table& table =
        tables.emplace_back(Table{.title = fmt::format("{} {}", name, name_of("title")),
                                  .columns = {units_of(folder).currency, "Row"},
                                  .footnote = "For reconciling, and not for filing. The figures are the "
                                              "model's own, without any gap to the reported ones.",
                                  .text_columns = 2});
    for (const std::string& column : columns)
      table.columns.push_back(fmt::format("{} {}", name_of(column), column));
    for (const auto& [row, values] : cells) {
      const Form form = name_of(row).starts_with("Ratio") ? Form::percent : Form::amount;
      std::vector<Entry>& entries = table.rows.emplace_back(std::vector<Entry>{name_of(row), row});
      for (const std::string& column : columns)
        entries.emplace_back(values.contains(column) ? values.at(column) : not_applicable, form);
    }
  }
  return tables;
}

}  // namespace backbook::report

#include "mortality/improvement.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "input/table/names.hpp"
#include "mortality/life_heading.hpp"

namespace backbook {
namespace {

bool has_columns(const TableReader& table, const std::string& name) {
  return table.find(name) || table.find(name + "_male") || table.find(name + "_female");
}

/// Scales of improvement compound yearly, and the German and Austrian trends continuously.
bool is_called_improvement(const TableSource& source, const TableReader& table) {
  const std::array names{"improvement", "improvement_male", "improvement_female"};
  return std::any_of(names.begin(), names.end(), [&](const char* name) {
    return table.find(name) && tabular::option_for(source.positions, name) == nullptr &&
           name_key(tabular::their_name(source, name)).find("improvement") != std::string::npos;
  });
}

}  // namespace

ImprovementColumns::ImprovementColumns(const TableReader& table, const std::string& name) : name_(name) {
  const std::optional<Column> men = table.find(name + "_male"), women = table.find(name + "_female");
  if (!men && !women) {
    columns_.emplace_back(std::nullopt, table.column(name));
    return;
  }
  for (const auto& [sex, own] : {std::pair(Sex::male, men), std::pair(Sex::female, women)}) {
    if (const std::optional<Column> column = own ? own : table.find(name))
      columns_.emplace_back(sex, *column);
  }
}

void ImprovementColumns::read(LifeRows& row) {
  for (const auto& [sex, column] : columns_) {
    const std::optional<Lives> lives = row.lives(sex);
    if (!lives || row.is_blank(column)) continue;
    const Position here = row.table.position();
    const double fall = row.table.number(column, improvement_range);
    ByAge& falls = falls_.try_emplace(*lives, ByAge{here.file, name_}).first->second;
    const ByAge::Entry& first =
        falls.entries.try_emplace(row.age(), ByAge::Entry{fall, here.line}).first->second;
    if (first.value == fall) continue;
    row.table.problem_once(
        column, "repeated",
        fmt::format("age {} has another improvement on line {}; give one for each age and sex, or put rates "
                    "that improve by calendar year into the life table itself",
                    row.age(), first.line));
  }
}

DeathRates ImprovementColumns::of(Sex sex, Problems& problems) const {
  const bool by_sex = falls_.contains(Lives::men) || falls_.contains(Lives::women);
  const auto found = falls_.find(by_sex ? lives_of(sex) : Lives::both);
  return found != falls_.end() ? found->second.consecutive(problems) : DeathRates{};
}

std::array<DeathRates, 2> read_improvement_table(const MortalitySettings& settings) {
  const TableSource& source = *settings.improvement_table;
  LifeRows rows(source);
  TableReader& table = rows.table;
  const std::optional<Column> kind = rows.kind();
  const std::string name = kind ? "qx"
                           : !has_columns(table, "improvement") && has_columns(table, "trend")
                               ? "trend"
                               : "improvement";
  ImprovementColumns columns(table, name);
  if (!kind && !settings.compounding && !is_called_improvement(source, table)) {
    throw InputError(
        source.position, settings.key + ".improvement_compounding",
        "is missing; set it to yearly if a trend r multiplies the death rates by 1 - r each year, or to "
        "continuous if by exp(-r)");
  }
  const bool by_sex = table.find("sex") || table.find(name + "_male") || table.find(name + "_female");
  for (const std::string& heading : table.unused_columns()) {
    if (by_sex || !read_life_heading(heading).sex) continue;
    throw InputError(
        table.position(), heading,
        fmt::format("seems to be for one sex, but another column would serve both; name them as {0}_male and "
                    "{0}_female{1}",
                    name, table.or_set("ignore", "this column")));
  }
  while (rows.next()) {
    if (kind && name_key(table.text(*kind)) != "projectionscale")
      table.doubt(
          *kind, "kind",
          fmt::format("the table is of the kind {}; give a projection scale", in_quotes(table.text(*kind))));
    columns.read(rows);
  }
  table.finish();
  Problems problems;
  std::array<DeathRates, 2> falls{columns.of(Sex::male, problems)};
  if (problems.empty()) falls[1] = columns.of(Sex::female, problems);
  problems.throw_if_any();
  return falls;
}

}  // namespace backbook

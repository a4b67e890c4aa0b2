#include "mortality/life_table.hpp"

#include <fmt/format.h>

#include <map>

#include "input/table/table.hpp"

namespace backbook {
namespace {

/// One sex's part of a life table.
struct LifeColumn {
  struct Entry {
    double value;
    Position position;
  };

  std::optional<Column> column;
  std::string name;
  bool survivors = false;
  std::map<int, Entry> by_age;
};

/// Rates win over survivors, which are rounded more coarsely, and a sex's own column over a shared one.
LifeColumn find_life_column(const TableReader& table, const std::string& sex) {
  for (const std::string& name : {"qx_" + sex, "lx_" + sex, std::string("qx"), std::string("lx")}) {
    if (const std::optional<Column> column = table.find(name)) return {column, name, name[0] == 'l'};
  }
  return {};
}

void read_life_cell(TableReader& table, int age, LifeColumn& part) {
  const std::optional<double> value =
      table.optional_number(part.column, part.survivors ? Range::amount() : Range::share());
  if (!value) return;
  const auto [entry, added] = part.by_age.try_emplace(age, LifeColumn::Entry{*value, table.position()});
  if (added) return;
  table.problem(table.column("age"), fmt::format("age {} is also on line {}; give each age once for each sex",
                                                 age, entry->second.position.line));
}

DeathRates death_rates(const LifeColumn& part, Problems& problems) {
  if (part.by_age.empty()) return {};
  DeathRates result{part.by_age.begin()->first};
  for (auto entry = part.by_age.begin(); entry != part.by_age.end(); ++entry) {
    const auto next = std::next(entry);
    const double value = entry->second.value;
    if (!part.survivors) result.rates.push_back(value);
    if (next == part.by_age.end()) break;
    if (next->first != entry->first + 1) {
      problems.add(next->second.position, part.name,
                   fmt::format("age {} follows age {}; give a value for every age between", next->first,
                               entry->first));
    }
    if (!part.survivors) continue;
    if (next->second.value > value) {
      problems.add(
          next->second.position, part.name,
          fmt::format("{} survivors at age {} are more than the {} a year younger; survivors can only "
                      "fall, and death rates belong in a column qx",
                      next->second.value, next->first, value));
    }
    result.rates.push_back(value > 0 ? 1 - next->second.value / value : 1);
  }
  return result;
}

}  // namespace

std::array<DeathRates, 2> read_life_table(const TableSource& source) {
  TableReader table(source, {"age"});
  std::array parts{find_life_column(table, "male"), find_life_column(table, "female")};
  if (!parts[0].column && !parts[1].column) {
    throw InputError(table.position(), source.key,
                     "there is no column qx (death rates) or lx (survivors); name one so, or give its name "
                     "as in {file: ..., columns: {qx: NAME}}");
  }
  const Column age_column = table.column("age");
  const std::optional<Column> sex_column = table.find("sex");
  const bool unisex = !sex_column && parts[0].column == parts[1].column;
  while (table.next()) {
    const std::size_t problems_before = table.problem_count();
    const auto age = static_cast<int>(table.number(age_column, Range::whole_years(0, oldest_age)));
    if (table.problem_count() > problems_before) continue;
    if (!sex_column) {
      read_life_cell(table, age, parts[0]);
      if (!unisex) read_life_cell(table, age, parts[1]);
    } else if (const std::optional<Sex> sex = parse_sex(table.text(*sex_column))) {
      read_life_cell(table, age, parts[static_cast<std::size_t>(*sex)]);
    } else {
      table.problem(*sex_column, in_quotes(table.text(*sex_column)) + " is not a sex; write male or female");
    }
  }
  table.finish();
  Problems problems;
  const DeathRates men = death_rates(parts[0], problems);
  const DeathRates women = unisex ? men : death_rates(parts[1], problems);
  problems.throw_if_any();
  return {men, women};
}

}  // namespace backbook

#include "mortality/life_table.hpp"

#include <fmt/format.h>

#include <algorithm>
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

using Parts = std::array<LifeColumn, 2>;

class LifeTableReader {
 public:
  LifeTableReader(const TableSource& source, const std::optional<std::string>& improvement)
      : table_(source, {"age"}) {
    if (!layout_[0].column && !layout_[1].column) find_generations();
    if (generations_.empty() && !layout_[0].column && !layout_[1].column) {
      throw InputError(table_.position(), source.key,
                       "there is no column qx (death rates) or lx (survivors); name one so, or give its name "
                       "as in {file: ..., columns: {qx: NAME}}");
    }
    for (std::size_t sex = 0; improvement && sex < improvement_.size(); ++sex) {
      const std::optional<Column> own = table_.find(*improvement + (sex == 0 ? "_male" : "_female"));
      improvement_[sex] = {own ? own : table_.column(*improvement), *improvement};
    }
  }

  LifeTable read() {
    while (table_.next()) read_row();
    table_.finish();
    LifeTable found{.is_generational = !generations_.empty() || !join_generations(),
                    .has_unread_improvement = !improvement_[0].column && (table_.find("improvement") ||
                                                                          table_.find("improvement_male"))};
    Problems problems;
    const auto rates_of = [&](const Parts& parts) {
      const DeathRates men = death_rates(parts[0], problems);
      return RatesBySex{men, serves_both(parts) ? men : death_rates(parts[1], problems)};
    };
    for (const auto& [year, parts] : by_birth_year_) found.by_birth_year[year] = rates_of(parts);
    problems.throw_if_any();
    found.improvement = {death_rates(improvement_[0], problems), death_rates(improvement_[1], problems)};
    return found;
  }

 private:
  [[nodiscard]] bool serves_both(const Parts& parts) const {
    return !sex_ && parts[0].column == parts[1].column;
  }

  /// Columns headed like 1960 or qx_1960.
  void find_generations() {
    for (Column column = 0; column < table_.header().size(); ++column) {
      const std::string& name = table_.header()[column];
      const std::optional<double> year =
          parse_number(name.substr(std::min(name.find_first_not_of("qQx_ "), name.size())));
      if (!year || !Range::count(1800, 2200).holds(*year)) continue;
      generations_.push_back(static_cast<int>(*year));
      by_birth_year_[generations_.back()] = {{{column, name}, {column, name}}};
    }
  }

  void read_row() {
    const std::size_t problems_before = table_.problem_count();
    const auto age = static_cast<int>(table_.number(age_, Range::whole_years(0, oldest_age)));
    if (table_.problem_count() > problems_before) return;
    std::vector sexes{Sex::male, Sex::female};
    if (sex_) {
      const std::optional<Sex> sex = parse_sex(table_.text(*sex_));
      if (!sex)
        return table_.problem(*sex_, in_quotes(table_.text(*sex_)) + " is not a sex; write male or female");
      std::erase_if(sexes, [&](Sex other) { return other != *sex; });
    }
    if (generations_.empty()) {
      const bool has_year = birth_year_ && table_.is_number(*birth_year_);
      const auto year = static_cast<int>(has_year ? table_.number(*birth_year_, Range::number(0, 1e4)) : 0);
      read_cells(age, sexes, by_birth_year_.try_emplace(year, layout_).first->second);
    }
    for (const int year : generations_) read_cells(age, sexes, by_birth_year_[year]);
  }

  void read_cells(int age, const std::vector<Sex>& sexes, Parts& parts) {
    for (const Sex sex : sexes) {
      const auto place = static_cast<std::size_t>(sex);
      if (sex == Sex::male || !serves_both(parts)) read_cell(age, parts[place]);
      LifeColumn& fall = improvement_[place];
      if (fall.column && parts[serves_both(parts) ? 0 : place].by_age.contains(age))
        fall.by_age.try_emplace(
            age, LifeColumn::Entry{table_.number(*fall.column, improvement_range), table_.position()});
    }
  }

  void read_cell(int age, LifeColumn& part) {
    const std::optional<double> value =
        table_.optional_number(part.column, part.survivors ? Range::amount() : Range::share());
    if (!value) return;
    const auto [entry, added] = part.by_age.try_emplace(age, LifeColumn::Entry{*value, table_.position()});
    if (added) return;
    table_.problem(age_, fmt::format("age {} is also on line {}; give each age once for each sex", age,
                                     entry->second.position.line));
  }

  /// A table that gives no age twice is a period table, whatever years of birth it mentions.
  bool join_generations() {
    Parts all = layout_;
    for (const auto& entry : by_birth_year_) {
      for (std::size_t sex = 0; sex < all.size(); ++sex) {
        for (const auto& of_age : entry.second[sex].by_age) {
          if (!all[sex].by_age.insert(of_age).second) return false;
        }
      }
    }
    by_birth_year_ = {{0, all}};
    return true;
  }

  TableReader table_;
  Column age_ = table_.column("age");
  std::optional<Column> sex_ = table_.find("sex"), birth_year_ = table_.find("birth_year")
                                                                     ? table_.find("birth_year")
                                                                     : table_.find("year_of_birth");
  Parts layout_{find_life_column(table_, "male"), find_life_column(table_, "female")}, improvement_;
  std::vector<int> generations_;  ///< Those that have a column each.
  std::map<int, Parts> by_birth_year_;
};

}  // namespace

LifeTable read_life_table(const TableSource& source, const std::optional<std::string>& improvement_column) {
  return LifeTableReader(source, improvement_column).read();
}

}  // namespace backbook

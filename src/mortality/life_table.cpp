#include "mortality/life_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "mortality/age_label.hpp"

namespace backbook {
namespace {

/// One sex's cells of one column: death rates, survivors or improvements.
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

/// Men, then women, then the rows for both, which count only if there are no others.
using Parts = std::array<LifeColumn, 3>;
constexpr std::size_t both_sexes = 2;
constexpr int first_birth_year = 1800;

/// The rates of one year of birth or one policy year. With neither, they are the ultimate or only ones.
struct Strand {
  int birth_year = 0, policy_year = 0;
  bool operator<(const Strand& other) const {
    return std::pair(birth_year, policy_year) < std::pair(other.birth_year, other.policy_year);
  }
};

bool names_the_ultimate(std::string_view text) {
  return is_among(name_key(text), "ultimate ult ult. ultimo");
}

/// The number in a heading such as 1960, qx_1960, "Duration 2" or "2+".
std::optional<int> number_in(std::string_view heading) {
  if (heading.ends_with('+')) heading.remove_suffix(1);
  const std::size_t start = std::min(heading.find_first_of("0123456789"), heading.size());
  std::string words = name_key(heading.substr(0, start));
  std::erase(words, '_');
  const std::optional<double> number = parse_number(heading.substr(start));
  if (!number || !Range::count(0, 2200).holds(*number)) return std::nullopt;
  // q1 and q2 are more often two bases than two policy years.
  const bool fits =
      words.empty() ||
      is_among(words, *number >= first_birth_year ? "q x qx" : "dur duration durations year policyyear");
  return fits ? std::optional(static_cast<int>(*number)) : std::nullopt;
}

class LifeTableReader {
 public:
  LifeTableReader(const TableSource& source, const std::optional<std::string>& improvement)
      : table_(TableReader::any_of(source, {{"age"}, {"entry_age"}})) {
    table_.keep_totals();  // It may be a sex.
    if (const std::optional<Column> sex = table_.find("sex")) sex_.emplace(*sex);
    if (!layout_[0].column && !layout_[1].column) find_strands();
    if (wide_.empty() && !layout_[0].column && !layout_[1].column) {
      throw InputError(table_.position(), source.key,
                       "there is no column qx (death rates) or lx (survivors); name one so, or give its name "
                       "as in {file: ..., columns: {qx: NAME}}");
    }
    if (by_entry_age_ && !policy_year_ && !years_in_force_ &&
        (wide_.empty() || wide_.front().policy_year == 0))
      throw table_.missing_column("age", "years in force to go with its entry_age");
    for (std::size_t sex = 0; improvement && sex < both_sexes; ++sex) {
      const std::optional<Column> own = table_.find(*improvement + (sex == 0 ? "_male" : "_female"));
      improvement_[sex] = {own ? own : table_.column(*improvement), *improvement};
    }
    improvement_[both_sexes] = improvement_[0];
  }

  LifeTable read() {
    while (table_.next()) read_row();
    table_.finish();
    if (wide_.empty()) join_strands();
    LifeTable found{.has_unread_improvement = !improvement_[0].column && (table_.find("improvement") ||
                                                                          table_.find("improvement_male"))};
    Problems problems;
    for (std::size_t sex = 0; sex < both_sexes; ++sex)
      found.by_sex[sex] = rates_of(has_sexes_ ? sex : both_sexes, problems);
    problems.throw_if_any();
    if (!has_sexes_ && !sex_ && improvement_[0].column != improvement_[1].column)
      found.by_sex[1].improvement = death_rates(improvement_[1], problems);
    return found;
  }

 private:
  /// A column for each year of birth, or for each policy year.
  void find_strands() {
    std::map<int, Column> numbered;
    std::optional<Column> ultimate;
    for (Column column = 0; column < table_.header().size(); ++column) {
      const std::string& name = table_.header()[column];
      if (names_the_ultimate(name)) ultimate = column;
      const std::optional<int> number = number_in(name);
      if (!number || numbered.try_emplace(*number, column).second) continue;
      throw InputError(table_.position(), name, "heads two columns; remove one");
    }
    const auto add = [&](Strand strand, Column column) {
      const std::string& name = table_.header()[column];
      const LifeColumn rates{table_.column_like("qx", column), name};
      strands_[wide_.emplace_back(strand)] = {rates, rates, rates};
    };
    for (auto born = numbered.lower_bound(first_birth_year); born != numbered.end(); ++born)
      add({born->first, 0}, born->second);
    if (!wide_.empty() || numbered.empty()) return;
    const int first = numbered.begin()->first;
    select_period_ = static_cast<int>(numbered.size());
    if (first > 1 || numbered.rbegin()->first != first + select_period_ - 1) return;
    for (const auto& [number, column] : numbered) add({0, number - first + 1}, column);
    if (ultimate) add({}, *ultimate);
    if (by_entry_age_ || table_.is_mapped("age")) return;
    throw InputError(
        table_.position(), "age",
        "in a select table this may be the age attained or the age at entry; name it entry_age if "
        "a row follows one age at entry" +
            table_.or_set("columns", "{age: age} if a row has one age attained"));
  }

  int read_age() {
    const Range ages = Range::whole_years(0, oldest_age);
    const std::optional<int> labelled =
        table_.is_number(age_) ? std::nullopt : read_age_label(table_.text(age_));
    return labelled && ages.holds(*labelled) ? *labelled : static_cast<int>(table_.number(age_, ages));
  }

  Strand read_strand() {
    const bool is_born = birth_year_ && table_.is_number(*birth_year_);
    Strand strand{static_cast<int>(is_born ? table_.number(*birth_year_, Range::number(0, 1e4)) : 0)};
    const std::optional<Column> years = policy_year_ ? policy_year_ : years_in_force_;
    const int first = policy_year_ ? 1 : 0;
    if (years && (by_entry_age_ || !(table_.text(*years).empty() || names_the_ultimate(table_.text(*years)))))
      strand.policy_year =
          static_cast<int>(table_.number(*years, Range::whole_years(first, oldest_age))) + 1 - first;
    return strand;
  }

  /// The places in Parts that the row fills.
  std::vector<std::size_t> read_sexes() {
    if (!sex_ ? layout_[0].column == layout_[1].column : sex_->is_unisex(table_)) return {both_sexes};
    has_sexes_ = true;
    if (!sex_) return {0, 1};
    if (const std::optional<Sex> sex = sex_->read(table_)) return {static_cast<std::size_t>(*sex)};
    table_.problem_once(sex_->column(), sex_->complaint(table_));
    return {};
  }

  void read_row() {
    const std::size_t problems_before = table_.problem_count();
    const int age = read_age();
    const std::vector<Strand> strands = wide_.empty() ? std::vector{read_strand()} : wide_;
    if (table_.problem_count() > problems_before) return;
    for (const std::size_t place : read_sexes()) {
      for (const Strand& strand : strands) {
        const int since_entry = strand.policy_year > 0 ? strand.policy_year - 1 : select_period_;
        const int attained = age + (by_entry_age_ ? since_entry : 0);
        if (!read_cell(attained, strands_.try_emplace(strand, layout_).first->second[place])) continue;
        read_improvement(attained, place);
        if (place == both_sexes && !sex_) read_improvement(attained, 1);
      }
    }
  }

  void read_improvement(int age, std::size_t place) {
    LifeColumn& fall = improvement_[place];
    if (fall.column)
      fall.by_age.try_emplace(
          age, LifeColumn::Entry{table_.number(*fall.column, improvement_range), table_.position()});
  }

  bool read_cell(int age, LifeColumn& part) {
    if (!part.column || table_.text(*part.column).empty()) return false;
    const double value =
        part.survivors ? table_.number(*part.column, Range::amount()) : read_rate(*part.column, age);
    const auto [entry, added] = part.by_age.try_emplace(age, LifeColumn::Entry{value, table_.position()});
    if (added) return true;
    if (const std::optional<Column> year = table_.find("year")) {
      table_.problem_once(age_, "the table gives each age for several years; keep one year's rows" +
                                    table_.or_set(*year, "only", "that year"));
    } else {
      table_.problem(age_, fmt::format("age {} is also on line {}; give each age once for each sex", age,
                                       entry->second.position.line));
    }
    return false;
  }

  double read_rate(Column column, int age) {
    if (!table_.has_rate_unit(column) && table_.number_as_written(column) > 1) {
      table_.problem_once(
          column, "a death rate cannot be above 1, so the column is per mille or in percent; give decimals" +
                      table_.or_set(column, "units", "per_mille or percent, whichever it is"));
      return 1;
    }
    const double rate = table_.number(column, Range::share());
    if (age > 0 && age < 60 && rate > 0.1 && rate < 1)
      table_.doubt_unit(column, fmt::format("{:.3g}% would die within a year at age {}", 100 * rate, age),
                        CellUnit::per_mille);
    return rate;
  }

  /// A table that gives no age twice is a period table, whatever years of birth or in force it mentions.
  void join_strands() {
    Parts all = layout_;
    for (const auto& entry : strands_) {
      for (std::size_t place = 0; place < all.size(); ++place) {
        for (const auto& of_age : entry.second[place].by_age) {
          if (!all[place].by_age.insert(of_age).second) return;
        }
      }
    }
    strands_ = {{Strand{}, all}};
  }

  LifeRates rates_of(std::size_t place, Problems& problems) const {
    LifeRates rates;
    for (const auto& [strand, parts] : strands_) {
      rates.is_generational = rates.is_generational || strand.birth_year != 0;
      if (strand.policy_year == 0) {
        rates.by_birth_year[strand.birth_year] = death_rates(parts[place], problems);
        continue;
      }
      const bool follows = strand.policy_year == std::ssize(rates.select) + 1;
      if (strand.birth_year != 0 || parts[place].survivors || !follows) {
        throw InputError(
            {table_.position().file}, "",
            fmt::format(
                "policy year {} does not fit a select table; give death rates for each policy year from "
                "the first, and no years of birth",
                strand.policy_year));
      }
      rates.select.push_back(death_rates(parts[place], problems));
    }
    if (rates.by_birth_year.empty() && !rates.select.empty()) rates.by_birth_year[0] = rates.select.back();
    if (problems.empty()) rates.improvement = death_rates(improvement_[place], problems);
    return rates;
  }

  TableReader table_;
  bool by_entry_age_ = !table_.find("age") || (table_.is_mapped("entry_age") && !table_.is_mapped("age"));
  Column age_ = table_.column(by_entry_age_ ? "entry_age" : "age");
  std::optional<Column> birth_year_ =
      table_.find("birth_year") ? table_.find("birth_year") : table_.find("year_of_birth");
  std::optional<Column> policy_year_ = table_.find("policy_year"),
                        years_in_force_ = table_.find("years_in_force");
  std::optional<SexColumn> sex_;
  Parts layout_{find_life_column(table_, "male"), find_life_column(table_, "female"),
                find_life_column(table_, "male")},
      improvement_;
  std::vector<Strand> wide_;  ///< Those that have a column each.
  int select_period_ = 0;     ///< Of those.
  std::map<Strand, Parts> strands_;
  bool has_sexes_ = false;
};

}  // namespace

LifeTable read_life_table(const TableSource& source, const std::optional<std::string>& improvement_column) {
  return LifeTableReader(source, improvement_column).read();
}

}  // namespace backbook

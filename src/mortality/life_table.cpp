#include "mortality/life_table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "input/table/names.hpp"
#include "mortality/improvement.hpp"
#include "mortality/life_figures.hpp"

namespace backbook {
namespace {

/// The kinds of XTbML table that hold deaths from all causes, as `name_key` writes them.
constexpr std::string_view life_kinds =
    "insuredlivesmortality annuitantmortality populationmortality healthylivesmortality "
    "disabledlivesmortality "
    "generationalmortality grouplife cso/cet lifetable mortality";

/// No death rate is above 1,000, even per mille.
bool has_survivors(const TableSource& source) {
  LifeRows rows(source);
  const LifeLayout layout = find_life_layout(source, rows.table);
  while (rows.next()) {
    for (const FigureColumn& figures : layout.columns) {
      if (!rows.table.has_rate_unit(figures.column) && rows.table.number_as_written(figures.column) > 1000)
        return true;
    }
  }
  return false;
}

class LifeTableReader {
 public:
  LifeTableReader(const TableSource& source, const MortalitySettings& settings)
      : source_(source), settings_(settings), rows_(source) {
    // Before the layout is found, which looks at the columns that nothing reads.
    if (settings.improvement_column) improvement_.emplace(table_, *settings.improvement_column);
    layout_ = find_life_layout(source, table_);
    if (layout_.is_wide) {
      read_headings();
    } else {
      find_year_column();
    }
    if (layout_.is_wide && is_select() && rows_.has_rival_ages()) {
      throw InputError(
          header_, source.key,
          "has several columns of ages; keep one" +
              table_.or_set("columns",
                            "{entry_age: NAME} or {age: NAME}, for the age at entry or the age attained"));
    }
    if (rows_.by_entry_age() == true && !is_select() && !table_.is_mapped("age"))
      throw table_.missing_column("age", "years in force to go with its entry_age");
    if (rows_.by_entry_age() == true && improvement_) {
      throw InputError(
          table_.position(), *settings.improvement_column,
          fmt::format("goes by the age attained, and these rows by the age at entry; give {}.improvement "
                      "a file of its own",
                      settings.key));
    }
  }

  LifeTable read() {
    while (rows_.next()) read_row();
    table_.finish();
    const std::vector<std::string> unused = table_.unused_columns();
    LifeTable found{.has_unread_improvement =
                        std::any_of(unused.begin(), unused.end(), [](const std::string& name) {
                          return read_life_heading(name).mentions_improvement;
                        })};
    const bool by_sex = figures_.contains(Lives::men) || figures_.contains(Lives::women);
    Problems problems;
    for (const Sex sex : {Sex::male, Sex::female}) {
      if (!by_sex && !problems.empty()) break;
      LifeRates& rates = found.by_sex[static_cast<std::size_t>(sex)];
      rates = rates_of(figures_[by_sex ? lives_of(sex) : Lives::both], problems);
      if (improvement_ && problems.empty()) rates.improvement = improvement_->of(sex, problems);
    }
    problems.throw_if_any();
    return found;
  }

 private:
  [[nodiscard]] bool is_select() const {
    return layout_.is_wide ? layout_.columns[0].strand.year == 0 : policy_year_ || years_in_force_;
  }

  [[nodiscard]] bool is_picked(std::string_view column) const {
    return tabular::option_for(source_.only, column) != nullptr ||
           tabular::option_for(source_.only, tabular::their_name(source_, column)) != nullptr;
  }

  void read_headings() {
    std::optional<Figures> figures = settings_.figures;
    for (FigureColumn& column : layout_.columns) {
      if (column.heading.years) named_years_ = column.heading.years;
      if (!column.heading.figures && !figures)
        figures = has_survivors(source_) ? Figures::survivors : Figures::death_rates;
      if (!column.heading.figures) column.heading.figures = figures;
    }
  }

  void find_year_column() {
    for (const char* name : {"birth_year", "year_of_birth", "cohort", "generation", "jahrgang", "geburtsjahr",
                             "calendar_year", "year", "jahr", "jaar", "année"}) {
      const std::optional<Column> column = table_.find(name);
      const std::optional<TableYears> says = read_life_heading(name).years;
      const bool is_overruled =
          settings_.years && named_years_ && named_years_ != settings_.years && says != named_years_;
      if (!column || (year_ && !is_overruled)) continue;
      year_ = column;
      named_years_ = says;
      has_picked_year_ = is_picked(name);
    }
  }

  /// With whether the row is for all later policy years too.
  std::pair<Strand, bool> read_strand() {
    Strand strand;
    if (year_ && table_.is_number(*year_))
      strand.year = static_cast<int>(table_.number(*year_, Range::number(0, 1e4)));
    const std::optional<Column> years = policy_year_ ? policy_year_ : years_in_force_;
    if (!years || rows_.is_blank(*years)) return {strand, false};
    const LifeHeading label =
        table_.is_number(*years) ? LifeHeading{} : read_life_heading(table_.text(*years));
    if (label.is_ultimate) return {strand, false};
    const bool is_open = label.is_understood && label.is_open && label.duration;
    const int first = policy_year_ ? 1 : 0;
    strand.policy_year =
        1 - first +
        (is_open ? *label.duration
                 : static_cast<int>(table_.number(*years, Range::whole_years(first, oldest_age))));
    return {strand, is_open};
  }

  void read_row() {
    const std::size_t problems_before = table_.problem_count();
    if (kind_ && !is_among(name_key(table_.text(*kind_)), life_kinds)) {
      table_.doubt(*kind_, "kind",
                   fmt::format("the table is of the kind {}; give one of death rates from all causes",
                               in_quotes(table_.text(*kind_))));
    }
    const auto [strand, is_open] = layout_.is_wide ? std::pair(Strand{}, false) : read_strand();
    if (table_.problem_count() > problems_before) return;
    if (improvement_) improvement_->read(rows_);
    for (const FigureColumn& column : layout_.columns) {
      const std::optional<Lives> lives = rows_.lives(column.heading.sex);
      if (!lives || rows_.is_blank(column.column)) continue;
      if (lives == Lives::women && womens_age_ && table_.is_number(*womens_age_) &&
          table_.number_as_written(*womens_age_) != rows_.age())
        table_.problem_once(*womens_age_, "the women's age is not the men's; give each row one age");
      const auto [entry, is_new] = figures_[*lives].try_emplace(layout_.is_wide ? column.strand : strand);
      StrandFigures& part = entry->second;
      if (is_new) part = {{table_.position().file, column.name}, column.heading};
      part.heading.is_open = part.heading.is_open || is_open;
      read_cell(column, part.by_age);
    }
  }

  void read_cell(const FigureColumn& column, ByAge& figures) {
    const double value = column.heading.figures == Figures::survivors
                             ? table_.number(column.column, Range::amount())
                             : read_rate(column.column);
    const auto [entry, added] =
        figures.entries.try_emplace(rows_.age(), ByAge::Entry{value, table_.position().line});
    if (added) return;
    if (year_ && !table_.is_number(*year_) && !rows_.is_blank(*year_)) {
      table_.problem_once(rows_.age_column(),
                          "the table gives each age for several periods; keep one period's rows" +
                              table_.or_set(*year_, "only", "that period"));
    } else if (!is_select() && table_.has_unused("duration")) {
      table_.problem_once(
          rows_.age_column(),
          "the table gives each age for several durations; name their column policy_year if they count "
          "from 1 or years_in_force if from 0, and that of ages at entry entry_age");
    } else {
      table_.problem(rows_.age_column(),
                     fmt::format("age {} is also on line {}; give each age once for each sex", rows_.age(),
                                 entry->second.line));
    }
  }

  double read_rate(Column column) {
    if (!table_.has_rate_unit(column) && table_.number_as_written(column) > 1) {
      // One message serves all the columns of a wide table.
      table_.problem_once(
          layout_.is_wide ? layout_.columns[0].column : column,
          "a death rate cannot be above 1, so the column is per mille or in percent; give decimals" +
              table_.or_set(column, "units", "per_mille or percent, whichever it is") +
              (layout_.is_wide ? fmt::format("; for survivors, set {}.figures", settings_.key) : ""));
      return 1;
    }
    const double rate = table_.number(column, Range::share());
    if (rows_.age() > 0 && rows_.age() < 60 && rate > 0.1 && rate < 1)
      table_.doubt_unit(column,
                        fmt::format("{:.3g}% would die within a year at age {}", 100 * rate, rows_.age()),
                        CellUnit::per_mille);
    return rate;
  }

  /// Rows that give no age twice are a period table, whatever years they mention. That does not hold for
  /// select rates or for one generation, unless the option `only` has picked them.
  [[nodiscard]] bool may_be_period_table(const LifeFigures& figures) const {
    if (layout_.is_wide || figures.empty()) return false;
    if (figures.rbegin()->first.policy_year != 0)
      return is_picked(policy_year_ ? "policy_year" : "years_in_force");
    return figures.size() > 1 || named_years_ != TableYears::birth || has_picked_year_ ||
           !settings_.valuation_date;
  }

  [[nodiscard]] bool goes_by_entry_age(const LifeFigures& figures) const {
    const auto all = [&](const auto& test) { return std::all_of(figures.begin(), figures.end(), test); };
    if (!all([](const auto& entry) {
          return entry.first.policy_year < 2 || entry.second.heading.years_older <= 0;
        }))
      return true;
    if (rows_.by_entry_age() || !layout_.is_wide) return rows_.by_entry_age() == true;
    const auto second = figures.find({0, 2});
    if (all([](const auto& entry) { return entry.second.heading.years_older.has_value(); }) ||
        (second != figures.end() && second->second.heading.years_older) || steps_down_by_duration(figures))
      return false;
    throw InputError(
        header_, "age",
        "in a select table this may be the age attained or the age at entry; name it entry_age if "
        "a row follows one age at entry" +
            table_.or_set("columns", "{age: age} if a row has one age attained"));
  }

  [[nodiscard]] TableYears meaning_of_years(const LifeFigures& figures) const {
    const auto& [first, oldest] = *figures.begin();
    const std::string has = fmt::format(
                          "has {} for the years {} to {}",
                          oldest.heading.figures == Figures::survivors ? "survivors" : "death rates",
                          first.year, figures.rbegin()->first.year),
                      one_year = layout_.is_wide
                                     ? table_.or_set("columns", "{qx: YEAR} (or lx) to use one year for all")
                                     : table_.or_set(*year_, "only", "one year to use it for all");
    if (!settings_.valuation_date) {
      throw InputError(
          header_, source_.key,
          has + ", which need the date of year 0; give a company's assets.valuation_date" + one_year);
    }
    if (settings_.years && named_years_ && settings_.years != named_years_) {
      throw InputError(header_, settings_.key + ".years",
                       fmt::format("disagrees with the table, whose headings name {}; correct one of them",
                                   named_years_ == TableYears::birth ? "years of birth" : "calendar years"));
    }
    if (settings_.years || named_years_) return settings_.years ? *settings_.years : *named_years_;
    if (steps_up_by_year(figures)) return TableYears::birth;
    constexpr int adult_age = 18;
    const int first_age = oldest.by_age.entries.begin()->first;
    if (first.year + std::min(first_age, adult_age) > static_cast<int>(settings_.valuation_date->year())) {
      source_.log->note(fmt::format(
          "{}: its years are read as calendar years, since nobody born in them has reached its ages",
          header_.file));
      return TableYears::calendar;
    }
    if (settings_.is_of_study && layout_.is_wide) {
      source_.log->note(
          fmt::format("{}: a study reads its years as years of birth; if they are calendar years, set "
                      "{}.years to calendar",
                      header_.file, settings_.key));
      return TableYears::birth;
    }
    throw InputError(
        header_, source_.key,
        fmt::format("{}, which may be years of birth or calendar years; set {}.years to birth or calendar{}",
                    has, settings_.key, one_year));
  }

  [[nodiscard]] LifeRates rates_of(LifeFigures figures, Problems& problems) const {
    if (may_be_period_table(figures)) join_strands(figures);
    drop_padding(figures);
    if (figures.empty()) return {};
    const Strand last = figures.rbegin()->first;
    if (last.policy_year != 0) move_to_ages_attained(figures, goes_by_entry_age(figures));
    LifeRates rates = death_rates(figures, settings_, problems);
    if (last.year != 0) rates.years = meaning_of_years(figures);
    return rates;
  }

  const TableSource& source_;
  const MortalitySettings& settings_;
  LifeRows rows_;
  TableReader& table_ = rows_.table;
  Position header_ = table_.position();
  std::optional<Column> policy_year_ = table_.find("policy_year"),
                        years_in_force_ = table_.find("years_in_force"), kind_ = rows_.kind(),
                        womens_age_ = table_.find("y"), year_;
  std::optional<TableYears> named_years_;  ///< By the headings.
  bool has_picked_year_ = false;
  std::optional<ImprovementColumns> improvement_;
  LifeLayout layout_;
  std::map<Lives, LifeFigures> figures_;
};

}  // namespace

LifeTable read_life_table(const TableSource& source, const MortalitySettings& settings) {
  return LifeTableReader(source, settings).read();
}

}  // namespace backbook

// The keys of a `mortality` mapping.
#include <cctype>

#include "mortality/improvement.hpp"
#include "mortality/mortality.hpp"

namespace backbook {
namespace {

bool holds(Section& keys, const Key& key) { return keys.optional_choice<int>(key, {"hold"}).has_value(); }

void read_meaning(Section& keys, MortalitySettings& settings) {
  settings.figures = keys.optional_choice<Figures>(
      {"figures", "What the table's columns hold, where their headings give only a year or a duration."},
      {"death_rates", "survivors"});
  settings.after_last_age = keys.optional_choice<AfterLastAge>(
      {"after_last_age",
       "Past the table's last age, `close` lets everybody die within a year, `hold` keeps the last rate, and "
       "`extrapolate` lets the force of mortality grow as over the last ten ages."},
      {"close", "hold", "extrapolate"});
  settings.holds_last_select_year = holds(
      keys,
      {"after_select_period",
       "With `hold`, the rates of a select table's last policy year serve where it has no ultimate rates."});
}

void read_years(Section& keys, MortalitySettings& settings) {
  settings.years = keys.optional_choice<TableYears>(
      {"years", "Whether the table's years are years of birth or calendar years."}, {"birth", "calendar"});
  settings.holds_last_year =
      holds(keys, {"after_last_year",
                   "With `hold`, the rates of the table's last calendar year serve for all later ones."});
}

MortalitySettings read_rates(Section& mortality, bool has_dates) {
  MortalitySettings settings{.key = mortality.dotted()};
  const auto read_law = [&](Section& law) {
    settings.a =
        law.number({"a", "The force of mortality that does not depend on age."}, Range::number(0, 1));
    settings.b = law.number({"b", "The part of the force of mortality that grows with age, at age 0."},
                            Range::number(0, 1));
    settings.c = law.number(
        {"c", "The factor by which the part `b` of the force of mortality grows with each year of age."},
        Range::number(1, 2));
  };
  const auto read_table = [&](Section& keys) {
    settings.table = keys.table(
        {"file",
         "A table of age and qx (rates) or lx (survivors); by sex with a sex column, or as qx_male and "
         "qx_female."});
    settings.female_table =
        keys.optional_table({"female_file", "The women's table, where each sex has a file."});
    read_meaning(keys, settings);
    if (has_dates) read_years(keys, settings);
  };
  mortality.variant({"model", "Where the yearly death rates come from."},
                    {{"makeham", "The Gompertz-Makeham law q(x) = 1 - exp(-(a + b c^x)).", read_law},
                     {"table", "Your own life table.", read_table}});
  settings.best_estimate = mortality.number(
      {"best_estimate", "Best-estimate deaths as a share of the table's or the law's death rates.", "100%"},
      Range::rate(0, 5));
  return settings;
}

bool names_a_file(const Node& written) {
  return written.kind == Node::Kind::mapping ||
         is_among(name_key(std::filesystem::path(written.text).extension().string()),
                  ".csv .tsv .txt .xlsx .xlsm .xml");
}

void read_improvement(Section& mortality, const Node* written, MortalitySettings& settings) {
  const auto read_file = [&](Section& keys) {
    settings.improvement_table = keys.optional_table(
        {"improvement", "A table of `age` and `improvement`, the yearly fall of death rates."});
    if (keys.sound() && !keys.has("years_since_table"))
      keys.problem(
          "years_since_table",
          "is missing; add it as the years from the life table's base year to the first projected year");
  };
  const auto read_column = [&](Section& keys) {
    settings.improvement_column = keys.optional_text(
        {"improvement", "The life table's column that gives the yearly fall of death rates by age."});
    if (keys.sound() && !settings.table)
      keys.problem("improvement", "names a column, but there is no table; give a rate such as 1.5%");
  };
  const auto read_rate = [&](Section& keys) {
    settings.improvement =
        keys.optional_number({"improvement", "The yearly fall of every death rate."}, improvement_range)
            .value_or(0);
  };
  const bool is_word = written != nullptr && !written->text.empty() &&
                       std::isalpha(static_cast<unsigned char>(written->text[0])) != 0;
  mortality.branch(written != nullptr && names_a_file(*written), read_file,
                   [&](Section& keys) { keys.branch(is_word, read_column, read_rate); });
}

}  // namespace

MortalitySettings read_mortality(Section& mortality) { return read_rates(mortality, false); }

MortalitySettings read_improving_mortality(Section& mortality) {
  MortalitySettings settings = read_rates(mortality, true);
  const Node* written = mortality.peek("improvement");
  read_improvement(mortality, written, settings);
  mortality.branch(
      written != nullptr,
      [&](Section& keys) {
        settings.years_since_table =
            keys.integer({"years_since_table",
                          "The years of improvement between the table and the first projected year.", "0"},
                         Range::whole_years(0, 2 * most_years));
        settings.compounding = keys.optional_choice<TrendCompounding>(
            {"improvement_compounding",
             "A year of improvement r multiplies the rates by 1 - r, or by exp(-r) if this is `continuous`."},
            {"yearly", "continuous"});
      },
      [](Section& keys) {
        keys.unused("years_since_table", "there is no improvement");
        keys.unused("improvement_compounding", "there is no improvement");
      });
  return settings;
}

}  // namespace backbook

#include "mortality/mortality.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>

#include "mortality/life_table.hpp"

namespace backbook {
namespace {

LifeTable makeham_rates(const MortalitySettings& law) {
  DeathRates by_age;
  for (int age = 0; age <= oldest_age; ++age) {
    by_age.rates.push_back(-std::expm1(-(law.a + law.b * std::pow(law.c, age))));
  }
  const LifeRates unisex{{{0, by_age}}};
  return {{unisex, unisex}};
}

LifeTable life_table_of(const MortalitySettings& settings) {
  if (!settings.table) return makeham_rates(settings);
  LifeTable table = read_life_table(*settings.table, settings.improvement_column);
  if (settings.female_table)
    table.by_sex[1] = read_life_table(*settings.female_table, settings.improvement_column).by_sex[1];
  return table;
}

}  // namespace

MortalitySettings read_mortality(Section& mortality) {
  MortalitySettings settings;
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
  };
  mortality.variant({"model", "Where the yearly death rates come from."},
                    {{"makeham", "The Gompertz-Makeham law q(x) = 1 - exp(-(a + b c^x)).", read_law},
                     {"table", "Your own life table.", read_table}});
  settings.best_estimate = mortality.number(
      {"best_estimate", "Best-estimate deaths as a share of the table's or the law's death rates.", "100%"},
      Range::rate(0, 5));
  return settings;
}

MortalitySettings read_improving_mortality(Section& mortality) {
  MortalitySettings settings = read_mortality(mortality);
  const Node* written = mortality.peek("improvement");
  mortality.branch(
      written != nullptr && !written->text.empty() &&
          std::isalpha(static_cast<unsigned char>(written->text[0])) != 0,
      [&](Section& keys) {
        settings.improvement_column = keys.optional_text(
            {"improvement", "The life table's column that gives the yearly fall of death rates by age."});
        if (keys.sound() && !settings.table)
          keys.problem("improvement", "names a column, but there is no table; give a rate such as 1.5%");
      },
      [&](Section& keys) {
        settings.improvement =
            keys.optional_number({"improvement", "The yearly fall of every death rate."}, improvement_range)
                .value_or(0);
      });
  mortality.branch(
      written != nullptr,
      [&](Section& keys) {
        settings.years_since_table =
            keys.integer({"years_since_table",
                          "The years of improvement between the table and the first projected year.", "0"},
                         Range::whole_years(0, 2 * most_years));
      },
      [](Section& keys) { keys.unused("years_since_table", "there is no improvement"); });
  return settings;
}

Mortality::Mortality(const MortalitySettings& settings)
    : settings_(settings), table_(life_table_of(settings)) {
  if (settings.year_zero || !(of(Sex::male).is_generational || of(Sex::female).is_generational)) return;
  throw InputError(settings.table->position, settings.table->key,
                   "has rates by year of birth, which need the date of year 0; give a company's "
                   "assets.valuation_date, or name one year's rates as the column qx");
}

const DeathRates& Mortality::ultimate_rates(const Insured& life) const {
  static const DeathRates none;
  const LifeRates& rates = of(life.sex);
  const auto found =
      rates.is_generational ? rates.by_birth_year.find(birth_year(life)) : rates.by_birth_year.begin();
  return found != rates.by_birth_year.end() ? found->second : none;
}

const DeathRates& Mortality::rates_for(const Insured& life) const {
  const std::vector<DeathRates>& select = of(life.sex).select;
  const int in_force = std::max(life.years_in_force, 0);
  const bool is_select = in_force < std::ssize(select) && select[in_force].has(life.age);
  return is_select ? select[in_force] : ultimate_rates(life);
}

double Mortality::prudent(const Insured& life) const {
  const double rate = rates_for(life).at(life.age);
  const double fall =
      settings_.improvement_column ? of(life.sex).improvement.at(life.age) : settings_.improvement;
  // A table that nobody outlives stays so.
  if (fall == 0 || rate == 1) return rate;
  return std::min(1.0, rate * std::pow(1 - fall, life.year + settings_.years_since_table));
}

double Mortality::best_estimate(const Insured& life) const {
  return std::min(1.0, settings_.best_estimate * prudent(life));
}

bool Mortality::covers(const Insured& life, int last_age) const {
  for (Insured later = life; later.age <= last_age; later = later.after(1)) {
    if (!rates_for(later).has(later.age)) return false;
  }
  return true;
}

std::optional<int> Mortality::closing_age(const Insured& life) const {
  for (Insured later = life; later.age <= oldest_age; later = later.after(1)) {
    if (rates_for(later).has(later.age) && rates_for(later).at(later.age) == 1) return later.age;
  }
  return std::nullopt;
}

std::string Mortality::coverage(const Insured& life) const {
  const DeathRates& rates = ultimate_rates(life);
  const std::string born = of(life.sex).is_generational ? fmt::format(" born in {}", birth_year(life)) : "";
  if (rates.rates.empty()) return (life.sex == Sex::male ? "no men" : "no women") + born;
  return fmt::format("ages {} to {}{}{}", rates.first_age, rates.last_age(),
                     born.empty() ? "" : " of those" + born,
                     select_period() > 0 ? " after its select period" : "");
}

int Mortality::select_period() const {
  return static_cast<int>(std::max(of(Sex::male).select.size(), of(Sex::female).select.size()));
}

}  // namespace backbook

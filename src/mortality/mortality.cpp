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
  return {{{0, {by_age, by_age}}}};
}

}  // namespace

std::optional<Sex> parse_sex(std::string_view text) {
  std::string word(text);
  for (char& letter : word) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  if (word == "male" || word == "m" || word == "männlich") return Sex::male;
  if (word == "female" || word == "f" || word == "w" || word == "weiblich") return Sex::female;
  return std::nullopt;
}

MortalitySettings read_mortality(Section& mortality) {
  MortalitySettings settings;
  const auto read_law = [&](Section& law) {
    settings.a =
        law.number({"a", "The force of mortality that does not depend on age."}, Range::number(0, 1));
    settings.b = law.number({"b", "The part that grows with age, at age 0."}, Range::number(0, 1));
    settings.c = law.number({"c", "The factor by which that part grows each year."}, Range::number(1, 2));
  };
  const auto read_table = [&](Section& keys) {
    settings.table = keys.table(
        {"file",
         "A table of age and qx (rates) or lx (survivors); by sex with a sex column, or as qx_male and "
         "qx_female."});
  };
  mortality.variant({"model", "Where the yearly death rates come from."},
                    {{"makeham", "The Gompertz-Makeham law q(x) = 1 - exp(-(a + b c^x)).", read_law},
                     {"table", "Your own life table.", read_table}});
  settings.best_estimate = mortality.number(
      {"best_estimate", "Expected deaths as a share of these rates.", "100%"}, Range::rate(0, 5));
  return settings;
}

MortalitySettings read_improving_mortality(Section& mortality) {
  MortalitySettings settings = read_mortality(mortality);
  const Node* written = mortality.peek("improvement");
  mortality.branch(
      written != nullptr && !written->text.empty() &&
          std::isalpha(static_cast<unsigned char>(written->text[0])) != 0,
      [&](Section& keys) {
        settings.improvement_column =
            keys.optional_text({"improvement", "The life table's column that gives that fall by age."});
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
    : settings_(settings),
      table_(settings.table ? read_life_table(*settings.table, settings.improvement_column)
                            : makeham_rates(settings)) {
  if (!table_.is_generational || settings.year_zero) return;
  throw InputError(settings.table->position, settings.table->key,
                   "has rates by year of birth, which need the date of year 0; give a company's "
                   "assets.valuation_date, or name one year's rates as the column qx");
}

const DeathRates& Mortality::of(Sex sex, int age, int elapsed) const {
  static const DeathRates none;
  const auto found = table_.is_generational ? table_.by_birth_year.find(birth_year(age, elapsed))
                                            : table_.by_birth_year.begin();
  return found != table_.by_birth_year.end() ? found->second[static_cast<std::size_t>(sex)] : none;
}

double Mortality::prudent(int age, Sex sex, int elapsed) const {
  const double rate = of(sex, age, elapsed).at(age);
  const double fall = settings_.improvement_column ? table_.improvement[static_cast<std::size_t>(sex)].at(age)
                                                   : settings_.improvement;
  // A table that nobody outlives stays so.
  if (fall == 0 || rate == 1) return rate;
  return std::min(1.0, rate * std::pow(1 - fall, elapsed + settings_.years_since_table));
}

double Mortality::best_estimate(int age, Sex sex, int elapsed) const {
  return std::min(1.0, settings_.best_estimate * prudent(age, sex, elapsed));
}

bool Mortality::covers(int first_age, int last_age, Sex sex, int elapsed) const {
  const DeathRates& rates = of(sex, first_age, elapsed);
  return first_age >= rates.first_age && last_age <= rates.last_age();
}

std::optional<int> Mortality::closing_age(int age, Sex sex, int elapsed) const {
  const DeathRates& rates = of(sex, age, elapsed);
  for (int later = std::max(age, rates.first_age); later <= rates.last_age(); ++later) {
    if (rates.at(later) == 1) return later;
  }
  return std::nullopt;
}

std::string Mortality::coverage(Sex sex, int age, int elapsed) const {
  const DeathRates& rates = of(sex, age, elapsed);
  const std::string born = table_.is_generational ? fmt::format(" born in {}", birth_year(age, elapsed)) : "";
  if (rates.rates.empty()) return (sex == Sex::male ? "no men" : "no women") + born;
  return fmt::format("ages {} to {}{}", rates.first_age, rates.last_age(),
                     born.empty() ? "" : " of those" + born);
}

bool Mortality::is_unisex() const {
  const auto alike = [](const RatesBySex& rates) { return rates[0] == rates[1]; };
  return alike(table_.improvement) && std::all_of(table_.by_birth_year.begin(), table_.by_birth_year.end(),
                                                  [&](const auto& entry) { return alike(entry.second); });
}

}  // namespace backbook

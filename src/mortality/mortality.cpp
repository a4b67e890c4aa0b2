#include "mortality/mortality.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>

#include "mortality/life_table.hpp"

namespace backbook {
namespace {

std::array<DeathRates, 2> makeham_rates(const MortalitySettings& law) {
  DeathRates by_age;
  for (int age = 0; age <= oldest_age; ++age) {
    by_age.rates.push_back(-std::expm1(-(law.a + law.b * std::pow(law.c, age))));
  }
  return {by_age, by_age};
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

Mortality::Mortality(const MortalitySettings& settings)
    : by_sex_(settings.table ? read_life_table(*settings.table) : makeham_rates(settings)),
      best_estimate_(settings.best_estimate) {}

double Mortality::prudent(int age, Sex sex) const { return of(sex).rates.at(age - of(sex).first_age); }

double Mortality::best_estimate(int age, Sex sex) const {
  return std::min(1.0, best_estimate_ * prudent(age, sex));
}

bool Mortality::covers(int first_age, int last_age, Sex sex) const {
  return first_age >= of(sex).first_age && last_age <= of(sex).last_age();
}

std::string Mortality::coverage(Sex sex) const {
  if (of(sex).rates.empty()) return sex == Sex::male ? "no men" : "no women";
  return fmt::format("ages {} to {}", of(sex).first_age, of(sex).last_age());
}

}  // namespace backbook

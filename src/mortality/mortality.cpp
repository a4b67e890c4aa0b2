#include "mortality/mortality.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "mortality/improvement.hpp"
#include "mortality/life_table.hpp"
#include "mortality/old_ages.hpp"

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
  LifeTable table = settings.table ? read_life_table(*settings.table, settings) : makeham_rates(settings);
  if (settings.female_table) {
    const LifeTable women = read_life_table(*settings.female_table, settings);
    table.by_sex[1] = women.by_sex[1];
    table.has_unread_improvement = table.has_unread_improvement || women.has_unread_improvement;
  }
  if (settings.improvement_table) {
    const std::array<DeathRates, 2> falls = read_improvement_table(settings);
    for (std::size_t sex = 0; sex < falls.size(); ++sex) table.by_sex[sex].improvement = falls[sex];
  }
  if (settings.after_last_age) {
    for (LifeRates& rates : table.by_sex) add_old_ages(rates, settings);
  }
  return table;
}

bool improves_by_age(const MortalitySettings& settings) {
  return settings.improvement_column || settings.improvement_table;
}

std::string ages_of(const DeathRates& rates) {
  return fmt::format("ages {} to {}", rates.first_age, rates.last_age());
}

}  // namespace

Mortality::Mortality(const MortalitySettings& settings)
    : settings_(settings), table_(life_table_of(settings)) {}

int Mortality::table_year(const Insured& life) const {
  const Date& today = *settings_.valuation_date;
  const int year = static_cast<int>(today.year()) + life.year;
  if (of(life.sex).years == TableYears::birth)
    return life.born != 0 ? life.born : year + life.birthdays - life.age;
  // The calendar year that holds most of the coming twelve months.
  return today.month() > std::chrono::June ? year + 1 : year;
}

const DeathRates& Mortality::ultimate_rates(const Insured& life) const {
  static const DeathRates none;
  const LifeRates& rates = of(life.sex);
  if (rates.by_year.empty()) return none;
  const auto& [last_year, last_rates] = *rates.by_year.rbegin();
  if (!rates.years) return last_rates;
  const int year = table_year(life);
  if (rates.years == TableYears::calendar && settings_.holds_last_year && year > last_year) return last_rates;
  const auto found = rates.by_year.find(year);
  return found != rates.by_year.end() ? found->second : none;
}

const DeathRates& Mortality::rates_for(const Insured& life) const {
  const std::vector<DeathRates>& select = of(life.sex).select;
  const int in_force = std::max(life.years_in_force, 0);
  const bool is_select = in_force < std::ssize(select) && select[in_force].has(life.age);
  return is_select ? select[in_force] : ultimate_rates(life);
}

double Mortality::prudent(const Insured& life) const {
  const double rate = rates_for(life).at(life.age);
  // A table that nobody outlives stays so.
  if (rate == 1) return rate;
  const double fall =
      improves_by_age(settings_) ? of(life.sex).improvement.at(life.age) : settings_.improvement;
  if (fall == 0) return rate;
  const double factor = settings_.compounding == TrendCompounding::continuous ? std::exp(-fall) : 1 - fall;
  return std::min(1.0, rate * std::pow(factor, life.year + settings_.years_since_table));
}

double Mortality::best_estimate(const Insured& life) const {
  return std::min(1.0, settings_.best_estimate * prudent(life));
}

bool Mortality::lacks_improvement(const Insured& life) const {
  return improves_by_age(settings_) && !of(life.sex).improvement.has(life.age) &&
         rates_for(life).has(life.age) && rates_for(life).at(life.age) < 1;
}

bool Mortality::has_rate(const Insured& life) const {
  return rates_for(life).has(life.age) && !lacks_improvement(life);
}

bool Mortality::covers(const Insured& life, int last_age) const {
  if (life.age > of(life.sex).oldest_start) return false;
  const bool by_calendar = of(life.sex).years == TableYears::calendar;
  for (Insured later = life; later.age <= last_age; later = later.after(1)) {
    if (!has_rate(later)) return false;
    // A birthday within the year leaves the diagonal.
    if (by_calendar && later.age < last_age && !has_rate(later.after_birthday())) return false;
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
  const LifeRates& all = of(life.sex);
  const char* nobody = life.sex == Sex::male ? "no men" : "no women";
  if (all.by_year.empty()) {
    if (all.select.empty() || all.select[0].rates.empty()) return nobody;
    return fmt::format("{} at entry and no policy year after year {}", ages_of(all.select[0]),
                       all.select.size());
  }
  DeathRates rates = ultimate_rates(life);
  std::string which = select_period() > 0 ? " after its select period" : "";
  if (all.years == TableYears::calendar) {
    if (rates.rates.empty()) rates = all.by_year.begin()->second;
    const int first = all.by_year.begin()->first, last = all.by_year.rbegin()->first;
    which = fmt::format(" in {}the calendar years {} to {}",
                        std::ssize(all.by_year) <= last - first ? "some of " : "", first, last);
  } else if (all.years) {
    const std::string born = fmt::format(" born in {}", table_year(life));
    if (rates.rates.empty()) return nobody + born;
    which = " of those" + born;
  }
  if (improves_by_age(settings_))
    which += ", with improvement for " + (all.improvement.rates.empty() ? nobody : ages_of(all.improvement));
  return fmt::format("ages {} to {}{}", rates.first_age, std::min(rates.last_age(), all.oldest_start), which);
}

std::string Mortality::how_to_cover(const Insured& life, int last_age) const {
  const LifeRates& all = of(life.sex);
  Insured first = life;
  while (first.age < std::min(last_age, oldest_age) && has_rate(first)) first = first.after(1);
  const auto or_set = [&](std::string_view key, std::string_view values) {
    return fmt::format("extend it, or set {}.{} to {}", settings_.key, key, values);
  };
  if (lacks_improvement(first)) {
    return fmt::format("give {}.improvement a rate for age {}, which may be 0", settings_.key, first.age);
  }
  if (all.by_year.empty() && !all.select.empty() && first.years_in_force >= std::ssize(all.select))
    return fmt::format(
        "add its ultimate rates, or set {}.after_select_period to hold if those of its last "
        "policy year serve for life",
        settings_.key);
  const DeathRates& rates = ultimate_rates(first);
  if (all.years == TableYears::calendar && rates.rates.empty()) {
    return table_year(first) > all.by_year.rbegin()->first
               ? or_set("after_last_year", "hold, which keeps the rates of its last year")
               : fmt::format("add the year {}", table_year(first));
  }
  if (settings_.table && !settings_.after_last_age && !rates.rates.empty() && first.age > rates.last_age())
    return or_set("after_last_age", rates.rates.back() < 1 ? "close, hold or extrapolate" : "close");
  return "extend it";
}

int Mortality::select_period() const {
  return static_cast<int>(std::max(of(Sex::male).select.size(), of(Sex::female).select.size()));
}

}  // namespace backbook

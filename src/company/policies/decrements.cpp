#include "company/policies/decrements.hpp"

#include <algorithm>
#include <cmath>

namespace backbook::company {

void LifeYears::add_year(double before, double after) {
  Deaths& whole = years_.emplace_back(Year{before, after, {before}}).whole;
  if (to_birthday_ == 1) return;
  whole.rate = rate_within(static_cast<int>(years_.size()) - 1, 1);
  // This parabola has the mean of the two straight lines that meet on the birthday.
  const double bend = 3 * to_birthday_ * (1 - to_birthday_) * (after - before);
  if (whole.rate > 0) whole.tilt = std::clamp(bend / whole.rate, -1.0, 1.0);
}

double LifeYears::rate_within(int years, double span) const {
  const Year& year = years_[years];
  const double before = span <= to_birthday_ + half_month ? span : to_birthday_,
               first_rate =
                   span <= half_month && years > 0 ? years_[years - 1].after_birthday : year.before_birthday;
  return 1 - std::pow(1 - first_rate, before) * std::pow(1 - year.after_birthday, span - before);
}

void Decrements::Life::add_year(const std::array<double, 2>& of_table,
                                const std::array<double, 2>& expected) {
  prudent.add_year(of_table[0], of_table[1]);
  best_estimate.add_year(expected[0], expected[1]);
  survival.push_back(survival.back() * (1 - best_estimate.in(static_cast<int>(survival.size()) - 1).rate));
}

Decrements::Decrements() {
  for (int t = 0; t < most_years; ++t) lives_[0].add_year({}, {});
}

std::size_t Decrements::life_of(const ModelPoint& point, const Mortality& table, double factor) {
  const Insured insured = point.insured();
  const int in_select_period =
      table.select_period() > 0 ? std::min(insured.years_in_force, table.select_period()) : 0;
  const auto [place, fresh] = places_.try_emplace({&table, insured.sex, insured.age, point.months_of_age,
                                                   in_select_period, insured.year, insured.born, factor},
                                                  lives_.size());
  if (fresh) lives_.push_back({LifeYears(point.months_of_age), LifeYears(point.months_of_age)});
  Life& life = lives_[place->second];
  for (auto t = static_cast<int>(life.survival.size()) - 1; t < point.remaining; ++t) {
    std::array<double, 2> of_table{1, 1}, expected{1, 1};
    const std::array ages{insured.after(t),
                          point.months_of_age > 0 ? insured.after(t).after_birthday() : insured.after(t)};
    for (std::size_t i = 0; i < ages.size(); ++i) {
      if (!table.covers(ages[i], ages[i].age)) continue;
      of_table[i] = table.prudent(ages[i]);
      expected[i] = std::min(factor * table.best_estimate(ages[i]), 1.0);
    }
    life.add_year(of_table, expected);
  }
  return place->second;
}

}  // namespace backbook::company

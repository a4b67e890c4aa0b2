// Death rates along each insured life, in tables that a model point is quickly looked up in.
#pragma once

#include <algorithm>
#include <cassert>
#include <map>
#include <span>
#include <tuple>

#include "company/products/model_point.hpp"

namespace backbook::company {

class Decrements {
 public:
  /// The `life` of a point that dies by this table, which must outlive the last call. Where the table ends,
  /// so does life. `factor` multiplies the best estimate.
  std::size_t life_of(const ModelPoint& point, const Mortality& table, double factor) {
    const Insured insured = point.insured();
    const int in_select_period = std::min(insured.years_in_force, table.select_period());
    const auto [place, fresh] = places_.try_emplace(
        {&table, insured.sex, insured.age, in_select_period, insured.year, factor}, lives_.size());
    if (!fresh) return place->second;
    Life& life = lives_.emplace_back();
    for (int t = 0; t < most_years; ++t) {
      const Insured later = insured.after(t);
      const bool covered = table.covers(later, later.age);
      life.prudent[t] = covered ? table.prudent(later) : 1;
      life.best_estimate[t] = covered ? std::min(factor * table.best_estimate(later), 1.0) : 1;
      life.survival[t + 1] = life.survival[t] * (1 - life.best_estimate[t]);
    }
    return place->second;
  }

  /// The best estimate, in the year that starts so many years after the point's entry.
  [[nodiscard]] double death_rate(const ModelPoint& point, int years) const {
    assert(years < most_years);
    return lives_[point.life].best_estimate[years];
  }
  /// The chance of being alive then.
  [[nodiscard]] double survival(const ModelPoint& point, int years) const {
    return lives_[point.life].survival[years];
  }
  /// The table's own rates, by those years.
  [[nodiscard]] std::span<const double> prudent_rates(const ModelPoint& point) const {
    return lives_[point.life].prudent;
  }

 private:
  struct Life {
    std::vector<double> prudent = std::vector<double>(most_years, 0), best_estimate = prudent,
                        survival = std::vector<double>(most_years + 1, 1);
  };

  std::vector<Life> lives_{1};  ///< The first never ends.
  std::map<std::tuple<const Mortality*, Sex, int, int, int, double>, std::size_t> places_;
};

}  // namespace backbook::company

// The best estimate of deaths, in tables that a model point is quickly looked up in.
#pragma once

#include <array>
#include <cassert>

#include "company/products/product.hpp"

namespace backbook::company {

class Decrements {
 public:
  /// Nobody dies.
  Decrements() = default;

  explicit Decrements(const Mortality& mortality) {
    for (const Sex sex : {Sex::male, Sex::female}) {
      std::vector<double>&rates = rates_[index_of(sex)], &survival = survival_[index_of(sex)];
      for (int age = 0; age <= oldest_age; ++age)
        rates.push_back(mortality.covers(age, age, sex) ? mortality.best_estimate(age, sex) : 0);
      survival.assign(row * row, 1);
      for (int age = 0; age <= oldest_age; ++age) {
        for (int t = 0; age + t <= oldest_age; ++t)
          survival[age * row + t + 1] = survival[age * row + t] * (1 - rates[age + t]);
      }
    }
  }

  /// In the year that starts so many years after the point's entry.
  [[nodiscard]] double death_rate(const ModelPoint& point, int years) const {
    assert(rates_[0].empty() || point.insured_age + years <= oldest_age);
    return rates_[0].empty() ? 0 : rates_[index_of(point.sex)][point.insured_age + years];
  }
  /// The chance of being alive then.
  [[nodiscard]] double survival(const ModelPoint& point, int years) const {
    return rates_[0].empty() ? 1 : survival_[index_of(point.sex)][point.insured_age * row + years];
  }
  [[nodiscard]] bool is_unisex() const { return rates_[0] == rates_[1]; }

 private:
  static constexpr std::size_t row = oldest_age + 2;
  static std::size_t index_of(Sex sex) { return static_cast<std::size_t>(sex); }

  std::array<std::vector<double>, 2> rates_, survival_;
};

}  // namespace backbook::company

// Death rates along each insured life, in tables that a model point is quickly looked up in.
#pragma once

#include <array>
#include <map>
#include <tuple>
#include <vector>

#include "company/products/calendar.hpp"

namespace backbook::company {

/// One life on one basis, by the years from its entry. The force of mortality changes on each birthday.
class LifeYears {
 public:
  explicit LifeYears(int months_of_age = 0) : to_birthday_(1 - months_of_age / 12.0) {}

  /// With the yearly rates before and after its birthday.
  void add_year(double before, double after);
  /// In the first `span` of the year that starts so many years after the entry.
  [[nodiscard]] Deaths in(int years, double span = 1) const {
    return span < 1 ? Deaths{rate_within(years, span)} : years_[years].whole;
  }

 private:
  struct Year {
    double before_birthday, after_birthday;
    Deaths whole;
  };

  [[nodiscard]] double rate_within(int years, double span) const;

  double to_birthday_;
  std::vector<Year> years_;
};

class Decrements {
 public:
  Decrements();

  /// The `life` of a point that dies by this table, for its term. The table must outlive the last call. Where
  /// the table ends, so does life. `factor` multiplies the best estimate.
  std::size_t life_of(const ModelPoint& point, const Mortality& table, double factor);

  [[nodiscard]] const LifeYears& best_estimate(const ModelPoint& point) const {
    return lives_[point.life].best_estimate;
  }
  /// By the table's own rates.
  [[nodiscard]] const LifeYears& prudent(const ModelPoint& point) const { return lives_[point.life].prudent; }
  /// The best estimate, in the whole year that starts so many years after the point's entry.
  [[nodiscard]] double death_rate(const ModelPoint& point, int years) const {
    return best_estimate(point).in(years).rate;
  }
  /// The chance of being alive then.
  [[nodiscard]] double survival(const ModelPoint& point, int years) const {
    return lives_[point.life].survival[years];
  }

 private:
  struct Life {
    LifeYears prudent, best_estimate;
    std::vector<double> survival{1};

    void add_year(const std::array<double, 2>& of_table, const std::array<double, 2>& expected);
  };

  std::vector<Life> lives_{1};  ///< The first never ends.
  std::map<std::tuple<const Mortality*, Sex, int, int, int, int, int, double>, std::size_t> places_;
};

}  // namespace backbook::company

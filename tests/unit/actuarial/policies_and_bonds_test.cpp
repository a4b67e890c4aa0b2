// All expected values here are derived by hand from the formulas of docs/methods and
// docs/studies/insurer.md.
#include <gtest/gtest.h>

#include "company/assets/impairment.hpp"
#include "company/policies/forecast.hpp"
#include "company/policies/groups.hpp"

namespace backbook::company {
namespace {

TEST(LapseLaws, AcprAddsByTheCreditedRateLessTheBenchmark) {
  const lapse::Acpr law{{0.03}, -0.05, -0.01, 0.01, 0.03, -0.05, 0.30};
  for (const auto& [credited, rate] :
       {std::pair{0.0, 0.33}, {0.03, 0.18}, {0.06, 0.03}, {0.08, 0.005}, {0.2, -0.02}})
    EXPECT_NEAR(law.rate(lapse::Situation<double>{.credited = credited, .benchmark = 0.06}), rate, 1e-12)
        << credited;
}

TEST(LapseLaws, GdvScalesTheRateOfThePolicysAgeOnceTheGapPassesItsThreshold) {
  const lapse::Gdv law{{0.05, 0.03}, 0.02, 25};
  for (const auto& [age, benchmark, rate] : {std::tuple{0, 0.03, 0.05}, {0, 0.05, 0.075}, {9, 0.07, 0.06}}) {
    EXPECT_NEAR(law.rate(lapse::Situation<double>{.age = age, .credited = 0.01, .benchmark = benchmark}),
                rate, 1e-12);
  }
}

TEST(Bonds, PricesFollowTheAnnuityFormula) {
  for (const auto& [rate, spread, coupon, maturity] : {std::tuple{0.03, 0.0, 0.03, 10},
                                                       {0.05, 0.0, 0.0, 7},
                                                       {0.02, 0.015, 0.04, 20},
                                                       {-0.005, 0.001, 0.01, 3}}) {
    YieldCurve<double> curve(maturity);
    for (int m = 1; m <= maturity; ++m) curve.set_spot(m, rate);
    const double *prices = curve.price.data(), yield = (1 + rate) * (1 + spread) - 1;
    BondPricer<double, 1> pricer(&prices, spread);
    pricer.move_to(maturity);
    const double at_end = std::pow(1 + yield, -maturity);
    EXPECT_NEAR(pricer.price(0, coupon), coupon * (1 - at_end) / yield + at_end, 1e-12);
    EXPECT_NEAR(pricer.par_coupon(), yield, 1e-12);
  }
}

TEST(Bonds, BookValuesFallPastTheThresholdAndRiseUpToCost) {
  for (const auto& [book, market, after] :
       {std::tuple{100.0, 91.0, 100.0}, {100.0, 89.0, 89.0}, {89.0, 95.0, 95.0}, {89.0, 120.0, 100.0}})
    EXPECT_EQ(impaired<double>({0.9}, book, market, 100, nullptr), after);
}

TEST(Bonds, TheModerateMethodWaitsAYear) {
  double was_below = 0;
  EXPECT_EQ(impaired<double>({0.9, true, 0.5}, 100, 80, 100, &was_below), 100);
  EXPECT_EQ(impaired<double>({0.9, true, 0.5}, 100, 80, 100, &was_below), 90);
}

TEST(Savings, ItsValuesAreThoseOfAnAccountThatEarnsEachYearsRate) {
  std::vector<PolicyYear> years(4);
  const ModelPoint point{.remaining = 3, .cash_value = 1000, .premium = 100, .sum_assured = 1150};
  const LifeYears lives;
  Savings{}.project(point, {0.1, Timing::year_end, {point, Timing::year_end}, lives, 3}, years);
  YearOfGrowth<double> growth;
  int year = 0;
  // 1000 x 1.02 + 90; 1110 x 1.05 + 90; 1255.5 x 1.01. The guarantee of 0 passes the sum assured in year 3.
  for (const auto& [rate, on_death, least, cash_value] : {std::tuple{0.02, 1020.0, 1150.0, 1110.0},
                                                          {0.05, 1165.5, 1150.0, 1255.5},
                                                          {0.01, 1268.055, 0.0, 0.0}}) {
    const PolicyYear& due = years[++year];
    growth = {growth.closing, rate, true, Timing::year_end};
    EXPECT_NEAR(due.on_death.at(growth.of_deaths), on_death, 1e-9);
    EXPECT_NEAR(due.on_survival.at(growth.late), year == 3 ? on_death : 0, 1e-9);
    EXPECT_EQ(due.least_on_death, least);
    EXPECT_NEAR(due.reserve.at(growth.closing), cash_value, 1e-9);
  }
}

TEST(Forecast, ALogarithmicTrendGoesOn) {
  PastRates<double> past;
  for (const double forgotten : {0.3, 0.2, 0.1}) past.add(forgotten);
  for (int t = 1; t <= forecast_window; ++t) past.add(0.05 - 0.01 * std::log(t));
  ParticipationForecast<double> forecast;
  forecast.update(Forecast::log_trend, past, 30);
  EXPECT_NEAR(forecast.growth_at(0.01, 5), 1.05 - 0.01 * std::log(15), 1e-12);
  EXPECT_EQ(forecast.growth_at(0.02, 30), 1.02);
}

TEST(LifeStress, ItsSizesAreThoseOfArticles137To143) {
  const solvency::Shocks& shocks = solvency::shipped_rules(solvency::Edition::of_2016).shocks;
  for (const auto& [stress, ahead, rate] : {std::tuple{LifeStress::more_deaths(shocks), 3, 0.0115},
                                            {LifeStress::fewer_deaths(shocks), 3, 0.008},
                                            {LifeStress::catastrophe(shocks), 1, 0.0115},
                                            {LifeStress::catastrophe(shocks), 2, 0.01}})
    EXPECT_NEAR(stress.death_rate(0.01, ahead), rate, 1e-15);
  std::vector<double> levels(3);
  LifeStress::expenses(shocks).fill_expense_levels(0.02, 1, levels);
  EXPECT_NEAR(levels[2], 1.1 * 1.02 * 1.03 * 1.03, 1e-15);
}

}  // namespace
}  // namespace backbook::company

// Articles are those of Delegated Regulation (EU) 2015/35. Companies' figures, in thousands of euros, are
// from their Solvency and Financial Condition Reports, as collected by Open-Source Modelling.
#include <gtest/gtest.h>

#include "solvency/interest_stress.hpp"
#include "solvency/requirement.hpp"

namespace backbook::solvency {
namespace {

const Rules& rules() { return shipped_rules(Edition::of_2016); }
ModuleId id_of(std::string_view name) { return module_tree().find(name); }

using NamedLosses = std::vector<std::pair<const char*, double>>;

Losses<double> losses_of(const NamedLosses& named) {
  Losses<double> losses = no_losses<double>();
  for (const auto& [name, loss] : named) losses[id_of(name)] = loss;
  return losses;
}

TEST(StandardFormula, ModulesCombineByTheirCorrelations) {
  struct Case {
    const char *source, *module;
    NamedLosses losses;
    double charge, rounding;
  };
  // clang-format off
  const std::vector<Case> cases{
    {"published: Athora Italia 2025", "life", {{"mortality", 19772}, {"longevity", 2165}, {"mass_lapse", 117974}, {"expense", 21736}, {"catastrophe", 1708}}, 133543, 2},
    {"published: CNP Vita Assicura 2024, whose type 2 includes infrastructure", "equity", {{"equity_type_1", 73552}, {"equity_type_2", 125653 + 13388}}, 200205, 2},
    {"derived, Art. 164: 40^2 + 60^2 + 25^2 + 50^2 + 2 (1125 + 2250 + 625)", "market", {{"interest_up", 40}, {"equity_type_1", 60}, {"property", 25}, {"spread", 50}}, std::sqrt(16325), 1e-9},
    {"derived: a fall in rates adds 40 (60 + 25 + 50)", "market", {{"interest_down", 40}, {"equity_type_1", 60}, {"property", 25}, {"spread", 50}}, std::sqrt(21725), 1e-9},
    {"derived, Art. 142(1): the worst of three", "lapse", {{"lapse_up", 7}, {"lapse_down", -20}, {"mass_lapse", 5}}, 7, 0},
    {"derived, Art. 83(5): gains are no charge", "basic", {{"interest_up", -3}, {"interest_down", -4}}, 0, 0},
    {"derived, Directive annex IV: 9 + 16 + 2 x 0.25 x 12", "basic", {{"spread", 3}, {"expense", 4}}, std::sqrt(31), 1e-9},
  };
  // clang-format on
  for (const Case& c : cases) {
    Charges<double> charges;
    const Losses<double> losses = losses_of(c.losses);
    charges.aggregate(rules(), module_tree().basic, losses, losses);
    EXPECT_NEAR(charges[id_of(c.module)], c.charge, c.rounding) << c.source;
  }
}

/// Derived from Art. 165(2), 204 and 206.
TEST(StandardFormula, TheNetLossPicksTheScenarioAndDiscretionaryBenefitsLimitTheAbsorption) {
  const Losses<double> net = losses_of({{"interest_up", 30}, {"interest_down", 20}}),
                       gross = losses_of({{"interest_up", 75}, {"interest_down", 90}});
  for (const auto& [discretionary, scr] : {std::pair{100.0, 30 + 4.5}, {10.0, 65 + 4.5}, {-5.0, 75 + 4.5}}) {
    Requirement<double> capital;
    capital.assess(rules(), net, gross, discretionary, {.best_estimate = 1000});
    EXPECT_NEAR(capital.scr, scr, 1e-9) << discretionary;
  }
  EXPECT_EQ(gross_loss(30.0, 100.0, 55.0), 75);
}

/// Derived from the table of Art. 176(3) and (4).
TEST(StandardFormula, TheSpreadChargeGoesByRatingAndDuration) {
  for (const auto& [rating, duration, charge] : {std::tuple{Rating::aaa, 0.2, 0.009},
                                                 {Rating::aa, 5.0, 0.055},
                                                 {Rating::bbb, 7.0, 0.155},
                                                 {Rating::a, 12.0, 0.115},
                                                 {Rating::unrated, 12.0, 0.259},
                                                 {Rating::bb, 22.0, 0.476},
                                                 {Rating::b, 200.0, 1.0}}) {
    EXPECT_NEAR(spread_charge(rules().spread[static_cast<std::size_t>(rating)], duration), charge, 1e-12)
        << duration;
  }
}

/// Derived from Art. 166 and 167: a rise is at least one point, and a negative rate does not fall.
TEST(StandardFormula, InterestShocksGoByMaturity) {
  for (const auto& [maturity, rate, up, down] : {std::tuple{1, 0.02, 0.034, 0.005},
                                                 {10, 0.03, 0.0426, 0.0207},
                                                 {10, 0.01, 0.02, 0.0069},
                                                 {5, -0.004, 0.006, -0.004},
                                                 {55, 0.05, 0.0615, 0.03775},
                                                 {120, 0.06, 0.072, 0.048}}) {
    EXPECT_NEAR(rate_shocked_up(rules(), maturity, rate), up, 1e-12) << maturity;
    EXPECT_NEAR(rate_shocked_down(rules(), maturity, rate), down, 1e-12) << maturity;
  }
}

/// Derived from Art. 142(2) and (3).
TEST(StandardFormula, LapseShocksHaveLimits) {
  for (const auto& [rate, up, down] : {std::tuple{0.04, 0.06, 0.02}, {0.5, 0.75, 0.3}, {0.8, 1.0, 0.6}}) {
    EXPECT_NEAR(lapse_shocked_up(rules().shocks, rate), up, 1e-12);
    EXPECT_NEAR(lapse_shocked_down(rules().shocks, rate), down, 1e-12);
  }
}

/// Derived from Art. 204: by provisions, by premiums, by their growth, at its limit, and for unit-linked
/// expenses.
TEST(StandardFormula, OperationalRiskTakesTheLargerMeasure) {
  using V = Volumes<double>;
  for (const auto& [volumes, basic, charge] : {std::tuple{V{100, 100, 2000}, 100.0, 9.0},
                                               {V{100, 100, 500}, 100.0, 4.0},
                                               {V{150, 100, 500}, 100.0, 7.2},
                                               {V{100, 100, 2000}, 10.0, 3.0},
                                               {V{0, 0, 0, 8}, 1.0, 2.0}}) {
    EXPECT_NEAR(operational_charge(rules().operational, basic, volumes), charge, 1e-12);
  }
}

TEST(StandardFormula, TheMcrStaysWithinItsCorridor) {
  struct Case {
    const char* source;
    double guaranteed, discretionary, at_risk, scr, floor, mcr, rounding;
  };
  for (const Case& c :
       {Case{"published: Helvetia Vita 2025", 2191399, 59512, 6743780, 136129, 4000, 61258, 2},
        {"published: Athora Italia 2025", 4411248, 97698, 1872538, 200750, 4000, 90338, 2},
        {"derived, Art. 251: 37 - 5.2 + 0.7", 1000, 100, 1000, 100, 0, 32.5, 1e-9},
        {"derived, Art. 248: a quarter of the SCR", 1000, 100, 1000, 200, 0, 50, 1e-9},
        {"derived: the absolute floor", 1000, 100, 1000, 100, 60, 60, 0}}) {
    EXPECT_NEAR(
        minimum_capital(rules().minimum_capital, {c.guaranteed, c.discretionary}, c.at_risk, c.scr, c.floor),
        c.mcr, c.rounding)
        << c.source;
  }
}

/// Derived from Art. 37: one payment in year 3 keeps the SCR at SCR(0) / P(t) for three years.
TEST(StandardFormula, TheRiskMarginChargesEachYearOfTheRunOff) {
  const std::vector<double> price{1, 1 / 1.02, 1 / (1.02 * 1.03), 1 / (1.02 * 1.03 * 1.04)};
  std::vector<double> weights(4);
  fill_run_off_weights(rules().risk_margin, price, weights);
  EXPECT_NEAR(weights[3], 0.06 * (1 / 1.02 + 1 / 1.03 + 1 / 1.04), 1e-15);
}

}  // namespace
}  // namespace backbook::solvency

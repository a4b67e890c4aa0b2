// Articles are those of Delegated Regulation (EU) 2015/35. Every expected value is derived by hand from them.
#include <gtest/gtest.h>

#include "solvency/concentration.hpp"
#include "solvency/counterparty.hpp"
#include "solvency/own_funds.hpp"
#include "solvency/requirement.hpp"
#include "solvency/volatility_adjustment.hpp"

namespace backbook::solvency {
namespace {

const Rules& of_2016() { return shipped_rules(Edition::of_2016); }
const Rules& of_2027() { return shipped_rules(Edition::of_2027); }

using NamedLosses = std::vector<std::pair<const char*, double>>;

double charge_of(const Rules& rules, std::string_view module, const NamedLosses& named) {
  Losses<double> losses = no_losses<double>();
  for (const auto& [name, loss] : named) losses[module_tree().find(name)] = loss;
  Charges<double> charges;
  charges.aggregate(rules, module_tree().basic, losses, losses);
  return charges[module_tree().find(module)];
}

/// Art. 164.
TEST(Aggregation, TheMarketModuleHasCurrencyAndConcentration) {
  for (const auto& [rules, binding, charge] : {std::tuple{&of_2016(), "interest_up", 130.7727},
                                               {&of_2016(), "interest_down", 150.0050},
                                               {&of_2027(), "interest_down", 146.6339}}) {
    // clang-format off
    const NamedLosses losses{{binding, 40}, {"equity_type_1", 60}, {"property", 25}, {"spread", 50}, {"concentration", 8}, {"currency", 7.5}};
    // clang-format on
    EXPECT_NEAR(charge_of(*rules, "market", losses), charge, 5e-5) << binding;
  }
}

/// Art. 136.
TEST(Aggregation, TheLifeModuleHasDisabilityAndRevision) {
  // clang-format off
  const NamedLosses losses{{"mortality", 5}, {"longevity", 20}, {"disability", 4}, {"expense", 10}, {"revision", 1}, {"mass_lapse", 30}, {"catastrophe", 2}};
  // clang-format on
  EXPECT_NEAR(charge_of(of_2016(), "life", losses), 47.3286, 5e-5);
}

/// Art. 206: the charges differ by 120, but there are only 100 of benefits to cut.
TEST(Aggregation, ProvisionsAbsorbNoMoreThanTheDiscretionaryBenefits) {
  EXPECT_EQ(loss_absorption(190.0, 70.0, 100.0), 100);
}

/// Art. 176 and 180, at a duration of 12.
TEST(SpreadRisk, EachKindOfBondHasItsTable) {
  for (const auto& [kind, rating, charge] : {std::tuple{BondKind::ordinary, Rating::a, 0.115},
                                             {BondKind::covered, Rating::aaa, 0.07},
                                             {BondKind::covered, Rating::a, 0.115},
                                             {BondKind::non_eea_state, Rating::aa, 0.0},
                                             {BondKind::non_eea_state, Rating::a, 0.094},
                                             {BondKind::infrastructure_project, Rating::a, 0.0822},
                                             {BondKind::infrastructure_company, Rating::a, 0.0864},
                                             {BondKind::ordinary, Rating::unrated, 0.259},
                                             {BondKind::mortgage, Rating::a, 0.0}}) {
    EXPECT_NEAR(spread_charge(of_2016().spread_of(kind, rating), 12.0), charge, 1e-12) << charge;
  }
  SpreadBands secured = of_2016().spread_of(BondKind::ordinary, Rating::unrated);
  secured.uncovered = 0.1;
  EXPECT_NEAR(spread_charge(secured, 12.0), 0.1795, 1e-12);
}

/// Art. 172.
TEST(EquityRisk, TheSymmetricAdjustmentFollowsTheIndexWithinItsLimit) {
  EXPECT_NEAR(symmetric_adjustment<double>(of_2016().shocks, {100, 100, 100, 100}), -0.04, 1e-12);
  EXPECT_NEAR(symmetric_adjustment<double>(of_2016().shocks, {80, 95, 105, 120}), 0.06, 1e-12);
  EXPECT_EQ(symmetric_adjustment<double>(of_2016().shocks, {100, 100, 100, 50}), -0.1);
  EXPECT_EQ(symmetric_adjustment<double>(of_2027().shocks, {100, 100, 100, 50}), -0.13);
}

NameExposure<double> name(NameKind kind, std::initializer_list<std::pair<double, Rating>> holdings) {
  NameExposure<double> exposure{kind};
  for (const auto& [value, rating] : holdings) exposure.add(value, rating);
  return exposure;
}

/// Art. 182-187, on assets of 1,000.
TEST(ConcentrationRisk, NamesLoseOnWhatIsAboveTheirThreshold) {
  const Concentration& rules = of_2016().concentration;
  const std::vector names{name(NameKind::company, {{50, Rating::a}}),
                          name(NameKind::company, {{40, Rating::bbb}}),
                          name(NameKind::covered_bonds, {{160, Rating::aaa}}),
                          name(NameKind::building, {{120, Rating::unrated}})};
  const std::array losses{4.2, 6.75, 1.2, 2.4};
  for (std::size_t i = 0; i < names.size(); ++i) EXPECT_NEAR(names[i].loss(rules, 1000), losses[i], 1e-12);
  EXPECT_NEAR(concentration_charge<double>(rules, names, 1000), 8.3906, 5e-5);
  // The mean step of 2.2 is rounded up.
  EXPECT_NEAR(name(NameKind::company, {{40, Rating::a}, {10, Rating::bbb}}).loss(rules, 1000), 0.27 * 35,
              1e-12);
  EXPECT_NEAR(name(NameKind::non_eea_state, {{50, Rating::a}}).loss(rules, 1000), 0.12 * 20, 1e-12);
}

/// Art. 188: 80 in dollars of which 60 are hedged, and a net debt of 10 in pounds.
TEST(CurrencyRisk, CurrenciesAddUpWhateverTheirSide) {
  const double shock = of_2016().shocks.currency;
  EXPECT_EQ(currency_charge(shock, 80.0 - 60) + currency_charge(shock, -10.0), 7.5);
}

/// Art. 189-202. The third name is a reinsurer with recoverables of 10 that mitigates 30, so it loses 12.5.
TEST(DefaultRisk, BothTypesCombine) {
  for (const auto& [edition, type_2, charge] :
       {std::tuple{&of_2016(), 4.65, 8.7027}, {&of_2027(), 5.4, 9.4079}}) {
    const CounterpartyDefault& rules = edition->counterparty;
    const std::vector<Type1Exposure<double>> names{{default_probability(rules, Rating::a), 40},
                                                   {default_probability(rules, Rating::bbb), 20},
                                                   {default_probability(rules, Rating::aa), 12.5},
                                                   {default_probability(rules, Rating::exempt), 500}};
    const double type_1 = type_1_charge<double>(names),
                 mortgages =
                     100 * loss_on_mortgage(rules, 100.0 / 125) + 100 * loss_on_mortgage(rules, 100.0 / 200);
    EXPECT_NEAR(type_1, 4.6535, 5e-5);
    EXPECT_NEAR(type_2_charge(rules, mortgages, 1), type_2, 1e-12);
    EXPECT_NEAR(default_charge(rules, type_1, type_2), charge, 5e-5);
  }
}

/// Art. 200. One name has the variance p (1 - p) L^2.
TEST(DefaultRisk, TheMultipleRisesWithTheDeviation) {
  for (const auto& [p, charge] : {std::pair{0.0024, 300 * std::sqrt(0.0024 * 0.9976)},
                                  {0.012, 500 * std::sqrt(0.012 * 0.988)},
                                  {0.042, 100.0}}) {
    const std::vector<Type1Exposure<double>> names{{p, 100}};
    EXPECT_NEAR(type_1_charge<double>(names), charge, 1e-12) << p;
  }
}

/// Art. 15 and 207.
TEST(DeferredTax, AbsorbsNoMoreThanTheLiabilityAndTheTaxOnFutureProfit) {
  for (const auto& [after_shock, relief] : {std::pair{0.0, 18.0}, {10.0, 28.0}, {20.0, 33.0}}) {
    const DeferredTax tax{0.3, 0, after_shock};
    EXPECT_NEAR(tax.liability(160.0, 100.0), 18, 1e-12);
    EXPECT_NEAR(tax.absorption(110.0, 18.0), relief, 1e-12);
  }
  const DeferredTax tax{0.3, 15, 10};
  EXPECT_NEAR(tax.liability(60.0, 100.0), -12, 1e-12);
  EXPECT_EQ(tax.liability(0.0, 100.0), -15);
  EXPECT_EQ(tax.absorption(110.0, -12.0), 0);
}

/// Art. 82.
TEST(OwnFunds, EachTierHasItsLimit) {
  const Tiers<double> funds{80, 30, 35, 12}, for_scr = eligible_for_scr(of_2016().tiers, funds, 100.0);
  EXPECT_NEAR(for_scr.restricted, 20, 1e-12);
  EXPECT_NEAR(for_scr.tier_2, 45, 1e-12);
  EXPECT_NEAR(for_scr.total(), 150, 1e-12);
  EXPECT_NEAR(eligible_for_mcr(of_2016().tiers, funds, 45.0).total(), 109, 1e-12);
  EXPECT_NEAR(eligible_for_scr<double>(of_2016().tiers, {80, 0, 0, 40}, 100.0).total(), 95, 1e-12);
}

/// Directive, Art. 308d.
TEST(OwnFunds, TheTransitionalRunsOffBySixteenths) {
  EXPECT_EQ(transitional_share(2016), 1);
  EXPECT_EQ(160 * transitional_share(2027), 50);
  EXPECT_EQ(transitional_share(2033), 0);
}

/// Directive, Art. 77d.
TEST(VolatilityAdjustment, ACountrysSpreadAddsToIt) {
  EXPECT_NEAR(volatility_adjustment(of_2016(), 0.004, 0.0, 1.0, 1), 0.0026, 1e-15);
  EXPECT_NEAR(volatility_adjustment(of_2016(), 0.004, 0.0084, 1.0, 1), 0.0026, 1e-15);
  EXPECT_NEAR(volatility_adjustment(of_2016(), 0.004, 0.011, 1.0, 1), 0.00455, 1e-15);
  const double sensitivity = sensitivity_ratio(10.0, 20.0);
  EXPECT_NEAR(volatility_adjustment(of_2027(), 0.01, 0.0, sensitivity, 0.5), 0.00425, 1e-15);
  EXPECT_NEAR(volatility_adjustment(of_2027(), 0.01, 0.016, sensitivity, 0.5), 0.0051, 1e-15);
  EXPECT_EQ(sensitivity_ratio(30.0, 20.0), 1);
  EXPECT_EQ(sensitivity_ratio(30.0, -1.0), 1);
}

/// Art. 50.
TEST(VolatilityAdjustment, Until2027AGroupsSpreadIsAtLeast0) {
  const std::vector<ReferenceBonds> portfolio{{.spread = 0, .weight = 0.3, .of_states = true},
                                              {.spread = 1, .weight = 0.5}};
  const std::vector spreads{-0.002, 0.01};
  EXPECT_NEAR(corrected_spread(of_2016(), portfolio, spreads, &ReferenceBonds::weight), 0.005, 1e-15);
  EXPECT_NEAR(corrected_spread(of_2027(), portfolio, spreads, &ReferenceBonds::weight), 0.0044, 1e-15);
}

TEST(VolatilityAdjustment, From2027TheCorrectionFollowsTheSpread) {
  const ReferenceBonds states{.average = 0.005, .of_states = true}, others{.average = 0.01};
  EXPECT_NEAR(risk_correction(of_2027(), states, 0.006), 0.0017, 1e-15);
  EXPECT_NEAR(risk_correction(of_2027(), others, 0.025), 0.0105, 1e-15);
  EXPECT_NEAR(risk_correction(of_2027(), others, 0.1), 0.0125, 1e-15);
  EXPECT_NEAR(risk_correction(of_2016(), states, 0.006), 0.0015, 1e-15);
  EXPECT_NEAR(risk_correction(of_2016(), others, 0.025), 0.0035, 1e-15);
}

}  // namespace
}  // namespace backbook::solvency

#include "studies/unit_linked/settings.hpp"

#include <fmt/format.h>

#include "engine/sheet.hpp"

namespace backbook::unit_linked {
namespace {

void read_cir(Section& rates, Cir& cir) {
  cir.short_rate = rates.number({"short_rate", "Today's short rate."}, Range::rate(0, 0.5));
  cir.speed =
      rates.number({"speed", "The speed of mean reversion, a year."}, Range::number(0, 12).without_low());
  cir.mean_level = rates.number({"mean_level", "The risk-neutral level that the short rate reverts to."},
                                Range::rate(0, 0.5));
  cir.volatility = rates.number(
      {"volatility", "The short rate's volatility, which is multiplied by the root of the rate."},
      Range::rate(0, 0.5));
}

void read_fund(Section& keys, FundSettings& fund) {
  fund.volatility = keys.number({"volatility", "The yearly volatility of the unit price."}, Range::share());
  fund.correlation =
      keys.number({"correlation", "The correlation of the fund's and the short rate's shocks.", "0"},
                  Range::number(-1, 1));
  fund.fee = keys.number({"fee", "The fund manager's yearly fee, taken from the unit price.", "0%"},
                         Range::rate(0, 0.2));
  fund.kickback = keys.number(
      {"kickback", "The yearly share of the fund that the manager pays the insurer out of that fee.", "0%"},
      Range::rate(0, 0.2));
  if (keys.sound() && fund.kickback > fund.fee) {
    keys.problem("kickback",
                 fmt::format("{} is more than the fee of {} that it is paid from; lower it or raise "
                             "market.fund.fee",
                             percent(fund.kickback, 2), percent(fund.fee, 2)));
  }
}

void read_market(Section& market, Settings& settings) {
  market.section({"rates", "The risk-free short rate."}, [&](Section& rates) {
    rates.variant({"model", "The short rate's process.", "cir"},
                  {{"cir", "Cox-Ingersoll-Ross.", [&](Section& keys) { read_cir(keys, settings.rates); }}});
  });
  market.section({"fund", "The fund that premiums buy units of. It is lognormal and earns the short rate."},
                 [&](Section& fund) { read_fund(fund, settings.fund); });
}

void read_cohort(Section& policies, ModelPoint& cohort) {
  cohort.count =
      policies.number({"count", "The number of new policies, without a file."}, count_range.without_low());
  cohort.age = policies.integer({"age", "The insured's age at entry, without a file."}, age_range);
  cohort.term = policies.integer({"term", "The years from entry to maturity, without a file."}, term_range);
}

void ignore_beside_file(Section& keys, std::string_view name) {
  keys.unused(name, "policies.file gives it for each model point");
}

void read_premium(Section& premium, PolicySettings& settings) {
  settings.cohort.premium_type = premium.choice<PremiumType>(
      {"model",
       "Paid once at entry, or at the start of every month. With a file, if it has no premium_type column."},
      {"single", "monthly"});
  premium.branch(
      settings.file.has_value(), [](Section& keys) { ignore_beside_file(keys, "amount"); },
      [&](Section& keys) {
        settings.cohort.premium = keys.number({"amount", "The amount of one premium, if there is no file."},
                                              amount_range.without_low());
      });
}

void read_policies(Section& policies, PolicySettings& settings) {
  settings.file = policies.optional_table({"file",
                                           "Model points in place of one new cohort: count, entry_age, term, "
                                           "months_in_force, premium, fund_value; "
                                           "optionally sex, premium_type and sum_assured."});
  policies.branch(
      settings.file.has_value(),
      [&](Section& keys) {
        for (const char* name : {"count", "age", "term"}) ignore_beside_file(keys, name);
        settings.valuation_date = keys.optional_date(
            {"valuation_date", "The date of year 0, as 2026-12-31, if the file gives dates."});
      },
      [&](Section& keys) { read_cohort(keys, settings.cohort); });
  settings.cohort.sex = policies.choice<Sex>(
      {"sex", "The insured's sex, for a life table by sex, unless the file gives it.", "male"},
      {"male", "female"});
  policies.section({"premium", "What the policyholder pays."},
                   [&](Section& keys) { read_premium(keys, settings); });
  policies.section({"death_benefit", "Death pays the larger of two amounts."}, [&](Section& benefit) {
    settings.fund_multiple =
        benefit.number({"fund_multiple", "The least death benefit, as a multiple of the policy's fund.", "1"},
                       Range::number(1, 10));
    settings.premium_multiple = benefit.number(
        {"premium_multiple",
         "The least death benefit, as a multiple of all premiums of the term, for rows with no sum_assured.",
         "0"},
        Range::number(0, 50));
  });
  settings.surrender_penalty = policies.numbers(
      {"surrender_penalty",
       "The share of the fund kept on surrender, by policy year; the last entry repeats.", "0%"},
      Range::share());
}

void read_charges(Section& keys, ChargeSettings& charges) {
  charges.acquisition = keys.number({"acquisition",
                                     "The acquisition charge, as a share of all premiums of the term. It "
                                     "pays for acquisition and leaves no profit.",
                                     "0%"},
                                    Range::share().without_high());
  charges.acquisition_months = keys.integer({"acquisition_months",
                                             "The number of monthly premiums that the acquisition charge is "
                                             "spread over, or all if there are fewer.",
                                             "60"},
                                            Range::count(1, 12 * most_years));
  charges.fixed = keys.number(
      {"fixed", "The fixed charge per policy and month, which is never indexed.", "0"}, amount_range);
  charges.variable =
      keys.number({"variable", "The charge as a share of the fund, each month.", "0%"}, Range::rate(0, 0.1));
}

void read_dynamic_lapse(Section& keys, DynamicLapse& dynamic) {
  dynamic.months = keys.integer({"months", "The months over which policyholders measure the return.", "12"},
                                Range::count(1, 120));
  dynamic.rise = keys.number({"rise", "The gain of the unit price past which policyholders react.", "50%"},
                             Range::rate(0, 5));
  dynamic.after_rise =
      keys.number({"after_rise", "The factor on the month's lapse rate after a gain past `rise`.", "0.5"},
                  Range::number(0, 20));
  dynamic.fall = keys.number({"fall", "The loss of the unit price past which policyholders react.", "10%"},
                             Range::share());
  dynamic.after_fall =
      keys.number({"after_fall", "The factor on the month's lapse rate after a loss past `fall`.", "1.5"},
                  Range::number(0, 20));
  dynamic.two_runs = keys.flag(
      {"two_runs", "Value again with fixed rates of the same average, and write two_runs.csv.", "false"});
}

void read_lapse(Section& keys, LapseSettings& lapse) {
  lapse.base =
      keys.numbers({"base", "The yearly lapse rate by policy year; the last entry repeats."}, Range::share());
  lapse.scale = keys.number({"scale", "A factor on the monthly lapse rates.", "1"}, Range::number(0, 20));
  keys.optional_section({"dynamic", "Lapses that follow the fund's recent return."},
                        [&](Section& dynamic) { read_dynamic_lapse(dynamic, lapse.dynamic.emplace()); });
}

void read_solvency(Section& solvency, Settings& settings) {
  settings.formula = read_standard_formula(solvency);
  settings.single_equivalent_scenario =
      solvency.flag({"single_equivalent_scenario",
                     "Apply all stresses in one run, each scaled by its reduction factor.", "true"});
  solvency.optional_section(
      {"linearity_scan", "Apply the stresses at part of their size, and write linearity.csv."},
      [&](Section& scan) {
        settings.scan_steps = scan.integer({"steps", "The number of equal steps up to the full shock.", "10"},
                                           Range::count(1, 50));
      });
}

void read_method(Section& simulation, Settings& settings) {
  if (const auto years = simulation.optional_number(
          {"years", "The last year with yearly results. The valuation always runs to the last maturity."},
          term_range)) {
    settings.reported_years = static_cast<int>(*years);
  }
  settings.control_variates = simulation.flag(
      {"control_variates", "Take the noise of the fund's returns out of the present values.", "true"});
  settings.deterministic = simulation.flag(
      {"deterministic", "Follow one path on which the fund and the short rate have no shocks.", "false"});
}

}  // namespace

Settings read_settings(Section& root, RunSettings& run) {
  Settings settings;
  root.choice({"mode", "This model is always a risk-neutral valuation, so `run` and `value` do the same.",
               "valuation"},
              {"valuation"});
  read_simulation(root, run, [&](Section& keys) { read_method(keys, settings); }, {"20000", "antithetic"});
  root.section({"market", "The risk-neutral market."}, [&](Section& keys) { read_market(keys, settings); });
  root.section({"policies", "The contracts."},
               [&](Section& keys) { read_policies(keys, settings.policies); });
  root.section({"charges", "What the insurer takes from premiums and funds."},
               [&](Section& keys) { read_charges(keys, settings.charges); });
  root.section({"expenses", "What the insurer spends, besides acquisition."}, [&](Section& keys) {
    settings.expense =
        keys.number({"fixed", "The expense per policy and month, at today's prices.", "0"}, amount_range);
    settings.inflation =
        keys.number({"inflation", "The yearly growth of overheads.", "0%"}, Range::rate(-0.2, 0.5));
  });
  root.section({"mortality", "The prudent death rates that price the cover, and the best estimate."},
               [&](Section& keys) { settings.mortality = read_mortality(keys); });
  root.section({"lapse", "Surrenders."}, [&](Section& keys) { read_lapse(keys, settings.lapse); });
  root.section(
      {"profit_sharing", "The policyholders' shares of each policy year's gains."}, [&](Section& keys) {
        settings.profit_sharing.risk =
            keys.number({"risk", "The policyholders' share of the risk result.", "0%"}, Range::share());
        settings.profit_sharing.expense = keys.number(
            {"expense", "The policyholders' share of penalties, kickbacks and charges less expenses.", "0%"},
            Range::share());
      });
  root.section({"solvency", "The capital requirement."},
               [&](Section& keys) { read_solvency(keys, settings); });
  read_output(root, run);
  return settings;
}

}  // namespace backbook::unit_linked

// The top level of the configuration, and its smaller sections.
#include "company/input/settings.hpp"

#include <fmt/format.h>

#include "company/input/history.hpp"

namespace backbook::company {
namespace {

ValuationSettings read_valuation(Section& keys) {
  ValuationSettings valuation;
  valuation.forecast = keys.choice<Forecast>(
      {"forecast", "How the best estimate forecasts the participation rate from its last ten values.",
       "log_trend"},
      {"log_trend", "average", "guarantee"});
  valuation.floors_participation =
      keys.flag({"floor_participation",
                 "A negative participation rate enters the forecast of participation as 0.", "true"});
  valuation.extrapolation = read_extrapolation(keys);
  valuation.equity_runs_off = keys.choice({"book_equity",
                                           "Under `backbook value`, book equity is paid out as the book runs "
                                           "off, or stays level until its end.",
                                           "runs_off"},
                                          {"runs_off", "level"}) == 0;
  keys.section({"risk_neutral",
                "The short rate under `backbook value` and on inner paths. The defaults are illustrative."},
               [&](Section& rates) {
                 valuation.risk_neutral_speed =
                     rates.number({"speed", "The speed of mean reversion, per year.", "0.05"},
                                  Range::number(0, 100).without_low());
                 valuation.risk_neutral_volatility =
                     rates.number({"volatility", "The yearly volatility.", "0.7%"}, Range::rate(0, 0.05));
                 valuation.confidence = rates.number(
                     {"confidence", "The chance that sound paths pass all martingale tests.", "99.9%"},
                     Range::rate(0.5, 1).without_high());
               });
  return valuation;
}

DividendSettings read_dividends(Section& keys) {
  return {keys.number({"target_ratio", "A dividend leaves at least this solvency ratio.", "100%"},
                      Range::rate(0, 10)),
          keys.flag({"limit_to_book_profit", "A dividend is at most the year's book profit.", "true"}),
          keys.flag({"limit_to_book_equity", "A dividend must leave book equity at 0 or more.", "false"})};
}

AssumptionChanges read_assumption_changes(Section& keys) {
  const auto change = [&](std::string_view name, std::string_view help) {
    return keys.number({name, help, "0%"}, Range::rate(-1, 5));
  };
  return {
      change("lapses", "The relative change in every lapse law's rate: 10% turns a rate of 4% into 4.4%."),
      change("expenses",
             "The relative change in the policies' expenses, the overheads and the investment expenses."),
      change("mortality", "The relative change in the expected death rates of all but annuitants."),
      change("annuitant_mortality",
             "The relative change in the expected death rates of annuitants; a fall is longevity."),
      change("rate_volatility",
             "The relative change in the volatility of interest rates on risk-neutral paths."),
      change("index_volatility",
             "The relative change in the volatility of equities and property on risk-neutral paths."),
      keys.number({"ultimate_rate", "Added to the ultimate forward rate (UFR).", "0%"},
                  Range::rate(-0.05, 0.05))};
}

/// Only reports read these, from config.yaml.
void read_company_particulars(Section& keys) {
  keys.optional_text(
      {"name", "The company's name, which heads its reports. Result folders with one name make one paper."});
  keys.optional_text({"currency", "What reports call the unit of all amounts, such as EUR."});
  keys.optional_number(
      {"target_ratio",
       "The solvency ratio that reports measure the company against. If absent, dividends.target_ratio."},
      Range::rate(0, 10));
}

OpeningState read_opening_state(Section& keys) {
  return {
      keys.number({"loan", "The deficit of a company that has sold all its assets.", "0"},
                  Range::amount(0, 1e18)),
      keys.number(
          {"gains_to_share",
           "Gains that were realised in year 0 and have not yet been shared with policyholders.", "0"},
          Range::amount(-1e15, 1e15)),
      keys.optional_number({"last_premiums", "The premiums of the year before year 0. If absent, year 0's."},
                           Range::amount(0, 1e18)),
      keys.optional_number(
          {"premiums",
           "Year 0's premiums that are not unit-linked, if they differ from those of the policies in force."},
          Range::amount(0, 1e18)),
      keys.named_numbers(
          {"benchmark_lags", "By segment, or for `all`: a smoothed lapse benchmark less the market's."},
          Range::rate(-1, 1))};
}

OutputSettings read_own_output(Section& keys) {
  return {
      keys.flag({"cohorts", "Write cohorts.csv.", "false"}),
      keys.flag(
          {"further_metrics", "Add durations, liquidity ratios and the other further metrics.", "false"}),
      keys.integer({"surrendered_since",
                    "The further metric of this name follows the policies in force at this year-end.", "0"},
                   Range::whole_years(0, most_years)),
      keys.flag({"segment_accounts",
                 "Write each segment's cash flows, and in a valuation its best estimate, even for a book of "
                 "plain savings policies.",
                 "false"})};
}

/// Settles what keys in different sections mean for one another.
void link_sections(Section& root, Settings& settings) {
  SolvencySettings& solvency = settings.solvency;
  if (const std::optional<Tax>& tax = settings.rules.get<Tax>()) solvency.tax = tax->deferred;
  solvency.has_debt = settings.rules.get<Debt>().has_value();
  for (BondClassSettings& bonds : settings.assets.bonds) {
    bonds.bands = solvency.rules.spread_of(bonds.kind, bonds.rating);
    bonds.bands.uncovered = std::max(1 - bonds.collateral, 0.0);
  }
  for (const PoolSettings& pool : settings.assets.pools) {
    if (pool.kind == PoolKind::property) settings.market.index_shift.property.push_back(pool.name);
  }
  if (!root.sound()) return;
  const std::optional<SymmetricAdjustment>& moving = settings.rules.get<SymmetricAdjustment>();
  if (moving && !place_of(settings.market.indices, moving->index)) {
    root.problem("solvency.symmetric_adjustment.index",
                 in_quotes(moving->index) + ' ' +
                     not_under_market("indices", moving->index, names_of(settings.market.indices)));
  }
  for (const SegmentSettings& segment : settings.policies.segments) {
    if (segment.mass_lapse_shock && solvency.permanent_mass_lapse)
      root.problem("solvency.mass_lapse",
                   "a segment has its own mass_lapse_shock, which is one exit; set this to instant");
  }
}

/// Rules that belong to a real-world projection are refused by name, not ignored.
void refuse_in_valuation(Section& root, const Settings& settings) {
  const auto refuse = [&](std::string_view key, std::string_view why) {
    root.problem(key, fmt::format("cannot apply in {}, {}; use --set {}=null",
                                  settings.nested ? "the risk-neutral valuation of a nested run's nodes"
                                                  : "a risk-neutral valuation",
                                  why, key));
  };
  settings.rules.for_each([&](const auto& rule) { rule.refuse_in_valuation(refuse); });
  if (settings.nested) return;
  settings.rules.for_each([&](const auto& rule) { rule.name_real_world_keys(refuse); });
  for (const auto& [key, shift] : settings.market.shifts()) {
    if (shift->has_later_steps())
      refuse(key,
             "where a foreseen move would be an arbitrage, unless it is an instant shock with from_year: 0 "
             "and over_years: 1");
  }
}

}  // namespace

Settings read_settings(Section& root, RunSettings& run) {
  Settings settings;
  settings.valuation_mode =
      root.choice(
          {"mode", "A real-world projection, or the risk-neutral valuation that `backbook value` runs.",
           "projection"},
          {"projection", "valuation"}) == 1;
  read_simulation(root, run,
                  [&](Section& keys) {
                    settings.years = keys.integer(
                        {"years", "The years to project. A valuation runs to the end of the book.", "10"},
                        Range::whole_years(1, most_years));
                  },
                  {.sampling = settings.valuation_mode ? "antithetic" : "random"});
  settings.study = StudyRegistration::layer->open(root);
  const auto read_study = [&](std::string_view name, Section& keys) {
    settings.study->read(name, keys, settings);
  };
  const auto section = [&](const Key& key, const Section::Reader& read) {
    root.section(key, [&](Section& keys) {
      read(keys);
      settings.rules.read(key.name, keys);
      read_study(key.name, keys);
    });
  };
  root.optional_section({"company", "What reports say of the company."}, read_company_particulars);
  section({"market", "Interest rates, spreads and indices."},
          [&](Section& keys) { settings.market = read_market(keys); });
  read_history_key(root, settings);
  section({"assets", "What the insurer holds, and how it trades."}, [&](Section& keys) {
    settings.assets = read_assets(keys, settings.market, [&](Section& terms) { read_study("class", terms); });
  });
  section({"policies", "The book and new business."},
          [&](Section& keys) { settings.policies = read_policies(keys, settings.market); });
  root.optional_section({"mortality", "Deaths. Without this, there are none."},
                        [&](Section& keys) { settings.mortality = read_improving_mortality(keys); });
  section({"expenses", "Costs that belong to no policy."},
          [&](Section& keys) { settings.expenses = read_expenses(keys); });
  section({"crediting", "What policies earn."},
          [&](Section& keys) { settings.crediting = read_crediting(keys); });
  section({"lapse", "When policyholders surrender."},
          [&](Section& keys) { settings.lapse = lapse::read_behaviour(keys); });
  section({"valuation", "How liabilities are valued."}, [&](Section& keys) {
    settings.valuation = read_valuation(keys);
    settings.valuation.volatility_adjustment =
        read_volatility_adjustment(keys, settings.market, settings.assets);
  });
  section({"solvency", "The Solvency II standard formula."},
          [&](Section& keys) { settings.solvency = read_solvency(keys, settings.market, settings.assets); });
  section({"dividends", "What shareholders take."},
          [&](Section& keys) { settings.dividends = read_dividends(keys); });
  root.optional_section(
      {"assumptions", "Changes to the assumptions of the whole company from year 0 on, for sensitivities."},
      [&](Section& keys) { settings.assumptions = read_assumption_changes(keys); });
  root.optional_section(
      {"nested", "Value every path and year as `backbook value` does, which ignores this key."},
      [&](Section& keys) { settings.nested = read_nested(keys); });
  if (settings.valuation_mode) settings.nested.reset();
  root.optional_section(
      {"opening_state",
       "What an exported node carries over. With it, the tables' columns of state are read too."},
      [&](Section& keys) { settings.opening_state = read_opening_state(keys); });
  settings.rules.read("", root);
  read_study("", root);
  read_output(root, run, [&](Section& keys) {
    settings.output = read_own_output(keys);
    settings.output.measures_further = settings.output.further_metrics;
    read_study("output", keys);
  });
  link_sections(root, settings);
  if (settings.valuation_mode || settings.nested) refuse_in_valuation(root, settings);
  return settings;
}

}  // namespace backbook::company

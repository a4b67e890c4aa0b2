// The top level of the configuration, and its smaller sections.
#include "company/input/settings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "company/input/history.hpp"
#include "company/plan_extrapolation.hpp"
#include "input/study.hpp"

namespace backbook::company {
namespace {

ValuationSettings read_valuation(Section& keys) {
  ValuationSettings valuation;
  valuation.by_shortcut = keys.choice({"method",
                                       "How a projection values each year-end. `shortcut` makes the scenario "
                                       "a study, which `nested` still values market-consistently.",
                                       "market_consistent"},
                                      {"market_consistent", "shortcut"}) == 1;
  valuation.forecast = keys.choice<Forecast>({"forecast",
                                              "How the shortcut and a market value adjustment forecast the "
                                              "participation rate from its last ten values.",
                                              "log_trend"},
                                             {"log_trend", "average", "guarantee"});
  valuation.floors_participation =
      keys.flag({"floor_participation",
                 "A negative participation rate enters the forecast of participation as 0.", "true"});
  valuation.extrapolation = read_extrapolation(keys, true);
  valuation.accuracy = keys.number({"accuracy",
                                    "The standard error that a direct valuation leaves in the solvency "
                                    "ratio, unless a key sets its number of paths.",
                                    "0.5%"},
                                   Range::rate(1e-4, 1));
  valuation.reduces_variance = keys.flag({"variance_reduction",
                                          "`backbook value` uses control variates, and gives fewer paths to "
                                          "shocks that add little to the error. A study's default is false.",
                                          valuation.by_shortcut ? "false" : "true"});
  keys.section(
      {"risk_neutral",
       "The short rate under `backbook value` and on inner paths. A company states its speed and "
       "volatility."},
      [&](Section& rates) {
        valuation.risk_neutral_speed =
            rates
                .optional_number({"speed", "The speed of mean reversion, per year."},
                                 Range::number(0, 100).without_low())
                .value_or(1);
        valuation.risk_neutral_volatility =
            rates.optional_number({"volatility", "The yearly volatility."}, Range::rate(0, 0.05)).value_or(0);
        valuation.confidence =
            rates.number({"confidence", "The chance that sound paths pass all martingale tests.", "99.9%"},
                         Range::rate(0.5, 1).without_high());
      });
  return valuation;
}

DividendSettings read_dividends(Section& keys, const Section& root) {
  const Node* of_company = root.is_mapping("company") ? root.peek("company")->find("target_ratio") : nullptr;
  const bool has_target = of_company != nullptr && root.sound() && of_company->kind == Node::Kind::scalar;
  return {keys.number({"target_ratio",
                       "A dividend leaves at least this solvency ratio. If absent, company.target_ratio "
                       "comes before the default.",
                       has_target ? std::string_view(of_company->text) : "100%"},
                      Range::rate(0, 10)),
          keys.flag({"limit_to_book_profit", "A dividend is at most the year's book profit.", "true"}),
          keys.flag({"limit_to_book_equity",
                     "A dividend must leave book equity at 0 or more. Only a study may say false.", "true"}),
          keys.flag({"cancel_in_breach",
                     "A dividend is cancelled if its year-end's market-consistent valuation finds the SCR "
                     "uncovered after it. Only a study may say false.",
                     "true"})};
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

/// Reports read these from config.yaml.
void read_company_particulars(Section& keys, Settings& settings) {
  keys.optional_text(
      {"name", "The company's name, which heads its reports. Result folders with one name make one paper."});
  const std::string unit =
      keys.optional_text({"currency", "The unit of all amounts, such as EUR."}).value_or("");
  if (unit.size() == 3 && unit.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ") == std::string::npos)
    settings.currency = unit;
  keys.optional_number({"target_ratio",
                        "The solvency ratio that the company aims for. Reports measure it against this, and "
                        "dividends leave it."},
                       Range::rate(0, 10));
}

OpeningState read_opening_state(Section& keys) {
  return {
      keys.number({"loan",
                   "The deficit of a company that has sold all its assets, less any payments that it has "
                   "just withheld.",
                   "0"},
                  Range::amount(-1e18, 1e18)),
      keys.number(
          {"gains_to_share",
           "Gains that were realised in year 0 and have not yet been shared with policyholders.", "0"},
          Range::amount(-1e15, 1e15)),
      keys.number({"gains_carried_forward",
                   "Gains that were realised in year 0 and count in the profit of year 1.", "0"},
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
                   Range::whole_years(0, most_years))};
}

void read_checked(Section& root) {
  const std::vector<std::string> topics{"asset_size",      "z_spreads",          "curve_terms",
                                        "adjusted_curve",  "extrapolated_rates", "unextrapolated_shocks",
                                        "index_volatility"};
  const std::string help = fmt::format(
      "The doubts about the input that you have looked into, and that so no longer stop a command: {}.",
      fmt::join(topics, ", "));
  for (const std::string& topic : root.texts({"checked", help})) {
    if (std::find(topics.begin(), topics.end(), topic) == topics.end())
      root.problem("checked",
                   fmt::format("{} is no such doubt; {}", in_quotes(topic), suggest(topic, topics)));
  }
}

/// Where the law has one answer, and what only a study can do without.
void check_company(Section& root, const Settings& settings) {
  constexpr std::string_view as_study = "state `valuation.method: shortcut` for a study";
  if (!settings.assets.gains_in_profit)
    root.problem("assets.gains_in_profit",
                 fmt::format("a company's realised gains are profit, and are taxed; remove this key, or {}",
                             as_study));
  if (!settings.dividends.cancel_in_breach)
    root.problem(
        "dividends.cancel_in_breach",
        fmt::format("Solvency II allows no dividend that leaves the SCR uncovered; remove this key, or {}",
                    as_study));
  if (!settings.dividends.limit_to_book_equity)
    root.problem(
        "dividends.limit_to_book_equity",
        fmt::format("company law allows no dividend out of negative book equity; remove this key, or {}",
                    as_study));
}

void require_both_sides(Section& root) {
  if (has_own_policies(root.written()) == has_own_holdings(root.written())) return;
  root.problem(has_own_policies(root.written()) ? "assets.file" : "policies.file",
               "is missing; a company lists both its policies and its holdings, and only a study, with "
               "`valuation.method: shortcut`, generates either");
}

/// Settles what keys in different sections mean for one another.
void link_sections(Section& root, Settings& settings) {
  SolvencySettings& solvency = settings.solvency;
  if (const std::optional<Tax>& tax = settings.rules.get<Tax>()) solvency.tax = tax->deferred;
  solvency.has_debt = settings.rules.get<Debt>().has_value();
  if (settings.valuation_mode || solvency.revised_from_year > settings.years) solvency.revised.reset();
  if (const std::optional<Reinsurance>& treaties = settings.rules.get<Reinsurance>())
    solvency.treaty = treaties->against_mass_lapse(solvency.rules);
  for (BondClassSettings& bonds : settings.assets.bonds) {
    bonds.bands = solvency.rules.spread_of(bonds.kind, bonds.rating);
    bonds.bands.uncovered = std::max(1 - bonds.collateral, 0.0);
  }
  for (const PoolSettings& pool : settings.assets.pools) {
    if (pool.kind == PoolKind::property) settings.market.index_shift.property.push_back(pool.name);
  }
  if (!root.sound()) return;
  settings.market.opening_method = opening_extrapolation(settings);
  if (settings.market.scenario_file)
    settings.market.scenario_file->valuation_date = settings.assets.valuation_date;
  if (!settings.study) check_company(root, settings);
  for (const auto& [name, is_on] : {std::pair{"concentration", solvency.concentration},
                                    {"counterparty", solvency.counterparty.has_value()}}) {
    if (is_on && !settings.assets.file)
      root.problem(fmt::format("solvency.{}", name),
                   "needs the names of a list of holdings; give assets.file");
  }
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
                                  settings.nested ? "the risk-neutral valuation of each year-end"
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

bool Settings::holds_index(std::size_t index) const {
  const auto is_it = [&](const auto& holding) { return holding.index == index; };
  return std::any_of(assets.pools.begin(), assets.pools.end(), is_it) ||
         std::any_of(policies.segments.begin(), policies.segments.end(), [&](const SegmentSettings& segment) {
           const auto* fund = std::get_if<UnitLinked>(&segment.product);
           return fund != nullptr && std::any_of(fund->holdings.begin(), fund->holdings.end(), is_it);
         });
}

Settings read_settings(Section& root, RunSettings& run) {
  Settings settings;
  const std::shared_ptr<Study> study = StudyRegistration::layer->open(root);
  if (is_study(root.written())) {
    settings.study = study;
  } else {
    require_both_sides(root);
  }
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
  const auto read_study = [&](std::string_view name, Section& keys) { study->read(name, keys, settings); };
  const auto section = [&](const Key& key, const Section::Reader& read) {
    root.section(key, [&](Section& keys) {
      read(keys);
      settings.rules.read(key.name, keys);
      read_study(key.name, keys);
    });
  };
  root.optional_section({"company", "The company's name, currency and target."},
                        [&](Section& keys) { read_company_particulars(keys, settings); });
  section({"market", "Interest rates, spreads and indices."},
          [&](Section& keys) { settings.market = read_market(keys); });
  read_history_key(root, settings);
  section({"assets", "What the insurer holds, and how it trades."}, [&](Section& keys) {
    settings.assets = read_assets(keys, settings.market, [&](Section& terms) { read_study("class", terms); });
  });
  section({"policies", "The book and new business."},
          [&](Section& keys) { settings.policies = read_policies(keys, settings.market); });
  root.section_or_none(
      {"mortality", "Deaths. A company states this where a death pays more than the cash value."},
      [&](Section& keys) { settings.mortality = read_improving_mortality(keys); });
  section({"expenses", "Costs that belong to no policy."},
          [&](Section& keys) { settings.expenses = read_expenses(keys); });
  section({"crediting", "What policies earn."},
          [&](Section& keys) { settings.crediting = read_crediting(keys); });
  settings.lapse = lapse::read_behaviour(root, "When policyholders surrender. A company states it.");
  section({"valuation", "How liabilities are valued."}, [&](Section& keys) {
    settings.valuation = read_valuation(keys);
    settings.valuation.volatility_adjustment =
        read_volatility_adjustment(keys, settings.market, settings.assets);
  });
  section({"solvency", "The Solvency II standard formula."},
          [&](Section& keys) { settings.solvency = read_solvency(keys, settings.market, settings.assets); });
  section({"dividends", "What shareholders take."},
          [&](Section& keys) { settings.dividends = read_dividends(keys, root); });
  root.optional_section(
      {"assumptions", "Changes to the assumptions of the whole company from year 0 on, for sensitivities."},
      [&](Section& keys) { settings.assumptions = read_assumption_changes(keys); });
  const Key nested{"nested",
                   "How each path and year is valued as `backbook value` would. A study is valued so only if "
                   "it has this key.",
                   settings.valuation.by_shortcut ? "" : "{}"};
  const auto read_method = [&](Section& keys) { settings.nested = read_nested(keys); };
  if (!root.optional_section(nested, read_method) && !settings.valuation.by_shortcut && root.sound())
    root.problem("nested", "cannot be turned off while valuation.method is market_consistent; remove it");
  if (settings.valuation_mode) settings.nested.reset();
  root.optional_section(
      {"opening_state",
       "What an exported node carries over. With it, the tables' columns of state are read too."},
      [&](Section& keys) { settings.opening_state = read_opening_state(keys); });
  read_checked(root);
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

// The keys under `solvency`, and the volatility adjustment.
#include <fmt/format.h>

#include "company/input/settings.hpp"

namespace backbook::company {
namespace {

void read_fixed_adjustment(Section& keys, SolvencySettings& settings) {
  settings.symmetric_adjustment = keys.number(
      {"symmetric_adjustment", "A fixed symmetric adjustment, which is added to both equity shocks.", "0%"},
      Range::rate(-0.3, 0.3));
  if (const double limit = settings.rules.shocks.symmetric_adjustment_limit;
      keys.sound() && std::abs(settings.symmetric_adjustment) > limit)
    keys.problem("symmetric_adjustment",
                 fmt::format("is past what these rules allow; keep it within {:g}% of 0", 100 * limit));
}

void read_further_modules(Section& keys, const MarketSettings& market, const AssetSettings& assets,
                          SolvencySettings& settings) {
  settings.concentration =
      keys.flag({"concentration", "Charge for large exposures to the names in the holdings' column `issuer`.",
                 "false"});
  keys.optional_section(
      {"counterparty",
       "Charge for the default of those who hold the cash and the swaps, by their `issuer` and `rating`."},
      [&](Section& terms) {
        settings.counterparty = {
            terms.flag({"margined", "Whether the swaps are margined under EMIR.", "true"}),
            terms.number({"receivables",
                          "Further type 2 exposures, such as policyholders' debts. They are no part of the "
                          "projected assets.",
                          "0"},
                         Range::amount()),
            terms.number({"overdue",
                          "Intermediaries' debts that are over three months late, as a fixed amount outside "
                          "the assets.",
                          "0"},
                         Range::amount())};
      });
  for (const auto& [name, is_on] : {std::pair{"concentration", settings.concentration},
                                    {"counterparty", settings.counterparty.has_value()}}) {
    if (is_on && !assets.file && keys.sound())
      keys.problem(name, "needs the names of a list of holdings; give assets.file");
  }
  settings.currency_shocks.assign(market.indices.size(), 0);
  settings.currency_shocks.resize(market.prices().size(), settings.rules.shocks.currency);
  for (const auto& [name, shock] : keys.named_numbers(
           {"currency_shocks", "The smaller shocks of currencies that are pegged to the company's own."},
           Range::share())) {
    if (const std::optional<std::size_t> place = place_of(market.currencies, name)) {
      settings.currency_shocks[market.indices.size() + *place] = shock;
    } else {
      keys.problem("currency_shocks." + name,
                   "is not under market.currencies; add it there, or leave it out");
    }
  }
}

void read_transitional(Section& keys, const AssetSettings& assets, SolvencySettings& settings) {
  keys.optional_section(
      {"transitional", "The transitional deduction from technical provisions, which ends in 2032."},
      [&](Section& terms) {
        const double amount = terms.number(
            {"amount", "Solvency II less Solvency I provisions, as of 2016 or as last recalculated."},
            Range::amount());
        const bool after_step = terms.flag(
            {"after_step", "Whether a figure of 31 December has already taken the next year's step down.",
             "true"});
        if (!assets.valuation_date) {
          if (terms.sound())
            terms.problem("", "runs off by calendar year; give assets.valuation_date, as 2026-12-31");
          return;
        }
        const bool ends_its_year = assets.valuation_date->month() == std::chrono::December &&
                                   assets.valuation_date->day() == std::chrono::day(31);
        settings.transitional = {
            amount, static_cast<int>(assets.valuation_date->year()) + (after_step && ends_its_year ? 1 : 0)};
      });
}

Reported read_reported(Section& keys) {
  return {keys.number({"own_funds", "The own funds that are eligible to meet the SCR, at year 0."},
                      Range::amount(-1e15, 1e15)),
          keys.number({"scr", "The solvency capital requirement at year 0."},
                      Range::amount(0, 1e15).without_low()),
          keys.integer({"run_off_years",
                        "The gap to the model's own figures runs off in so many equal yearly steps.", "10"},
                       Range::whole_years(1, most_years))};
}

void read_reference_portfolio(Section& keys, const MarketSettings& market, const AssetSettings& assets,
                              VolatilityAdjustment& adjustment) {
  using solvency::ReferenceBonds;
  std::vector<ReferenceBonds> all(market.spreads.size());
  const auto place = [&](std::string_view key, const std::string& name) {
    const std::optional<std::size_t> spread = place_of(market.spreads, name);
    if (!spread)
      keys.problem(key, fmt::format("{} is not under market.spreads; {}", in_quotes(name),
                                    suggest(name, names_of(market.spreads))));
    return spread;
  };
  const auto read = [&](const Key& key, const Range& range, double ReferenceBonds::*figure) {
    double total = 0;
    for (const auto& [name, value] : keys.named_numbers(key, range)) {
      if (const std::optional<std::size_t> spread = place(key.name, name))
        total += all[*spread].*figure = value;
    }
    return total;
  };
  for (ReferenceBonds& bonds : all) bonds.average = not_applicable;
  const double
      weights = read({"weights", "By spread, the shares of the currency's reference portfolio."},
                     Range::share(), &ReferenceBonds::weight),
      of_country =
          read({"country_weights",
                "By spread, the shares of the country's reference portfolio, which set the country term."},
               Range::share(), &ReferenceBonds::country_weight);
  read({"long_term_averages", "The long-term average of each spread, over 30 years."}, Range::rate(0, 0.2),
       &ReferenceBonds::average);
  read({"default_costs",
        "By spread, the cost of default and downgrade, which is its least correction until 2027."},
       Range::rate(0, 0.2), &ReferenceBonds::default_cost);
  adjustment.debt_share = keys.number(
      {"debt_share", "The share of debt in the country's portfolio, from 2027.", "100%"}, Range::share());
  for (const std::string& name : keys.texts(
           {"states", "The spreads of EEA states. If absent, those that an exempt class of bonds has."})) {
    if (const std::optional<std::size_t> spread = place("states", name)) all[*spread].of_states = true;
  }
  if (!keys.sound()) return;
  if (weights == 0 || weights > 1.001)
    keys.problem("weights",
                 "must sum to more than 0 and at most 100%; give each spread's share, such as {A: 40%}");
  if (of_country > 1.001) keys.problem("country_weights", "sum to more than 100%; lower them");
  for (const BondClassSettings& bonds : assets.bonds) {
    if (keys.peek("states") == nullptr && bonds.spread && bonds.rating == solvency::Rating::exempt)
      all[*bonds.spread].of_states = true;
  }
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (all[i].weight + all[i].country_weight == 0) continue;
    if (std::isnan(all[i].average))
      keys.problem("long_term_averages",
                   fmt::format("has none for {}; add it", in_quotes(market.spreads[i].name)));
    adjustment.portfolio.emplace_back(all[i]).spread = i;
  }
}

}  // namespace

std::optional<VolatilityAdjustment> read_volatility_adjustment(Section& valuation,
                                                               const MarketSettings& market,
                                                               const AssetSettings& assets) {
  std::optional<VolatilityAdjustment> adjustment;
  valuation.branch(
      valuation.is_mapping("volatility_adjustment"),
      [&](Section&) {
        valuation.optional_section(
            {"volatility_adjustment", "A volatility adjustment that follows each path's spreads."},
            [&](Section& keys) { read_reference_portfolio(keys, market, assets, adjustment.emplace()); });
      },
      [&](Section&) {
        if (const auto fixed = valuation.optional_number(
                {"volatility_adjustment",
                 "A fixed volatility adjustment, which the liabilities' curve gains."},
                Range::rate(-0.02, 0.05)))
          adjustment = {fixed};
      });
  return adjustment;
}

SolvencySettings read_solvency(Section& keys, const MarketSettings& market, const AssetSettings& assets) {
  SolvencySettings settings{solvency::read_rules(keys)};
  keys.branch(
      assets.file.has_value(),
      [&](Section&) { keys.unused("opening_ratio", "assets.file settles the opening assets"); },
      [&](Section&) {
        settings.opening_ratio =
            keys.number({"opening_ratio",
                         "Opening assets are scaled to this solvency ratio, unless assets.file lists them."},
                        Range::rate(0, 10));
      });
  // As a mapping it is a rule.
  keys.branch(!keys.is_mapping("symmetric_adjustment"),
              [&](Section&) { read_fixed_adjustment(keys, settings); });
  settings.permanent_mass_lapse =
      keys.choice(
          {"mass_lapse", "The mass lapse is one exit, or a floor on every year's lapse rate.", "instant"},
          {"instant", "permanent"}) == 1;
  settings.operational =
      keys.flag({"operational", "Add operational risk to the projected SCR. `value` always does.", "false"});
  keys.optional_section({"minimum_capital", "Report the minimum capital requirement."}, [&](Section& mcr) {
    settings.minimum_capital_floor =
        mcr.number({"floor", "The absolute floor of the MCR, as an amount."}, Range::amount());
  });
  read_further_modules(keys, market, assets, settings);
  read_transitional(keys, assets, settings);
  keys.optional_section(
      {"reported", "The company's reported figures, from which own funds and the SCR then start."},
      [&](Section& figures) { settings.reported = read_reported(figures); });
  return settings;
}

}  // namespace backbook::company

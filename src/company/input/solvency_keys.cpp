// The keys under `solvency`.
#include <fmt/format.h>

#include "company/input/settings.hpp"

namespace backbook::company {
namespace {

/// A company that gives neither its date nor an edition is asked for one, with its other facts.
SolvencySettings read_editions(Section& keys, const std::optional<Date>& today) {
  using solvency::Edition;
  const std::size_t stated = keys.choice(
      {"rules",
       "The edition of the standard formula. With `by_date` each year-end "
       "takes the one in force, counted from assets.valuation_date. A stated edition holds for all years.",
       "by_date"},
      {"by_date", "2016", "2027"});
  const bool goes_by_date = stated == 0 && today;
  const Edition edition = goes_by_date  ? solvency::edition_on(*today)
                          : stated == 2 ? Edition::of_2027
                                        : Edition::of_2016;
  SolvencySettings settings{solvency::shipped_rules(edition)};
  solvency::read_overrides(keys, settings.rules);
  const std::vector<solvency::Measure> measures = solvency::read_measures(keys);
  if (edition == Edition::of_2027 && !measures.empty())
    keys.unused("review", "year 0 is under the rules of 2027");
  if (edition == Edition::of_2027 || !keys.sound() || (measures.empty() && !goes_by_date)) return settings;
  const solvency::Rules revised = solvency::overridden_again(keys, Edition::of_2027);
  for (const solvency::Measure measure : measures) settings.rules.take(measure, revised);
  if (!goes_by_date) return settings;
  settings.revised = revised;
  settings.revised_from_year = first_year_of_review(*today);
  return settings;
}

void read_fixed_adjustment(Section& keys, SolvencySettings& settings) {
  settings.symmetric_adjustment =
      keys.optional_number({"symmetric_adjustment",
                            "A fixed symmetric adjustment, which is added to both equity shocks. A company "
                            "with equities states one."},
                           Range::rate(-0.3, 0.3))
          .value_or(0);
  if (const double limit = settings.rules.shocks.symmetric_adjustment_limit;
      keys.sound() && std::abs(settings.symmetric_adjustment) > limit)
    keys.problem("symmetric_adjustment",
                 fmt::format("is past what these rules allow; keep it within {:g}% of 0", 100 * limit));
}

void read_further_modules(Section& keys, const MarketSettings& market, SolvencySettings& settings) {
  settings.concentration = keys.flag(
      {"concentration", "Charge for large exposures to the names in the holdings' column `issuer`.", "true"});
  keys.section_or_none(
      {"counterparty",
       "Charge for the default of those who hold the cash and the swaps, by their `issuer` and `rating`. It "
       "is on unless it is `none`.",
       "{}"},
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
  const Range funds = Range::amount(-1e15, 1e15), requirement = Range::amount(0, 1e15).without_low();
  Reported reported{
      {keys.number({"own_funds", "The own funds that are eligible to meet the SCR, at year 0."}, funds),
       keys.number({"scr", "The solvency capital requirement at year 0."}, requirement)},
      keys.integer({"run_off_years",
                    "The gap to the model's own figures runs off in so many equal yearly steps.", "10"},
                   Range::whole_years(1, most_years)),
      keys.number(
          {"tolerance", "A larger gap, as a share of either reported figure, stops the command.", "10%"},
          Range::rate(0, 100))};
  keys.optional_section({"base",
                         "The model's own figures for the company as it was reported. A result folder stores "
                         "them, and so keeps its gap."},
                        [&](Section& base) {
                          reported.base = {
                              base.number({"own_funds", "The model's eligible own funds."}, funds),
                              base.number({"scr", "The model's SCR."}, requirement)};
                        });
  return reported;
}

}  // namespace

int first_year_of_review(Date today) {
  int year = 0;
  while (solvency::edition_on(today + std::chrono::years(year)) == solvency::Edition::of_2016) ++year;
  return year;
}

SolvencySettings read_solvency(Section& keys, const MarketSettings& market, const AssetSettings& assets) {
  SolvencySettings settings = read_editions(keys, assets.valuation_date);
  // As a mapping it is a rule.
  keys.branch(!keys.is_mapping("symmetric_adjustment"),
              [&](Section&) { read_fixed_adjustment(keys, settings); });
  settings.permanent_mass_lapse =
      keys.choice(
          {"mass_lapse", "The mass lapse is one exit, or a floor on every year's lapse rate.", "instant"},
          {"instant", "permanent"}) == 1;
  settings.paid_up = keys.flag(
      {"paid_up",
       "In the mass lapse a policy stops its premiums instead, where that costs more than its surrender.",
       "true"});
  settings.unit_linked_expenses =
      keys.optional_number({"unit_linked_expenses",
                            "The expenses of unit-linked policies in the twelve months up to year 0, for "
                            "operational risk. If absent, "
                            "a year's expenses of those in force, with their share of the overheads."},
                           Range::amount());
  keys.optional_section({"minimum_capital", "Report the minimum capital requirement."}, [&](Section& mcr) {
    settings.minimum_capital_floor =
        mcr.number({"floor", "The absolute floor of the MCR, as an amount."}, Range::amount());
  });
  settings.foreseeable_dividend =
      keys.number({"foreseeable_dividend",
                   "The dividend on past profits that is foreseen at year 0 and not yet paid. It is deducted "
                   "from own funds, and paid in year 1.",
                   "0"},
                  Range::amount());
  read_further_modules(keys, market, settings);
  read_transitional(keys, assets, settings);
  keys.optional_section(
      {"reported", "The company's reported figures, from which own funds and the SCR then start."},
      [&](Section& figures) { settings.reported = read_reported(figures); });
  return settings;
}

}  // namespace backbook::company

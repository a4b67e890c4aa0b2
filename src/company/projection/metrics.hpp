// The metrics of a projection, each declared once with its formula. declared_metric.hpp says how.
#pragma once

#include <vector>

#include "company/declared_metric.hpp"
#include "company/input/solvency_settings.hpp"
#include "company/rules/rules.hpp"

namespace backbook::company {

/// The figure of a company `c`, which may also read what has been followed or measured beside it, `f`.
#define FIGURE(formula) []([[maybe_unused]] const auto& c, [[maybe_unused]] const auto& f) { return formula; }

// clang-format off
template <class Add>
void declare_common_metrics(const Add& add) {
  using enum Unit;
  using enum Shown;
  using enum Exists;
  constexpr Defined sometimes = Defined::sometimes;
  add({{"rate_10y", rate, "The 10-year spot rate."}, 0, always, any_run},
      FIGURE(c.rate_10y));
  add({{"policies", count, "Policies in force."}, 0, always, any_run},
      FIGURE(c.book.totals.policies));
  add({{"average_guarantee", rate, "The guarantee, weighted by cash value."}, 0, always, any_run, sometimes},
      FIGURE(ratio(c.book.totals.guaranteed_interest, c.book.totals.cash_values)));
  add({{"assets_market", amount, "Assets at market value, less any loan."}, 0, always, any_run},
      FIGURE(c.assets_market));
  add({{"assets_book", amount, "Assets at book value, less any loan."}, 0, always, any_run},
      FIGURE(c.assets_book));
  add({{"liabilities_market", amount, "Best estimate, risk margin, profit-sharing reserve, debt and deferred tax, less any transitional deduction."}, 0, always, projection},
      FIGURE(f.position->liabilities()));
  add({{"liabilities_book", amount, "The policies' book reserves, with those that the rules add, the gains carried forward and debt."}, 0, always, any_run},
      FIGURE(c.provisions + c.debt));
  add({{"own_funds", amount, "Market assets less market liabilities, with subordinated debt counted back in."}, 0, always, projection},
      FIGURE(f.position->own_funds));
  add({{"equity_ratio_market", rate, "Own funds over market assets; at least -1, and -1 without assets."}, 0, always, projection},
      FIGURE(max(ratio(f.position->own_funds, c.assets_market, -1.0), -1.0)));
  add({{"equity_ratio_book", rate, "Book equity over book assets; at least -1, and -1 without assets."}, 0, always, any_run},
      FIGURE(max(ratio(c.book_equity(), c.assets_book, -1.0), -1.0)));
  add({{"scr", amount, "The solvency capital requirement."}, 0, always, projection},
      FIGURE(f.position->capital.scr));
  add({{"scr_market", amount, "The market risk module of the SCR."}, 0, always, projection},
      FIGURE(f.position->capital.net()[c.plan->risks.market]));
  add({{"scr_interest", amount, "The charge for interest rates."}, 0, always, projection},
      FIGURE(f.position->capital.net()[c.plan->risks.interest]));
  add({{"scr_equity", amount, "The charge for equities."}, 0, always, projection},
      FIGURE(f.position->capital.net()[c.plan->risks.equity]));
  add({{"scr_property", amount, "The charge for property."}, 0, always, projection},
      FIGURE(f.position->capital.net()[c.plan->risks.pools.back()]));
  add({{"scr_spread", amount, "The charge for spreads."}, 0, always, projection},
      FIGURE(f.position->capital.net()[c.plan->risks.spread]));
  add({{"scr_lapse", amount, "The charge for lapses, net of reinsurance."}, 0, always, projection},
      FIGURE(f.position->capital.net()[c.plan->risks.lapse]));
  add({{"solvency_ratio", rate, "Eligible own funds over the SCR."}, 0, always, projection, sometimes},
      FIGURE(f.position->solvency_ratio()));
  add({{"breach", rate, "1 once eligible own funds have been below the SCR at a year-end, so its mean is a probability."}, 0, always, projection},
      FIGURE(f.breach));
  add({{"liquidity_need", rate, "Negative free cash flows and margin calls so far, over year 0's market assets."}, 1, always, projection},
      FIGURE(f.liquidity_need));
  add({{"lapse_rate", rate, "The share of policies surrendered."}, 1, always, any_run, sometimes},
      FIGURE(c.lapse_rate()));
  add({{"crediting_rate", rate, "The rate credited, weighted by the cash value that stayed."}, 1, always, any_run, sometimes},
      FIGURE(c.crediting_rate()));
  add({{"participation_rate", rate, "Policyholders' share of the yield on the book assets, or on the book liabilities."}, 1, always, any_run},
      FIGURE(c.participation_rate));
  add({{"new_guarantee", rate, "The guarantee of the year's new policies."}, 1, always, projection},
      FIGURE(c.new_guarantee()));
  add({{"return_on_assets", rate, "Income and the return on units, less impairments, over last year-end's book assets."}, 1, always, any_run, sometimes},
      FIGURE(ratio(c.ledger[postings::investment_income] + c.ledger[postings::return_on_units] - c.ledger[postings::impairments], c.last.assets_book)));
  add({{"premiums", amount, "Premiums received."}, 1, always, any_run},
      FIGURE(c.ledger[postings::premiums]));
  add({{"maturities", amount, "Paid at maturity, and the benefits of given cash flows."}, 1, always, any_run},
      FIGURE(c.ledger[postings::maturities]));
  add({{"surrenders", amount, "Paid on surrender."}, 1, always, any_run},
      FIGURE(c.ledger[postings::surrenders]));
  add({{"investment_income", amount, "Coupons or amortised yields, the income of equities and property, net swap payments and currency gains on bonds."}, 1, always, any_run},
      FIGURE(c.ledger[postings::investment_income]));
  add({{"redemptions", amount, "The face of bonds, loans and deposits that was repaid."}, 1, always, any_run},
      FIGURE(c.ledger[postings::redemptions]));
  add({{"impairments", amount, "Write-downs of book values, and defaults."}, 1, always, any_run},
      FIGURE(c.ledger[postings::impairments]));
  add({{"free_cash_flow", amount, "Premiums, income and redemptions, less benefits, expenses, tax and debt service."}, 1, always, any_run},
      FIGURE(c.ledger.free_cash_flow));
  add({{"dividends", amount, "Paid to shareholders."}, 1, always, any_run},
      FIGURE(c.ledger[postings::dividends]));

  add({{"interest_on_payments", amount, "The interest on benefits and expenses, less that on premiums, from their dates up to the year-end."}, 1, dated_payments, any_run},
      FIGURE(c.ledger[postings::interest_on_payments]));
  add({{"death_benefits", amount, "With `mortality`: paid on death."}, 1, mortality, any_run},
      FIGURE(c.ledger[postings::death_benefits]));
  add({{"expenses", amount, "With expenses: the year's expenses of policies and investments."}, 1, expenses, any_run},
      FIGURE(c.ledger[postings::expenses] + c.ledger[postings::investment_expenses]));
  add({{"scr_life", amount, "With mortality or expenses: the life module."}, 0, life_risks, projection},
      FIGURE(f.position->capital.net()[c.plan->risks.life]));
  add({{"scr_mortality", amount, "With `mortality`: the charge for more deaths."}, 0, mortality, projection},
      FIGURE(f.position->capital.net()[c.plan->risks.mortality]));
  add({{"scr_longevity", amount, "With `mortality`: the charge for fewer deaths."}, 0, mortality, projection},
      FIGURE(f.position->capital.net()[c.plan->risks.longevity]));
  add({{"scr_catastrophe", amount, "With `mortality`: the charge for one deadly year."}, 0, mortality, projection},
      FIGURE(f.position->capital.net()[c.plan->risks.catastrophe]));
  add({{"scr_expense", amount, "With expenses: the capital charge for expense risk."}, 0, expenses, projection},
      FIGURE(f.position->capital.net()[c.plan->risks.expense]));
  add({{"scr_operational", amount, "With `operational`, or nested: the capital charge for operational risk."}, 0, operational, projection},
      FIGURE(f.position->capital.operational));
  add({{"mcr", amount, "With `minimum_capital`: the minimum capital requirement."}, 0, minimum_capital, projection},
      FIGURE(f.position->mcr));
  add({{"mcr_ratio", rate, "With `minimum_capital`: eligible own funds over the MCR."}, 0, minimum_capital, projection, sometimes},
      FIGURE(ratio(f.position->eligible_for_mcr, f.position->mcr)));

  add({{"certainty_equivalent", amount, "Nested: the best estimate at zero volatility."}, 0, nested, projection},
      FIGURE(f.position->certainty_equivalent));
  add({{"tvog", amount, "Nested: the time value of options and guarantees."}, 0, nested, projection},
      FIGURE(f.position->best_estimate - f.position->certainty_equivalent));
  add({{"fdb", amount, "Nested: future discretionary benefits."}, 0, nested, projection},
      FIGURE(f.position->parts.discretionary));
  add({{"bscr", amount, "Nested: the basic SCR, gross. The charges scr_* are net."}, 0, nested, projection},
      FIGURE(f.position->capital.gross()[c.plan->risks.basic]));
  add({{"scr_market_gross", amount, "Nested: the market module before profit sharing absorbs any of it."}, 0, nested, projection},
      FIGURE(f.position->capital.gross()[c.plan->risks.market]));
  add({{"scr_life_gross", amount, "Nested: the life module before profit sharing absorbs any of it."}, 0, nested, projection},
      FIGURE(f.position->capital.gross()[c.plan->risks.life]));
  add({{"bonds_market", amount, "Nested: bonds, loans and cash at market value."}, 0, nested, projection},
      FIGURE(c.portfolio.market_value_of_bonds()));
  add({{"equities_market", amount, "Nested: equities at market value, without those in unit-linked funds."}, 0, nested, projection},
      FIGURE(c.portfolio.market_value_of(PoolKind::equity_type_1) + c.portfolio.market_value_of(PoolKind::equity_type_2)));
  add({{"property_market", amount, "Nested: property at market value, without that in unit-linked funds."}, 0, nested, projection},
      FIGURE(c.portfolio.market_value_of(PoolKind::property)));
  add({{"loss_absorption", amount, "Nested: the loss-absorbing capacity of technical provisions."}, 0, nested, projection},
      FIGURE(f.position->capital.absorption));
  add({{"solvency_ratio_error", rate, "Nested: the standard error that the inner paths leave in the solvency ratio. Past year 0 only a run of under 8 paths has it."}, 0, nested, projection, sometimes},
      FIGURE(f.position->ratio_error));
  add({{"own_funds_loss", amount, "Nested: last year-end's own funds, less this one's and the dividend discounted by a year."}, 1, nested, projection},
      FIGURE(f.position->own_funds_loss));

  add({{"annuity_payments", amount, "With annuities: paid to annuitants."}, 1, annuities, any_run},
      FIGURE(c.ledger[postings::annuity_payments]));
  add({{"annuitised", amount, "With an annuity option: the maturity benefits that bought annuities, and so are not among `maturities`."}, 1, annuity_option, any_run},
      FIGURE(c.book.totals.annuitised));
  add({{"unit_funds", amount, "With unit-linked policies: their units, which both sides of both balance sheets include."}, 0, unit_linked, any_run},
      FIGURE(c.book.totals.units));
  add({{"return_on_units", amount, "With unit-linked policies: what their units earned before fees."}, 1, unit_linked, any_run},
      FIGURE(c.ledger[postings::return_on_units]));
  add({{"fees", amount, "With unit-linked policies: the fees taken from their units."}, 1, unit_linked, any_run},
      FIGURE(c.book.totals.fees));
  add({{"scr_disability", amount, "With given cash flows under a disability shock: the charge for disability."}, 0, disability, projection},
      FIGURE(f.position->capital.net()[c.plan->risks.disability]));
  add({{"scr_revision", amount, "With given cash flows under a revision shock: the charge for the revision of annuities."}, 0, revision, projection},
      FIGURE(f.position->capital.net()[c.plan->risks.revision]));
  add({{"commissions", amount, "With a commission: paid on the year's sales."}, 1, commissions, projection},
      FIGURE(c.ledger[postings::commissions]));
  add({{"overheads", amount, "With overheads: the year's overheads."}, 1, overheads, any_run},
      FIGURE(c.ledger[postings::overheads]));
  add({{"investment_expenses", amount, "With investment expenses: the part of `expenses` that is spent on investments."}, 1, investment_expenses, any_run},
      FIGURE(c.ledger[postings::investment_expenses]));
  add({{"swaps_market", amount, "With swaps: the market value of the swaps, which is part of market assets."}, 0, swaps, any_run},
      FIGURE(c.portfolio.swaps_market));
  add({{"margin_calls", amount, "With swaps: the year's fall in the swaps' value, if any."}, 1, swaps, any_run},
      FIGURE(c.portfolio.margin_calls));
  add({{"defaults", amount, "With a `default_share`: the book value of the bonds that defaulted, which is part of `impairments`."}, 1, defaults, any_run},
      FIGURE(c.portfolio.bond_events.defaults));
  add({{"currency_gains", amount, "With foreign bonds: the gain on their book value from exchange rates, which is part of `investment_income`."}, 1, currencies, any_run},
      FIGURE(c.portfolio.bond_events.currency_gains));
  add({{"gains_carried_forward", amount, "With `gains_in_profit`: the realised gains that count in next year's profit, tax and participation. They are part of liabilities_book."}, 0, gains_in_profit, any_run},
      FIGURE(c.gains_carried_forward));
  add({{"deferred_tax", amount, "With `tax`: the deferred tax liability, which is part of liabilities_market; an asset is negative."}, 0, tax, projection},
      FIGURE(f.position->deferred_tax));
  add({{"tax_absorption", amount, "With `tax`: the loss-absorbing capacity of deferred taxes, which the SCR is net of."}, 0, tax, projection},
      FIGURE(f.position->capital.tax_absorption));
  add({{"net_profit", amount, "With `tax` or `debt`: the book profit after tax and the interest on debt."}, 1, tax_or_debt, projection},
      FIGURE(c.ledger.profit));
  add({{"eligible_own_funds", amount, "With `tax` or `debt`: the own funds that count against the SCR, within the limits on tiers."}, 0, tax_or_debt, projection},
      FIGURE(f.position->eligible));
  add({{"eligible_restricted_tier_1", amount, "With `tax` or `debt`: the tier 1 debt that counts as tier 1 against the SCR."}, 0, tax_or_debt, projection},
      FIGURE(f.position->eligible_by_tier.restricted));
  add({{"eligible_tier_2", amount, "With `tax` or `debt`: the tier 2 own funds that count against the SCR."}, 0, tax_or_debt, projection},
      FIGURE(f.position->eligible_by_tier.tier_2));
  add({{"eligible_tier_3", amount, "With `tax` or `debt`: the tier 3 own funds that count against the SCR."}, 0, tax_or_debt, projection},
      FIGURE(f.position->eligible_by_tier.tier_3));
  add({{"eligible_own_funds_mcr", amount, "With `minimum_capital` and `tax` or `debt`: the own funds that count against the MCR."}, 0, eligible_for_mcr, projection},
      FIGURE(f.position->eligible_for_mcr));
  add({{"scr_concentration", amount, "With `concentration`: the charge for large exposures to one name."}, 0, concentration, projection},
      FIGURE(f.position->capital.net()[c.plan->risks.concentration]));
  add({{"scr_currency", amount, "With foreign holdings: the charge for currencies."}, 0, currency_risk, projection},
      FIGURE(f.position->capital.net()[c.plan->risks.currency]));
  add({{"scr_default", amount, "With `counterparty` or mortgages: the module for counterparty default."}, 0, default_risk, projection},
      FIGURE(f.position->capital.net()[c.plan->risks.default_risk]));
  add({{"volatility_adjustment", rate, "With `volatility_adjustment`: what is added to the liabilities' discount curve."}, 0, volatility_adjustment, projection},
      FIGURE(f.position->volatility_adjustment));
  add({{"transitional_deduction", amount, "With `transitional`: what is deducted from the technical provisions."}, 0, transitional, projection},
      FIGURE(c.transitional_deduction()));
  add({{"own_funds_gap", amount, "With `reported`: what is left of the reported own funds less the model's. Every figure of own funds includes it."}, 0, reported, projection},
      FIGURE(f.position->own_funds_gap));
  add({{"scr_gap", amount, "With `reported`: the part of the SCR that stems from the gap between the reported SCR and the model's."}, 0, reported, projection},
      FIGURE(f.position->capital.gap));

  add({{"cash_values", amount, "Further: the policies' cash values, and the book reserves of those that have none."}, 0, further, any_run},
      FIGURE(c.book.totals.reserves()));
  add({{"best_estimate", amount, "Further or nested: the best estimate."}, 0, further_or_nested, projection},
      FIGURE(f.position->best_estimate));
  add({{"risk_margin", amount, "Further or nested: the risk margin."}, 0, further_or_nested, projection},
      FIGURE(f.position->risk_margin));
  add({{"write_ups", amount, "Further or nested: rises of book values."}, 1, further_or_nested, any_run},
      FIGURE(c.ledger[postings::write_ups]));
  add({{"realised_gains", amount, "Further or nested: market less book value of what was sold."}, 1, further_or_nested, any_run},
      FIGURE(c.ledger[postings::realised_gains]));
  add({{"loan", amount, "Further: the deficit once all assets are sold. Payments withheld in a breach make it negative."}, 0, further, any_run},
      FIGURE(c.loan));
  add({{"loan_interest", amount, "Further: the interest on the loan that covers a deficit."}, 1, further, any_run},
      FIGURE(c.ledger[postings::loan_interest]));
  add({{"book_profit", amount, "Further, or with `tax` or `debt`: the rise in book equity, before tax, dividends and trades."}, 1, further_tax_or_debt, any_run},
      FIGURE(c.ledger.profit + c.ledger[postings::tax]));
  add({{"lapse_benchmark", rate, "Further: the rate that next year's lapses respond to (first segment)."}, 0, further, any_run},
      FIGURE(c.book.segments[0].benchmark));
  add({{"interest_loss_up", amount, "Further or nested: the loss if rates rise; a gain is negative."}, 0, further_or_nested, projection},
      FIGURE(f.position->losses[c.plan->risks.interest_up]));
  add({{"interest_loss_down", amount, "Further or nested: the loss if rates fall."}, 0, further_or_nested, projection},
      FIGURE(f.position->losses[c.plan->risks.interest_down]));
  add({{"lapse_charge_up", amount, "Further: the charge for more lapses, before reinsurance."}, 0, further, projection},
      FIGURE(f.position->lapse_charges.up));
  add({{"lapse_charge_down", amount, "Further: the capital charge for a lasting fall in lapse rates."}, 0, further, projection},
      FIGURE(f.position->lapse_charges.down));
  add({{"lapse_charge_mass", amount, "Further: the capital charge for a mass lapse."}, 0, further, projection},
      FIGURE(f.position->lapse_charges.mass));
  add({{"asset_duration", years, "Further: the modified duration of bonds and cash."}, 0, further, projection, sometimes},
      FIGURE(f.asset_duration));
  add({{"unrealised_gains", rate, "Further: market less book assets, over book assets."}, 0, further, projection, sometimes},
      FIGURE(ratio(c.assets_market - c.assets_book, c.assets_book)));
  add({{"lapse_rate_by_amount", rate, "Further: the share of cash values surrendered."}, 1, further, projection, sometimes},
      FIGURE(ratio(c.book.totals.lapsed_cash_values, c.last.reserves)));
  add({{"cash_outflow", amount, "Further: surrenders, maturities, death benefits and annuity payments."}, 1, further, projection},
      FIGURE(c.ledger[postings::surrenders] + c.ledger[postings::maturities] + c.ledger[postings::death_benefits] + c.ledger[postings::annuity_payments]));
  add({{"surrender_value_to_liquid_assets", rate, "Further: what all policyholders could claim on surrender, over bonds, cash and equities at market value."}, 0, further, projection, sometimes},
      FIGURE(f.surrender_value_to_liquid_assets));
  add({{"surrender_value_to_premiums", number, "Further: what all policyholders could claim on surrender, over the year's premiums."}, 1, further, projection, sometimes},
      FIGURE(f.surrender_value_to_premiums));
  add({{"surrenders_to_premiums", rate, "Further: surrenders paid over premiums."}, 1, further, projection, sometimes},
      FIGURE(ratio(c.ledger[postings::surrenders], c.book.totals.premiums)));
  add({{"guarantee_per_policy", rate, "Further: the guarantee, weighted by count."}, 0, further, projection, sometimes},
      FIGURE(f.guarantee_per_policy));
  add({{"guarantee_per_cohort", rate, "Further: the guarantee, as a plain mean over cohorts."}, 0, further, projection, sometimes},
      FIGURE(f.guarantee_per_cohort));
  add({{"crediting_per_cohort", rate, "Further: the rate last credited, as a plain mean over cohorts."}, 0, further, projection, sometimes},
      FIGURE(f.crediting_per_cohort));
  add({{"remaining_term", years, "Further: years to maturity, weighted by count."}, 0, further, projection, sometimes},
      FIGURE(f.remaining_term));
  add({{"surrendered_since", rate, "Further: the share of the policies in force at output.surrendered_since that has surrendered."}, 1, further, projection, sometimes},
      FIGURE(f.surrendered_since));
}
// clang-format on

#undef FIGURE

/// The common ones, and then those of every rule.
template <class Add>
void declare_metrics(const Rules& rules, const Add& add) {
  declare_common_metrics(add);
  rules.for_each_kind([&]<class Kind>(const Kind& rule, bool is_on) {
    rule.metrics([&]<class Figure>(DeclaredMetric declared, Figure /*formula*/) {
      declared.is_on = declared.is_on && is_on;
      add(declared, [](const auto& company, const auto&) {
        return Figure{}(*company.template state_of<Kind>(), company);
      });
    });
  });
}

}  // namespace backbook::company

// The capital requirement, own funds and the accounts, year by year.
#include <fmt/format.h>

#include "company/report/paper/parts.hpp"
#include "company/report/particulars.hpp"
#include "solvency/report/capital.hpp"

namespace backbook::report {
namespace {

struct Step {
  std::string label;
  ByYear amounts;
  bool is_total = false;
};

void add_steps(const std::vector<Step>& steps, Statement& statement) {
  for (const Step& step : steps)
    step.is_total ? statement.total(step.label, step.amounts) : statement.line(step.label, step.amounts);
}

Waterfall waterfall_of(const std::vector<Waterfall::Step>& steps, const Figures& f, const Scale& scale) {
  Waterfall chart{f.run().units.with_currency({"Amount", Form::amount})};
  std::copy_if(steps.begin(), steps.end(), std::back_inserter(chart.steps), [&](const Waterfall::Step& step) {
    return step.is_total || !scale.is_nothing(ByYear{step.value});
  });
  return chart;
}

std::string basis_of(const Figures& f) {
  if (f.last_year() == 0) return "";
  if (f.run().folder->paths() > 1) return "The amounts are means over the simulated paths. ";
  return f.run().folder->setting("market.volatility_scale") == "0"
             ? "The amounts are the plan's, in which markets move as expected. "
             : "The amounts are those of one simulated path. ";
}

/// The shortcut has no loss absorption, so its net charges are gross ones too.
std::vector<Step> steps_to_scr(const Figures& f) {
  const auto gross = [&](const std::string& module) {
    return f[f.has(module + "_gross") ? module + "_gross" : module];
  };
  const ByYear market = gross("scr_market"),
               life = f.has("scr_life") || f.has("scr_life_gross") ? gross("scr_life") : f["scr_lapse"];
  const ByYear basic =
      f["scr"] - f["scr_gap"] - f["scr_operational"] + f["loss_absorption"] + f["tax_absorption"];
  return {{"Market risk", market},
          {"Counterparty default risk", f["scr_default"]},
          {"Life underwriting risk", life},
          {"Diversification", basic - market - f["scr_default"] - life},
          {"Basic SCR", basic, true},
          {"Operational risk", f["scr_operational"]},
          {"Absorbed by profit sharing", -f["loss_absorption"]},
          {"Absorbed by deferred tax", -f["tax_absorption"]},
          {"Gap to the reported SCR", f["scr_gap"]},
          {"SCR", f["scr"], true}};
}

ByYear book_equity(const Figures& f) { return f["assets_book"] - f["liabilities_book"]; }
ByYear book_provisions(const Figures& f) { return f["liabilities_book"] - f["debt_book"]; }
ByYear profit_after_tax(const Figures& f) { return rise_in(book_equity(f)) + f["dividends"]; }
/// Before the transitional deduction.
ByYear technical_provisions(const Figures& f) {
  return f["liabilities_market"] - f["debt_market"] - f["deferred_tax"] + f["transitional_deduction"];
}

/// Own funds are book equity, debt, and what separates the two balance sheets. Each step is the rise in one
/// of these.
std::vector<Step> movements_of(const Figures& f) {
  return {{"Profit after tax", profit_after_tax(f)},
          {"Dividends", -f["dividends"]},
          {"Unrealised gains on assets", rise_in(f["assets_market"] - f["assets_book"])},
          {"Revaluation of liabilities",
           rise_in(book_provisions(f) - technical_provisions(f) + f["risk_margin"])},
          {"Risk margin", -rise_in(f["risk_margin"])},
          {"Transitional deduction", rise_in(f["transitional_deduction"])},
          {"Deferred tax", -rise_in(f["deferred_tax"])},
          {"Subordinated debt", rise_in(f["debt_book"])},
          {"Run-off of the gap", rise_in(f["own_funds_gap"])},
          {"Limits on tiers", rise_in(f.eligible() - f["own_funds"])}};
}

Table tiers_table(const Figures& f, const Scale& scale) {
  Statement table("Own funds by tier", f, scale);
  table.amounts("Excess of assets over liabilities", f["assets_market"] - f["liabilities_market"]);
  table.line("Subordinated debt", f["debt_market"]);
  table.line("Gap to the reported own funds", f["own_funds_gap"]);
  table.line("Past the limits on tiers", f.eligible() - f["own_funds"]);
  table.total("Eligible own funds", f.eligible());
  table.amounts("of which tier 1, unrestricted",
                f.eligible() - f["eligible_restricted_tier_1"] - f["eligible_tier_2"] - f["eligible_tier_3"]);
  table.line("of which tier 1, restricted", f["eligible_restricted_tier_1"]);
  table.line("of which tier 2", f["eligible_tier_2"]);
  table.line("of which tier 3", f["eligible_tier_3"]);
  return std::move(table).finish(
      basis_of(f) + "The tiers are those that count against the SCR." +
      (f.has("scr_gap") ? " Their limits rest on the model's own SCR, and the gap counts as unrestricted."
                        : ""));
}

Table economic_balance_sheet(const Figures& f, const Scale& scale) {
  Statement table("Solvency II balance sheet", f, scale);
  const ByYear listed =
      f["bonds_market"] + f["equities_market"] + f["property_market"] + f["swaps_market"] + f["unit_funds"];
  table.line("Bonds, loans and cash", f["bonds_market"]);
  table.line("Equities", f["equities_market"]);
  table.line("Property", f["property_market"]);
  table.line(f.has("bonds_market") ? "Borrowed to pay claims" : "Investments", f["assets_market"] - listed);
  table.line("Swaps", f["swaps_market"]);
  table.line("Unit-linked assets", f["unit_funds"]);
  table.total("Assets", f["assets_market"]);
  table.line("Best estimate", f["best_estimate"]);
  table.line("Risk margin", f["risk_margin"]);
  table.line(f.has("best_estimate") ? "Other provisions" : "Technical provisions",
             technical_provisions(f) - f["best_estimate"] - f["risk_margin"]);
  table.line("Transitional deduction", -f["transitional_deduction"]);
  table.line("Deferred tax, net", f["deferred_tax"]);
  table.line("Subordinated debt", f["debt_market"]);
  table.total("Liabilities", f["liabilities_market"]);
  table.total("Excess of assets over liabilities", f["assets_market"] - f["liabilities_market"]);
  return std::move(table).finish(basis_of(f));
}

Table statutory_balance_sheet(const Figures& f, const Scale& scale) {
  Statement table("Statutory balance sheet", f, scale);
  table.line("Investments at book value", f["assets_book"] - f["unit_funds"]);
  table.line("Unit-linked assets", f["unit_funds"]);
  table.total("Assets", f["assets_book"]);
  table.line("Policy reserves", book_provisions(f) - f["unit_funds"] - f["gains_carried_forward"]);
  table.line("Unit-linked reserves", f["unit_funds"]);
  table.line("Realised gains carried forward", f["gains_carried_forward"]);
  table.line("Subordinated debt", f["debt_book"]);
  table.total("Liabilities", f["liabilities_book"]);
  table.total("Equity", book_equity(f));
  return std::move(table).finish();
}

Table profit_and_loss(const Figures& f, const Scale& scale) {
  const std::vector<Step> lines{
      {"Premiums", f["premiums"]},
      {"Investment income", f["investment_income"]},
      {"Interest on the year's payments", -f["interest_on_payments"]},
      {"Impairments, less write-ups", f["write_ups"] - f["impairments"]},
      {"Realised gains", f["realised_gains"] - rise_in(f["gains_carried_forward"])},
      {"Return on unit-linked assets", f["return_on_units"]},
      {"Maturities, annuities and claims", -(f["maturities"] + f["annuity_payments"] + f["death_benefits"])},
      {"Surrenders", -f["surrenders"]},
      {"Change in reserves", -rise_in(book_provisions(f) - f["gains_carried_forward"])},
      {"Expenses and commissions", -(f["expenses"] + f["overheads"] + f["commissions"])},
      {"Interest on debt", -(f["debt_service"] + rise_in(f["debt_book"]))}};
  const ByYear before_tax = profit_after_tax(f) + f["tax"];
  ByYear rest = before_tax;
  for (const Step& line : lines) rest -= line.amounts;
  Statement table("Profit and loss", f, scale, 1);
  add_steps(lines, table);
  table.line(f.has("realised_gains") ? "Other items" : "Realised gains, write-ups and other items", rest);
  if (f.has("tax")) table.total("Profit before tax", before_tax);
  table.line("Tax", -f["tax"]);
  table.total("Profit after tax", profit_after_tax(f));
  table.amounts("Dividends", -f["dividends"]);
  table.total("Change in equity", rise_in(book_equity(f)));
  return std::move(table).finish(
      std::string("The change in reserves includes the interest and bonuses credited. ") +
      (f.has("gains_carried_forward")
           ? "Assets are traded at the turn of the year, and the gains count in the new one."
           : "Realised gains are not taxed."));
}

}  // namespace

Part capital_part(const Figures& f, const Scale& scale) {
  Part part{.title = "Capital requirement"};
  const std::vector<Step> steps = steps_to_scr(f);
  Statement whole("From the risks to the SCR", f, scale), charges("Charges by risk", f, scale);
  add_steps(steps, whole);
  if (f["mcr"][0] > 0) whole.total("MCR", f["mcr"]);
  part.add(std::move(whole).finish(
      basis_of(f) + "The three risks are gross, which is before profit sharing absorbs any loss."));
  for (const Item& module : scr_modules()) charges.line(module.label, f[module.metric]);
  part.add(std::move(charges).finish(
      "Each is the loss under that risk's shock, net of profit sharing and before diversification."));

  std::vector<Waterfall::Step> today;
  today.reserve(steps.size());
  for (const Step& step : steps) today.push_back({step.label, step.amounts[0], step.is_total});
  const std::string when = at_year_end(*f.run().folder, 0);
  part.add(draw({"scr-waterfall", "The SCR " + when,
                 "From the gross risks, through diversification and loss absorption."},
                waterfall_of(today, f, scale)));
  BarChart risks = net_and_gross(scr_modules(), {&f.run(), 1});
  risks.axis = f.run().units.with_currency(risks.axis);
  part.add(draw({"scr-by-risk", "Charges by risk " + when,
                 "The loss under each shock. Policyholders bear part of it through their share of profits."},
                risks));
  return part;
}

Part own_funds_part(const Figures& f, const Scale& scale) {
  Part part{.title = "Own funds", .tables = {tiers_table(f, scale)}};
  if (f.last_year() == 0) return part;
  const std::vector<Step> movements = movements_of(f);
  Statement table("What moved own funds", f, scale, 1);
  table.total("Eligible own funds as the year opens", year_before(f.eligible()));
  add_steps(movements, table);
  table.total("Eligible own funds as it ends", f.eligible());
  part.add(
      std::move(table).finish("Unrealised gains are market less book assets, and the revaluation of "
                              "liabilities is book reserves less the best estimate. Each line is the "
                              "year's change. Interest rates move these two in opposite directions, and the "
                              "second includes the value of new business."));

  const Units& units = f.run().units;
  std::vector<Waterfall::Step> steps{{as_heading(units.year(0)), f.eligible()[0], true}};
  for (const Step& step : movements) steps.push_back({step.label, step.amounts.sum() - step.amounts[0]});
  steps.push_back(
      {as_heading(units.year(static_cast<double>(f.last_year()))), f.eligible()[f.last_year()], true});
  part.add(draw({"own-funds-movement", "Eligible own funds from the first year to the last",
                 "The movements of all years together."},
                waterfall_of(steps, f, scale)));
  return part;
}

Part accounts_part(const Figures& f, const Scale& scale) {
  Part part{.title = "Accounts", .tables = {economic_balance_sheet(f, scale)}};
  if (f.last_year() == 0) return part;
  part.add(statutory_balance_sheet(f, scale));
  part.add(profit_and_loss(f, scale));
  return part;
}

}  // namespace backbook::report

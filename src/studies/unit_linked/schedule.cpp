#include "studies/unit_linked/schedule.hpp"

#include <cmath>
#include <span>

#include "solvency/interest_stress.hpp"
#include "solvency/standard_formula.hpp"

namespace backbook::unit_linked {
namespace {

/// The bank account after `years` under the interest stress, over the one without. The stress moves today's
/// spot rate for that maturity, and with it every path.
double bank_account_shift(const Settings& settings, const Shock& shock, double years) {
  const double up = shock[Stress::interest_up], down = shock[Stress::interest_down];
  if (up == 0 && down == 0) return 1;
  const double spot = std::pow(settings.rates.bond_price(years), -1 / years) - 1;
  const solvency::Rules& rules = settings.formula.rules;
  const auto maturity = static_cast<int>(std::ceil(years));
  const double shocked =
      spot + up * (solvency::rate_shocked_up(rules, maturity, spot) - spot) +
      down *
          (solvency::above_floor(rules, maturity, solvency::rate_shocked_down(rules, maturity, spot)) - spot);
  return std::pow((1 + shocked) / (1 + spot), years);
}

double stressed_lapse_rate(const StandardFormula& formula, const Shock& shock, double monthly) {
  const double up = shock[Stress::lapse_up], down = shock[Stress::lapse_down];
  if (up == 0 && down == 0) return monthly;
  const double rate = formula.shocks_yearly_lapse_rate ? yearly_rate(monthly) : monthly;
  const double change = up * (solvency::lapse_shocked_up(formula.rules.shocks, rate) - rate) +
                        down * (solvency::lapse_shocked_down(formula.rules.shocks, rate) - rate);
  const double shocked = clamp(rate + change, 0, 1);
  return formula.shocks_yearly_lapse_rate ? monthly_rate(shocked) : shocked;
}

/// The one monthly rate that loses as many policies as `rate` times each of the factors in turn.
double level_lapse_rate(double rate, std::span<const double> factors) {
  double staying = 1;
  for (const double factor : factors) staying *= 1 - min(1, rate * factor);
  return 1 - std::pow(staying, 1 / static_cast<double>(factors.size()));
}

/// Fills the months from `first` up to `end`, which are what is left of one policy year.
void fill_policy_year(const Plan& plan, const Run& run, const Cohort& cohort, const Shock& shock, int first,
                      int end, Month* months) {
  const StandardFormula& formula = plan.settings.formula;
  const solvency::Shocks& sizes = formula.rules.shocks;
  const int year = (cohort.months_in_force + first) / 12;
  const Insured insured = cohort.insured(first);
  const double cover_rate = risk_premium_rate(plan.mortality.prudent(insured));
  const double penalty = at_age(plan.settings.policies.surrender_penalty, year);
  const double deaths =
      plan.mortality.best_estimate(insured) *
      (1 + sizes.mortality * shock[Stress::mortality] - sizes.longevity * shock[Stress::longevity]);
  const double later_deaths = clamp(deaths, 0, 1);
  const double early_deaths = clamp(deaths + sizes.catastrophe * shock[Stress::catastrophe], 0, 1);

  double lapses = at_age(plan.lapse_rates, year);
  if (!run.average_lapse_factors.empty()) {
    lapses = level_lapse_rate(lapses, std::span(run.average_lapse_factors).subspan(first, end - first));
  }
  const double later_lapses = stressed_lapse_rate(formula, shock, lapses);
  double early_lapses = later_lapses;
  if (first < 12 && !formula.instant_mass_lapse) {
    early_lapses += shock[Stress::lapse_mass] * (monthly_rate(sizes.mass_lapse) - later_lapses);
  }

  for (int t = first; t < end; ++t) {
    const int month = cohort.months_in_force + t;
    const double b = t < 12 ? early_deaths : later_deaths;
    months[t] = {run.economy[t],
                 cohort.premium_in(month) - cohort.acquisition_in(month),
                 cover_rate,
                 b / (12 - month % 12 * b),  // Deaths are spread evenly over the year.
                 t < 12 ? early_lapses : later_lapses,
                 penalty,
                 t + 1 == end};
  }
}

}  // namespace

Run make_run(const Plan& plan, Basis basis, const Shock& shock, std::vector<double> average_lapse_factors) {
  const Settings& settings = plan.settings;
  const solvency::Shocks& sizes = settings.formula.rules.shocks;
  const double expense = settings.expense * (1 + sizes.expense * shock[Stress::expense]);
  const double inflation = settings.inflation + sizes.expense_inflation * shock[Stress::expense];
  const double equity_shift = 1 - settings.formula.equity_fall * shock[Stress::equity];
  const int window = settings.lapse.dynamic ? settings.lapse.dynamic->months : 1;

  Run run{basis, shock, std::move(average_lapse_factors)};
  std::vector<double> bank{1};
  for (int t = 0; t < plan.months; ++t) {
    const double years = (t + 1) / 12.0;
    bank.push_back(bank_account_shift(settings, shock, years));
    const double bank_shift = bank[t + 1] / bank[t];
    run.economy.push_back(
        {.bank_shift = bank_shift,
         .fund_shift = t == 0 ? bank_shift * equity_shift : bank_shift,
         .discount_shift = 1 / bank[t + 1],
         .return_shift = t < window ? bank[t + 1] * equity_shift : bank[t + 1] / bank[t + 1 - window],
         .expense = expense * std::pow(1 + inflation, years)});
  }
  return run;
}

void fill_schedule(const Plan& plan, const Run& run, const Cohort& cohort, const ByStress<bool>& spared,
                   Schedule& schedule) {
  const StandardFormula& formula = plan.settings.formula;
  Shock shock = run.shock;
  for (const Stress stress : formula.stresses) {
    if (spared[stress]) shock[stress] = 0;
  }
  schedule.mass_lapse =
      formula.instant_mass_lapse ? shock[Stress::lapse_mass] * formula.rules.shocks.mass_lapse : 0;
  schedule.months.resize(cohort.months_left());
  for (int first = 0, end = 12 - cohort.months_in_force % 12; first < cohort.months_left();
       first = end, end += 12) {
    fill_policy_year(plan, run, cohort, shock, first, end, schedule.months.data());
  }
}

}  // namespace backbook::unit_linked

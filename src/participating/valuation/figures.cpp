#include "participating/valuation/figures.hpp"

#include <algorithm>

#include <span>

#include "solvency/standard_formula.hpp"

namespace backbook::participating {
namespace {

struct Losses {
  std::array<double, risks> by_risk{};
  double operator[](Risk risk) const { return by_risk[static_cast<std::size_t>(risk)]; }
  [[nodiscard]] double charge(Risk risk) const { return std::max((*this)[risk], 0.0); }
};

struct Modules {
  solvency::MarketCharges<double> charges;
  solvency::LifeCharges<double> life_charges;
  double market, life, basic;
};

/// The interest and lapse scenarios that bind are those with the largest `net` loss.
Modules aggregate(const Losses& losses, const Losses& net, const solvency::Correlations& c) {
  const auto worst = [&net](std::initializer_list<Risk> among) {
    return std::max(among, [&net](Risk a, Risk b) { return net[a] < net[b]; });
  };
  const Risk interest = worst({Risk::interest_up, Risk::interest_down});
  Modules m{{.interest = losses.charge(interest),
             .down_binds = interest == Risk::interest_down ? 1.0 : 0.0,
             .equity = solvency::combine(losses.charge(Risk::equity_type_1),
                                         losses.charge(Risk::equity_type_2), c.equity_types),
             .property = losses.charge(Risk::property),
             .spread = losses.charge(Risk::spread)},
            {.mortality = losses.charge(Risk::mortality),
             .longevity = losses.charge(Risk::longevity),
             .expense = losses.charge(Risk::expense),
             .lapse = losses.charge(worst({Risk::lapse_up, Risk::lapse_down, Risk::mass_lapse})),
             .catastrophe = losses.charge(Risk::catastrophe)}};
  m.market = m.charges.total(c);
  m.life = m.life_charges.total(c);
  m.basic = solvency::combine(m.market, m.life, c.market_life);
  return m;
}

/// The sum of cost(t) P(t + 1) B(t) / B(0), where B(t) is the value at t of later benefits and expenses.
/// Net of premiums, B(0) could be near 0 and the ratio without meaning.
double run_off_factor(const Plan& plan, std::span<const double> deflated_payments) {
  double factor = 0, outstanding = 0;
  for (int t = plan.years - 1; t >= 0; --t) {
    outstanding += deflated_payments[t];
    factor += solvency::cost_of_capital_in(plan.settings.solvency.rules.risk_margin, t) * outstanding *
              std::exp(log_price_of(plan.market.opening, t + 1) - log_price_of(plan.market.opening, t));
  }
  return outstanding > 0 ? factor / outstanding : not_applicable;
}

}  // namespace

std::size_t own_ingredients(const ValuationPlan& valuation) {
  return 2 + valuation.plan.years + 2 * valuation.runs.size();
}

std::vector<ValuationFigure> valuation_figures(const ValuationPlan& valuation,
                                               const std::vector<double>& means) {
  const Plan& plan = valuation.plan;
  const solvency::Rules& rules = plan.settings.solvency.rules;
  const Accounts<double>& shortcut = valuation.shortcut;
  const double fdb = means[0];
  const std::span payments = std::span(means).subspan(2, plan.years);
  const double best_estimate = means[1];
  Losses net_loss, gross_loss;
  for (std::size_t i = 0; i < valuation.runs.size(); ++i) {
    const auto risk = static_cast<std::size_t>(valuation.runs[i].risk);
    net_loss.by_risk[risk] = means[2 + plan.years + 2 * i];
    gross_loss.by_risk[risk] = means[3 + plan.years + 2 * i];
  }
  const Modules net = aggregate(net_loss, net_loss, rules.correlations),
                gross = aggregate(gross_loss, net_loss, rules.correlations);
  const auto operational = [&](double basic) {
    return solvency::operational_charge(rules.operational, basic, shortcut.premiums, shortcut.premiums,
                                        best_estimate);
  };
  const double absorbed = solvency::loss_absorption(gross.basic, net.basic, fdb);
  const double scr = gross.basic - absorbed + operational(gross.basic);
  const double unhedgeable =
      gross.life - solvency::loss_absorption(gross.life, net.life, fdb) + operational(gross.life);
  const double risk_margin = unhedgeable * run_off_factor(plan, payments);
  const double own_funds = shortcut.assets_market - best_estimate - risk_margin;

  const std::optional<double> floor = plan.settings.solvency.minimum_capital_floor;
  const double mcr = floor ? solvency::minimum_capital(rules.minimum_capital, best_estimate - fdb, fdb,
                                                       valuation.capital_at_risk, scr, *floor)
                           : not_applicable;

  using enum Unit;
  // clang-format off
  return {
    {{"certainty_equivalent", amount, "Valuation: the best estimate at zero volatility."}, valuation.certainty_equivalent},
    {{"assets_market", amount, "Valuation: the assets that `run` starts from."}, shortcut.assets_market},
    {{"risk_margin", amount, "Valuation: by cost of capital, the SCR running off with the benefits."}, risk_margin},
    {{"liabilities_market", amount, "Valuation: best estimate and risk margin."}, best_estimate + risk_margin},
    {{"own_funds", amount, "Valuation: market assets less market liabilities."}, own_funds},
    {{"scr", amount, "Valuation: bscr less loss_absorption, plus scr_operational."}, scr},
    {{"solvency_ratio", rate, "Valuation: own funds over the SCR."}, scr > 0 ? own_funds / scr : not_applicable},
    {{"mcr", amount, "Valuation: the minimum capital requirement, with `minimum_capital`."}, mcr},
    {{"bscr", amount, "Valuation: the basic SCR, gross: discretionary benefits keep their unstressed value."}, gross.basic},
    {{"nscr", amount, "Valuation: the basic SCR, net: participation reacts."}, net.basic},
    {{"loss_absorption", amount, "Valuation: their difference, at most fdb."}, absorbed},
    {{"scr_operational", amount, "Valuation: the charge for operational risk."}, operational(gross.basic)},
    {{"scr_market", amount, "Valuation: the market module, net."}, net.market},
    {{"scr_interest", amount, "Valuation: the net charge for interest rates."}, net.charges.interest},
    {{"scr_equity", amount, "Valuation: the same for stocks."}, net.charges.equity},
    {{"scr_property", amount, "Valuation: the same for property."}, net.charges.property},
    {{"scr_spread", amount, "Valuation: the same for spreads."}, net.charges.spread},
    {{"scr_life", amount, "Valuation: the life module, net."}, net.life},
    {{"scr_lapse", amount, "Valuation: the net charge for lapses."}, net.life_charges.lapse},
    {{"scr_mortality", amount, "Valuation: the same for more deaths."}, net.life_charges.mortality},
    {{"scr_longevity", amount, "Valuation: the same for fewer deaths."}, net.life_charges.longevity},
    {{"scr_catastrophe", amount, "Valuation: the same for one deadly year."}, net.life_charges.catastrophe},
    {{"scr_expense", amount, "Valuation: the same for expenses."}, net.life_charges.expense},
    {{"scr_market_gross", amount, "Valuation: the market module, gross."}, gross.market},
    {{"scr_interest_gross", amount, "Valuation: the gross charge for interest rates."}, gross.charges.interest},
    {{"scr_equity_gross", amount, "Valuation: the same for stocks."}, gross.charges.equity},
    {{"scr_property_gross", amount, "Valuation: the same for property."}, gross.charges.property},
    {{"scr_spread_gross", amount, "Valuation: the same for spreads."}, gross.charges.spread},
    {{"scr_life_gross", amount, "Valuation: the life module, gross."}, gross.life},
    {{"scr_lapse_gross", amount, "Valuation: the gross charge for lapses."}, gross.life_charges.lapse},
    {{"scr_mortality_gross", amount, "Valuation: the same for more deaths."}, gross.life_charges.mortality},
    {{"scr_longevity_gross", amount, "Valuation: the same for fewer deaths."}, gross.life_charges.longevity},
    {{"scr_catastrophe_gross", amount, "Valuation: the same for one deadly year."}, gross.life_charges.catastrophe},
    {{"scr_expense_gross", amount, "Valuation: the same for expenses."}, gross.life_charges.expense},
    {{"interest_loss_up", amount, "Valuation: the net loss if rates rise; a gain is negative."}, net_loss[Risk::interest_up]},
    {{"interest_loss_down", amount, "Valuation: the same if they fall."}, net_loss[Risk::interest_down]},
    {{"lapse_loss_up", amount, "Valuation: the same for more lapses."}, net_loss[Risk::lapse_up]},
    {{"lapse_loss_down", amount, "Valuation: the same for fewer lapses."}, net_loss[Risk::lapse_down]},
    {{"lapse_loss_mass", amount, "Valuation: the same for a mass lapse."}, net_loss[Risk::mass_lapse]},
    {{"best_estimate_shortcut", amount, "Valuation: the best estimate as `run` finds it, with any profit-sharing reserve."}, shortcut.best_estimate + shortcut.profit_sharing_reserve},
    {{"risk_margin_shortcut", amount, "Valuation: the same for the risk margin."}, shortcut.risk_margin},
    {{"own_funds_shortcut", amount, "Valuation: the same for own funds."}, shortcut.own_funds},
    {{"scr_shortcut", amount, "Valuation: the same for the SCR."}, shortcut.scr},
    {{"solvency_ratio_shortcut", rate, "Valuation: the same for the solvency ratio."}, shortcut.solvency_ratio},
  };
  // clang-format on
}

}  // namespace backbook::participating

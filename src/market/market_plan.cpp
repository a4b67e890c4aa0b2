#include "market/market_plan.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <numeric>

#include "input/table/table.hpp"
#include "input/yaml.hpp"
#include "market/curve/correlation.hpp"
#include "market/curve/matrices.hpp"
#include "market/curve/swap_fit.hpp"
#include "numerics/roots.hpp"

namespace backbook {
namespace {

/// Over a year, shocks i and j have the covariance rho sigma_i sigma_j (1 - e^-(k_i + k_j)) / (k_i + k_j).
void plan_shocks(MarketPlan& plan, const std::vector<double>& correlation) {
  const MarketSettings& settings = plan.settings;
  std::vector<double> speed{settings.rates->speed}, sigma{settings.rates->volatility};
  for (const SpreadProcess& spread : settings.spreads) {
    speed.push_back(spread.speed);
    sigma.push_back(plan.risk_neutral ? 0 : spread.volatility);
  }
  for (const IndexProcess& index : settings.prices()) {
    speed.push_back(0);
    sigma.push_back(index.volatility);
  }
  for (double& volatility : sigma) volatility *= settings.volatility_scale;

  const std::size_t factors = speed.size(), n = plan.shocks = factors + (plan.risk_neutral ? 1 : 0);
  plan.covariance.assign(n * n, 0);
  for (std::size_t i = 0; i < factors; ++i) {
    plan.decay.push_back(std::exp(-speed[i]));
    for (std::size_t j = 0; j < factors; ++j) {
      plan.covariance[i * n + j] =
          correlation[i * factors + j] * sigma[i] * sigma[j] * decayed_time(speed[i] + speed[j], 1);
    }
    if (!plan.risk_neutral) continue;
    // The year's integral of x has the shock sigma * (integral of B(1 - u) dW(u)).
    const double overlap =
        integrate([&](double u) { return decayed_time(speed[0], u) * std::exp(-speed[i] * u); }, 0, 1);
    plan.covariance[i * n + factors] = plan.covariance[factors * n + i] =
        correlation[i] * sigma[0] * sigma[i] * overlap;
  }
  if (plan.risk_neutral) plan.covariance.back() = integrated_variances(speed[0], sigma[0], 1)[1];
  plan.loading = cholesky(plan.covariance, n);
}

void plan_rates(MarketPlan& plan) {
  const HullWhite& rates = *plan.settings.rates;
  const double scale = plan.settings.volatility_scale;
  SpotRates<double> before_shock = plan.opening;  // The paths add the whole shift.
  for (double& rate : before_shock) rate -= plan.settings.rate_shift.at(0);
  plan.mean_yield = mean_log_prices(rates, scale, plan.years, plan.longest, before_shock);
  plan.yield_per_x.assign(plan.longest + 1, 0);
  for (int m = 1; m <= plan.longest; ++m) {
    plan.yield_per_x[m] = decayed_time(rates.speed, m) / m;
    for (std::vector<double>& year : plan.mean_yield) year[m] /= -m;
  }
  if (!plan.risk_neutral) return;
  plan.mean_log_deflator = integrated_variances(rates.speed, scale * rates.volatility, plan.years);
  for (int t = 0; t <= plan.years; ++t)
    plan.mean_log_deflator[t] = log_price_of(plan.opening, t) - plan.mean_log_deflator[t] / 2;
}

void plan_drifts(MarketPlan& plan) {
  const MarketSettings& settings = plan.settings;
  const std::vector<IndexProcess> prices = settings.prices();
  plan.spread_shift.resize(plan.years + 1);
  plan.log_growth.resize(plan.years + 1);
  for (int t = 1; t <= plan.years; ++t) {
    for (const SpreadProcess& spread : settings.spreads)
      plan.spread_shift[t].push_back(settings.spread_shift.at(t, spread.name));
    const Shift& shift = settings.index_shift;
    for (std::size_t i = 0; i < prices.size(); ++i) {
      const IndexProcess& index = prices[i];
      plan.log_growth[t].push_back(
          (plan.risk_neutral ? 0 : index.drift) - plan.variance(plan.first_index_shock() + i) / 2 +
          (i < settings.indices.size()
               ? std::log((1 + shift.at(t, index.name)) / (1 + shift.at(t - 1, index.name)))
               : 0));
    }
  }
}

/// With X the currency's shock, a year-end price V that is lognormal over the year has
/// E[V e^X] = E[V] E[e^X] e^Cov(ln V, X).
void plan_currencies(MarketPlan& plan) {
  const std::size_t indices = plan.settings.indices.size();
  for (std::size_t i = 0; i < plan.settings.currencies.size(); ++i) {
    const std::size_t own = plan.first_index_shock() + indices + i;
    const double with_bank = plan.covariance_of(own, plan.shocks - 1), with_rate = plan.covariance_of(own, 0);
    for (int t = 1; t <= plan.years; ++t) plan.log_growth[t][indices + i] += with_bank;
    QuantoFactors& factors = plan.quanto.emplace_back(QuantoFactors{.moves_with_rates = with_rate != 0});
    for (std::size_t index = 0; index < indices; ++index)
      factors.of_indices.push_back(
          std::exp(with_bank + plan.covariance_of(own, plan.first_index_shock() + index)));
    for (int m = 0; m <= plan.longest; ++m)
      factors.of_payments.push_back(std::exp(-decayed_time(plan.settings.rates->speed, m) * with_rate));
  }
}

void plan_generator(MarketPlan& plan, const std::vector<double>& correlation) {
  plan_shocks(plan, correlation);
  plan_rates(plan);
  plan_drifts(plan);
  if (plan.risk_neutral) plan_currencies(plan);
}

void open_scenario_file(MarketPlan& plan, Configuration& configuration, RunSettings& run) {
  std::vector<std::string> columns = plan.columns();
  columns.erase(columns.begin(), columns.begin() + plan.longest);
  const ScenarioSource& source = *plan.settings.scenario_file;
  std::string request =
      fmt::format("{} {} {} {} {}", to_flow_yaml(*configuration.resolved.find_dotted(source.key)),
                  source.steps_per_year.value_or(0), plan.years, plan.longest, fmt::join(columns, " "));
  for (const auto& entry : source.files) request += ' ' + entry.second.table.file.string();
  if (source.valuation_date) request += ' ' + iso_text(*source.valuation_date);
  plan.file = configuration.seen_tables->parse_once<ScenarioFile>(
      request, [&] { return std::make_shared<ScenarioFile>(source, plan.years, plan.longest, columns); });
  if (plan.file->maturities().back() < plan.longest) {
    configuration.notes.push_back(
        fmt::format("the scenario file's spot rates end at {} years; the last forward rate is held up to {}",
                    plan.file->maturities().back(), plan.longest));
  }
  configuration.note(plan.file->notes());
  Node& paths = *configuration.resolved.find_dotted("simulation.paths");
  if (run.paths != plan.file->paths() && paths.layer == Node::command_line) {
    configuration.notes.push_back(fmt::format("the scenario file sets the number of paths to {}, not {}",
                                              plan.file->paths(), run.paths));
  }
  run.paths = plan.file->paths();
  paths.text = std::to_string(run.paths);
}

/// A currency is uncorrelated unless the table names it.
std::vector<double> correlations_of(const MarketPlan& plan, std::vector<std::string>& notes) {
  const MarketSettings& settings = plan.settings;
  const std::vector<std::string> all = settings.factor_names();
  const std::size_t n = all.size(), at_home = n - settings.currencies.size();
  std::vector<double> matrix(n * n, 0);
  for (std::size_t i = 0; i < n; ++i) matrix[i * n + i] = 1;
  if (!settings.correlation) return matrix;

  std::vector<std::string> named(all.begin(), all.begin() + static_cast<std::ptrdiff_t>(at_home));
  std::vector<std::size_t> places(at_home);
  std::iota(places.begin(), places.end(), 0);
  const TableReader table(*settings.correlation, named);
  for (std::size_t i = at_home; i < n; ++i) {
    if (!table.find(all[i])) continue;
    named.push_back(all[i]);
    places.push_back(i);
  }
  const std::vector<double> given =
      read_correlation(*settings.correlation, named, settings.repair_correlation, notes);
  for (std::size_t i = 0; i < places.size(); ++i) {
    for (std::size_t j = 0; j < places.size(); ++j)
      matrix[places[i] * n + places[j]] = given[i * places.size() + j];
  }
  return matrix;
}

}  // namespace

OpeningMarket open_market(const MarketSettings& settings) {
  OpeningMarket market{{0.0}};
  if (settings.opening_curve) {
    market.as_read = read_opening_curve(*settings.opening_curve, OpeningMarket::longest);
    fit_to_swaps(market.as_read, settings.opening_method);
    market.spot.insert(market.spot.end(), market.as_read.spot.begin(), market.as_read.spot.end());
    return market;
  }
  const std::vector<double> log_prices =
      mean_log_prices(*settings.rates, settings.volatility_scale, 0, OpeningMarket::longest).front();
  for (int m = 1; m <= OpeningMarket::longest; ++m) market.spot.push_back(std::expm1(-log_prices[m] / m));
  return market;
}

std::vector<std::string> terms_that_differ(const OpeningCurve& curve, const Extrapolation& extrapolation) {
  using Rule = Extrapolation::Rule;
  std::vector<std::string> notes;
  const auto compare = [&](std::string_view key, std::optional<double> stated, double used) {
    if (extrapolation.rule == Rule::none || !stated || std::abs(*stated - used) < 1e-9) return;
    notes.push_back(fmt::format("{} is {:g}, but the opening curve's sheet states {:g}; make them agree", key,
                                used, *stated));
  };
  compare("last_liquid_point", curve.last_liquid_point, extrapolation.last_liquid_point);
  compare("ultimate_rate", curve.ultimate_rate, extrapolation.ultimate_rate);
  if (extrapolation.rule == Rule::smith_wilson)
    compare("convergence_point", curve.convergence_point, extrapolation.ultimate_maturity);
  return notes;
}

std::vector<std::string> MarketPlan::columns() const {
  std::vector<std::string> names;
  for (int m = 1; m <= longest; ++m) names.push_back(fmt::format("spot_{}", m));
  for (std::size_t i = 0; i < settings.spreads.size() && !risk_neutral; ++i)
    names.push_back("spread_" + settings.spreads[i].name);
  for (const IndexProcess& index : settings.prices()) names.push_back("return_" + index.name);
  if (risk_neutral) names.emplace_back("deflator");
  return names;
}

MarketPlan plan_market(MarketPlan plan, Configuration& configuration, RunSettings& run) {
  if (plan.settings.scenario_file) {
    open_scenario_file(plan, configuration, run);
  } else {
    plan_generator(plan, correlations_of(plan, configuration.notes));
  }
  return plan;
}

MarketPlan plan_risk_neutral_market(MarketSettings settings, double speed, double volatility,
                                    const SpotRates<double>& opening, int years, int longest,
                                    Configuration& configuration, RunSettings& run) {
  settings.rates = HullWhite{.speed = speed, .volatility = volatility, .fits_curve = true};
  for (std::size_t i = 0; i < settings.spreads.size(); ++i)
    settings.spreads[i].opening = settings.opening_spread(i);
  settings.rate_shift = settings.spread_shift = settings.index_shift = {};
  return plan_market({std::move(settings), years, longest, opening, true}, configuration, run);
}

}  // namespace backbook

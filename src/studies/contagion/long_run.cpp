#include "studies/contagion/long_run.hpp"

#include <algorithm>

#include "engine/results.hpp"

namespace backbook::contagion {
namespace {

/// The derivatives of the three parts with respect to one parameter.
struct Slopes {
  double structural = 0, market = 0, contagion = 0;
};

Sensitivity sensitivity(const LongRun& limit, std::string parameter, double value, const Slopes& slopes) {
  const auto elasticity = [value](double slope, double of) {
    return of > 0 ? value * slope / of : not_applicable;
  };
  const double derivative =
      (slopes.structural + slopes.market - limit.level() * slopes.contagion) / limit.contagion;
  return {std::move(parameter),
          value,
          derivative,
          elasticity(derivative, limit.level()),
          elasticity(slopes.structural, limit.structural),
          elasticity(slopes.market, limit.market),
          elasticity(slopes.contagion, limit.contagion)};
}

}  // namespace

std::optional<LongRun> long_run(const Process& process) {
  const double kappa = process.net_decay();
  if (kappa <= 0) return std::nullopt;
  const double nu = process.market.log_drift(), b = process.market.log_barrier();
  LongRun limit{process.decay * process.floor, std::max(nu, 0.0) * process.market_jump / b, kappa};
  limit.variance = limit.level() * process.imitation_jump * process.imitation_jump / kappa;
  if (nu > 0) {
    // 1 - E[e^(-kappa W)], with W the wait between two triggers.
    const double sigma = process.market.volatility;
    const double faded = -std::expm1(-2 * kappa * b / (nu + std::sqrt(nu * nu + 2 * kappa * sigma * sigma)));
    limit.variance += limit.market / kappa * (process.market_jump / faded - limit.market / kappa);
  }
  return limit;
}

std::vector<Sensitivity> sensitivities(const Process& process) {
  const std::optional<LongRun> limit = long_run(process);
  if (!limit) return {};
  const Market& market = process.market;
  const double nu = market.log_drift(), b = market.log_barrier();
  const double imitation = process.imitation_jump, jump = process.market_jump;
  // The market part has a kink at nu = 0, where it has no derivative in nu.
  const double per_nu = nu > 0 ? jump / b : nu == 0 && jump > 0 ? not_applicable : 0;
  std::vector<Sensitivity> rows;
  const auto add = [&](const char* parameter, double value, const Slopes& slopes) {
    rows.push_back(sensitivity(*limit, parameter, value, slopes));
  };
  add("intensity.initial", process.initial, {});
  add("intensity.floor", process.floor, {.structural = process.decay});
  add("intensity.decay", process.decay, {.structural = process.floor, .contagion = 1});
  add("intensity.imitation_jump", imitation, {.contagion = -1});
  add("intensity.market_jump", jump, {.market = std::max(nu, 0.0) / b});
  add("market.drift", market.drift, {.market = per_nu});
  add("market.volatility", market.volatility, {.market = -market.volatility * per_nu});
  add("market.barrier", market.barrier, {.market = -limit->market / (b * (1 + market.barrier))});
  if (imitation > 0) add("gamma", 1 / imitation, {.contagion = imitation * imitation});
  if (jump > 0) add("delta", 1 / jump, {.market = -limit->market * jump});
  return rows;
}

}  // namespace backbook::contagion

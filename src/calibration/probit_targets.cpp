// The probit law from three targets, as in Kubitza, Berdin and Gründl (2019). A new policy's lapse rate under
// two conditions gives value_weight and the level at age 0. The book's average then gives age_weight.
#include <fmt/format.h>

#include <boost/math/distributions/normal.hpp>

#include "calibration/experience.hpp"
#include "lapse/probit.hpp"
#include "numerics/roots.hpp"

namespace backbook::calibration {
namespace {

using lapse::Probit;

constexpr double widest_age_weight = 10;

struct Condition {
  Cohort cohort;
  double lapse_rate = 0;
};

struct ProbitTargets {
  double average = 0;
  std::vector<Condition> conditions;
};

/// The law that meets both conditions, with no weight on age.
Probit law_of_new_policy(const std::vector<Condition>& conditions, const Position& source) {
  const auto index = [&](std::size_t i) {
    return -quantile(boost::math::normal(), conditions[i].lapse_rate);
  };
  const auto value = [&](std::size_t i) { return Probit::value_of_keeping(conditions[i].cohort); };
  if (std::abs(value(0) - value(1)) < 1e-9) {
    throw InputError(source, "new_policy",
                     "keeping the policy is worth the same under both conditions, so they do not determine "
                     "value_weight; give them different gaps between credited_rate and market_rate");
  }
  const double value_weight = (index(0) - index(1)) / (value(0) - value(1));
  return {index(0) - value_weight * value(0), value_weight, 0};
}

Probit with_age_weight(const Probit& law, double age_weight) {
  return {law.intercept - age_weight * Probit::log_of_two_plus(0), law.value_weight, age_weight};
}

void set_law(const Probit& law, int digits, Fit& fit) {
  fit.set({"lapse", "model"}, std::string(Probit::name));
  fit.set({"lapse", "intercept"}, significant(law.intercept, digits));
  fit.set({"lapse", "value_weight"}, significant(law.value_weight, digits));
  fit.set({"lapse", "age_weight"}, significant(law.age_weight, digits));
}

double average_in_year_one(const Probit& law, const Context& context) {
  Fit trial;
  set_law(law, 13, trial);
  return first_lapse_rate(trial, context);
}

Fit fit_probit_targets(const ProbitTargets& targets, double penalty, const Context& context) {
  const Probit ageless = law_of_new_policy(targets.conditions, context.source);
  const auto average = [&](double weight) {
    return average_in_year_one(with_age_weight(ageless, weight), context);
  };
  // Stop at rounding level, since each trial loads the scenario.
  const auto miss = [&](double weight) {
    const double gap = average(weight) - targets.average;
    return std::abs(gap) < 1e-10 * targets.average ? 0 : gap;
  };
  const double highest = average(-widest_age_weight), lowest = average(widest_age_weight);
  const std::optional<double> age_weight =
      highest - lowest > 1e-9 ? find_root(miss, -widest_age_weight, widest_age_weight) : std::nullopt;
  if (!age_weight) {
    throw InputError(context.source, "average_lapse_rate",
                     fmt::format("no single age_weight gives {}: with these conditions the book of {} has an "
                                 "average from {} to {}; change the targets or the scenario",
                                 percent(targets.average, 3), in_quotes(context.layers.name),
                                 percent(lowest, 3), percent(highest, 3)));
  }
  const Probit law = with_age_weight(ageless, *age_weight);
  std::vector<std::vector<std::string>> rows{
      {"lapse rate", "target", "fitted"},
      {"the book's average in year 1", percent(targets.average, 4), percent(average(*age_weight), 4)}};
  for (const auto& [cohort, lapse_rate] : targets.conditions) {
    rows.push_back({fmt::format("a new policy, {} credited against {}", percent(cohort.credited, 2),
                                percent(cohort.rate_to_maturity, 2)),
                    percent(lapse_rate, 4), percent(law.rate(cohort), 4)});
  }
  Fit fit;
  fit.say(fmt::format(
      "Three targets, met on the book of {}. The new policy runs {} years and has a surrender "
      "penalty of {}.",
      in_quotes(context.layers.name), targets.conditions[0].cohort.remaining, percent(penalty, 2)));
  if (law.value_weight < 0) fit.warn("these targets make more policies lapse the better they pay");
  fit.show(rows);
  set_law(law, 7, fit);
  return fit;
}

}  // namespace

std::function<double(const Context&)> read_penalty(Section& keys) {
  const std::optional<double> given = keys.optional_number(
      {"surrender_penalty", "The share of the cash value lost on surrender."}, Range::share().without_high());
  return [given](const Context& context) {
    if (given) return *given;
    const Node* written = context.scenario.configuration.resolved.find_dotted("policies.surrender_penalty");
    const std::optional<double> penalty = written != nullptr ? parse_number(written->text) : std::nullopt;
    if (penalty && *penalty < 1) return *penalty;
    throw InputError(context.source, "surrender_penalty",
                     "is missing, and the scenario has no single penalty below 100% to stand in; give one");
  };
}

Fitter read_probit_targets(Section& keys) {
  const Range lapse_rates = Range::share().without_low().without_high();
  ProbitTargets targets;
  targets.average = keys.number(
      {"average_lapse_rate", "The book's average in year 1. To fit to experience instead, give `data`."},
      lapse_rates);
  const int term = keys.integer({"term", "The new policy's term.", "30"}, Range::whole_years(1, most_years));
  keys.list({"new_policy", "A new policy's first-year lapse rate under two conditions."}, [&](Section& item) {
    Condition& condition = targets.conditions.emplace_back();
    condition.cohort.remaining = term;
    condition.cohort.credited = item.number({"credited_rate", "The rate last credited."}, interest_rates);
    condition.cohort.rate_to_maturity =
        item.number({"market_rate", "The spot rate for the policy's term."}, interest_rates);
    condition.lapse_rate = item.number({"lapse_rate", "The target."}, lapse_rates);
  });
  if (targets.conditions.size() != 2) {
    keys.problem(
        "new_policy",
        fmt::format("has {} conditions; list two, each as {{credited_rate, market_rate, lapse_rate}}",
                    targets.conditions.size()));
  }
  return [targets, penalty_in = read_penalty(keys)](const Context& context) mutable {
    const double penalty = penalty_in(context);
    for (Condition& condition : targets.conditions) condition.cohort.log_payout = std::log1p(-penalty);
    return fit_probit_targets(targets, penalty, context);
  };
}

}  // namespace backbook::calibration

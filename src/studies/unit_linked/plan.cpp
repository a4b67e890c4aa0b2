#include "studies/unit_linked/plan.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/sheet.hpp"
#include "numerics/scalar_math.hpp"
#include "studies/unit_linked/model_points.hpp"

namespace backbook::unit_linked {
namespace {

/// Entry n is today's value of 1 at the start of each of n months.
std::vector<double> monthly_annuities(const Settings& settings) {
  std::vector<double> annuities{0};
  for (int month = 0; month < settings.charges.acquisition_months; ++month) {
    annuities.push_back(annuities.back() + settings.rates.bond_price(month / 12.0));
  }
  return annuities;
}

Cohort make_cohort(const ModelPoint& point, const Settings& settings, const std::vector<double>& annuities) {
  Cohort cohort{point};
  cohort.guarantee = point.sum_assured.value_or(settings.policies.premium_multiple * point.total_premium());
  cohort.acquisition_months = point.premium_type == PremiumType::single
                                  ? 1
                                  : std::min(settings.charges.acquisition_months, 12 * point.term);
  cohort.acquisition =
      settings.charges.acquisition * point.total_premium() / annuities[cohort.acquisition_months];
  return cohort;
}

double first_deductions(const Plan& plan, const Cohort& cohort) {
  const ChargeSettings& charges = plan.settings.charges;
  const double fund = cohort.opening_fund(), q = plan.mortality.prudent(cohort.insured());
  return plan.capital_at_risk(cohort, fund) * risk_premium_rate(q) + charges.fixed + charges.variable * fund;
}

struct Fault {
  std::string key, message;
};

std::optional<Fault> find_fault(const Plan& plan, const Cohort& cohort) {
  const int last_age = cohort.age + cohort.term - 1;
  if (!plan.mortality.covers(cohort.insured(), last_age)) {
    return Fault{
        plan.settings.mortality.table ? "mortality.file" : "policies.term",
        fmt::format("the term needs death rates for ages {} to {}, but the mortality {} covers {}; change "
                    "the age or term{}",
                    cohort.insured().age, last_age, plan.settings.mortality.table ? "table" : "law",
                    plan.mortality.coverage(cohort.insured()),
                    plan.settings.mortality.table
                        ? ", or " + plan.mortality.how_to_cover(cohort.insured(), last_age)
                        : "")};
  }
  if (cohort.premium > 0 && cohort.acquisition_in(cohort.months_in_force) >= cohort.premium) {
    return Fault{
        "charges.acquisition",
        fmt::format("the acquisition charge of {} a month leaves nothing of the premium of {} to invest; "
                    "lower it, or spread it over more charges.acquisition_months",
                    grouped(cohort.acquisition, 2), grouped(cohort.premium, 2))};
  }
  if (cohort.months_in_force == 0 && first_deductions(plan, cohort) >= cohort.opening_fund()) {
    return Fault{
        "charges",
        fmt::format("the first month's charges and risk premium of {} use up the {} invested from the "
                    "premium, so the contracts would end at once; lower them or raise the premium",
                    grouped(first_deductions(plan, cohort), 2), grouped(cohort.opening_fund(), 2))};
  }
  return std::nullopt;
}

void add_cohorts(Plan& plan, Configuration& configuration) {
  const PolicySettings& policies = plan.settings.policies;
  const std::vector<double> annuities = monthly_annuities(plan.settings);
  std::size_t exhausted = 0;
  const auto add = [&](const ModelPoint& point, const std::optional<Position>& row) {
    const Cohort& cohort = plan.cohorts.emplace_back(make_cohort(point, plan.settings, annuities));
    plan.policies += cohort.count;
    plan.months = std::max(plan.months, cohort.months_left());
    if (const std::optional<Fault> fault = find_fault(plan, cohort)) {
      configuration.problems.add(row ? InputError(*row, fault->key, fault->message)
                                     : configuration.error(fault->key, fault->message));
    } else if (first_deductions(plan, cohort) > cohort.opening_fund()) {
      ++exhausted;
    }
  };
  if (!policies.file) return add(policies.cohort, std::nullopt);
  read_model_points(policies, plan.mortality, configuration, add);
  if (exhausted == 0) return;
  configuration.notes.push_back(
      fmt::format("in {} of the model points the fund cannot pay the first month's charges, so those "
                  "contracts end at once",
                  exhausted));
}

std::vector<double> mean_lapse_rates(const Plan& plan) {
  std::vector<double> rates(plan.months), counts(plan.months);
  for (const Cohort& cohort : plan.cohorts) {
    for (int t = 0; t < cohort.months_left(); ++t) {
      rates[t] += cohort.count * at_age(plan.lapse_rates, (cohort.months_in_force + t) / 12);
      counts[t] += cohort.count;
    }
  }
  for (int t = 0; t < plan.months; ++t) rates[t] = counts[t] > 0 ? rates[t] / counts[t] : 0;
  return rates;
}

}  // namespace

double Plan::capital_at_risk(const Cohort& cohort, double fund) const {
  return std::max(settings.policies.fund_multiple * fund, cohort.guarantee) - fund;
}

Plan make_plan(const Settings& settings, Configuration& configuration) {
  Plan plan{settings, Mortality(settings.mortality)};
  for (const double rate : settings.lapse.base)
    plan.lapse_rates.push_back(settings.lapse.scale * monthly_rate(rate));
  if (const double highest = *std::max_element(plan.lapse_rates.begin(), plan.lapse_rates.end());
      highest > 1) {
    configuration.problem(
        "lapse.scale",
        fmt::format("it makes a monthly lapse rate of {}; keep it at most 100%", percent(highest)));
  }
  add_cohorts(plan, configuration);
  configuration.problems.throw_if_any();
  if (settings.formula.rules.edition == solvency::Edition::of_2027 && plan.months > 12 * 20) {
    configuration.notes.emplace_back(
        "this model's curve has no extrapolation, so under the rules of 2027 rates past 20 years take the "
        "full shock of market rates");
  }
  if (settings.lapse.dynamic) plan.mean_lapse_rates = mean_lapse_rates(plan);
  return plan;
}

}  // namespace backbook::unit_linked

// The lapse laws by maximum likelihood. The rates come from the laws that the projection itself runs.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "calibration/experience.hpp"
#include "lapse/double_exponential.hpp"
#include "lapse/logistic.hpp"
#include "lapse/probit.hpp"
#include "statistics/moments.hpp"

namespace backbook::calibration {
namespace {

using Local = LawFamily::Local;

constexpr std::string_view more_experience =
    "this happens when the lapses all lie to one side of some value, or a year has almost none: add rows, or "
    "try another law";
constexpr std::size_t fewest_years = 3, most_fitted_years = 200;

Driver age_driver() {
  return {"age", [](const Cohort& cohort) { return static_cast<double>(cohort.age); }};
}

/// A law with one intercept, whose parameters are all keys.
Fit fit_regression(std::string_view model, const Experience& experience, const LawFamily& law,
                   const std::vector<Driver>& drivers) {
  const Objective objective = binomial_deviance(experience, law);
  require_information(experience, objective.names.size(), drivers);
  const Optimum optimum = descend(objective, Parameters(objective.names.size()));
  optimum.require_sound(experience.source, more_experience);
  Fit fit;
  describe_fit(experience, law, optimum, fit);
  fit.set({"lapse", "model"}, std::string(model));
  for (std::size_t i = 0; i < objective.names.size(); ++i)
    fit.estimate({"lapse", objective.names[i]}, optimum.values[i], optimum.errors[i]);
  return fit;
}

Fit fit_logistic(const TableSource& data) {
  const LawFamily law{{"intercept"},
                      {"gap_weight", "age_weight", "guarantee_weight"},
                      [](const Local& p, const Cohort& cohort) {
                        return lapse::Logistic{p[0], p[1], p[2], p[3]}.rate(cohort);
                      }};
  return fit_regression(
      lapse::Logistic::name, read_experience(data, {"guarantee", "credited_rate", "market_rate"}), law,
      {{"market_rate less credited_rate", [](const Cohort& cohort) { return cohort.gap(); }},
       age_driver(),
       {"guarantee", [](const Cohort& cohort) { return cohort.guarantee; }}});
}

Fit fit_probit(const TableSource& data, double penalty) {
  using lapse::Probit;
  Experience experience = read_experience(data, {"remaining_term", "credited_rate", "market_rate"});
  for (ExperienceRow& row : experience.rows) row.cohort.log_payout = std::log1p(-penalty);
  const LawFamily law{
      {"intercept"}, {"value_weight", "age_weight"}, [](const Local& p, const Cohort& cohort) {
        return Probit{p[0], p[1], p[2]}.rate(cohort);
      }};
  Fit fit =
      fit_regression(Probit::name, experience, law,
                     {{"the value of keeping (from remaining_term, credited_rate and market_rate)",
                       Probit::value_of_keeping<double>},
                      {"age", [](const Cohort& cohort) { return Probit::log_of_two_plus(cohort.age); }}});
  fit.say(fmt::format("The policies are taken to have had a surrender penalty of {}.", percent(penalty, 2)));
  return fit;
}

/// The double-exponential law with a risk factor for each year. The minimum is the last weight, unless held.
LawFamily yearly_family(const std::vector<int>& years, std::optional<double> held_minimum) {
  LawFamily law{.weights = {"guarantee_weight", "age_weight"}};
  for (const int year : years) law.intercepts.push_back(fmt::format("the term of {}", year));
  if (!held_minimum) law.weights.emplace_back("minimum");
  law.rate = [held_minimum](const Local& p, const Cohort& cohort) {
    return lapse::DoubleExponential{held_minimum.value_or(p[3]), p[0], 0, p[1], p[2]}.rate(cohort);
  };
  return law;
}

/// Gives each row its year's place, and returns the years in order.
std::vector<int> number_the_years(Experience& experience) {
  std::map<int, std::size_t> places;
  for (const ExperienceRow& row : experience.rows) places[row.year];
  std::vector<int> years;
  for (auto& [year, place] : places) {
    place = years.size();
    years.push_back(year);
  }
  for (ExperienceRow& row : experience.rows) row.level = places[row.year];
  if (years.size() >= fewest_years && years.size() <= most_fitted_years) return years;
  throw InputError(
      experience.source, "year",
      fmt::format("{} data: `mean` and `deviation` come from one fit a year, and the table has {}; "
                  "give {} to {} years",
                  years.size() < fewest_years ? "too little" : "too much", years.size(), fewest_years,
                  most_fitted_years));
}

/// With no weights and no minimum the rate is exp(term - 1), so start from the overall rate.
Parameters flat_start(const Experience& experience, std::size_t years) {
  double lapses = 0, exposure = 0;
  for (const ExperienceRow& row : experience.rows) {
    lapses += row.lapses;
    exposure += row.exposure;
  }
  Parameters start(years, 1 + std::log(lapses / exposure));
  start.resize(years + 2);
  return start;
}

void describe_terms(const std::vector<int>& years, const Optimum& optimum, Fit& fit) {
  Moments terms, variances;
  std::vector<std::vector<std::string>> rows{{"year", "risk factor", "standard error"}};
  for (std::size_t i = 0; i < years.size(); ++i) {
    terms.add(optimum.values[i]);
    variances.add(power(optimum.errors[i], 2));
    rows.push_back({std::to_string(years[i]), grouped(optimum.values[i], 4), grouped(optimum.errors[i], 4)});
  }
  fit.say("Each year's expected lapses use that year's own risk factor:");
  fit.show(rows);
  const double deviation = std::sqrt(terms.variance());
  // The terms' errors are mostly shared, through the weights, so they are not averaged away.
  fit.estimate({"lapse", "mean"}, terms.mean, std::sqrt(terms.variance() / terms.count + variances.mean));
  fit.estimate({"lapse", "deviation"}, deviation, deviation / std::sqrt(2 * (terms.count - 1)));
}

Fit fit_double_exponential(const TableSource& data, std::optional<double> minimum) {
  Experience experience = read_experience(data, {"guarantee", "market_rate"});
  const std::vector<int> years = number_the_years(experience);
  require_information(experience, years.size() + 3,
                      {{"guarantee less market_rate",
                        [](const Cohort& cohort) { return cohort.guarantee - cohort.benchmark; }},
                       age_driver()});
  LawFamily law = yearly_family(years, minimum.value_or(0));
  Optimum optimum = descend(binomial_deviance(experience, law), flat_start(experience, years.size()));
  if (!minimum) {
    // The minimum cannot be negative, so it stays at 0 unless the likelihood rises from there.
    const LawFamily with_minimum = yearly_family(years, std::nullopt);
    const Objective objective = binomial_deviance(experience, with_minimum);
    Parameters start = optimum.values;
    start.push_back(0);
    if (objective.linearise(start).score.back() > 0) {
      optimum = descend(objective, start);
      law = with_minimum;
    }
  }
  optimum.require_sound(experience.source, more_experience);

  Fit fit;
  describe_fit(experience, law, optimum, fit);
  fit.set({"lapse", "model"}, std::string(lapse::DoubleExponential::name));
  fit.set({"lapse", "minimum"}, minimum.value_or(0), minimum ? "as given" : "at its lower bound");
  describe_terms(years, optimum, fit);
  for (std::size_t i = 0; i < law.weights.size(); ++i)
    fit.estimate({"lapse", law.weights[i]}, optimum.values[years.size() + i],
                 optimum.errors[years.size() + i]);
  return fit;
}

}  // namespace

Fitter read_logistic(Section& keys) {
  return [data = keys.table(experience_key)](const Context&) { return fit_logistic(data); };
}

Fitter read_probit(Section& keys) {
  if (keys.peek("data") == nullptr) return read_probit_targets(keys);
  return [data = keys.table(experience_key), penalty = read_penalty(keys)](const Context& context) {
    return fit_probit(data, penalty(context));
  };
}

Fitter read_double_exponential(Section& keys) {
  const TableSource data = keys.table(experience_key);
  const std::optional<double>
      minimum = keys.optional_number({"minimum", "Hold the minimum lapse rate at this value."},
                                     Range::share().without_high()),
      average = keys.optional_number(
          {"average_lapse_rate", "Fit each year's total alone, and meet this average of the book in year 1."},
          Range::share().without_low().without_high());
  return [=](const Context& context) {
    if (!average) return fit_double_exponential(data, minimum);
    constexpr double minimum_of_the_study = 0.01;
    return fit_lapse_totals(read_experience(data, {"guarantee", "market_rate"}),
                            minimum.value_or(minimum_of_the_study), *average, context);
  };
}

}  // namespace backbook::calibration

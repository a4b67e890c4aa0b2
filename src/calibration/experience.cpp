#include "calibration/experience.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "input/table/table.hpp"
#include "statistics/moments.hpp"

namespace backbook::calibration {
namespace {

constexpr double fewest_lapses_per_parameter = 10;

Cohort read_cohort(TableReader& table, const std::vector<std::string>& wanted) {
  const auto cell = [&](const char* name, const Range& range) {
    const bool is_wanted = std::find(wanted.begin(), wanted.end(), name) != wanted.end();
    return is_wanted ? table.number(table.column(name), range) : 0;
  };
  Cohort cohort;
  const Column in_force =
      table.column(table.find("age") && !table.is_mapped("years_in_force") ? "age" : "years_in_force");
  cohort.age = static_cast<int>(table.number(in_force, Range::whole_years(0, most_years)));
  cohort.remaining = static_cast<int>(cell("remaining_term", Range::whole_years(1, most_years)));
  cohort.guarantee = cell("guarantee", interest_rates);
  cohort.credited = cell("credited_rate", interest_rates);
  cohort.benchmark = cohort.rate_to_maturity = cell("market_rate", interest_rates);
  return cohort;
}

/// A rate of exactly 0 or 1 would have no variance.
double inside_unit_interval(double rate) { return std::clamp(rate, 1e-300, 1 - 1e-15); }

double row_deviance(const ExperienceRow& row, double rate) {
  const auto term = [](double actual, double expected) {
    return actual > 0 ? 2 * actual * std::log(actual / expected) : 0;
  };
  return term(row.lapses, row.exposure * rate) + term(row.exposure - row.lapses, row.exposure * (1 - rate));
}

void add_row(const ExperienceRow& row, const LawFamily& law, const Parameters& values,
             NormalEquations& equations) {
  const LawFamily::Local at = law.local(values, row);
  const double unclipped = law.rate(at, row.cohort), rate = inside_unit_interval(unclipped);
  if (rate != unclipped) return;
  std::array<Slope, 4> slopes;
  for (std::size_t i = 0; i <= law.weights.size(); ++i) {
    const double step = difference_step(at[i]);
    LawFamily::Local up = at, down = at;
    up[i] += step;
    down[i] -= step;
    // Each slope is in standard deviations, since its square could underflow.
    slopes[i] = {
        i == 0 ? row.level : law.intercepts.size() + i - 1,
        (law.rate(up, row.cohort) - law.rate(down, row.cohort)) / (2 * step) / std::sqrt(rate * (1 - rate))};
  }
  equations.add(std::span(slopes).first(1 + law.weights.size()),
                (row.lapses / row.exposure - rate) / std::sqrt(rate * (1 - rate)), row.exposure);
}

struct Group {
  double exposure = 0, actual = 0, expected = 0;
};

void show_groups(const char* heading, const std::map<int, Group>& groups, int width, Fit& fit) {
  std::vector<std::vector<std::string>> rows{{heading, "exposure", "actual", "expected", "actual/expected"}};
  for (const auto& [first, group] : groups) {
    rows.push_back({width == 1 ? std::to_string(first) : fmt::format("{}-{}", first, first + width - 1),
                    grouped(group.exposure), grouped(group.actual), grouped(group.expected, 1),
                    group.expected < 0.05 ? "-" : percent(group.actual / group.expected)});
  }
  fit.show(rows);
}

}  // namespace

Experience read_experience(const TableSource& source, const std::vector<std::string>& wanted) {
  std::vector<std::string> columns{"year", "exposure", "lapses"};
  columns.insert(columns.end(), wanted.begin(), wanted.end());
  TableReader table(source, columns);
  const Column year = table.column("year"), exposure = table.column("exposure"),
               lapses = table.column("lapses");
  table.may_have({"remaining_term", "guarantee", "credited_rate", "market_rate"});
  table.adds_up({exposure, lapses}, year);
  Experience experience{{table.position().file}};
  while (table.next()) {
    const std::size_t problems = table.problem_count();
    const ExperienceRow row{static_cast<int>(table.number(year, Range::count(0, 9999))),
                            table.number(exposure, Range::number(0, 1e12)),
                            table.number(lapses, Range::number(0, 1e12)), read_cohort(table, columns)};
    if (table.problem_count() == problems && row.lapses > row.exposure) {
      table.problem(lapses,
                    fmt::format("{} is more than the exposure of {}; give as exposure the policies in "
                                "force as the year opens",
                                row.lapses, row.exposure));
    }
    if (row.exposure > 0) experience.rows.push_back(row);
  }
  table.finish();
  return experience;
}

void require_information(const Experience& experience, std::size_t parameters,
                         const std::vector<Driver>& drivers) {
  double lapses = 0;
  std::vector<Moments> moments(drivers.size());
  for (const ExperienceRow& row : experience.rows) {
    lapses += row.lapses;
    for (std::size_t i = 0; i < drivers.size(); ++i) moments[i].add(drivers[i].value(row.cohort));
  }
  const double fewest_lapses = fewest_lapses_per_parameter * static_cast<double>(parameters);
  if (experience.rows.size() <= parameters || lapses < fewest_lapses) {
    throw InputError(
        experience.source, "",
        fmt::format("too little data: {} rows with exposure and {} lapses; give at least {} rows "
                    "and {} lapses, as counts of policies, for {} parameters",
                    experience.rows.size(), significant(lapses), parameters + 1, fewest_lapses, parameters));
  }
  Problems problems;
  std::vector<std::string> names;
  for (std::size_t i = 0; i < drivers.size(); ++i) {
    names.push_back(drivers[i].name);
    if (moments[i].variance() > 1e-20) continue;
    problems.add(
        experience.source, names[i],
        "is constant, so its weight cannot be told from the intercept; add rows in which it differs");
  }
  problems.throw_if_any();

  NormalEquations products(drivers.size());
  std::vector<Slope> centred(drivers.size());
  for (const ExperienceRow& row : experience.rows) {
    for (std::size_t i = 0; i < drivers.size(); ++i)
      centred[i] = {i, drivers[i].value(row.cohort) - moments[i].mean};
    products.add(centred, 0, 1);
  }
  if (const auto dependent = dependent_among(names, products.information); !dependent.empty()) {
    throw InputError(experience.source, fmt::format("{}", fmt::join(dependent, " and ")),
                     "are collinear, so their weights cannot be told apart; add rows from other years or "
                     "products, in which they do not move together");
  }
}

LawFamily::Local LawFamily::local(const Parameters& values, const ExperienceRow& row) const {
  Local own{values[row.level]};
  for (std::size_t i = 0; i < weights.size(); ++i) own[i + 1] = values[intercepts.size() + i];
  return own;
}

Objective binomial_deviance(const Experience& experience, const LawFamily& law) {
  Objective objective{.names = law.intercepts};
  objective.names.insert(objective.names.end(), law.weights.begin(), law.weights.end());
  objective.loss = [&](const Parameters& values) {
    double deviance = 0;
    for (const ExperienceRow& row : experience.rows)
      deviance += row_deviance(row, inside_unit_interval(law.rate(law.local(values, row), row.cohort)));
    return deviance;
  };
  objective.linearise = [&](const Parameters& values) {
    NormalEquations equations(values.size());
    for (const ExperienceRow& row : experience.rows) add_row(row, law, values, equations);
    return equations;
  };
  for (const ExperienceRow& row : experience.rows) objective.resolution += 2e-15 * row.exposure;
  return objective;
}

void describe_fit(const Experience& experience, const LawFamily& law, const Optimum& optimum, Fit& fit) {
  constexpr int age_band = 5;
  std::map<int, Group> by_year, by_age;
  double pearson = 0;
  for (const ExperienceRow& row : experience.rows) {
    const double rate = inside_unit_interval(law.rate(law.local(optimum.values, row), row.cohort));
    const double expected = row.exposure * rate;
    pearson += power(row.lapses - expected, 2) / (expected * (1 - rate));
    for (Group* group : {&by_year[row.year], &by_age[row.cohort.age / age_band * age_band]}) {
      *group = {group->exposure + row.exposure, group->actual + row.lapses, group->expected + expected};
    }
  }
  const auto freedom = static_cast<double>(experience.rows.size() - optimum.values.size());
  const double dispersion = pearson / freedom;
  fit.say(fmt::format("Maximum likelihood on {} rows of {}.",
                      grouped(static_cast<double>(experience.rows.size())),
                      in_quotes(experience.source.file)));
  fit.say(fmt::format("Deviance {} on {} degrees of freedom; dispersion {}, where chance alone gives 1.",
                      grouped(optimum.loss, 1), grouped(freedom), significant(dispersion, 3)));
  if (dispersion > 1.2 + 4 * std::sqrt(2 / freedom)) {
    fit.warn(
        fmt::format("the law leaves more than chance unexplained. Multiply the standard errors by "
                    "at least {}",
                    significant(std::sqrt(dispersion), 2)));
  }
  show_groups("year", by_year, 1, fit);
  show_groups("age", by_age, age_band, fit);
}

}  // namespace backbook::calibration

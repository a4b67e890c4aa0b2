// Lapse experience, and the binomial likelihood of a lapse law on it.
#pragma once

#include <array>

#include "calibration/fit.hpp"
#include "calibration/solver.hpp"
#include "lapse/situation.hpp"

namespace backbook::calibration {

using Cohort = lapse::Situation<double>;

struct ExperienceRow {
  int year = 0;
  double exposure = 0, lapses = 0;
  Cohort cohort;
  std::size_t level = 0;  ///< Which of the law's intercepts applies.
};

struct Experience {
  Position source;
  std::vector<ExperienceRow> rows;  ///< Those with exposure.
};

inline constexpr Key experience_key{"data", "Lapse experience: a row for each group of policies and year."};

/// Reads year, exposure, lapses and age, and those of the other columns that are `wanted`.
Experience read_experience(const TableSource& source, const std::vector<std::string>& wanted);

/// A quantity whose weight is to be fitted.
struct Driver {
  std::string name;
  double (*value)(const Cohort&);
};

/// Throws an InputError if the rows are too few for so many parameters, or a driver is constant or follows
/// from the others.
void require_information(const Experience& experience, std::size_t parameters,
                         const std::vector<Driver>& drivers);

/// A lapse law with free parameters: one intercept or several, then up to three weights.
struct LawFamily {
  /// The row's own intercept, then the weights.
  using Local = std::array<double, 4>;

  std::vector<std::string> intercepts, weights;
  std::function<double(const Local&, const Cohort&)> rate;

  [[nodiscard]] Local local(const Parameters& values, const ExperienceRow& row) const;
};

/// Both arguments must outlive the result.
Objective binomial_deviance(const Experience& experience, const LawFamily& law);

/// The double-exponential law from each year's total of lapses, and the average of the scenario's book in
/// year 1.
Fit fit_lapse_totals(const Experience& experience, double minimum, double average, const Context& context);

/// Adds the deviance, the dispersion, and actual against expected by year and by age.
void describe_fit(const Experience& experience, const LawFamily& law, const Optimum& optimum, Fit& fit);

}  // namespace backbook::calibration

// Levenberg-Marquardt descent, for least squares and for maximum likelihood by Fisher scoring.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "input/errors.hpp"

namespace backbook::calibration {

using Parameters = std::vector<double>;

/// The derivative of one fitted value in one parameter.
struct Slope {
  std::size_t parameter = 0;
  double value = 0;
};

/// J'WJ and J'Wr, summed one observation at a time.
struct NormalEquations {
  std::vector<double> score, information;

  explicit NormalEquations(std::size_t parameters)
      : score(parameters), information(parameters * parameters) {}
  void add(std::span<const Slope> slopes, double residual, double weight);
};

struct Objective {
  std::vector<std::string> names;
  /// A sum of squares or a deviance. Not finite where the parameters are not allowed.
  std::function<double(const Parameters&)> loss;
  std::function<NormalEquations(const Parameters&)> linearise;
  double resolution = 0;  ///< A change in the loss that rounding alone could cause.
};

struct Optimum {
  Parameters values;
  std::vector<double> errors;  ///< Roots of the diagonal of the inverse information.
  double loss = 0;
  bool converged = false;
  /// If not converged, the parameters that were still moving; else those that the data cannot tell apart.
  std::vector<std::string> doubtful;

  [[nodiscard]] bool sound() const { return converged && doubtful.empty(); }
  /// Throws an InputError unless the optimum is sound.
  void require_sound(const Position& where, std::string_view remedy) const;
};

Optimum descend(const Objective& objective, Parameters start, int most_steps = 200);

/// Half the distance between the two points of a central difference.
double difference_step(double value);

/// Those of the named columns that take part in a linear dependence, given all their inner products.
std::vector<std::string> dependent_among(const std::vector<std::string>& names,
                                         const std::vector<double>& products);

}  // namespace backbook::calibration

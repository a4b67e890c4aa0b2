#include "calibration/solver.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <Eigen/Eigenvalues>
#include <cmath>

namespace backbook::calibration {
namespace {

/// The information matrix scaled to a unit diagonal and split into eigenvectors, so that neither the damping
/// nor the test for dependence depends on the parameters' units.
class Spectrum {
 public:
  Spectrum(const std::vector<double>& information, std::size_t parameters)
      : scale_(static_cast<Eigen::Index>(parameters)) {
    const Eigen::Map<const Eigen::MatrixXd> matrix(information.data(), scale_.size(), scale_.size());
    for (Eigen::Index i = 0; i < scale_.size(); ++i)
      scale_[i] = matrix(i, i) > 0 ? 1 / std::sqrt(matrix(i, i)) : 0;
    eigen_.compute(Eigen::MatrixXd(scale_.asDiagonal() * matrix * scale_.asDiagonal()));
  }

  /// Solves (information + damping x its diagonal) x = right, in the directions that are determined.
  [[nodiscard]] Parameters solve(const std::vector<double>& right, double damping) const {
    const Eigen::VectorXd scaled =
        scale_.cwiseProduct(Eigen::Map<const Eigen::VectorXd>(right.data(), scale_.size()));
    Eigen::VectorXd x = Eigen::VectorXd::Zero(scale_.size());
    for (Eigen::Index k = 0; k < scale_.size(); ++k) {
      const Eigen::VectorXd direction = eigen_.eigenvectors().col(k);
      if (is_determined(k)) x += direction * (direction.dot(scaled) / (eigen_.eigenvalues()[k] + damping));
    }
    x = x.cwiseProduct(scale_);
    return {x.begin(), x.end()};
  }

  [[nodiscard]] std::vector<double> standard_errors() const {
    std::vector<double> errors(scale_.size());
    for (std::size_t i = 0; i < errors.size(); ++i) {
      std::vector<double> unit(errors.size());
      unit[i] = 1;
      errors[i] = std::sqrt(solve(unit, 0)[i]);
    }
    return errors;
  }

  [[nodiscard]] std::vector<std::string> undetermined(const std::vector<std::string>& names) const {
    std::vector<std::string> found;
    for (Eigen::Index i = 0; i < scale_.size(); ++i) {
      double share = 0;
      for (Eigen::Index k = 0; k < scale_.size() && !is_determined(k); ++k)
        share += std::abs(eigen_.eigenvectors()(i, k));
      if (share > 1e-3) found.push_back(names[i]);
    }
    return found;
  }

 private:
  [[nodiscard]] bool is_determined(Eigen::Index k) const { return eigen_.eigenvalues()[k] > 1e-11; }

  Eigen::VectorXd scale_;
  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> eigen_;
};

Parameters moved(Parameters values, const Parameters& step) {
  for (std::size_t i = 0; i < values.size(); ++i) values[i] += step[i];
  return values;
}

/// A likelihood whose maximum lies at infinity flattens out while its steps stay large, so a small gain alone
/// is no sign of convergence.
void judge_step(const Objective& objective, const NormalEquations& equations, const Parameters& step,
                Optimum& at) {
  double gain = 0;
  at.doubtful.clear();
  for (std::size_t i = 0; i < step.size(); ++i) {
    gain += equations.score[i] * step[i];
    if (!(std::abs(step[i]) < 1e-4 * (1 + std::abs(at.values[i])))) at.doubtful.push_back(objective.names[i]);
  }
  at.converged = at.doubtful.empty() && gain <= 1e-10 * at.loss + objective.resolution;
}

}  // namespace

void NormalEquations::add(std::span<const Slope> slopes, double residual, double weight) {
  for (const Slope& one : slopes) {
    score[one.parameter] += weight * one.value * residual;
    double* row = &information[one.parameter * score.size()];
    for (const Slope& other : slopes) row[other.parameter] += weight * one.value * other.value;
  }
}

Optimum descend(const Objective& objective, Parameters start, int most_steps) {
  Optimum at{.values = std::move(start)};
  at.loss = objective.loss(at.values);
  double damping = 1e-3;
  for (int steps = 0; steps < most_steps && std::isfinite(at.loss) && damping < 1e12; ++steps) {
    const NormalEquations equations = objective.linearise(at.values);
    const Spectrum spectrum(equations.information, at.values.size());
    judge_step(objective, equations, spectrum.solve(equations.score, 0), at);
    if (at.converged) {
      at.errors = spectrum.standard_errors();
      at.doubtful = spectrum.undetermined(objective.names);
      break;
    }
    for (damping /= 5; damping < 1e12; damping = 4 * damping + 1e-13) {
      Parameters trial = moved(at.values, spectrum.solve(equations.score, damping));
      const double loss = objective.loss(trial);
      if (!std::isfinite(loss) || loss > at.loss + objective.resolution) continue;
      at.values = std::move(trial);
      at.loss = loss;
      break;
    }
  }
  return at;
}

void Optimum::require_sound(const Position& where, std::string_view remedy) const {
  if (sound()) return;
  const std::string names = fmt::format("{}", fmt::join(doubtful, ", "));
  const std::string cause = converged          ? "the input does not determine " + names
                            : doubtful.empty() ? "the fit does not converge"
                                               : "the fit does not converge in " + names;
  throw InputError(where, "", fmt::format("{}; {}", cause, remedy));
}

double difference_step(double value) { return 1e-6 * (1 + std::abs(value)); }

std::vector<std::string> dependent_among(const std::vector<std::string>& names,
                                         const std::vector<double>& products) {
  return Spectrum(products, names.size()).undetermined(names);
}

}  // namespace backbook::calibration

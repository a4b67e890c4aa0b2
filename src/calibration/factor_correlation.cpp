#include "calibration/factor_correlation.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <numeric>

#include "calibration/solver.hpp"
#include "input/sha256.hpp"
#include "market/curve/correlation.hpp"
#include "market/curve/matrices.hpp"
#include "market/hull_white.hpp"
#include "output/csv.hpp"

namespace backbook::calibration {
namespace {

/// Row-major, like every matrix here.
using Square = std::vector<double>;

std::vector<std::string> names_of(const std::vector<Shocks>& fitted) {
  std::vector<std::string> names;
  names.reserve(fitted.size());
  for (const Shocks& shocks : fitted) names.push_back(shocks.factor);
  return names;
}

/// Over one step, the shocks of two factors have the covariance rho sigma_i sigma_j B(k_i + k_j). Factors
/// with unlike speeds therefore look less correlated than they are.
Square instantaneous_correlation(const std::vector<Shocks>& fitted, double step, const Position& source) {
  const std::size_t n = fitted.size();
  Square scaled;
  for (const Shocks& one : fitted) {
    for (const Shocks& other : fitted) {
      scaled.push_back(
          std::inner_product(one.residuals.begin(), one.residuals.end(), other.residuals.begin(), 0.0));
    }
  }
  if (const auto dependent = dependent_among(names_of(fitted), scaled); !dependent.empty()) {
    throw InputError(source, fmt::format("{}", fmt::join(dependent, " and ")),
                     "are collinear: the shocks of one follow from the others; leave one of them out");
  }
  for (std::size_t cell = 0; cell < scaled.size(); ++cell)
    scaled[cell] /= decayed_time(fitted[cell / n].speed + fitted[cell % n].speed, step);
  Square correlation = scaled;
  for (std::size_t cell = 0; cell < scaled.size(); ++cell)
    correlation[cell] /= std::sqrt(scaled[cell / n * (n + 1)] * scaled[cell % n * (n + 1)]);
  return correlation;
}

void repair_if_needed(Square& correlation, std::size_t n, Fit& fit) {
  if (smallest_eigenvalue(correlation, n) >= 0) return;
  const Square valid = nearest_correlation(correlation, n);
  double change = 0;
  for (std::size_t cell = 0; cell < valid.size(); ++cell)
    change = std::max(change, std::abs(valid[cell] - correlation[cell]));
  fit.say(fmt::format("The fitted correlations were moved by up to {} to make a valid matrix.",
                      significant(change, 2)));
  correlation = valid;
}

std::vector<std::string> factors_of(const Node& scenario) {
  std::vector<std::string> factors{"rate"};
  for (const char* key : {"market.spreads", "market.indices"}) {
    if (const Node* group = scenario.find_dotted(key)) {
      for (const Node& factor : group->children) factors.push_back(factor.key);
    }
  }
  return factors;
}

/// The scenario's own correlations among `factors`; 0 for a factor that it does not have.
Eigen::MatrixXd scenario_correlation(const Scenario& scenario, const std::vector<std::string>& factors) {
  const auto size = static_cast<Eigen::Index>(factors.size());
  Eigen::MatrixXd matrix = Eigen::MatrixXd::Identity(size, size);
  const std::vector<std::string> own = factors_of(scenario.configuration.resolved);
  const auto place = [&](std::size_t i) {
    return std::find(factors.begin(), factors.end(), own[i]) - factors.begin();
  };
  for (const TableSource& table : scenario.configuration.tables) {
    if (table.key != "market.correlation") continue;
    std::vector<std::string> notes;
    const Square cells = read_correlation(table, own, true, notes);
    for (std::size_t cell = 0; cell < cells.size(); ++cell)
      matrix(place(cell / own.size()), place(cell % own.size())) = cells[cell];
  }
  return matrix;
}

/// A symmetric matrix to a power, leaving out the directions in which it is singular.
Eigen::MatrixXd to_the_power(const Eigen::MatrixXd& matrix, double exponent) {
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> eigen(matrix);
  Eigen::VectorXd values = eigen.eigenvalues();
  for (double& value : values) value = value > 1e-9 ? std::pow(value, exponent) : 0;
  return eigen.eigenvectors() * values.asDiagonal() * eigen.eigenvectors().transpose();
}

/// Puts `fitted` into the top left corner. Simply overwriting it could leave an invalid matrix, so the first
/// factors are taken through the linear map that gives them their new correlations.
void replace_corner(Eigen::MatrixXd& matrix, const Square& fitted, Eigen::Index n) {
  const Eigen::Index rest = matrix.rows() - n;
  const Eigen::MatrixXd corner = Eigen::Map<const Eigen::MatrixXd>(fitted.data(), n, n);
  const Eigen::MatrixXd map = to_the_power(corner, 0.5) * to_the_power(matrix.topLeftCorner(n, n), -0.5);
  const Eigen::MatrixXd cross = map * Eigen::MatrixXd(matrix.topRightCorner(n, rest));
  matrix.topLeftCorner(n, n) = corner;
  matrix.topRightCorner(n, rest) = cross;
  matrix.bottomLeftCorner(rest, n) = cross.transpose();
}

/// The name holds a hash, so that a later fit never changes what an earlier block refers to.
Sheet correlation_sheet(const Eigen::MatrixXd& matrix, const std::vector<std::string>& factors) {
  Sheet sheet{.columns = {"factor"}};
  for (Eigen::Index i = 0; i < matrix.rows(); ++i) {
    sheet.columns.push_back(factors[i]);
    std::vector<Cell>& row = sheet.rows.emplace_back(1, factors[i]);
    for (Eigen::Index j = 0; j < matrix.cols(); ++j) row.emplace_back(matrix(std::max(i, j), std::min(i, j)));
  }
  sheet.file = fmt::format("correlation-{}.csv", sha256_of_text(to_csv(sheet)).substr(0, 8));
  return sheet;
}

}  // namespace

void add_correlation(const std::vector<Shocks>& fitted, double step, const Context& context, Fit& fit) {
  Square correlation = instantaneous_correlation(fitted, step, context.source);
  repair_if_needed(correlation, fitted.size(), fit);
  std::vector<std::string> factors = names_of(fitted);
  for (const std::string& factor : factors_of(context.scenario.configuration.resolved)) {
    if (std::find(factors.begin(), factors.end(), factor) == factors.end()) factors.push_back(factor);
  }
  Eigen::MatrixXd matrix = scenario_correlation(context.scenario, factors);
  replace_corner(matrix, correlation, static_cast<Eigen::Index>(fitted.size()));
  if (factors.size() > fitted.size()) {
    fit.say(
        fmt::format("The other {} factors of {} keep their parameters and their correlations with each "
                    "other. Those with the fitted factors are adapted from the scenario's, not estimated.",
                    factors.size() - fitted.size(), in_quotes(context.layers.name)));
  }
  fit.tables.push_back(correlation_sheet(matrix, factors));
  const auto observations = static_cast<double>(fitted.front().residuals.size());
  fit.set(
      {"market", "correlation"},
      std::filesystem::absolute(context.out / fit.tables.back().file).lexically_normal().string(),
      fitted.size() == 1 ? "" : "standard errors up to about " + significant(1 / std::sqrt(observations), 2));
}

}  // namespace backbook::calibration

// The usual Estimator: figures that are functions of the ingredients' means.
#pragma once

#include <functional>

#include "engine/model.hpp"

namespace backbook {

using FiguresOfMeans = std::function<std::vector<double>(const std::vector<double>& means)>;

/// Ingredients must be defined on every path.
std::unique_ptr<Estimator> means_estimator(const Sampling& sampling, std::size_t ingredients,
                                           FiguresOfMeans figures);

}  // namespace backbook

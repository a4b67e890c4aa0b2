// From data or targets to a block of YAML that a scenario takes as it is.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "input/layers.hpp"

namespace backbook::calibration {

struct Request {
  std::string what;
  std::filesystem::path file;  ///< A YAML file of keys, or a table, which stands for the key `data`.
  std::vector<Override> overrides;
  std::optional<std::filesystem::path> out;
};

/// The values that `what` takes.
std::vector<std::string> calibration_names();

struct Calibration {
  std::string yaml;  ///< To paste, with the quality of the fit as comments.
  std::vector<std::string> warnings;
};

/// The result has been tried on the scenario that the key `scenario` names. Throws an InputError if the input
/// does not determine the parameters.
Calibration calibrate(const Request& request);

}  // namespace backbook::calibration

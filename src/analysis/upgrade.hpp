// Writing a scenario of an earlier release in today's keys.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace backbook::analysis {

struct Upgrade {
  std::filesystem::path original;  ///< The file that was read.
  std::vector<std::string> changes, to_review;
  std::string refusal;  ///< What loading the new file says; empty if it is valid.
};

/// `scenario` is a file, or a folder with scenario.yaml or config.yaml. `out` must not exist. With
/// `as_study`, a company becomes a study and keeps its old defaults.
Upgrade upgrade(const std::string& scenario, const std::filesystem::path& out, bool as_study);

}  // namespace backbook::analysis

// A result folder's record of itself: run.json and config.yaml.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "input/node.hpp"
#include "report/wording.hpp"

namespace backbook::report {

struct Folder {
  struct Input {
    std::string key, file, sha256;
  };

  std::filesystem::path path;
  std::string label;                          ///< Distinct among the report's folders.
  std::map<std::string, std::string> record;  ///< The plain entries of run.json.
  std::vector<Input> inputs;
  std::vector<std::string> notes;
  std::vector<std::string> altered;  ///< Files that are no longer as the run wrote them.
  Node configuration;

  /// Empty if run.json has no such entry.
  [[nodiscard]] std::string entry(const std::string& name) const;
  /// A value of config.yaml as written; empty if it has none.
  [[nodiscard]] std::string setting(std::string_view dotted) const;
  /// A percentage if the key is declared as a rate.
  [[nodiscard]] Form form_of(const std::string& dotted) const;
  [[nodiscard]] bool has(const std::string& file) const;
  [[nodiscard]] double paths() const;
  /// With the settings of a comparison's variant in place of its base's. Nothing for any other folder, or if
  /// variant.yaml is missing.
  [[nodiscard]] std::optional<Folder> variant() const;
};

/// Throws an InputError with the cause for each folder that is incomplete or not ours.
std::vector<Folder> read_folders(const std::vector<std::filesystem::path>& paths);

}  // namespace backbook::report

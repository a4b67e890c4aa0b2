// What differs between two configurations.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "engine/scenario.hpp"

namespace backbook::analysis {

struct Change {
  std::string key;
  std::string from, to;  ///< As YAML; empty where the key is absent.

  /// "lapse.model: probit -> constant"
  [[nodiscard]] std::string text() const;
};

/// Numbers count by value, so 5% is 0.05. A mapping that names another `model` is one change, of that key.
std::vector<Change> changes_between(const Node& before, const Node& after);

/// The same for the config.yaml of two result folders. A key that did not exist in a folder's release is no
/// change, unless the other folder has moved it from its default.
std::vector<Change> changes_between_folders(const std::filesystem::path& before,
                                            const std::filesystem::path& after);

/// All that decides a scenario's results, wherever its files lie: the resolved configuration with a hash of
/// each table in place of its path.
Node with_table_hashes(const Scenario& scenario);

/// Each rank of an MPI job reads the files for itself. Throws an InputError if `inputs` is not the lead's.
void require_same_on_all_ranks(const std::string& inputs);
void require_same_on_all_ranks(const Scenario& scenario);

}  // namespace backbook::analysis

// From a scenario's name to a model that is ready to run.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "engine/model.hpp"
#include "engine/run_settings.hpp"
#include "input/layers.hpp"

namespace backbook {

/// Reads tables, checks what needs more than one key, and precomputes. It runs only if all keys were valid.
/// It reports problems to the Configuration or throws an InputError, and may settle the number of paths.
using ModelBuilder = std::function<std::unique_ptr<Model>(Configuration&, RunSettings&)>;

/// A value of the top-level key `model`.
struct ModelKind {
  std::string_view name, help;
  ModelBuilder (*read)(Section& root, RunSettings& settings);
  std::vector<Metric> (*metrics)();
  std::vector<std::string_view> leading_metrics;  ///< Short overviews show these first.
  /// A path's draws may go to other factors or dates if one of these keys changes, or if something is added
  /// to or removed from one of those.
  std::vector<std::string_view> keys_that_shift_draws = {}, lists_that_shift_draws = {};
  /// Writes into the merged keys what follows from the order of the layers.
  void (*settle_layers)(Layers& layers) = nullptr;
};

/// A model's folder defines one of these at namespace scope.
struct ModelRegistration {
  explicit ModelRegistration(const ModelKind& kind);
};

/// In order of name.
const std::vector<ModelKind>& model_kinds();

/// Every key of every model.
KeyDescription describe_scenario_keys();

struct Scenario {
  std::string name, description;
  std::vector<InputFile> files;  ///< The YAML files that it was read from.
  Configuration configuration;
  RunSettings settings;
  std::shared_ptr<const Model> model;

  [[nodiscard]] const ModelKind& kind() const;
  /// In the settings and in the keys.
  void set_paths(std::uint64_t paths);
};

/// The scenario with the keys that `model` settles by simulating, for a result folder to store.
Scenario with_settled_keys(Scenario scenario, const Model& model, const Execution& execution);
inline Scenario with_settled_keys(const Scenario& scenario, const Execution& execution) {
  return with_settled_keys(scenario, *scenario.model, execution);
}

/// Reads the keys alone. It opens no table, and throws none of the problems that it finds.
Configuration read_configuration(const Layers& layers);

/// Throws an InputError with all the problems found. `base` is the scenario that this is a what-if of, if
/// any.
Scenario load_scenario(const Layers& as_written, const Scenario* base = nullptr);
/// Nothing in place of that error.
std::optional<Scenario> load_if_valid(const Layers& layers, const Scenario* base = nullptr);

}  // namespace backbook

// The tree of the standard formula's modules, as data/solvency/modules.yaml gives it.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace backbook::solvency {

/// A module's place in the tree. Losses and charges are vectors with this index.
using ModuleId = std::size_t;

struct Module {
  enum class Kind { risk, combines, worst_of, absent };

  /// Two parts that are correlated; with a `scenario`, only while that binds.
  struct Pair {
    ModuleId first, second;
    std::optional<ModuleId> scenario;
    std::size_t correlation;  ///< Its place in ModuleTree::correlations.
  };

  std::string name;
  Kind kind = Kind::risk;
  std::vector<ModuleId> parts;
  std::vector<Pair> pairs;
  ModuleId first_below = 0;  ///< All that is below a module stands just before it, from here on.
};

struct ModuleTree {
  std::vector<Module> modules;
  std::vector<std::string> correlations;  ///< Their keys.
  std::vector<std::string> shock_sizes;   ///< The keys under `shocks`.
  /// The parts of the basic SCR, each followed by its own parts: the charges that results report.
  std::vector<ModuleId> reported;

  /// Throws std::logic_error if there is no such module.
  [[nodiscard]] ModuleId find(std::string_view name) const;

  /// The same, for a company that cannot bear these risks. Its charges are equal, and quicker to find.
  [[nodiscard]] ModuleTree without(const std::vector<ModuleId>& risks) const;

  ModuleId basic = 0, market = 0, life = 0;
};

const ModuleTree& module_tree();

}  // namespace backbook::solvency

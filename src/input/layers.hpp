// Finding a scenario's files and laying them over one another: `extends`, then `--set`.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "input/input_files.hpp"
#include "input/migration/migration.hpp"
#include "input/node.hpp"

namespace backbook {

/// The folder that holds the shipped `configs` and `data`: share/backbook, beside or above the program.
std::filesystem::path shipped_folder();

std::vector<std::string> shipped_scenarios();

/// One value from the command line.
struct Override {
  std::string key;  ///< Dotted.
  std::string yaml;
  std::string option = "--set";  ///< Named in errors.

  /// Splits KEY=VALUE.
  static Override parse(const std::string& assignment, const std::string& option = "--set");
};

struct Layers {
  /// The shipped name or the file's stem; for scenario.yaml and config.yaml, their folder's.
  std::string name;
  Node merged;  ///< A null stands where a key was removed.
  /// What `merged` was before each later file, and before each later kind of option. The oldest is first.
  std::vector<std::shared_ptr<const Node>> earlier;
  std::string last_option;
  std::vector<InputFile> files;
  std::shared_ptr<SeenTables> tables = std::make_shared<SeenTables>();  ///< Shared by all copies.
  std::vector<std::string> notes;
  Problems problems;  ///< Duplicate keys and the like, to be reported together with those of the values.

  /// Mappings merge key by key, lists replace, and a mapping that names another `model` replaces the old one.
  void apply(const Override& change);

  /// The stages are those of `earlier`, and then `merged`.
  [[nodiscard]] const Node& stage(std::size_t number) const {
    return number < earlier.size() ? *earlier[number] : merged;
  }
  /// The stage at which the dotted key got the value that it has, or was removed.
  [[nodiscard]] std::size_t stage_of(std::string_view dotted) const;
};

/// What is done to each file once it has been merged over its parents.
using Migration = std::function<void(Node&)>;

/// `scenario` is a shipped name, a YAML file, or a folder that holds scenario.yaml or config.yaml.
Layers read_layers(const std::string& scenario, const std::vector<Override>& overrides = {},
                   const Migration& migrate = migration::migrate);

}  // namespace backbook

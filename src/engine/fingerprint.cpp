#include "engine/fingerprint.hpp"

#include <fmt/format.h>

#include <fstream>
#include <map>

#include "input/sha256.hpp"
#include "input/yaml.hpp"
#include "numerics/isa.hpp"

namespace backbook {
namespace {

using FileHashes = std::map<std::filesystem::path, std::string>;

void add_if_a_file(const std::filesystem::path& path, FileHashes& files) {
  if (std::error_code ignored; files.contains(path) || !std::filesystem::is_regular_file(path, ignored))
    return;
  files[path] = std::ifstream(path) ? sha256_of_file(path) : "unreadable";
}

/// A model may go back to an earlier layer, as a company does for its reported figures, and then reads tables
/// that a later layer has replaced. So any value that names a file counts as one, and so does the place at
/// which a value was given.
void add_places_and_files(const Node& node, Sha256& hash, FileHashes& files) {
  hash.add(node.position.text() + '\n');
  if (node.kind == Node::Kind::scalar) add_if_a_file(node.path(), files);
  for (const Node& child : node.children) add_places_and_files(child, hash, files);
}

}  // namespace

std::string fingerprint_of(const Scenario& scenario) {
  FileHashes files;
  for (const InputFile& file : scenario.files) files[file.path] = file.sha256;
  for (const TableSource& table : scenario.configuration.tables) files[table.file] = table.sha256;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(shipped_folder() / "data")) {
    if (entry.path().extension() == ".yaml") add_if_a_file(entry.path(), files);
  }

  Sha256 hash;
  hash.add(to_flow_yaml(scenario.configuration.resolved));
  const Layers& layers = *scenario.configuration.layers;
  for (std::size_t number = 0; number <= layers.earlier.size(); ++number) {
    hash.add(to_flow_yaml(layers.stage(number)));
    add_places_and_files(layers.stage(number), hash, files);
  }
  for (const auto& [path, sha256] : files) hash.add(sha256);
  return hash.finish();
}

std::string fingerprint_of_program() {
  return fmt::format("{} {}", name_of(chosen_isa()), sha256_of_file("/proc/self/exe"));
}

}  // namespace backbook

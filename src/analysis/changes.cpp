#include "analysis/changes.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/ranks.hpp"
#include "input/migration/migration.hpp"
#include "input/yaml.hpp"
#include "output/provenance.hpp"

namespace backbook::analysis {
namespace {

bool same_value(const Node& a, const Node& b) {
  const std::optional<double> number = parse_number(a.text);
  return a.kind == b.kind && a.key == b.key && (number ? number == parse_number(b.text) : a.text == b.text) &&
         std::equal(a.children.begin(), a.children.end(), b.children.begin(), b.children.end(), same_value);
}

void add_changes(const Node& before, const Node& after, const std::string& prefix,
                 std::vector<Change>& found) {
  const Node *old_model = before.find("model"), *new_model = after.find("model");
  if (old_model != nullptr && new_model != nullptr && old_model->text != new_model->text) {
    found.push_back({prefix + "model", old_model->text, new_model->text});
    return;
  }
  for (const Node& old : before.children) {
    const Node* now = after.find(old.key);
    if (now != nullptr && old.kind == Node::Kind::mapping && now->kind == Node::Kind::mapping) {
      add_changes(old, *now, prefix + old.key + '.', found);
    } else if (now == nullptr || !same_value(old, *now)) {
      found.push_back({prefix + old.key, to_flow_yaml(old), now != nullptr ? to_flow_yaml(*now) : ""});
    }
  }
  for (const Node& now : after.children) {
    if (before.find(now.key) == nullptr) found.push_back({prefix + now.key, "", to_flow_yaml(now)});
  }
}

/// A result folder's configuration.
struct StoredKeys {
  Node written;
  std::optional<Node> migrated;  ///< If it is of an earlier release: with the keys and defaults of today.

  explicit StoredKeys(const std::filesystem::path& folder) : written(read_yaml(folder / "config.yaml")) {
    if (!migration::is_of_earlier_release(written)) return;
    migrated =
        read_configuration(read_layers((folder / "config.yaml").string(), {}, migration::migrate_unchecked))
            .resolved;
  }

  /// Whether this means by a key what `other` says of it, though it is written otherwise.
  [[nodiscard]] bool implies(const std::string& key, const StoredKeys& other) const {
    const Node* stated = other.written.find_dotted(key);
    if (stated == nullptr || (!migrated && !other.migrated)) return false;
    if (written.find_dotted(key) == nullptr && migration::goes_without_saying(key, *stated)) return true;
    const Node* today = migrated ? migrated->find_dotted(key) : nullptr;
    return today != nullptr && same_value(*today, *stated);
  }
};

}  // namespace

std::string Change::text() const {
  const auto brief = [](const std::string& yaml) {
    return yaml.empty() ? "none" : yaml.size() > 60 ? fmt::format("{:.57}...", yaml) : yaml;
  };
  return fmt::format("{}: {} -> {}", key, brief(from), brief(to));
}

std::vector<Change> changes_between(const Node& before, const Node& after) {
  std::vector<Change> found;
  add_changes(before, after, "", found);
  std::erase_if(found, [](const Change& change) { return change.key == "description"; });
  return found;
}

std::vector<Change> changes_between_folders(const std::filesystem::path& before,
                                            const std::filesystem::path& after) {
  const StoredKeys first(before), second(after);
  std::vector<Change> found = changes_between(first.written, second.written);
  std::erase_if(found, [&](const Change& change) {
    return first.implies(change.key, second) || second.implies(change.key, first);
  });
  return found;
}

Node with_table_hashes(const Scenario& scenario) {
  Node resolved = scenario.configuration.resolved;
  for (const TableSource& table : scenario.configuration.tables)
    file_node(resolved, table).text = "table " + table.sha256;
  return resolved;
}

void require_same_on_all_ranks(const std::string& inputs) {
  if (share_from_lead(inputs) != inputs)
    throw InputError("the inputs differ from the lead rank's; give all ranks the same files");
}

void require_same_on_all_ranks(const Scenario& scenario) {
  if (job_ranks().count() > 1) require_same_on_all_ranks(to_flow_yaml(with_table_hashes(scenario)));
}

}  // namespace backbook::analysis

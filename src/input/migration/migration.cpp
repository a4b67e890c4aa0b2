#include "input/migration/migration.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "input/migration/old_keys.hpp"
#include "input/study.hpp"

namespace backbook::migration {
namespace {

/// The dotted keys that are gone, or whose values are.
std::vector<std::string_view> outdated_keys(const Node& scenario) {
  std::vector<std::string_view> keys;
  if (!is_participating(scenario)) return keys;
  for (const OldKey& removed : removed_keys) {
    if (scenario.find_dotted(removed.key) != nullptr) keys.push_back(removed.key);
  }
  for (const OldKey& behaviour : removed_behaviours) {
    if (behaviour.use_in(scenario) != nullptr) keys.push_back(behaviour.key);
  }
  return keys;
}

std::string upgrade_command(const Node& node) {
  return fmt::format("`backbook upgrade {} --out FILE`", node.position.file);
}

}  // namespace

bool is_of_earlier_release(const Node& scenario) { return !outdated_keys(scenario).empty(); }

void migrate(Node& scenario) {
  const std::vector<std::string_view> outdated = outdated_keys(scenario);
  if (outdated.empty()) return;
  if (!is_study(scenario)) {
    const Node& first = *scenario.find_dotted(outdated.front());
    throw InputError(
        first.position, outdated.front(),
        fmt::format("shows that this company is of an earlier release, whose defaults have changed; "
                    "run {}, which lists what to review and to add",
                    upgrade_command(first)));
  }
  Problems problems;
  for (const OldKey& removed : removed_keys) {
    const Node* node = scenario.find_stated(removed.key);
    if (node == nullptr || removed.has_value_of(*node)) continue;
    const auto names_it = [&](const OldKey& behaviour) { return behaviour.use_in(scenario) == node; };
    if (std::none_of(removed_behaviours.begin(), removed_behaviours.end(), names_it))
      problems.add(node->position, removed.key, "has been removed; run " + upgrade_command(*node));
  }
  for (const OldKey& behaviour : removed_behaviours) {
    if (const Node* node = behaviour.use_in(scenario)) {
      problems.add(node->position, behaviour.key,
                   fmt::format("`{}` has been removed ({}); run {}", behaviour.value, behaviour.remark,
                               upgrade_command(*node)));
    }
  }
  problems.throw_if_any();
  migrate_unchecked(scenario);
}

void migrate_unchecked(Node& scenario) {
  const std::vector<std::string_view> outdated = outdated_keys(scenario);
  if (outdated.empty()) return;
  if (is_study(scenario) && scenario.find_stated("valuation.method") == nullptr) mark_as_study(scenario);
  for (const std::string_view key : outdated) drop_key(scenario, key);
}

std::vector<std::string> warnings_about(const Node& configuration) {
  std::vector<std::string> warnings;
  for (const OldKey& behaviour : removed_behaviours) {
    if (behaviour.use_in(configuration) == nullptr) continue;
    warnings.push_back(fmt::format("These results were made with {}: {}, which has been removed: {}.",
                                   behaviour.key, behaviour.value, behaviour.remark));
  }
  return warnings;
}

bool goes_without_saying(std::string_view dotted, const Node& value) {
  const auto fits = [&](const OldKey& old) { return old.is_named(dotted) && old.has_value_of(value); };
  const std::initializer_list<std::span<const OldKey>> lists{
      removed_keys, fixed_sizes, changed_defaults, assumed_facts, assumed_short_rate, study_keys, later_keys};
  return std::ranges::any_of(lists, [&](auto keys) { return std::ranges::any_of(keys, fits); });
}

}  // namespace backbook::migration

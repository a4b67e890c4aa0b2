#include "analysis/key_lookup.hpp"

#include <span>

#include "analysis/words.hpp"
#include "engine/scenario.hpp"

namespace backbook::analysis {
namespace {

/// The keys of a mapping: its own and those of all its variants, the chosen variant first.
void gather_keys(const KeyDescription& mapping, const Node& written,
                 std::vector<const KeyDescription*>& keys) {
  for (const KeyDescription& key : mapping.children) {
    keys.push_back(&key);
    if (key.type != KeyDescription::Type::choice) continue;
    const Node* chosen = written.find(key.name);
    for (const bool first : {true, false}) {
      for (const KeyDescription& variant : key.children) {
        if ((variant.name == (chosen != nullptr ? chosen->text : key.fallback)) == first)
          gather_keys(variant, written, keys);
      }
    }
  }
}

std::string users_spelling(const std::string& name, const Node& written) {
  if (written.find(name) != nullptr) return name;
  for (const Node& entry : written.children) {
    if (folded(entry.key) == folded(name)) return entry.key;
  }
  return name;
}

std::optional<DeclaredKey> descend(const KeyDescription& key, const Node& written, const std::string& dotted,
                                   std::span<const std::string> parts) {
  using Type = KeyDescription::Type;
  if (parts.empty()) return DeclaredKey{dotted, key.type, key.range};
  const auto enter = [&](const KeyDescription& inner, const std::string& name) {
    const Node nothing;
    const Node* child = written.find(name);
    return descend(inner, child != nullptr ? *child : nothing, dotted + (dotted.empty() ? "" : ".") + name,
                   parts.subspan(1));
  };
  if (key.type == Type::each) return enter(key.children.front(), users_spelling(parts.front(), written));
  if (parse_number(parts.front())) {
    if (key.type == Type::numbers) return enter({.type = Type::number, .range = key.range}, parts.front());
    if (key.type == Type::points) return enter({.type = Type::numbers}, parts.front());
    if (key.type == Type::list) return enter({.children = key.children}, parts.front());
  }
  if (key.type != Type::section) return std::nullopt;
  std::vector<const KeyDescription*> keys;
  gather_keys(key, written, keys);
  for (const KeyDescription* inner : keys) {
    if (folded(inner->name) != folded(parts.front())) continue;
    if (std::optional<DeclaredKey> found = enter(*inner, inner->name)) return found;
  }
  return std::nullopt;
}

}  // namespace

std::optional<DeclaredKey> find_key(const std::string& dotted, const Node& configuration) {
  static const KeyDescription all = describe_scenario_keys();
  return descend(all, configuration, "", split(dotted, '.'));
}

std::vector<std::string> keys_ending_in(const std::string& name, const Node& configuration) {
  std::vector<std::string> found;
  for (const Node& entry : configuration.children) {
    if (entry.key == name) found.push_back(name);
    for (const std::string& inner : keys_ending_in(name, entry)) found.push_back(entry.key + '.' + inner);
  }
  return found;
}

}  // namespace backbook::analysis

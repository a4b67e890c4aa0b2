#include "input/migration/old_keys.hpp"

#include <fnmatch.h>

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>

#include "input/number.hpp"
#include "input/yaml.hpp"

namespace backbook::migration {
namespace {

/// A mapping may leave entries out, which then had their defaults.
bool says_no_more_than(const Node& node, const Node& old) {
  if (node.kind != old.kind) return false;
  if (node.kind == Node::Kind::scalar) {
    const std::optional<double> number = parse_number(old.text);
    return number ? number == parse_number(node.text) : boost::algorithm::iequals(node.text, old.text);
  }
  return std::all_of(node.children.begin(), node.children.end(), [&](const Node& entry) {
    const Node* counterpart = old.find(entry.key);
    return counterpart != nullptr && says_no_more_than(entry, *counterpart);
  });
}

}  // namespace

bool OldKey::is_named(std::string_view dotted) const {
  return fnmatch(std::string(key).c_str(), std::string(dotted).c_str(), 0) == 0;
}

bool OldKey::has_value_of(const Node& node) const {
  return value.empty() || says_no_more_than(node, parse_yaml(std::string(value), "", true));
}

const Node* OldKey::use_in(const Node& scenario) const {
  const Node* node = scenario.find_dotted(key);
  return node != nullptr && has_value_of(*node) ? node : nullptr;
}

bool is_participating(const Node& scenario) {
  const Node* model = scenario.find("model");
  return model != nullptr && model->text == "participating";
}

void drop_key(Node& scenario, std::string_view dotted) {
  const std::size_t dot = dotted.rfind('.');
  if (dot == std::string_view::npos) return scenario.erase(dotted);
  const std::string_view above = dotted.substr(0, dot);
  Node* parent = scenario.find_dotted(above);
  if (parent == nullptr || parent->find(dotted.substr(dot + 1)) == nullptr) return;
  parent->erase(dotted.substr(dot + 1));
  // An empty `nested` still turns nesting on.
  if (parent->children.empty() && above != "nested") drop_key(scenario, above);
}

void mark_as_study(Node& scenario) {
  if (scenario.find_stated("valuation") == nullptr)
    scenario.set("valuation", {.kind = Node::Kind::mapping, .position = scenario.position});
  Node& valuation = *scenario.find("valuation");
  if (valuation.kind == Node::Kind::mapping)
    valuation.set("method", Node::scalar("shortcut")).position = valuation.position;
}

}  // namespace backbook::migration

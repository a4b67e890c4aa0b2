// Notes on keys that the user has set in vain.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "input/keys.hpp"

namespace backbook {
namespace {

using NodeVisitor = std::function<void(const Node&, const std::string& dotted)>;

/// Visits what `pattern` names under `node` and all below that, each node before its children.
void visit_matching(const Node& node, const std::string& dotted, std::string_view pattern,
                    const NodeVisitor& visit) {
  if (pattern.empty()) visit(node, dotted);
  const std::string_view name = pattern.substr(0, pattern.find('.'));
  pattern.remove_prefix(std::min(name.size() + 1, pattern.size()));
  for (std::size_t i = 0; i < node.children.size(); ++i) {
    const std::string key = node.kind == Node::Kind::list ? std::to_string(i + 1) : node.children[i].key;
    if (name.empty() || name == "*" || name == key)
      visit_matching(node.children[i], fmt::format("{}{}{}", dotted, dotted.empty() ? "" : ".", key), pattern,
                     visit);
  }
}

}  // namespace

void Configuration::note_idle(std::string_view dotted, Idle idle, std::string_view because) {
  idle_keys.emplace_back(dotted, because);
  const int least_layer = idle == Idle::always ? Node::not_the_users + 1 : Node::command_line;
  std::vector<std::string> keys;
  const Node* first = nullptr;
  visit_matching(resolved, "", dotted, [&](const Node& node, const std::string& key) {
    if (node.layer < least_layer || (!keys.empty() && key.starts_with(keys.back() + '.'))) return;
    if (keys.empty()) first = &node;
    keys.push_back(key);
  });
  if (first == nullptr) return;
  constexpr std::size_t most_named = 3;
  const std::size_t unnamed = keys.size() - std::min(keys.size(), most_named);
  keys.resize(keys.size() - unnamed);
  notes.push_back(fmt::format("{}{}{} {} no effect{}, because {}",
                              first->layer == Node::command_line ? "" : first->position.text() + ": ",
                              fmt::join(keys, ", "), unnamed > 0 ? fmt::format(" and {} more", unnamed) : "",
                              keys.size() > 1 ? "have" : "has", idle == Idle::always ? "" : " in this run",
                              because));
}

int Configuration::layer_of(std::string_view dotted) const {
  int highest = Node::not_the_users;
  visit_matching(resolved, "", dotted,
                 [&](const Node& node, const std::string&) { highest = std::max(highest, node.layer); });
  return highest;
}

}  // namespace backbook

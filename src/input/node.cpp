#include "input/node.hpp"

#include <algorithm>
#include <utility>

namespace backbook {

Node Node::scalar(std::string text) { return {.kind = Kind::scalar, .text = std::move(text)}; }

Node Node::mapping() { return {.kind = Kind::mapping}; }

const Node* Node::find(std::string_view name) const {
  for (std::size_t i = 0; i < children.size(); ++i) {
    if (kind == Kind::list ? std::to_string(i + 1) == name : children[i].key == name) return &children[i];
  }
  return nullptr;
}

Node* Node::find(std::string_view name) { return const_cast<Node*>(std::as_const(*this).find(name)); }

const Node* Node::find_dotted(std::string_view dotted) const {
  if (const Node* whole = find(dotted)) return whole;
  // A name that the user chose may itself hold a dot, so every split is tried.
  for (std::size_t dot = dotted.find('.'); dot != std::string_view::npos; dot = dotted.find('.', dot + 1)) {
    if (const Node* first = find(dotted.substr(0, dot))) {
      if (const Node* rest = first->find_dotted(dotted.substr(dot + 1))) return rest;
    }
  }
  return nullptr;
}

Node* Node::find_dotted(std::string_view dotted) {
  return const_cast<Node*>(std::as_const(*this).find_dotted(dotted));
}

const Node* Node::find_stated(std::string_view dotted) const {
  const Node* node = find_dotted(dotted);
  return node != nullptr && node->kind != Kind::null ? node : nullptr;
}

void Node::visit(std::string_view pattern, const Visitor& visitor, const std::string& own_key) const {
  if (pattern.empty()) visitor(*this, own_key);
  const std::string_view name = pattern.substr(0, pattern.find('.'));
  pattern.remove_prefix(std::min(name.size() + 1, pattern.size()));
  const std::string prefix = own_key.empty() ? "" : own_key + '.';
  for (std::size_t i = 0; i < children.size(); ++i) {
    const std::string part = kind == Kind::list ? std::to_string(i + 1) : children[i].key;
    if (name.empty() || name == "*" || name == part) children[i].visit(pattern, visitor, prefix + part);
  }
}

Node& Node::set(std::string_view name, Node value) {
  value.key = name;
  if (Node* existing = find(name)) return *existing = std::move(value);
  return children.emplace_back(std::move(value));
}

void Node::erase(std::string_view name) {
  std::erase_if(children, [name](const Node& child) { return child.key == name; });
}

std::filesystem::path Node::path() const {
  std::filesystem::path written = text;
  if (from_option) return written;
  return std::filesystem::path(position.file).parent_path() / written;
}

void Node::set_layer(int of_all) {
  layer = of_all;
  for (Node& child : children) child.set_layer(of_all);
}

}  // namespace backbook

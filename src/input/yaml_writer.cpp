#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "input/yaml.hpp"

namespace backbook {
namespace {

std::string yaml_scalar(const std::string& text, bool in_flow) {
  const auto has = [&text](std::string_view any) { return text.find_first_of(any) != std::string::npos; };
  const bool plain = !text.empty() && !has(in_flow ? ":#\"\\,[]{}?" : ":#\"\\") &&
                     std::string_view("!&*'|>%@`~,[]{}? <").find(text.front()) == std::string_view::npos &&
                     text.back() != ' ' && text != "-" && !text.starts_with("- ") &&
                     !text.starts_with("---") && !text.starts_with("...") && !text.starts_with("\ufeff") &&
                     text != "null" && text != "Null" && text != "NULL" &&
                     std::none_of(text.begin(), text.end(), [](unsigned char c) { return c < ' '; });
  if (plain) return text;
  std::string quoted = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\') quoted += '\\';
    quoted += static_cast<unsigned char>(c) < ' ' ? fmt::format("\\x{:02x}", static_cast<int>(c))
                                                  : std::string(1, c);
  }
  return quoted + '"';
}

void write_yaml_block(const Node& mapping, std::size_t indent, bool with_comments, std::string& out) {
  constexpr std::size_t comment_column = 40;
  for (const Node& entry : mapping.children) {
    const bool block = entry.kind == Node::Kind::mapping && !entry.children.empty();
    if (with_comments && block && indent == 0 && !out.empty()) out += '\n';
    std::string line = std::string(indent, ' ') + yaml_scalar(entry.key, false) + ':';
    if (!block)
      line += ' ' + (entry.kind == Node::Kind::scalar ? yaml_scalar(entry.text, false) : to_flow_yaml(entry));
    if (with_comments && !entry.comment.empty())
      line = fmt::format("{:{}} # {}", line, comment_column, entry.comment);
    out += line + '\n';
    if (block) write_yaml_block(entry, indent + 2, with_comments, out);
  }
}

}  // namespace

std::string to_flow_yaml(const Node& node) {
  if (node.kind == Node::Kind::null) return "null";
  if (node.kind == Node::Kind::scalar) return yaml_scalar(node.text, true);
  const bool list = node.kind == Node::Kind::list;
  std::vector<std::string> parts;
  parts.reserve(node.children.size());
  for (const Node& child : node.children) {
    parts.push_back((list ? "" : yaml_scalar(child.key, true) + ": ") + to_flow_yaml(child));
  }
  return fmt::format("{}{}{}", list ? '[' : '{', fmt::join(parts, ", "), list ? ']' : '}');
}

std::string to_yaml(const Node& mapping, bool with_comments) {
  std::string text;
  write_yaml_block(mapping, 0, with_comments, text);
  return text;
}

}  // namespace backbook

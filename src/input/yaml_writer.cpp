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

std::string with_help(const std::string& line, const Node& entry) {
  constexpr std::size_t comment_column = 40;
  return entry.comment.empty() ? line : fmt::format("{:{}} # {}", line, comment_column, entry.comment);
}

bool is_yaml_block(const Node& entry) { return entry.kind == Node::Kind::mapping && !entry.children.empty(); }

/// The key, and its value unless that follows as a block.
std::string yaml_line(const Node& entry) {
  std::string key = yaml_scalar(entry.key, false) + ':';
  if (is_yaml_block(entry)) return key;
  return key + ' ' +
         (entry.kind == Node::Kind::scalar ? yaml_scalar(entry.text, false) : to_flow_yaml(entry));
}

void write_yaml_block(const Node& mapping, std::size_t indent, bool with_comments, std::string& out) {
  for (const Node& entry : mapping.children) {
    if (with_comments && is_yaml_block(entry) && indent == 0 && !out.empty()) out += '\n';
    const std::string line = std::string(indent, ' ') + yaml_line(entry);
    out += (with_comments ? with_help(line, entry) : line) + '\n';
    if (is_yaml_block(entry)) write_yaml_block(entry, indent + 2, with_comments, out);
  }
}

Node without_defaults(Node node) {
  std::erase_if(node.children, [](const Node& child) { return child.is_default; });
  for (Node& child : node.children) child = without_defaults(std::move(child));
  return node;
}

/// A stated mapping whose keys are all defaults would be null as a block, so it gets braces.
void write_defaults_in_braces(const Node& mapping, const std::string& margin, std::string& out) {
  out += with_help(margin + yaml_line(mapping) + " {", mapping) + '\n';
  for (const Node& entry : mapping.children) {
    out += with_help(fmt::format("{}  # {}: {},", margin, yaml_scalar(entry.key, true), to_flow_yaml(entry)),
                     entry);
    out += '\n';
  }
  out += margin + "  }\n";
}

void write_editable_block(const Node& mapping, const std::string& margin, bool is_in_default,
                          std::string& out) {
  for (const Node& entry : mapping.children) {
    const bool is_default = is_in_default || entry.is_default, is_block = is_yaml_block(entry);
    if (is_block && margin.empty() && !out.empty()) out += '\n';
    if (is_block && !is_default &&
        std::all_of(entry.children.begin(), entry.children.end(),
                    [](const Node& child) { return child.is_default; })) {
      write_defaults_in_braces(entry, margin, out);
      continue;
    }
    const std::string line = yaml_line(entry.kind == Node::Kind::list ? without_defaults(entry) : entry);
    out += with_help(fmt::format("{}{}{}", margin, is_default ? "# " : "", line), entry) + '\n';
    if (is_block) write_editable_block(entry, margin + "  ", is_default, out);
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

std::string to_editable_yaml(const Node& mapping) {
  std::string text;
  write_editable_block(mapping, "", false, text);
  return text;
}

}  // namespace backbook

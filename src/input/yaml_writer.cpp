// yaml-cpp's emitter writes every key and value. It cannot align comments or comment a key out, so the lines
// of a block are put together here.
#include <fmt/format.h>
#include <yaml-cpp/emitter.h>

#include "input/yaml.hpp"

namespace backbook {
namespace {

enum class YamlLayout { bare, with_help, editable };

void emit_text(YAML::Emitter& out, const std::string& text) {
  // The emitter would leave these plain, and a reader would take them for syntax or the end of a line.
  if (text.starts_with("---") || text.starts_with("...") || text.starts_with(':') ||
      text.find('\r') != std::string::npos)
    out << YAML::DoubleQuoted;
  out << text;
}

void emit_flow(YAML::Emitter& out, const Node& node) {
  if (node.kind == Node::Kind::scalar) return emit_text(out, node.text);
  if (node.kind == Node::Kind::null) {
    out << YAML::LowerNull << YAML::Null;
    return;
  }
  const bool is_list = node.kind == Node::Kind::list;
  out << YAML::Flow << (is_list ? YAML::BeginSeq : YAML::BeginMap);
  for (const Node& child : node.children) {
    if (!is_list) emit_text(out, child.key);
    emit_flow(out, child);
  }
  out << (is_list ? YAML::EndSeq : YAML::EndMap);
}

Node without_defaults(Node node) {
  std::erase_if(node.children, [](const Node& child) { return child.is_default; });
  for (Node& child : node.children) child = without_defaults(std::move(child));
  return node;
}

std::string yaml_block(const Node& mapping, YamlLayout layout, const std::string& margin = "",
                       bool is_in_default = false) {
  std::string out;
  const auto write_line = [&](const std::string& line, const Node& entry) {
    constexpr std::size_t comment_column = 40;
    out += layout == YamlLayout::bare || entry.comment.empty()
               ? margin + line + '\n'
               : fmt::format("{:{}} # {}\n", margin + line, comment_column, entry.comment);
  };
  const bool editable = layout == YamlLayout::editable;
  for (const Node& entry : mapping.children) {
    const bool is_default = editable && (is_in_default || entry.is_default);
    const std::string key = (is_default ? "# " : "") + to_flow_yaml(Node::scalar(entry.key)) + ':';
    if (entry.kind != Node::Kind::mapping || entry.children.empty()) {
      write_line(key + ' ' + to_flow_yaml(editable ? without_defaults(entry) : entry), entry);
      continue;
    }
    if (layout != YamlLayout::bare && margin.empty() && !out.empty()) out += '\n';
    if (!editable || is_default || !without_defaults(entry).children.empty()) {
      write_line(key, entry);
      out += yaml_block(entry, layout, margin + "  ", is_default);
      continue;
    }
    // A stated mapping whose keys are all defaults would be null as a block, so it gets braces.
    write_line(key + " {", entry);
    for (const Node& child : entry.children) {
      const std::string braced = to_flow_yaml({.kind = Node::Kind::mapping, .children = {child}});
      write_line("  # " + braced.substr(1, braced.size() - 2) + ',', child);
    }
    out += margin + "  }\n";
  }
  return out;
}

}  // namespace

std::string to_flow_yaml(const Node& node) {
  YAML::Emitter out;
  emit_flow(out, node);
  return {out.c_str(), out.size()};
}

std::string to_yaml(const Node& mapping, bool with_comments) {
  return yaml_block(mapping, with_comments ? YamlLayout::with_help : YamlLayout::bare);
}

std::string to_editable_yaml(const Node& mapping) { return yaml_block(mapping, YamlLayout::editable); }

}  // namespace backbook

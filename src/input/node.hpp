// A YAML document as a plain tree that remembers where each value was written.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "input/errors.hpp"

namespace backbook {

struct Node {
  using Visitor = std::function<void(const Node&, const std::string& dotted)>;
  enum class Kind { null, scalar, list, mapping };
  static constexpr int not_the_users = 0, command_line = 1000;

  Kind kind = Kind::null;
  std::string key;             ///< Its key, if it is an entry of a mapping.
  std::string text;            ///< A scalar as written.
  std::vector<Node> children;  ///< A list's items or a mapping's entries, in order.
  Position position;           ///< A relative path in `text` starts from this file's folder.
  bool from_option = false;    ///< It came from the command line, so a path starts from the working folder.
  /// `not_the_users` for a default or a shipped value, `command_line` for an option, and between them for the
  /// user's files, of which one that extends another is the higher.
  int layer = not_the_users;
  std::string comment;      ///< Written above or beside it by `to_yaml`.
  bool is_default = false;  ///< Nobody stated it: it was filled in from its key's default.

  static Node scalar(std::string text);
  static Node mapping();

  [[nodiscard]] const Node* find(std::string_view name) const;
  Node* find(std::string_view name);
  /// Follows a dotted key; an item of a list goes by its number from 1.
  [[nodiscard]] const Node* find_dotted(std::string_view dotted) const;
  Node* find_dotted(std::string_view dotted);
  /// As `find_dotted`, but a key whose value is null counts as absent.
  [[nodiscard]] const Node* find_stated(std::string_view dotted) const;
  /// Visits what a dotted key names and all below it, parents first. `*` stands for every name or item.
  void visit(std::string_view pattern, const Visitor& visitor, const std::string& own_key = "") const;
  /// A list's items, or else this node alone.
  [[nodiscard]] std::vector<Node> items() const { return kind == Kind::list ? children : std::vector{*this}; }
  /// Adds an entry to a mapping, or replaces the one of that name.
  Node& set(std::string_view name, Node value);
  void erase(std::string_view name);
  /// For all that is below it too.
  void set_layer(int of_all);

  /// The scalar as the path of a file.
  [[nodiscard]] std::filesystem::path path() const;
};

}  // namespace backbook

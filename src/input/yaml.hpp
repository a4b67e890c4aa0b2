// YAML text to and from a Node.
#pragma once

#include <filesystem>
#include <string>

#include "input/node.hpp"

namespace backbook {

inline constexpr std::size_t most_yaml_bytes = 10'000'000;
inline constexpr std::size_t deepest_nesting = 32;

/// Scalars stay text. Aliases and `<<` are expanded. Duplicate keys, a second document, an unclosed quote
/// and input past the limits throw an InputError. With `from_option`, `name` is the command-line option.
Node parse_yaml(const std::string& text, const std::string& name, bool from_option = false,
                Problems* deferred = nullptr);

/// Problems that still leave a tree, such as a duplicate key, go to `deferred` if it is given, and the hash
/// of the bytes read to `sha256`.
Node read_yaml(const std::filesystem::path& file, Problems* deferred = nullptr,
               std::string* sha256 = nullptr);

/// Text that `parse_yaml` reads back to the same tree.
std::string to_yaml(const Node& mapping, bool with_comments = false);

/// Text for the user to edit: each key has its help, and defaults stand as comments that can be uncommented.
std::string to_editable_yaml(const Node& mapping);

/// A tree on one line, in flow style.
std::string to_flow_yaml(const Node& node);

}  // namespace backbook

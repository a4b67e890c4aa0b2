// Configuration, and the parts of Section that walk mappings. Those that read single values are in
// key_values.cpp, and tables in table_keys.cpp.
#include "input/keys.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "input/yaml.hpp"

namespace backbook {

InputError Configuration::error(std::string_view dotted, std::string_view message) const {
  for (std::string_view key = dotted;; key = key.substr(0, key.rfind('.'))) {
    if (const Node* node = resolved.find_dotted(key)) return {node->position, dotted, message};
    if (key.find('.') == std::string_view::npos) return {resolved.position, dotted, message};
  }
}

void Configuration::doubt(std::string_view topic, const InputError& message) {
  const Node* checked = resolved.find("checked");
  if (checked == nullptr || std::ranges::count(checked->items(), topic, &Node::text) == 0) {
    problems.add(InputError(
        fmt::format("{}; if it is meant, list {} under the key `checked`", message.what(), topic)));
  } else if (checked->is_default) {
    notes.emplace_back(message.what());
  }
}

void Configuration::note_idle(std::string_view dotted, Idle idle, std::string_view because) {
  idle_keys.emplace_back(dotted, because);
  const int least_layer = idle == Idle::always ? Node::not_the_users + 1 : Node::command_line;
  std::vector<std::string> keys;
  const Node* first = nullptr;
  resolved.visit(dotted, [&](const Node& node, const std::string& key) {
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
  resolved.visit(dotted,
                 [&](const Node& node, const std::string&) { highest = std::max(highest, node.layer); });
  return highest;
}

Section::Section(const Node& written, std::string dotted, Configuration& configuration,
                 KeyDescription* description)
    : written_(written),
      dotted_(std::move(dotted)),
      configuration_(configuration),
      description_(description),
      problems_before_(configuration.problems.count()) {
  resolved_.position = written.position;
}

std::string Section::dotted(std::string_view name) const {
  return dotted_ + (dotted_.empty() || name.empty() ? "" : ".") + std::string(name);
}

const Node* Section::convention(std::string_view name) const {
  if (conventions_ == nullptr) return nullptr;
  const Node* own = conventions_->find(name);
  return own != nullptr ? own : conventions_->find("*");
}

bool Section::is_mapping(std::string_view name) const {
  return peek(name) != nullptr && peek(name)->kind == Node::Kind::mapping;
}

void Section::ignore(std::string_view name) {
  if (std::ranges::find(known_, name) == known_.end()) known_.emplace_back(name);
}

void Section::unused(std::string_view name, std::string_view why) {
  ignore(name);
  const Node* node = peek(name);
  if (node == nullptr) return;
  const std::string message = fmt::format("has no effect, because {}; leave it out", why);
  if (node->from_option) {
    problem(name, message);
  } else if (node->layer != Node::not_the_users) {
    configuration_.notes.push_back(fmt::format("{}: {} {}", node->position.text(), dotted(name), message));
  }
}

void Section::problem(std::string_view name, std::string_view message) {
  const Node* node = written_.find_dotted(name);
  configuration_.problems.add((node != nullptr ? *node : written_).position, dotted(name), message);
}

bool Section::sound() const {
  return description_ == nullptr && configuration_.problems.count() == problems_before_;
}

std::optional<Node> Section::take(const Key& key, bool optional, KeyDescription description) {
  ignore(key.name);
  const Node* by_convention = description.type == Type::section ? nullptr : convention(key.name);
  const bool number = description.type == Type::number || description.type == Type::numbers;
  const std::string expected = number ? description.range.text()
                               : description.choices.empty()
                                   ? ""
                                   : fmt::format("one of {}", fmt::join(description.choices, ", "));
  if (description_ != nullptr) {
    description.name = key.name;
    description.help = key.help;
    description.fallback = key.fallback;
    description.optional = optional;
    description_->children.push_back(std::move(description));
  }
  const std::string fallback =
      by_convention != nullptr ? to_flow_yaml(*by_convention) : std::string(key.fallback);
  Node node;
  if (const Node* written = peek(key.name)) {
    node = *written;
    // Result folders write out every default, which is no choice of the user's.
    if (node.layer != Node::command_line && !fallback.empty() && node.text == fallback)
      node.layer = Node::not_the_users;
  } else if (!fallback.empty()) {
    node = fallback == "{}" ? Node::mapping() : parse_yaml(fallback, "", true);
    node.position = written_.position;
    node.is_default = true;
  } else {
    if (!optional) {
      problem(key.name,
              fmt::format("is missing; add it{}{}. {}", expected.empty() ? "" : " as ", expected, key.help));
    }
    return std::nullopt;
  }
  node.comment = key.help;
  return resolved_.set(key.name, std::move(node));
}

Node Section::read_mapping(const Node& node, std::string_view name, const Reader& read,
                           KeyDescription* description) {
  if (node.kind != Node::Kind::mapping) {
    const std::vector<KeyDescription> keys = describe_keys(read).children;
    configuration_.problems.add(
        node.position, dotted(name),
        fmt::format("{} is not a mapping; give it keys, as in {{{}: ...}}", in_quotes(to_flow_yaml(node)),
                    keys.empty() ? "key" : keys[0].name));
    return node;
  }
  Section inner(node, dotted(name), configuration_, description);
  inner.conventions_ = convention(name);
  read(inner);
  inner.reject_unknown_keys();
  inner.resolved_.comment = node.comment;
  inner.resolved_.is_default = node.is_default;
  // An empty mapping turns something on. In any other, the choices are those of its entries.
  if (node.children.empty()) inner.resolved_.layer = node.layer;
  return std::move(inner.resolved_);
}

void Section::open(const Key& key, bool optional, const Reader& read) {
  Node node = *take({key.name, key.help, "{}"}, optional, {.type = Type::section});
  if (optional && node.kind == Node::Kind::scalar && node.text == "true") node.kind = Node::Kind::mapping;
  KeyDescription* inner = description_ != nullptr ? &description_->children.back() : nullptr;
  if (inner != nullptr) inner->fallback.clear();
  const Node& resolved = resolved_.set(key.name, read_mapping(node, key.name, read, inner));
  if (!optional && resolved.children.empty()) resolved_.erase(key.name);
}

void Section::section(const Key& key, const Reader& read) { open(key, false, read); }

bool Section::optional_section(const Key& key, const Reader& read) {
  const Node* written = peek(key.name);
  const bool present = written != nullptr ? written->text != "false" : !key.fallback.empty();
  ignore(key.name);
  if (present || description_ != nullptr) open(key, true, read);
  return present;
}

bool Section::section_or_none(const Key& key, const Reader& read) {
  const Node* given = peek(key.name) != nullptr ? peek(key.name) : convention(key.name);
  const bool is_none = given != nullptr && (given->text == "none" || given->text == "false"),
             is_on = !is_none && (given != nullptr || !key.fallback.empty());
  ignore(key.name);
  if (is_none || description_ != nullptr)
    take({key.name, "`none` says that there is none."}, true, {.type = Type::choice, .choices = {"none"}});
  if (is_on || description_ != nullptr) open(key, true, read);
  return is_on;
}

void Section::entries(std::string_view help, const std::function<void(const std::string&, Section&)>& read) {
  if (description_ != nullptr) {
    description_->type = Type::each;
    open({"NAME", help}, true, [&](Section& entry) { read("NAME", entry); });
  }
  for (const Node& child : written_.children) {
    if (child.kind == Node::Kind::null) continue;
    resolved_.children.push_back(read_mapping(
        child, child.key, [&](Section& entry) { read(child.key, entry); }, nullptr));
    resolved_.children.back().key = child.key;
    // The first entry explains the keys for all.
    if (resolved_.children.size() == 1) continue;
    for (Node& key : resolved_.children.back().children) key.comment.clear();
  }
  takes_any_key_ = true;
}

void Section::each(const Key& key, const std::function<void(const std::string&, Section&)>& read) {
  section(key, [&](Section& inner) { inner.entries(key.help, read); });
}

void Section::choices_by_name(std::string_view help, const std::vector<std::string>& choices,
                              const std::function<void(const std::string&, std::size_t)>& take) {
  each_name(help, [&](const Key& entry) {
    if (const auto chosen = choose({entry.name, help}, choices)) take(std::string(entry.name), *chosen);
  });
}

void Section::list(const Key& key, const Reader& read) {
  std::optional<Node> node = take(key, true, {.type = Type::list});
  if (description_ != nullptr) read_mapping(Node::mapping(), key.name, read, &description_->children.back());
  if (!node) return;
  if (node->kind != Node::Kind::list) {
    problem(key.name, "is not a list; write it as [{key: value}, ...]");
    return;
  }
  for (std::size_t i = 0; i < node->children.size(); ++i) {
    node->children[i] = read_mapping(node->children[i], fmt::format("{}.{}", key.name, i + 1), read, nullptr);
  }
  resolved_.set(key.name, std::move(*node));
}

void Section::variant(const Key& key, const std::vector<Variant>& variants) {
  std::vector<std::string> names;
  names.reserve(variants.size());
  for (const Variant& option : variants) names.emplace_back(option.name);
  const std::optional<std::size_t> chosen = choose(key, names);
  if (description_ != nullptr) {
    for (const Variant& option : variants) {
      KeyDescription keys{Type::variant, std::string(option.name), std::string(option.help)};
      if (option.read) read_mapping(written_, "", option.read, &keys);
      description_->children.back().children.push_back(std::move(keys));
    }
  } else if (!chosen) {
    takes_any_key_ = true;
  } else if (variants[*chosen].read) {
    const Node* outer = conventions_;
    if (const Node* own = convention(variants[*chosen].name)) conventions_ = own;
    variants[*chosen].read(*this);
    conventions_ = outer;
  }
}

void Section::branch(bool condition, const Reader& yes, const Reader& no) {
  if (no && (!condition || description_ != nullptr)) no(*this);
  if (yes && (condition || description_ != nullptr)) yes(*this);
}

void Section::reject_unknown_keys() {
  if (takes_any_key_) return;
  for (const Node& entry : written_.children) {
    if (std::ranges::find(known_, entry.key) != known_.end()) continue;
    const bool after_comma = entry.kind == Node::Kind::null && parse_number(entry.key).has_value();
    configuration_.problems.add(entry.position, dotted(entry.key),
                                "unknown key; " + (after_comma ? "write decimals with a point, not a comma"
                                                               : suggest(entry.key, known_)));
  }
}

Configuration read_keys(const Node& root, const Section::Reader& read) {
  Configuration configuration;
  Node resolved = Section(root, "", configuration, nullptr).read_mapping(root, "", read, nullptr);
  configuration.resolved = std::move(resolved);
  return configuration;
}

KeyDescription describe_keys(const Section::Reader& read) {
  Configuration unused;
  KeyDescription description;
  const Node empty = Node::mapping();
  Section section(empty, "", unused, &description);
  read(section);
  return description;
}

void note_unused_columns(const TableSource& table, const std::vector<std::string>& unused,
                         std::vector<std::string>& notes) {
  if (unused.empty()) return;
  std::vector<std::string> names(unused.size());
  std::transform(unused.begin(), unused.end(), names.begin(), in_quotes);
  notes.push_back(
      fmt::format("{}: these columns are not used: {}; if that is meant, list them in {}.ignore{}", table.key,
                  fmt::join(names, ", "), table.key,
                  table.has_options ? "" : fmt::format(", with the path in {}.file", table.key)));
}

std::optional<std::string> scale_to_whole(const std::vector<double*>& shares) {
  constexpr double slack = 0.001 + 1e-12;
  double total = 0;
  for (const double* share : shares) total += *share;
  if (std::abs(total - 1) > slack) {
    return fmt::format("the shares sum to {:.6g}%; make them sum to 100% (within 0.1 points)", 100 * total);
  }
  for (double* share : shares) *share /= total;
  return std::nullopt;
}

}  // namespace backbook

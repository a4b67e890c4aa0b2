#include "input/layers.hpp"

#include <dlfcn.h>
#include <fmt/format.h>
#include <sys/auxv.h>

#include <algorithm>
#include <map>
#include <utility>

#include "input/yaml.hpp"

namespace backbook {
namespace fs = std::filesystem;
namespace {

/// The program or shared library that holds this code.
fs::path find_own_binary() noexcept {
  static const int anchor = 0;
  Dl_info ours{}, program{};
  dladdr(&anchor, &ours);
  dladdr(reinterpret_cast<void*>(getauxval(AT_ENTRY)), &program);  // NOLINT(performance-no-int-to-ptr)
  std::error_code ignored;
  return fs::canonical(ours.dli_fbase == program.dli_fbase ? "/proc/self/exe" : ours.dli_fname, ignored);
}

/// Settled on loading, since a library's path may be relative to a working folder that its host then leaves.
const fs::path own_binary = find_own_binary();

void merge_layer(Node& base, Node over, std::vector<std::string>& notes) {
  if (base.kind != Node::Kind::mapping || over.kind != Node::Kind::mapping) {
    over.key = base.key;
    base = std::move(over);
    return;
  }
  const Node *old_model = base.find("model"), *new_model = over.find("model");
  if (new_model != nullptr && (old_model == nullptr || old_model->text != new_model->text)) {
    for (const Node& lost : base.children) {
      if (lost.from_option && lost.key != "model" && over.find(lost.key) == nullptr) {
        notes.push_back(fmt::format("{} no longer applies, because a later option chose the model {}",
                                    lost.position.text(), in_quotes(new_model->text)));
      }
    }
    base.children.clear();
    base.position = over.position;
  }
  std::map<std::string, std::size_t> places;
  for (const Node& entry : base.children) places.emplace(entry.key, places.size());
  for (Node& entry : over.children) {
    if (const auto existing = places.find(entry.key); existing != places.end()) {
      merge_layer(base.children[existing->second], std::move(entry), notes);
    } else {
      base.children.push_back(std::move(entry));
    }
  }
}

fs::path find_scenario(const Node& name, std::string_view subject) {
  std::error_code ignored;
  const std::vector<std::string> shipped = shipped_scenarios();
  if (std::find(shipped.begin(), shipped.end(), name.text) != shipped.end()) {
    return fs::canonical(shipped_folder() / "configs" / (name.text + ".yaml"));
  }
  fs::path file = name.path();
  if (fs::is_directory(file, ignored)) {
    for (const char* inside : {"scenario.yaml", "config.yaml"}) {
      if (fs::exists(file / inside, ignored)) return file / inside;
    }
  }
  if (fs::exists(file, ignored)) return file;
  throw InputError(name.position, subject,
                   fmt::format("{} is neither a file nor a shipped scenario; {}", in_quotes(file.string()),
                               file.has_extension() ? "check the path" : suggest(name.text, shipped)));
}

Node read_with_parents(const fs::path& file, Layers& layers, const Migration& migrate) {
  Node own = read_yaml(file, &layers.problems, &layers.files.emplace_back(InputFile{file}).sha256);
  if (std::error_code ignored;
      !fs::equivalent(fs::absolute(file).parent_path(), shipped_folder() / "configs", ignored))
    own.set_layer(Node::command_line - static_cast<int>(layers.files.size()));
  if (own.kind != Node::Kind::mapping) {
    throw InputError({file.string(), 1}, "", "holds no keys; a scenario starts like 'extends: sharp-rise'");
  }
  const Node* extends = own.find("extends");
  if (extends == nullptr) return own;
  if (extends->kind != Node::Kind::scalar) {
    throw InputError(extends->position, "extends", "is not a name; name one shipped scenario or file");
  }
  const fs::path parent = find_scenario(*extends, "extends");
  const fs::path beside = file.parent_path() / (extends->text + ".yaml");
  if (std::error_code ignored; fs::exists(beside, ignored) && !fs::equivalent(beside, parent, ignored) &&
                               !fs::equivalent(beside, file, ignored)) {
    layers.notes.push_back(
        fmt::format("{0}: this extends the shipped {1}, not {2}; for that file write 'extends: {1}.yaml'",
                    extends->position.text(), extends->text, beside.string()));
  }
  for (const InputFile& seen : layers.files) {
    if (std::error_code ignored; fs::equivalent(seen.path, parent, ignored)) {
      throw InputError(extends->position, "extends",
                       fmt::format("{} leads back to this file; break the circle", in_quotes(extends->text)));
    }
  }
  if (layers.files.size() > deepest_nesting) {
    throw InputError(extends->position, "extends",
                     fmt::format("the chain is past the limit of {} files; shorten it", deepest_nesting));
  }
  Node merged = read_with_parents(parent, layers, migrate);
  migrate(merged);
  layers.earlier.push_back(std::make_shared<Node>(merged));
  merged.position = own.position;
  own.erase("extends");
  merge_layer(merged, std::move(own), layers.notes);
  return merged;
}

}  // namespace

fs::path shipped_folder() {
  for (fs::path folder = own_binary.parent_path();; folder = folder.parent_path()) {
    std::error_code ignored;
    if (fs::exists(folder / "share/backbook/configs", ignored)) return folder / "share/backbook";
    if (!folder.has_relative_path()) break;
  }
  throw InputError({own_binary.string()}, "",
                   "finds no share/backbook beside or above itself; install it with cmake --install");
}

std::vector<std::string> shipped_scenarios() {
  std::vector<std::string> names;
  for (const fs::directory_entry& entry : fs::directory_iterator(shipped_folder() / "configs")) {
    if (entry.path().extension() == ".yaml") names.push_back(entry.path().stem().string());
  }
  std::sort(names.begin(), names.end());
  return names;
}

Override Override::parse(const std::string& assignment, const std::string& option) {
  const std::size_t equals = assignment.find('=');
  if (equals == std::string::npos || equals == 0 || equals + 1 == assignment.size()) {
    throw InputError({option}, "",
                     fmt::format("{} is not KEY=VALUE; write it like policies.surrender_penalty=5% "
                                 "(the value null removes a key)",
                                 in_quotes(assignment)));
  }
  return {assignment.substr(0, equals), assignment.substr(equals + 1), option};
}

std::size_t Layers::stage_of(std::string_view dotted) const {
  const auto as_written = [&](std::size_t number) {
    const Node* node = stage(number).find_dotted(dotted);
    return node != nullptr ? node->position.text() + ' ' + to_flow_yaml(*node) : "";
  };
  std::size_t first = earlier.size();
  while (first > 0 && as_written(first - 1) == as_written(first)) --first;
  return first;
}

void Layers::apply(const Override& change) {
  if (std::exchange(last_option, change.option) != change.option)
    earlier.push_back(std::make_shared<Node>(merged));
  const Position where{change.option == "--set" ? "--set " + change.key : change.option};
  if (static_cast<std::size_t>(std::count(change.key.begin(), change.key.end(), '.')) >= deepest_nesting) {
    throw InputError({change.option}, "",
                     fmt::format("the key is past the limit of {} levels", deepest_nesting));
  }
  Node value = parse_yaml(change.yaml, where.file, true);
  value.position = where;
  value.set_layer(Node::command_line);
  std::string_view rest = change.key;
  for (bool outermost = false; !outermost;) {
    const std::size_t dot = rest.rfind('.');
    outermost = dot == std::string_view::npos;
    const std::string_view part = rest.substr(dot + 1);
    rest = rest.substr(0, outermost ? 0 : dot);
    Node parent{.kind = Node::Kind::mapping, .position = where, .from_option = true};
    if (const Node* list = merged.find_dotted(rest); list != nullptr && list->kind == Node::Kind::list) {
      parent = *list;
      if (parent.find(part) == nullptr) {
        throw InputError(where, "",
                         fmt::format("{} is a list; name an item from 1 to {}, or set the whole list", rest,
                                     list->children.size()));
      }
      merge_layer(*parent.find(part), std::move(value), notes);
    } else {
      parent.set(part, std::move(value));
    }
    value = std::move(parent);
  }
  merge_layer(merged, std::move(value), notes);
}

Layers read_layers(const std::string& scenario, const std::vector<Override>& overrides,
                   const Migration& migrate) {
  Node name = Node::scalar(scenario);
  name.from_option = true;
  const fs::path file = find_scenario(name, "");
  Layers layers{.name = file.stem().string()};
  if (layers.name == "scenario" || layers.name == "config")
    layers.name = fs::absolute(file).lexically_normal().parent_path().filename().string();
  if (layers.name.empty() || layers.name.front() == '.') layers.name = "scenario";
  layers.merged = read_with_parents(file, layers, migrate);
  migrate(layers.merged);
  for (const Override& change : overrides) layers.apply(change);
  return layers;
}

}  // namespace backbook

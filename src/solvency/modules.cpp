#include "solvency/modules.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "input/layers.hpp"
#include "input/yaml.hpp"

namespace backbook::solvency {
namespace {

ModuleId add_module(const std::string& name, const Node& file, ModuleTree& tree) {
  Module module{.name = name, .first_below = tree.modules.size()};
  for (const auto& [section, kind] :
       {std::pair{"combines.", Module::Kind::combines}, {"worst_of.", Module::Kind::worst_of}}) {
    const Node* parts = file.find_dotted(section + name);
    if (parts == nullptr) continue;
    module.kind = kind;
    for (const Node& part : parts->children) module.parts.push_back(add_module(part.text, file, tree));
  }
  tree.modules.push_back(std::move(module));
  return tree.modules.size() - 1;
}

std::optional<ModuleId> parent_of(const ModuleTree& tree, ModuleId part) {
  for (ModuleId id = 0; id < tree.modules.size(); ++id) {
    if (std::count(tree.modules[id].parts.begin(), tree.modules[id].parts.end(), part) > 0) return id;
  }
  return std::nullopt;
}

std::pair<ModuleId, ModuleId> modules_named_in(const Node& correlation, const Node& file,
                                               const ModuleTree& tree) {
  if (const Node* named = file.find_dotted("pairs." + correlation.key))
    return {tree.find(named->children.at(0).text), tree.find(named->children.at(1).text)};
  for (ModuleId a = 0; a < tree.modules.size(); ++a) {
    for (ModuleId b = 0; b < tree.modules.size(); ++b) {
      if (correlation.key == tree.modules[a].name + '_' + tree.modules[b].name) return {a, b};
    }
  }
  throw InputError(correlation.position, correlation.key,
                   "does not name two modules of modules.yaml; write it as a_b");
}

void add_pair(const Node& correlation, const Node& file, ModuleTree& tree) {
  const auto [first, second] = modules_named_in(correlation, file, tree);
  Module::Pair pair{first, second, std::nullopt, tree.correlations.size()};
  const ModuleId above = parent_of(tree, first).value_or(first);
  if (tree.modules[above].kind == Module::Kind::worst_of) pair.scenario = std::exchange(pair.first, above);
  const std::optional<ModuleId> parent = parent_of(tree, pair.first);
  if (!parent || parent != parent_of(tree, second))
    throw InputError(correlation.position, correlation.key,
                     "does not name two parts of one module; check modules.yaml");
  tree.modules[*parent].pairs.push_back(pair);
  tree.correlations.push_back(correlation.key);
}

ModuleTree read_module_tree() {
  const Node file = read_yaml(shipped_folder() / "data/solvency/modules.yaml"),
             figures = read_yaml(shipped_folder() / "data/solvency/2016.yaml");
  ModuleTree tree;
  tree.basic = add_module("basic", file, tree);
  tree.market = tree.find("market");
  tree.life = tree.find("life");
  for (const Node& correlation : figures.find("correlations")->children) add_pair(correlation, file, tree);
  for (const Node& size : figures.find("shocks")->children) tree.shock_sizes.push_back(size.key);
  for (const ModuleId module : tree.modules[tree.basic].parts) {
    tree.reported.push_back(module);
    tree.reported.insert(tree.reported.end(), tree.modules[module].parts.begin(),
                         tree.modules[module].parts.end());
  }
  return tree;
}

}  // namespace

ModuleId ModuleTree::find(std::string_view name) const {
  const auto found =
      std::find_if(modules.begin(), modules.end(), [&](const Module& module) { return module.name == name; });
  if (found == modules.end())
    throw std::logic_error("data/solvency/modules.yaml has no module " + std::string(name));
  return found - modules.begin();
}

ModuleTree ModuleTree::without(const std::vector<ModuleId>& risks) const {
  ModuleTree rest = *this;
  for (const ModuleId risk : risks) {
    rest.modules[risk].kind = Module::Kind::absent;
    for (Module& module : rest.modules) {
      std::erase(module.parts, risk);
      std::erase_if(module.pairs,
                    [&](const Module::Pair& pair) { return pair.first == risk || pair.second == risk; });
    }
  }
  return rest;
}

const ModuleTree& module_tree() {
  static const ModuleTree tree = read_module_tree();
  return tree;
}

}  // namespace backbook::solvency

#include "company/input/layering.hpp"

#include <functional>

#include "company/anchor.hpp"
#include "input/study.hpp"
#include "input/yaml.hpp"

namespace backbook::company {
namespace {

using FindIn = std::function<const Node*(const Node& scenario)>;

const Node* curve_in(const Node& scenario) {
  if (const Node* curve = scenario.find_stated("market.opening_curve")) return curve;
  const Node* level = scenario.find_stated("market.rates.mean_level");
  return level != nullptr && level->text != "curve" ? scenario.find_stated("market.rates") : nullptr;
}

/// A table's path starts from the folder of the file that names it.
bool say_the_same(const Node& a, const Node& b) {
  const auto path_of = [](const Node& table) {
    return (table.find("file") != nullptr ? *table.find("file") : table).path();
  };
  return to_flow_yaml(a) == to_flow_yaml(b) && (a.key != "opening_curve" || path_of(a) == path_of(b));
}

/// What the first stage from `first` on says, if the last says otherwise.
const Node* replaced_since(const Layers& layers, std::size_t first, const FindIn& find) {
  const Node* now = find(layers.merged);
  for (std::size_t stage = first; stage < layers.earlier.size() && now != nullptr; ++stage) {
    if (const Node* then = find(layers.stage(stage))) return say_the_same(*then, *now) ? nullptr : then;
  }
  return nullptr;
}

Node& mapping_in(Node& parent, std::string_view key) {
  Node* found = parent.find(key);
  return found != nullptr && found->kind != Node::Kind::null
             ? *found
             : parent.set(key, {.kind = Node::Kind::mapping, .position = parent.position});
}

void keep_market_of_holdings(Layers& layers) {
  Node& assets = *layers.merged.find("assets");
  const std::size_t of_holdings =
      layers.stage_of(assets.find("file")->kind == Node::Kind::mapping ? "assets.file.file" : "assets.file");
  const std::size_t of_stated = layers.stage_of("assets.priced_on");
  if (of_stated < of_holdings) assets.erase("priced_on");
  const std::size_t first = std::max(of_holdings, of_stated);

  const Node* curve = replaced_since(layers, first, curve_in);
  if (curve != nullptr && assets.find_stated("priced_on.opening_curve") == nullptr &&
      assets.find_stated("priced_on.rates") == nullptr)
    mapping_in(assets, "priced_on").set(curve->key, *curve);

  const Node* spreads = layers.merged.find_stated("market.spreads");
  for (std::size_t i = 0; spreads != nullptr && i < spreads->children.size(); ++i) {
    const std::string& name = spreads->children[i].key;
    const Node* level = replaced_since(layers, first, [&](const Node& scenario) {
      const Node* opening = scenario.find_stated("market.spreads." + name + ".opening");
      return opening != nullptr ? opening : scenario.find_stated("market.spreads." + name + ".mean");
    });
    if (level != nullptr && assets.find_stated("priced_on.spreads." + name) == nullptr)
      mapping_in(mapping_in(assets, "priced_on"), "spreads").set(name, *level);
  }
}

}  // namespace

void settle_layers(Layers& layers) {
  if (has_own_holdings(layers.merged)) keep_market_of_holdings(layers);
  if (Node* reported = layers.merged.find_dotted("solvency.reported");
      reported != nullptr && layers.stage_of("solvency.reported.base") < stage_of_reported(layers))
    reported->erase("base");
}

}  // namespace backbook::company

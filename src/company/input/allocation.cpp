#include "company/input/allocation.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace backbook::company {
namespace {

/// A weight that is NaN is open.
struct Weight {
  std::string key;  ///< Under `assets`.
  double* share;
  double opening_value = 0;
};

std::string key_of_group(const std::string& group) {
  return group == "stocks" || group == "property" ? group : "bonds." + group;
}

std::map<std::string, std::vector<Weight>> weights_by_group(AssetSettings& assets,
                                                            const std::vector<double>& values = {}) {
  std::map<std::string, std::vector<Weight>> groups;
  std::size_t place = 0;
  const auto add = [&](const std::string& group, const std::string& key) {
    groups[group].push_back(
        {key_of_group(group) + '.' + key, &assets.weight_of(place), values.empty() ? 0 : values[place]});
    ++place;
  };
  for (const BondClassSettings& bonds : assets.bonds) add(bonds.group, bonds.name + ".weight");
  for (const PoolSettings& pool : assets.pools)
    add(pool.kind == PoolKind::property ? "property" : "stocks", pool.name);
  return groups;
}

bool is_open(const Weight& weight) { return std::isnan(*weight.share); }

double sum_of_given(const std::vector<Weight>& weights) {
  double sum = 0;
  for (const Weight& weight : weights) sum += is_open(weight) ? 0 : *weight.share;
  return sum;
}

int layer_of(const Section& keys, const Weight& weight) {
  const std::size_t dot = weight.key.find('.');
  const Node* section = keys.peek(weight.key.substr(0, dot));
  const Node* node = section != nullptr ? section->find_dotted(weight.key.substr(dot + 1)) : nullptr;
  return node != nullptr ? node->layer : Node::not_the_users;
}

/// False if all were set alike, or those set last leave the others no room.
bool make_room(const Section& keys, const std::vector<Weight>& weights, AssetSettings& assets) {
  int last_layer = Node::not_the_users;
  for (const Weight& weight : weights) last_layer = std::max(last_layer, layer_of(keys, weight));
  std::vector<Weight> earlier = weights;
  std::erase_if(earlier, [&](const Weight& weight) { return layer_of(keys, weight) == last_layer; });
  const double had = sum_of_given(earlier), room = 1 - (sum_of_given(weights) - had);
  if (had == 0 || room < 0) return false;
  for (const Weight& weight : earlier)
    assets.weights_that_made_room.emplace_back("assets." + weight.key, *weight.share *= room / had);
  return true;
}

void check_sum(Section& keys, const std::string& key, const std::vector<Weight>& weights,
               AssetSettings& assets) {
  if (std::any_of(weights.begin(), weights.end(), is_open)) {
    if (const double given = sum_of_given(weights); given > 1 + 1e-12)
      keys.problem(
          key, fmt::format("the shares that are given sum to {:.6g}%; keep them within 100%", 100 * given));
    return;
  }
  std::vector<double*> shares;
  shares.reserve(weights.size());
  for (const Weight& weight : weights) shares.push_back(weight.share);
  if (const auto wrong = scale_to_whole(shares); wrong && !make_room(keys, weights, assets))
    keys.problem(key, *wrong);
}

/// False if something is left for open weights of which nothing is held.
bool share_out_the_rest(const std::vector<Weight>& weights) {
  std::vector<Weight> open;
  std::copy_if(weights.begin(), weights.end(), std::back_inserter(open), is_open);
  const double rest = std::max(1 - sum_of_given(weights), 0.0);
  double held = 0;
  for (const Weight& weight : open) held += weight.opening_value;
  for (const Weight& weight : open) *weight.share = rest * ratio(weight.opening_value, held, 1.0);
  return held > 0 || open.size() < 2 || rest < 1e-12;
}

void record_room_made(const AssetSettings& assets, Configuration& configuration) {
  std::vector<std::string> changes;
  for (const auto& [key, share] : assets.weights_that_made_room) {
    configuration.resolved.find_dotted(key)->text = fmt::format("{}", share);
    changes.push_back(fmt::format("{} is {:.4g}%", key, 100 * share));
  }
  if (!changes.empty())
    configuration.notes.push_back(
        fmt::format("the other weights make room in proportion, so that {}", fmt::join(changes, ", ")));
}

}  // namespace

void check_allocation(Section& keys, AssetSettings& assets) {
  const std::map<std::string, std::vector<Weight>> groups = weights_by_group(assets);
  const auto is_named = [&](const std::string& group) {
    return std::any_of(assets.allocation.begin(), assets.allocation.end(),
                       [&](const auto& entry) { return entry.first == group; });
  };
  std::vector<std::string> known, unnamed;
  for (const auto& entry : groups) {
    known.push_back(entry.first);
    if (!is_named(entry.first)) unnamed.push_back(entry.first);
  }
  // An allocation that names all else holds no cash.
  if (unnamed == std::vector<std::string>{"cash"} || !assets.file) std::erase(unnamed, "cash");
  for (const std::string& group : unnamed) {
    if (!assets.file)
      keys.problem("allocation",
                   fmt::format("has no share for {}; add one, even if it is 0%", in_quotes(group)));
    assets.allocation.emplace_back(group, not_applicable);
    for (const Weight& weight : groups.at(group)) {
      if (key_of_group(group) == group) *weight.share = not_applicable;  // They only name the indices.
    }
  }
  std::vector<Weight> shares;
  for (auto& [group, share] : assets.allocation) {
    shares.push_back({"allocation." + group, &share});
    if (share > 0 && !groups.contains(group))
      keys.problem("allocation." + group,
                   "names no group of bonds, stocks or property that has a member; " + suggest(group, known));
  }
  check_sum(keys, "allocation", shares, assets);
  for (const auto& [group, weights] : groups) check_sum(keys, key_of_group(group), weights, assets);
}

void apply_allocation(AssetSettings& assets, const std::vector<double>& values,
                      Configuration& configuration) {
  std::map<std::string, std::vector<Weight>> groups = weights_by_group(assets, values);
  std::vector<Weight> shares;
  for (auto& [group, share] : assets.allocation) {
    Weight& of_group = shares.emplace_back(Weight{group, &share});
    for (const Weight& weight : groups[group]) of_group.opening_value += weight.opening_value;
  }
  if (!share_out_the_rest(shares))
    throw configuration.error("assets.allocation",
                              "leaves a share to groups of which nothing is held; give their shares too");
  const std::map<std::string, double> share_of(assets.allocation.begin(), assets.allocation.end());
  for (const auto& [group, weights] : groups) {
    const double share = share_of.contains(group) ? share_of.at(group) : 0;
    if (!share_out_the_rest(weights) && share > 0)
      throw configuration.error("assets." + key_of_group(group),
                                "has classes with no weight, of which nothing is held; give each a `weight`");
    for (const Weight& weight : weights) *weight.share *= share;
  }
  record_room_made(assets, configuration);
}

}  // namespace backbook::company

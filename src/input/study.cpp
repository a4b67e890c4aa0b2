#include "input/study.hpp"

#include <algorithm>

namespace backbook {
namespace {

bool names_a_file(const Node& holder) { return holder.find_stated("file") != nullptr; }

}  // namespace

bool has_own_policies(const Node& scenario) {
  const Node *policies = scenario.find("policies"), *segments = scenario.find_dotted("policies.segments");
  return (policies != nullptr && names_a_file(*policies)) ||
         (segments != nullptr &&
          std::any_of(segments->children.begin(), segments->children.end(), names_a_file));
}

bool has_own_holdings(const Node& scenario) {
  const Node* assets = scenario.find("assets");
  return assets != nullptr && names_a_file(*assets);
}

bool is_study(const Node& scenario) {
  const Node* method = scenario.find_dotted("valuation.method");
  return (method != nullptr && method->text == "shortcut") ||
         (!has_own_policies(scenario) && !has_own_holdings(scenario));
}

}  // namespace backbook

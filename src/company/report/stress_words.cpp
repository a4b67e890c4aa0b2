#include "company/report/stress_words.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <sstream>

#include "company/report/particulars.hpp"

namespace backbook::report {
namespace {

double number_in(const Folder& folder, const std::string& key) {
  return parse_number(folder.setting(key)).value_or(0);
}

std::string as_share(double value) { return shown(100 * std::abs(value), Form::number, 3) + '%'; }
std::string as_basis_points(double value) { return shown(1e4 * std::abs(value), Form::number, 3) + " bp"; }

std::string timing_of(const Folder& folder, const std::string& shift) {
  const double from = number_in(folder, shift + ".from_year"),
               steps = number_in(folder, shift + ".over_years");
  const std::string first = units_of(folder).year(from);
  if (steps > 1) return fmt::format("in {} yearly steps from {}", steps, from == 0 ? "today" : first);
  return from == 0 ? "at once" : "in " + first;
}

/// " (AA, BBB)", if the shift names some.
std::string names_in(const Folder& folder, const std::string& key) {
  std::string names = folder.setting(key);
  std::erase_if(names, [](char c) { return c == '[' || c == ']'; });
  return names.empty() ? "" : " (" + names + ')';
}

/// Empty for a key that is no stress.
std::string clause_for(const Folder& folder, const std::string& key, double value) {
  const std::string parent = key.substr(0, key.rfind('.'));
  const std::string rise = value < 0 ? "fall" : "rise", higher = value < 0 ? "lower" : "higher";
  const auto moves = [&](const std::string& subject, const std::string& size, std::string_view ending = "") {
    return fmt::format("{} {}{} by {} {}", subject, rise, ending, size, timing_of(folder, parent));
  };
  if (key == "market.rate_shift.size") return moves("interest rates", as_basis_points(value));
  if (key == "market.spread_shift.size")
    return moves("credit spreads" + names_in(folder, parent + ".spreads"), as_basis_points(value));
  if (key == "market.index_shift.property_size") return moves("property", as_share(value), "s");
  if (key == "market.index_shift.size") {
    const std::string names = names_in(folder, parent + ".indices");
    return moves(!names.empty()                                      ? "prices" + names
                 : folder.setting(parent + ".property_size").empty() ? "equities and property"
                                                                     : "equities",
                 as_share(value));
  }
  if (key == "expenses.inflation_shift.size")
    return fmt::format("expense inflation is {} {} from {} on", as_basis_points(value), higher,
                       units_of(folder).year(number_in(folder, parent + ".from_year")));
  if (key.starts_with("lapse.events.") && key.ends_with(".share"))
    return fmt::format("a further {} of the policies are surrendered in {}", as_share(value),
                       units_of(folder).year(number_in(folder, parent + ".year")));
  if (key == "assumptions.ultimate_rate")
    return fmt::format("the ultimate forward rate is {} {}", as_basis_points(value), higher);
  static const std::map<std::string, std::string> assumed{
      {"assumptions.lapses", "lapse rates are"},
      {"assumptions.expenses", "expenses are"},
      {"assumptions.mortality", "mortality is"},
      {"assumptions.annuitant_mortality", "annuitant mortality is"},
      {"assumptions.rate_volatility", "interest rate volatility is"},
      {"assumptions.index_volatility", "equity and property volatility is"}};
  return assumed.contains(key) ? fmt::format("{} {} {}", assumed.at(key), as_share(value), higher) : "";
}

void find_stresses(const Folder& folder, const Node& node, const std::string& key,
                   const std::string& but_for_key, std::vector<std::string>& found) {
  for (std::size_t i = 0; i < node.children.size(); ++i) {
    const std::string name = node.kind == Node::Kind::list ? std::to_string(i + 1) : node.children[i].key;
    find_stresses(folder, node.children[i], key.empty() ? name : fmt::format("{}.{}", key, name), but_for_key,
                  found);
  }
  const double value = parse_number(node.text).value_or(0);
  if (value == 0 || key == but_for_key) return;
  if (std::string clause = clause_for(folder, key, value); !clause.empty())
    found.push_back(std::move(clause));
}

/// Of the key's value in the variant: none if a board paper has no words for it.
std::vector<std::string> clauses_on(const Folder& variant, const std::string& key) {
  std::vector<std::string> clauses;
  const Node* node = variant.configuration.find_dotted(key);
  if (node == nullptr) return clauses;
  const auto add_share = [&](const Node& group) {
    const std::string name = group.key == "stocks"                            ? "equities"
                             : group.key == "property" || group.key == "cash" ? group.key
                                                                              : group.key + " bonds";
    clauses.push_back(fmt::format("the target for {} is {} of the investments", name,
                                  as_share(parse_number(group.text).value_or(0))));
  };
  if (key == "assets.allocation") {
    std::for_each(node->children.begin(), node->children.end(), add_share);
  } else if (key.starts_with("assets.allocation.")) {
    add_share(*node);
  } else {
    find_stresses(variant, *node, key, "", clauses);
  }
  return clauses;
}

std::string noun_for(const std::string& metric) {
  static const std::map<std::string, std::string> nouns{
      {"breach", "chance of a breach of the SCR"},
      {"mcr_ratio", "MCR coverage"},
      {"own_funds", "amount of own funds"},
      {"eligible_own_funds", "amount of eligible own funds"},
      {"scr", "SCR"},
      {"mcr", "MCR"}};
  return nouns.contains(metric) ? nouns.at(metric) : in_words(metric);
}

}  // namespace

std::vector<std::string> stresses_of(const Folder& folder, const std::string& but_for_key) {
  std::vector<std::string> found;
  find_stresses(folder, folder.configuration, "", but_for_key, found);
  return found;
}

std::string tell_changes(const Folder& comparison) {
  const std::optional<Folder> variant = comparison.variant();
  std::vector<std::string> clauses;
  std::string other_keys;
  // Only this record knows which tables differ: the configurations name their files, but hold no hashes.
  std::istringstream changes(comparison.entry("changes"));
  for (std::string line; std::getline(changes, line);) {
    const std::vector<std::string> own =
        variant ? clauses_on(*variant, line.substr(0, line.find(": "))) : std::vector<std::string>{};
    clauses.insert(clauses.end(), own.begin(), own.end());
    if (own.empty()) other_keys += '\n' + line;
  }
  if (clauses.empty()) return other_keys.empty() ? "" : "The variant changes these keys:" + other_keys;
  return fmt::format("In the variant, {}.{}{}", listed(clauses),
                     other_keys.empty() ? "" : " It also changes these keys:", other_keys);
}

std::string tell_reverse_stress(const Folder& folder, const Solution& solution) {
  const std::string& key = solution.varied.title;
  std::vector<std::string> conditions = stresses_of(folder, key);
  const std::string varied = clause_for(folder, key, solution.value);
  conditions.insert(
      conditions.begin(),
      varied.empty() ? fmt::format("{} is {}", key, shown(solution.value, solution.varied.form, 3)) : varied);
  const bool varies_by_path = folder.paths() > 1 && folder.setting("mode") != "valuation" &&
                              solution.year > 0 && solution.metric != "breach";
  return fmt::format("{} {}.", as_heading(solution.statistic(noun_for(solution.metric), varies_by_path)),
                     solution.outcome(at_year_end(folder, solution.year), listed(conditions)));
}

}  // namespace backbook::report

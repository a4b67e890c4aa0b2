#include "solvency/rules.hpp"

#include <algorithm>
#include <cctype>

#include "input/layers.hpp"
#include "input/yaml.hpp"
#include "solvency/figure_keys.hpp"

namespace backbook::solvency {
namespace {

Rules with_shipped_file(Rules rules, Edition edition, const char* file) {
  rules.edition = edition;
  read_keys(read_yaml(shipped_folder() / "data/solvency" / file), [&](Section& keys) {
    read_all_figures(keys, rules);
  }).problems.throw_if_any();
  return rules;
}

}  // namespace

const std::vector<std::string>& rating_names() {
  static const std::vector<std::string> names{"AAA", "AA", "A", "BBB", "BB", "B", "unrated", "exempt"};
  return names;
}

const std::vector<std::string>& bond_kind_names() {
  static const std::vector<std::string> names{
      "ordinary", "covered", "non_eea_state", "infrastructure_project", "infrastructure_company", "mortgage"};
  return names;
}

const std::vector<std::string>& equity_kind_names() {
  static const std::vector<std::string> names{"long_term", "strategic", "infrastructure_project",
                                              "infrastructure_company"};
  return names;
}

std::optional<Rating> parse_rating(std::string_view text) {
  using enum Rating;
  static const std::map<std::string, Rating, std::less<>> grades{
      {"aaa", aaa}, {"aa", aa},           {"a", a},        {"bbb", bbb},      {"baa", bbb},
      {"bb", bb},   {"ba", bb},           {"b", b},        {"ccc", b},        {"caa", b},
      {"cc", b},    {"unrated", unrated}, {"nr", unrated}, {"exempt", exempt}};
  if (text.size() == 1 && text[0] >= '0' && text[0] <= '6')
    return std::min(static_cast<Rating>(text[0] - '0'), b);
  std::string grade(text);
  if (grade.size() > 1 && std::string_view("+-123").find(grade.back()) != std::string_view::npos)
    grade.pop_back();
  for (char& letter : grade) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  const auto found = grades.find(grade);
  return found != grades.end() ? std::optional(found->second) : std::nullopt;
}

SpreadBands Rules::spread_of(BondKind kind, Rating rating) const {
  if (rating == Rating::exempt || kind == BondKind::mortgage) return {};
  const auto own = spread_by_kind.find({kind, rating});
  return own != spread_by_kind.end() ? own->second : spread[static_cast<std::size_t>(rating)];
}

const Rules& shipped_rules(Edition edition) {
  static const Rules first = with_shipped_file({}, Edition::of_2016, "2016.yaml");
  if (edition == Edition::of_2016) return first;
  static const Rules revised = with_shipped_file(first, Edition::of_2027, "2027.yaml");
  return revised;
}

void read_overrides(Section& solvency, Rules& rules) {
  solvency.section({"overrides", "Figures that replace those of data/solvency/, under the same names."},
                   [&](Section& keys) { read_all_figures(keys, rules); });
}

Rules overridden_again(const Section& solvency, Edition edition) {
  Rules rules = shipped_rules(edition);
  if (solvency.is_mapping("overrides"))
    read_keys(*solvency.peek("overrides"), [&](Section& keys) { read_all_figures(keys, rules); });
  return rules;
}

void note_figures_of_other_edition(const Rules& rules, Configuration& configuration) {
  const std::string interest = "solvency.overrides.interest.";
  if (rules.edition == Edition::of_2027)
    return configuration.note_idle(interest + "least_rise", Idle::always, "the rules of 2027 have none");
  for (const char* key : {"up_shift", "down_shift", "floor", "ultimate_rate_shift"})
    configuration.note_idle(interest + key, Idle::always, "only the rules of 2027 have it");
}

Rules read_rules(Section& solvency) {
  Rules rules = shipped_rules(solvency.choice<Edition>(
      {"rules", "The standard formula of 2016, or as revised from 2027.", "2016"}, {"2016", "2027"}));
  read_overrides(solvency, rules);
  return rules;
}

}  // namespace backbook::solvency

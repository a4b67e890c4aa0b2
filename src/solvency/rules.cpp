#include "solvency/rules.hpp"

#include <algorithm>
#include <cctype>

#include "input/layers.hpp"
#include "input/yaml.hpp"
#include "solvency/figure_keys.hpp"

namespace backbook::solvency {
namespace {

Rules with_shipped_file(Rules rules, Edition edition, const char* file) {
  rules.edition = rules.of_extrapolation = rules.interest.edition = rules.volatility_adjustment.edition =
      edition;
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

/// The only correlation that changes is that of a fall in rates with spreads.
void Rules::take(Measure measure, const Rules& revised) {
  if (measure == Measure::extrapolation) of_extrapolation = revised.of_extrapolation;
  if (measure == Measure::volatility_adjustment) volatility_adjustment = revised.volatility_adjustment;
  if (measure == Measure::risk_margin) risk_margin = revised.risk_margin;
  if (measure != Measure::interest) return;
  interest = revised.interest;
  correlations = revised.correlations;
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

std::vector<Measure> read_measures(Section& solvency) {
  const std::vector<std::string> names{"extrapolation", "volatility_adjustment", "risk_margin", "interest"};
  std::vector<Measure> measures;
  for (const std::string& name : solvency.texts({"review",
                                                 "The measures of the rules of 2027 that apply at year-ends "
                                                 "under those of 2016, as a what-if: extrapolation, "
                                                 "volatility_adjustment, risk_margin and interest."})) {
    const auto found = std::find(names.begin(), names.end(), name);
    if (found != names.end()) {
      measures.push_back(static_cast<Measure>(found - names.begin()));
    } else {
      solvency.problem("review", in_quotes(name) + " is no such measure; " + suggest(name, names));
    }
  }
  return measures;
}

void note_figures_of_other_edition(const Rules& rules, Configuration& configuration) {
  const std::string interest = "solvency.overrides.interest.";
  if (rules.interest.edition == Edition::of_2027)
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

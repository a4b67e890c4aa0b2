#include "solvency/rules.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "input/layers.hpp"
#include "input/yaml.hpp"
#include "numerics/scalar_math.hpp"

namespace backbook::solvency {
namespace {

struct Figure {
  Key key;
  double& value;
};

/// Every figure is optional, and replaces the one before.
void read_figures(Section& keys, const Range& range, const std::vector<Figure>& figures) {
  for (const Figure& figure : figures)
    figure.value = keys.optional_number(figure.key, range).value_or(figure.value);
}

void read_by_maturity(Section& keys, const Key& key, const Range& range, std::vector<double>& table) {
  table.resize(InterestShocks::longest_shocked + 1);
  keys.ignore(key.name);
  keys.branch(keys.peek(key.name) != nullptr, [&](Section&) {
    const Section::Points points = keys.points(key, Range::years(0, InterestShocks::longest_shocked), range);
    for (std::size_t m = 0; m < table.size(); ++m) table[m] = line_through(points, static_cast<double>(m));
  });
}

void read_interest(Section& keys, InterestShocks& interest) {
  const Range shift = Range::rate(0, 0.1);
  read_by_maturity(keys, {"up", "[maturity, relative rise]."}, Range::rate(0, 2), interest.up);
  read_by_maturity(keys, {"down", "[maturity, relative fall]."}, Range::share(), interest.down);
  read_by_maturity(keys, {"up_shift", "[maturity, further rise], from 2027."}, shift, interest.up_shift);
  read_by_maturity(keys, {"down_shift", "[maturity, further fall], from 2027."}, shift, interest.down_shift);
  read_by_maturity(keys, {"floor", "[maturity, lowest shocked rate], from 2027."}, Range::rate(-0.1, 0.1),
                   interest.floor);
  read_figures(
      keys, shift,
      {{{"least_rise", "The smallest rise, until 2027."}, interest.least_rise},
       {{"ultimate_rate_shift", "The ultimate rate's move, from 2027."}, interest.ultimate_rate_shift}});
}

void read_spread_bands(Section& keys, SpreadBands& bands) {
  const auto read = [&](const Key& key, std::array<double, SpreadBands::count>& values) {
    const std::vector<double> given = keys.numbers(key, Range::share());
    if (given.size() == values.size()) {
      std::copy(given.begin(), given.end(), values.begin());
    } else if (keys.sound()) {
      keys.problem(key.name, "does not have five values; give one for each band of five years");
    }
  };
  read({"start", "The charge at the start of each of the five duration bands."}, bands.start);
  read({"per_year", "Its rise per year of duration within each band."}, bands.per_year);
}

void read_shocks(Section& keys, Shocks& s) {
  read_figures(keys, Range::share(),
               {{{"equity_type_1", "The fall of type 1 equity."}, s.equity_type_1},
                {{"equity_type_2", "The fall of type 2 equity."}, s.equity_type_2},
                {{"symmetric_adjustment_limit", "The bound on the symmetric adjustment."},
                 s.symmetric_adjustment_limit},
                {{"property", "The fall of property."}, s.property},
                {{"mortality", "The rise of death rates."}, s.mortality},
                {{"longevity", "The fall of death rates."}, s.longevity},
                {{"catastrophe", "Added to the next year's death rates."}, s.catastrophe},
                {{"expense", "The rise of expenses."}, s.expense},
                {{"expense_inflation", "Added to their inflation."}, s.expense_inflation},
                {{"lapse_down_limit", "The most that lapse rates fall, in points."}, s.lapse_down_limit}});
  read_figures(keys, Range::share().without_low(),
               {{{"lapse_up", "The rise of lapse rates."}, s.lapse_up},
                {{"lapse_down", "The fall of lapse rates."}, s.lapse_down},
                {{"mass_lapse", "The share of policies that leaves at once."}, s.mass_lapse}});
}

void read_further_shocks(Section& keys, Rules& rules) {
  const KeyDescription known = describe_keys([](Section& all) {
    Shocks unused{};
    read_shocks(all, unused);
  });
  for (const std::string& name : module_tree().shock_sizes) {
    if (std::none_of(known.children.begin(), known.children.end(),
                     [&](const KeyDescription& key) { return key.name == name; }))
      read_figures(keys, Range::share(),
                   {{{name, "The size of this risk's shock."}, rules.further_shocks[name]}});
  }
}

void read_correlations(Section& keys, std::vector<double>& correlations) {
  const ModuleTree& tree = module_tree();
  for (const Module& module : tree.modules) {
    for (const Module::Pair& pair : module.pairs) {
      const std::string help =
          fmt::format("Between the charges for {} and {}{}.", tree.modules[pair.first].name,
                      tree.modules[pair.second].name,
                      pair.scenario ? ", when " + tree.modules[*pair.scenario].name + " binds" : "");
      read_figures(keys, Range::number(-1, 1),
                   {{{tree.correlations[pair.correlation], help}, correlations[pair.correlation]}});
    }
  }
}

void read_all_figures(Section& all, Rules& rules) {
  all.section({"interest", "The interest shocks."},
              [&](Section& keys) { read_interest(keys, rules.interest); });
  all.each({"spread", "The spread charge, by rating."}, [&](const std::string& rating, Section& keys) {
    const std::vector<std::string> rated(rating_names().begin(), rating_names().end() - 1);
    const auto found = std::find(rated.begin(), rated.end(), rating);
    if (found == rated.end()) keys.problem("", "is not a rating; " + suggest(rating, rated));
    read_spread_bands(keys, rules.spread[found != rated.end() ? found - rated.begin() : 0]);
  });
  all.section({"shocks", "The other shocks."}, [&](Section& keys) {
    read_shocks(keys, rules.shocks);
    read_further_shocks(keys, rules);
  });
  all.section({"correlations", "How charges combine."},
              [&](Section& keys) { read_correlations(keys, rules.correlations); });
  all.section({"operational", "Operational risk."}, [&](Section& keys) {
    Operational& o = rules.operational;
    read_figures(keys, Range::share(),
                 {{{"limit", "At most this share of the basic SCR."}, o.limit},
                  {{"premiums", "The share of premiums, and of their excess growth."}, o.premiums},
                  {{"premium_growth", "Growth above this is excess."}, o.premium_growth},
                  {{"best_estimate", "The share of the best estimate."}, o.best_estimate},
                  {{"unit_linked_expenses", "The share of unit-linked expenses."}, o.unit_linked_expenses}});
  });
  all.section({"minimum_capital", "The minimum capital requirement."}, [&](Section& keys) {
    MinimumCapital& m = rules.minimum_capital;
    read_figures(keys, Range::share(),
                 {{{"guaranteed", "The share of guaranteed benefits."}, m.guaranteed},
                  {{"discretionary", "The share of discretionary benefits, deducted."}, m.discretionary},
                  {{"unit_linked", "The share of unit-linked provisions."}, m.unit_linked},
                  {{"other", "The share of the other provisions without participation."}, m.other},
                  {{"capital_at_risk", "The share of capital at risk."}, m.capital_at_risk},
                  {{"least", "At least this share of the SCR."}, m.least},
                  {{"most", "At most this share of the SCR."}, m.most}});
  });
  all.section({"tiers", "How much of the lower tiers of own funds is eligible."}, [&](Section& keys) {
    TierLimits& t = rules.tiers;
    read_figures(
        keys, Range::share().without_high(),
        {{{"restricted_tier_1", "Tier 1 debt counts up to this share of all tier 1."}, t.restricted_tier_1},
         {{"tiers_2_and_3", "Together they count up to this share of the SCR."}, t.tiers_2_and_3},
         {{"tier_3", "It counts up to this share of the SCR."}, t.tier_3},
         {{"tier_2_for_mcr", "For the MCR, tier 2 counts up to this share of it."}, t.tier_2_for_mcr}});
  });
  all.section({"risk_margin", "The cost-of-capital risk margin."}, [&](Section& keys) {
    RiskMargin& r = rules.risk_margin;
    read_figures(keys, Range::share(),
                 {{{"cost_of_capital", "The yearly cost of holding the SCR."}, r.cost_of_capital},
                  {{"decay", "Year t has the weight decay^t."}, r.decay},
                  {{"least_weight", "The floor of that weight."}, r.least_weight}});
  });
}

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

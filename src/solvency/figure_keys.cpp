#include "solvency/figure_keys.hpp"

#include <fmt/format.h>

#include <algorithm>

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
  read_by_maturity(keys, {"up", "The upward interest shock, as points of [maturity, relative rise]."},
                   Range::rate(0, 2), interest.up);
  read_by_maturity(keys, {"down", "The downward interest shock, as points of [maturity, relative fall]."},
                   Range::share(), interest.down);
  read_by_maturity(
      keys, {"up_shift", "From 2027, the absolute part of the upward shock, as points of [maturity, rise]."},
      shift, interest.up_shift);
  read_by_maturity(
      keys,
      {"down_shift", "From 2027, the absolute part of the downward shock, as points of [maturity, fall]."},
      shift, interest.down_shift);
  read_by_maturity(
      keys, {"floor", "From 2027, the floor of the downward shock, as points of [maturity, lowest rate]."},
      Range::rate(-0.1, 0.1), interest.floor);
  read_figures(
      keys, shift,
      {{{"least_rise", "Until 2027, the smallest rise of a rate in the upward shock."}, interest.least_rise},
       {{"ultimate_rate_shift", "From 2027, the move of the ultimate forward rate in either interest shock."},
        interest.ultimate_rate_shift}});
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
  read({"per_year", "The rise of the spread charge per year of duration within each band."}, bands.per_year);
}

void read_shocks(Section& keys, Shocks& s) {
  read_figures(keys, Range::share(),
               {{{"equity_type_1", "The fall of type 1 equity."}, s.equity_type_1},
                {{"equity_type_2", "The fall of type 2 equity."}, s.equity_type_2},
                {{"symmetric_adjustment_limit", "The bound on the symmetric adjustment."},
                 s.symmetric_adjustment_limit},
                {{"symmetric_adjustment_margin",
                  "How far an index may stand above its mean before the symmetric adjustment is positive."},
                 s.symmetric_adjustment_margin},
                {{"currency", "The move of each foreign currency."}, s.currency},
                {{"property", "The fall of property."}, s.property},
                {{"mortality", "The rise of death rates."}, s.mortality},
                {{"longevity", "The fall of death rates."}, s.longevity},
                {{"catastrophe", "The catastrophe shock, which is added to the next year's death rates."},
                 s.catastrophe},
                {{"expense", "The rise of expenses."}, s.expense},
                {{"expense_inflation", "What the expense shock adds to the inflation of expenses."},
                 s.expense_inflation},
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
          fmt::format("The correlation of the charges for {} and {}{}.", tree.modules[pair.first].name,
                      tree.modules[pair.second].name,
                      pair.scenario ? ", when " + tree.modules[*pair.scenario].name + " binds" : "");
      read_figures(keys, Range::number(-1, 1),
                   {{{tree.correlations[pair.correlation], help}, correlations[pair.correlation]}});
    }
  }
}

template <std::size_t Count>
void read_list(Section& keys, const Key& key, std::array<double, Count>& values) {
  const std::optional<std::vector<double>> given = keys.optional_numbers(key, Range::share());
  if (given && given->size() == Count) std::copy(given->begin(), given->end(), values.begin());
  if (given && given->size() != Count && keys.sound())
    keys.problem(key.name, fmt::format("does not have {} values; add or remove some", Count));
}

/// Ratings do not tell step 6 from step 5, as the law gives both the same figures.
void read_by_step(Section& keys, const Key& key, std::array<double, 7>& values) {
  read_list(keys, key, values);
  if (values[6] != values[5] && keys.sound())
    keys.problem(key.name,
                 "differs between steps 5 and 6, but holdings of step 6 count as step 5; make the last two "
                 "values equal");
}

/// Reads the entries of a mapping by rating, each into the bands that `bands_of` gives for it.
template <class BandsOf>
void read_by_rating(Section& all, const Key& key, BandsOf bands_of) {
  all.each(key, [&](const std::string& rating, Section& keys) {
    const std::vector<std::string> rated(rating_names().begin(), rating_names().end() - 1);
    const auto found = std::find(rated.begin(), rated.end(), rating);
    if (found == rated.end()) keys.problem("", "is not a rating; " + suggest(rating, rated));
    read_spread_bands(keys, bands_of(static_cast<Rating>(found != rated.end() ? found - rated.begin() : 0)));
  });
}

void read_kinds(Section& all, Rules& rules) {
  all.section(
      {"spread_by_kind", "The spread charge of kinds of bond, where it differs from the ordinary one."},
      [&](Section& kinds) {
        for (const BondKind kind : {BondKind::covered, BondKind::non_eea_state,
                                    BondKind::infrastructure_project, BondKind::infrastructure_company}) {
          read_by_rating(kinds,
                         {bond_kind_names()[static_cast<std::size_t>(kind)],
                          "The spread charge for this kind of bond, by rating."},
                         [&](Rating rating) -> SpreadBands& {
                           return rules.spread_by_kind[{kind, rating}];
                         });
        }
      });
  all.section(
      {"equity_kinds", "The falls of kinds of equity that are neither type 1 nor type 2 in full."},
      [&](Section& kinds) {
        for (std::size_t i = 0; i < rules.equity_kinds.size(); ++i) {
          kinds.section({equity_kind_names()[i], "The shock to this kind of equity."}, [&](Section& keys) {
            read_figures(keys, Range::share(),
                         {{{"fall", "The fall of this kind of equity before the symmetric adjustment."},
                           rules.equity_kinds[i].fall},
                          {{"adjustment", "The share of the symmetric adjustment that is added to the fall."},
                           rules.equity_kinds[i].adjustment}});
          });
        }
      });
}

void read_concentration(Section& keys, Concentration& c) {
  read_by_step(
      keys,
      {"threshold",
       "The share of assets that one name may have free of charge, by credit quality step from 0 to 6."},
      c.threshold);
  read_by_step(keys, {"factor", "The share of an excess exposure that is charged, by credit quality step."},
               c.factor);
  read_by_step(
      keys,
      {"factor_of_non_eea_states",
       "The share of an excess exposure that is charged for a state outside the EEA, by credit quality "
       "step."},
      c.factor_of_non_eea_states);
  read_figures(
      keys, Range::share(),
      {{{"covered_threshold", "The concentration threshold for an issuer's covered bonds of step 0 or 1."},
        c.covered_threshold},
       {{"covered_factor",
         "The share of an excess exposure to covered bonds of step 0 or 1 that is charged."},
        c.covered_factor},
       {{"building_threshold", "The share of assets that one building may have free of charge."},
        c.building_threshold},
       {{"building_factor", "The share of an excess exposure to one building that is charged."},
        c.building_factor}});
}

void read_counterparty(Section& keys, CounterpartyDefault& c) {
  read_by_step(keys, {"probability", "The probability of default, by credit quality step from 0 to 6."},
               c.probability);
  read_figures(
      keys, Range::share(),
      {{{"probability_of_unrated_banks", "The probability of default without a rating."},
        c.probability_of_unrated_banks},
       {{"derivative_loss", "The share of a derivative's exposure that is lost in a default."},
        c.derivative_loss},
       {{"margined_mitigation",
         "The share of a margined derivative's relief to the market charge that counts as exposure."},
        c.margined_mitigation},
       {{"home_value", "The risk-adjusted value of a mortgaged home, as a share of its price."},
        c.home_value},
       {{"home_recovery", "The share of a mortgaged home's risk-adjusted value that is recovered."},
        c.home_recovery},
       {{"least_mortgage_loss", "The least share of a mortgage that is lost in a default."},
        c.least_mortgage_loss},
       {{"type_2", "The share of type 2 losses that is charged."}, c.type_2},
       {{"overdue", "The share that is lost of intermediaries' debts over three months late."}, c.overdue},
       {{"types", "The correlation of the charges for type 1 and type 2."}, c.types}});
}

void read_volatility_rules(Section& keys, VolatilityRules& v) {
  read_figures(
      keys, Range::rate(0, 5),
      {{{"application", "The share of the risk-corrected spread that is added to the curve."}, v.application},
       {{"state_correction",
         "An EEA state's risk correction over its long-term average spread; from 2027 the most."},
        v.state_correction},
       {{"other_correction",
         "Another bond's risk correction over its long-term average spread; from 2027 the most."},
        v.other_correction},
       {{"country_trigger", "The country's corrected spread from which its term counts."}, v.country_trigger},
       {{"country_phase_in", "The further spread over which the country term is phased in, from 2027."},
        v.country_phase_in}});
  read_figures(keys, Range::number(0, 10),
               {{{"country_multiple",
                  "The country's term is its corrected spread less this many times the currency's."},
                 v.country_multiple}});
  read_list(keys,
            {"state_slopes",
             "From 2027, the shares corrected of a state's spread up to its average, up to twice that, and "
             "beyond."},
            v.state_slopes);
  read_list(
      keys,
      {"other_slopes", "From 2027, the shares corrected of another bond's spread, in the same three bands."},
      v.other_slopes);
}

}  // namespace

void read_all_figures(Section& all, Rules& rules) {
  all.section({"interest", "The interest shocks."},
              [&](Section& keys) { read_interest(keys, rules.interest); });
  read_by_rating(all, {"spread", "The spread charge, by rating."}, [&](Rating rating) -> SpreadBands& {
    return rules.spread[static_cast<std::size_t>(rating)];
  });
  read_kinds(all, rules);
  all.section({"concentration", "The charge for large exposures to one name."},
              [&](Section& keys) { read_concentration(keys, rules.concentration); });
  all.section({"counterparty", "The charge for counterparty default."},
              [&](Section& keys) { read_counterparty(keys, rules.counterparty); });
  all.section({"volatility_adjustment", "How the volatility adjustment follows spreads."},
              [&](Section& keys) { read_volatility_rules(keys, rules.volatility_adjustment); });
  all.section({"shocks", "The sizes of the equity, property, currency and life shocks."}, [&](Section& keys) {
    read_shocks(keys, rules.shocks);
    read_further_shocks(keys, rules);
  });
  all.section({"correlations", "How charges combine."},
              [&](Section& keys) { read_correlations(keys, rules.correlations); });
  all.section({"operational", "Operational risk."}, [&](Section& keys) {
    Operational& o = rules.operational;
    read_figures(
        keys, Range::share(),
        {{{"limit", "The cap on the operational charge, as a share of the basic SCR."}, o.limit},
         {{"premiums", "The operational charge as a share of premiums, and of their excess growth."},
          o.premiums},
         {{"premium_growth", "Growth of premiums above this bears a further operational charge."},
          o.premium_growth},
         {{"best_estimate", "The operational charge as a share of the best estimate."}, o.best_estimate},
         {{"unit_linked_expenses", "The operational charge as a share of unit-linked expenses."},
          o.unit_linked_expenses}});
  });
  all.section({"minimum_capital", "The minimum capital requirement."}, [&](Section& keys) {
    MinimumCapital& m = rules.minimum_capital;
    read_figures(
        keys, Range::share(),
        {{{"guaranteed", "The linear MCR's factor on guaranteed benefits."}, m.guaranteed},
         {{"discretionary", "The linear MCR's factor on discretionary benefits, which is deducted."},
          m.discretionary},
         {{"unit_linked", "The linear MCR's factor on unit-linked provisions."}, m.unit_linked},
         {{"other", "The linear MCR's factor on the other provisions without participation."}, m.other},
         {{"capital_at_risk", "The linear MCR's factor on capital at risk."}, m.capital_at_risk},
         {{"least", "The MCR is at least this share of the SCR."}, m.least},
         {{"most", "The MCR is at most this share of the SCR."}, m.most}});
  });
  all.section({"tiers", "How much of the lower tiers of own funds is eligible."}, [&](Section& keys) {
    TierLimits& t = rules.tiers;
    read_figures(
        keys, Range::share().without_high(),
        {{{"restricted_tier_1", "Tier 1 debt counts up to this share of all tier 1."}, t.restricted_tier_1},
         {{"tiers_2_and_3", "Tiers 2 and 3 together count up to this share of the SCR."}, t.tiers_2_and_3},
         {{"tier_3", "Tier 3 counts up to this share of the SCR."}, t.tier_3},
         {{"tier_2_for_mcr", "For the MCR, tier 2 counts up to this share of it."}, t.tier_2_for_mcr}});
  });
  all.section({"risk_margin", "The cost-of-capital risk margin."}, [&](Section& keys) {
    RiskMargin& r = rules.risk_margin;
    read_figures(
        keys, Range::share(),
        {{{"cost_of_capital", "The yearly cost of holding the SCR."}, r.cost_of_capital},
         {{"decay", "In the risk margin, the SCR of year t has the weight decay^t."}, r.decay},
         {{"least_weight", "The lowest weight that a year's SCR has in the risk margin."}, r.least_weight}});
  });
}

}  // namespace backbook::solvency

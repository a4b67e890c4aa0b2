#include "company/idle_keys.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace backbook::company {
namespace {

using Keys = std::initializer_list<std::string_view>;

/// A key that must be given is never more than idle in this run, since its file cannot do without it.
class IdleKeys {
 public:
  IdleKeys(const Plan& plan, Configuration& configuration)
      : plan_(plan), settings_(plan.settings), configuration_(configuration) {}

  void note_all() {
    settings_.valuation_mode ? in_valuation() : in_projection();
    of_market();
    of_assets();
    of_policies();
    of_segments();
    of_solvency();
    of_shifts();
    of_assumptions();
  }

 private:
  using enum Idle;

  void note(bool is_idle, Keys keys, Idle idle, std::string_view because) {
    configuration_.note_idle_if(is_idle, keys, idle, because);
  }

  template <class Test>
  [[nodiscard]] bool any_point(Test test) const {
    return std::any_of(plan_.points.begin(), plan_.points.end(), test);
  }

  [[nodiscard]] bool reads_index(std::size_t index) const {
    const std::optional<SymmetricAdjustment>& moving = settings_.rules.get<SymmetricAdjustment>();
    return settings_.holds_index(index) || (moving && moving->index == settings_.market.indices[index].name);
  }

  template <class Test>
  [[nodiscard]] bool any_index(Test test) const {
    for (std::size_t i = 0; i < settings_.market.indices.size(); ++i) {
      if (test(i)) return true;
    }
    return false;
  }

  /// Calls act(key, year) for every lapse event.
  template <class Act>
  void for_each_event(Act act) const {
    const auto of = [&](const std::string& key, const lapse::Behaviour& behaviour) {
      for (std::size_t i = 0; i < behaviour.events.size(); ++i)
        act(fmt::format("{}.events.{}", key, i + 1), behaviour.events[i].year);
    };
    of("lapse", settings_.lapse);
    for (const SegmentSettings& segment : settings_.policies.segments) {
      if (segment.lapse) of("policies.segments." + segment.name + ".lapse", *segment.lapse);
    }
  }

  void in_valuation() {
    note(true, {"dividends"}, in_this_run, "a valuation pays shareholders each year's book profit");
    note(true, {"nested", "solvency.reported.run_off_years"}, in_this_run, "a valuation is of year 0 alone");
    note(true, {"tax.losses_carried_forward", "debt.*.refinance"}, in_this_run,
         "a valuation leaves tax and debt service to the shareholders");
    note(true, {"expenses.inflation_shift"}, in_this_run, "a valuation does not foresee it");
    note(true, {"assets.bonds.*.*.default_share"}, in_this_run,
         "in a valuation defaults take the whole spread");
    note(true, {"policies.random_surrenders"}, in_this_run,
         "a valuation takes the mean number of surrenders");
    note(true, {"output.cohorts", "output.further_metrics", "output.surrendered_since"}, in_this_run,
         "a valuation has metrics of its own");
    note(true,
         {"policies.new_per_year", "policies.new_segment", "policies.new_business", "policies.commission",
          "policies.segments.*.commission", "crediting.guarantee"},
         in_this_run, "a valuation sells no new policies");
    note(settings_.market.opening_curve.has_value(), {"market.rates"}, in_this_run,
         "valuation.risk_neutral drives a valuation's paths");
    note(true, {"market.spreads.*.speed", "market.spreads.*.volatility"}, in_this_run,
         "a valuation holds spreads still");
    note(true, {"market.indices.*.drift"}, in_this_run, "indices earn the risk-free rate in a valuation");
    note(settings_.years != plan_.years, {"simulation.years"}, in_this_run,
         fmt::format("a valuation runs to the end of the book, which is {} years", plan_.years));
    note(settings_.policies.has_files(), {"history.guarantee"}, in_this_run,
         "a valuation sells no new policies");
    note(settings_.assets.file && !settings_.rules.get<InterestReserve>(), {"history.yield_10y"}, in_this_run,
         "a valuation sells no new policies");
    for_each_event([&](const std::string& key, int year) {
      note(year > plan_.years, {key}, in_this_run, fmt::format("the book ends in year {}", plan_.years));
    });
  }

  void in_projection() {
    const std::optional<NestedSettings>& nested = settings_.nested;
    note(!nested, {"valuation.risk_neutral", "valuation.accuracy"}, in_this_run,
         "the shortcut prices no options; `backbook value` and --nested do");
    note(true, {"valuation.variance_reduction"}, in_this_run, "only `backbook value` can do without it");
    note(nested.has_value(), {"valuation.risk_neutral.confidence"}, in_this_run,
         "only `backbook value` tests martingales");
    note(!settings_.output.further_metrics, {"output.surrendered_since"}, in_this_run,
         "output.further_metrics is off");
    const std::string too_late = fmt::format("the projection ends in year {}", plan_.years);
    const Idle past_the_end =
        configuration_.layer_of("simulation.years") == Node::command_line ? in_this_run : always;
    for (const auto& [key, shift] : settings_.market.shifts())
      note(shift->from_year > plan_.years, {key}, past_the_end, too_late);
    note(settings_.expenses.shift_from_year > plan_.years, {"expenses.inflation_shift"}, past_the_end,
         too_late);
    for_each_event([&](const std::string& key, int year) {
      note(year > plan_.years, {key}, year > plan_.longest_policy ? past_the_end : in_this_run, too_late);
    });
    const Extrapolation& extrapolation = plan_.extrapolation_in(0);
    note(!nested && plan_.curve_length <= extrapolation.last_liquid_point, {"valuation.extrapolation"},
         in_this_run, "no policy or bond is longer than the last liquid point");
  }

  void of_market() {
    const MarketSettings& market = settings_.market;
    const bool from_file = market.scenario_file.has_value();
    constexpr std::string_view file_has_paths = "market.scenario_file gives the paths";
    const bool has_inner_paths = settings_.nested.has_value();
    note(from_file && !has_inner_paths,
         {"market.correlation", "market.repair_correlation", "market.indices.*.drift",
          "market.indices.*.volatility"},
         in_this_run, file_has_paths);
    note(from_file, {"market.spreads.*.speed", "market.spreads.*.volatility"}, in_this_run, file_has_paths);
    note(from_file && market.opening_curve, {"market.rates", "market.volatility_scale"}, in_this_run,
         file_has_paths);
    note(from_file && settings_.valuation_mode,
         {"valuation.risk_neutral.speed", "valuation.risk_neutral.volatility"}, in_this_run, file_has_paths);
    const bool lapses_draw =
        plan_.draws.normal || plan_.draws.exponentials > 0 || plan_.draws_surrender_counts();
    note(from_file && !lapses_draw && !has_inner_paths, {"simulation.seed"}, in_this_run, file_has_paths);
    note(!from_file && market.volatility_scale == 0 && !has_inner_paths,
         {"market.correlation", "market.indices.*.volatility", "market.spreads.*.volatility",
          "valuation.risk_neutral.volatility"},
         in_this_run, "market.volatility_scale is 0");
    note(!market.correlation, {"market.repair_correlation"}, always, "there is no market.correlation");
  }

  void of_shifts() {
    const MarketSettings& market = settings_.market;
    for (const auto& [key, shift] : market.shifts())
      note(!shift->moves_anything(), {key + ".from_year", key + ".over_years"}, in_this_run,
           "the shift's size is 0");
    const bool moves_an_index = any_index([&](std::size_t i) {
      return reads_index(i) && market.index_shift.size_of(market.indices[i].name) != 0;
    });
    note(market.index_shift.moves_anything() && !moves_an_index, {"market.index_shift"}, always,
         "the insurer holds nothing that it moves");
    const auto is_moved = [&](const BondClassSettings& bonds) {
      return bonds.spread && market.spread_shift.size_of(market.spreads[*bonds.spread].name) != 0;
    };
    note(market.spread_shift.moves_anything() && !settings_.assets.any_bonds(is_moved) &&
             !settings_.valuation.volatility_adjustment,
         {"market.spread_shift"}, always, "no class of bonds has a spread that it moves");
  }

  void of_assumptions() {
    const auto some_die = [&](bool annuitants) {
      return any_point([&](const ModelPoint& p) {
        return p.life != 0 &&
               std::holds_alternative<Annuity>(plan_.segments[p.segment].product) == annuitants;
      });
    };
    note(!some_die(false), {"assumptions.mortality"}, always, "nobody dies, or annuitants alone");
    note(!some_die(true), {"assumptions.annuitant_mortality"}, always,
         "the insurer has no annuitants who die");
    note(!settings_.expenses.has_running_costs() &&
             !any_point([](const ModelPoint& p) { return p.expense > 0; }),
         {"assumptions.expenses"}, always, "the model has no expenses");
    note(!plan_.any_segment([](const Segment& segment) { return segment.traits.lapses; }),
         {"assumptions.lapses", "lapse.events", "policies.random_surrenders"}, always,
         "no policy can be surrendered");
    const bool prices_options = settings_.valuation_mode || settings_.nested;
    note(!prices_options, {"assumptions.rate_volatility", "assumptions.index_volatility"}, in_this_run,
         "the shortcut prices no options; `backbook value` and --nested do");
    note(settings_.valuation_mode && settings_.market.scenario_file,
         {"assumptions.rate_volatility", "assumptions.index_volatility"}, in_this_run,
         "market.scenario_file gives the paths");
    const bool holds_any = any_index([&](std::size_t i) { return settings_.holds_index(i); });
    note(prices_options && !holds_any, {"assumptions.index_volatility"}, always,
         "the insurer holds no equities and no property");
    const Extrapolation& extrapolation = plan_.extrapolation_in(0);
    const bool has_none = extrapolation.rule == Extrapolation::Rule::none;
    note(has_none, {"assumptions.ultimate_rate"}, always, "the curve is not extrapolated");
    note(!has_none && !prices_options && plan_.curve_length <= extrapolation.last_liquid_point,
         {"assumptions.ultimate_rate"}, in_this_run,
         "no policy or bond is longer than the last liquid point");
  }

  void of_assets() {
    const AssetSettings& assets = settings_.assets;
    const MarketSettings& market = settings_.market;
    for (std::size_t i = 0; i < market.indices.size(); ++i) {
      const std::string& name = market.indices[i].name;
      note(!reads_index(i), {"market.indices." + name, "assets.currencies." + name}, in_this_run,
           "the insurer does not hold this index");
    }
    for (std::size_t i = 0; i < market.currencies.size(); ++i) {
      const auto is_in_it = [&](const std::optional<Foreign>& foreign) {
        return foreign && foreign->factor == market.indices.size() + i;
      };
      note(std::none_of(assets.foreign_indices.begin(), assets.foreign_indices.end(), is_in_it) &&
               !assets.any_bonds([&](const BondClassSettings& bonds) { return is_in_it(bonds.foreign); }),
           {"market.currencies." + market.currencies[i].name}, always,
           "no class of bonds and no index is in this currency");
    }
    note(assets.amortised_cost && assets.pools.empty(), {"assets.impairment"}, always,
         "bonds are at amortised cost, and there are no stocks and no property");
    for (std::size_t i = 0; i < market.spreads.size(); ++i) {
      note(!settings_.valuation.volatility_adjustment &&
               !assets.any_bonds([&](const BondClassSettings& bonds) { return bonds.spread == i; }),
           {"market.spreads." + market.spreads[i].name}, in_this_run, "no class of bonds has this spread");
    }
    for (const BondClassSettings& bonds : assets.bonds) {
      const std::string key = "assets.bonds." + bonds.full_name();
      note(assets.file && configuration_.resolved.find_dotted(key + ".reinvestment_term") != nullptr,
           {key + ".term"}, in_this_run, "reinvestment_term gives the term of new bonds");
    }
    note(!assets.file && !settings_.solvency.transitional && assets.swaps.empty() && !plan_.has_mortality &&
             !settings_.policies.new_business && !market.scenario_file &&
             configuration_.resolved.find("company") == nullptr,
         {"assets.valuation_date"}, in_this_run, "there is no assets.file with dates");
  }

  void of_policies() {
    note(settings_.expenses.overheads == 0, {"expenses.fixed_share"}, in_this_run, "there are no overheads");
    const PolicySettings& policies = settings_.policies;
    const Idle unsold = policies.new_per_year == 0 && !policies.new_business ? always : in_this_run;
    const bool only_file = policies.has_files() && (policies.new_business || !plan_.sells_policies());
    constexpr std::string_view given = "policies.file gives it for every policy, and none is sold";
    note(only_file, {"policies.term", "policies.premium"}, in_this_run, given);
    note(only_file && !plan_.defaults_used.expense && policies.expense != 0, {"policies.expense"}, unsold,
         given);
    for (const std::string terms : {"policies.", "policies.segments.*."}) {
      note(plan_.timing() == Timing::year_end,
           {terms + "premium_frequency", terms + "annuity_frequency", terms + "premium_received"},
           in_this_run, "policies.timing has all payments fall at year-ends");
    }
    note(!plan_.sells_policies(), {"policies.demand"}, always, "no policy is sold");
    note(!plan_.sells_policies(), {"policies.commission", "policies.segments.*.commission"}, unsold,
         "no policy is sold");
    note(!any_point([](const ModelPoint& p) { return p.premium > 0 || p.entry_year > 0; }),
         {"policies.charge"}, unsold, "no policy pays a premium");
    note(!plan_.has_expenses && policies.expense_inflation != 0, {"policies.expense_inflation"}, unsold,
         "no policy has expenses");
    note(!plan_.has_expenses,
         {"expenses.inflation_shift", "solvency.overrides.shocks.expense",
          "solvency.overrides.shocks.expense_inflation"},
         unsold, "no policy has expenses");
    constexpr std::string_view nobody_dies = "the scenario has no mortality";
    if (!plan_.has_mortality) {
      note(true,
           {"policies.entry_age", "policies.sex", "solvency.overrides.shocks.mortality",
            "solvency.overrides.shocks.longevity", "solvency.overrides.shocks.catastrophe"},
           always, nobody_dies);
      note(!settings_.solvency.minimum_capital_floor, {"policies.sum_assured"}, always, nobody_dies);
      return;
    }
    note(only_file && !plan_.defaults_used.sum_assured, {"policies.sum_assured"}, unsold, given);
    note(only_file && !plan_.defaults_used.entry_age, {"policies.entry_age"}, unsold, given);
    const bool unisex = plan_.is_unisex;
    note(unisex, {"policies.sex"}, always, "the death rates are the same for both sexes");
    note(!unisex && only_file && !plan_.defaults_used.sex, {"policies.sex"}, unsold, given);
  }

  void of_segments() {
    const auto all_have = [&](auto has_own) {
      return !any_point([&](const ModelPoint& p) {
        const std::vector<SegmentSettings>& configured = settings_.policies.segments;
        return std::none_of(configured.begin(), configured.end(), [&](const SegmentSettings& segment) {
          return name_key(segment.name) == name_key(plan_.segments[p.segment].name) && has_own(segment);
        });
      });
    };
    constexpr std::string_view own = "every segment has its own";
    note(all_have([](const SegmentSettings& s) { return s.surrender_penalty.has_value(); }),
         {"policies.surrender_penalty"}, in_this_run, own);
    note(all_have([](const SegmentSettings& s) { return s.past_lapse_rate.has_value(); }),
         {"policies.past_lapse_rate"}, in_this_run, own);
    note(!settings_.study && !settings_.rules.get<ExpectedPenalties>(), {"policies.past_lapse_rate"},
         in_this_run,
         "a company's lapses follow its law alone, unless valuation.book_net_of_penalties is on");
    note(all_have([](const SegmentSettings& s) { return s.lapse && s.lapse->sets_events; }), {"lapse.events"},
         in_this_run, own);
    if (!all_have([](const SegmentSettings& s) { return s.lapse.has_value(); })) return;
    const Node* common = configuration_.resolved.find("lapse");
    if (common == nullptr) return;
    for (const Node& key : common->children)
      note(key.key != "events", {"lapse." + key.key}, in_this_run, "every segment has its own lapse law");
  }

  /// A stated edition is a what-if, which a file may state without its author thinking of it so.
  void note_repealed_rules() {
    const std::optional<Date>& today = settings_.assets.valuation_date;
    const int last_valued = settings_.valuation_mode ? 0 : plan_.years;
    if (settings_.study || settings_.opening_state || !today || first_year_of_review(*today) > last_valued ||
        plan_.rules_in(last_valued).edition == solvency::Edition::of_2027)
      return;
    configuration_.notes.push_back(
        fmt::format("solvency.rules holds the rules of 2016 as a what-if, though those of 2027 "
                    "are in force from year {}; by_date follows the law",
                    first_year_of_review(*today)));
  }

  void of_solvency() {
    const SolvencySettings& solvency = settings_.solvency;
    const AssetSettings& assets = settings_.assets;
    const auto holds = [&](PoolKind kind) {
      return any_index(
          [&](std::size_t i) { return settings_.holds_index(i) && assets.kind_of_index(i) == kind; });
    };
    constexpr std::string_view none_held = "the insurer holds no such assets";
    note(!holds(PoolKind::equity_type_1), {"solvency.overrides.shocks.equity_type_1"}, always, none_held);
    note(!holds(PoolKind::equity_type_2), {"solvency.overrides.shocks.equity_type_2"}, always, none_held);
    note(!holds(PoolKind::property), {"solvency.overrides.shocks.property"}, always, none_held);
    const bool is_adjusted = solvency.symmetric_adjustment != 0 || settings_.rules.get<SymmetricAdjustment>();
    note(is_adjusted && !holds(PoolKind::equity_type_1) && !holds(PoolKind::equity_type_2),
         {"solvency.symmetric_adjustment"}, always, "the insurer holds no stocks");
    for (std::size_t i = 0; i < solvency::rating_names().size(); ++i) {
      const auto rating = static_cast<solvency::Rating>(i);
      note(!assets.any_bonds([&](const BondClassSettings& bonds) { return bonds.rating == rating; }),
           {"solvency.overrides.spread." + solvency::rating_names()[i]}, always, none_held);
    }
    if (!solvency.revised) solvency::note_figures_of_other_edition(solvency.rules, configuration_);
    note_repealed_rules();
    note(!solvency.minimum_capital_floor, {"solvency.overrides.minimum_capital"}, always,
         "solvency.minimum_capital is off");
    note(!plan_.has_product<UnitLinked>(),
         {"solvency.overrides.operational.unit_linked_expenses",
          "solvency.overrides.minimum_capital.unit_linked"},
         always, "there are no unit-linked policies");
    note(!solvency.has_debt && !solvency.tax, {"solvency.overrides.tiers"}, always,
         "there is no debt and no tax");
    note(!solvency.concentration, {"solvency.overrides.concentration"}, always,
         "solvency.concentration is off");
    note(!plan_.may_bear(plan_.risks.default_risk), {"solvency.overrides.counterparty"}, always,
         "solvency.counterparty is off, and there are no mortgages");
    note(!plan_.may_bear(plan_.risks.currency),
         {"solvency.overrides.shocks.currency", "solvency.currency_shocks"}, always, none_held);
    const std::optional<VolatilityAdjustment>& adjustment = settings_.valuation.volatility_adjustment;
    note(!adjustment || adjustment->fixed, {"solvency.overrides.volatility_adjustment"}, always,
         "no volatility adjustment follows the spreads");
    note(!settings_.rules.get<SymmetricAdjustment>(),
         {"solvency.overrides.shocks.symmetric_adjustment_margin"}, always,
         "the symmetric adjustment follows no index");
  }

  const Plan& plan_;
  const Settings& settings_;
  Configuration& configuration_;
};

}  // namespace

void note_idle_keys(const Plan& plan, Configuration& configuration) {
  IdleKeys(plan, configuration).note_all();
}

/// The shares must be given, to name the indices. In a file they mislead nobody while they are near the
/// holdings'.
void note_idle_shares(const AssetSettings& assets, const Holdings& holdings, Configuration& configuration) {
  constexpr double slack = 0.05;
  for (const bool property : {false, true}) {
    const auto in_group = [&](std::size_t i) {
      return (assets.pools[i].kind == PoolKind::property) == property;
    };
    double total = 0;
    for (std::size_t i = 0; i < assets.pools.size(); ++i) total += in_group(i) ? holdings.pools[i].market : 0;
    bool matches = true;
    for (std::size_t i = 0; i < assets.pools.size(); ++i)
      matches = matches && (!in_group(i) || std::abs(assets.pools[i].weight * total -
                                                     holdings.pools[i].market) <= slack * total);
    configuration.note_idle(property ? "assets.property" : "assets.stocks",
                            matches ? Idle::in_this_run : Idle::always,
                            "without assets.allocation the holdings keep their opening mix");
  }
}

}  // namespace backbook::company

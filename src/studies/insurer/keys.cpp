// The keys that only a study has.
#include <fmt/format.h>

#include <set>

#include "studies/insurer/insurer.hpp"

namespace backbook::company::studies {
namespace {

constexpr std::string_view listed_in_file = "assets.file lists the holdings";

/// Reads a key of the generator, unless the scenario brings what that would generate.
double unless_brought(Section& keys, bool is_brought, std::string_view because, const Key& key,
                      const Range& range) {
  double value = 0;
  keys.branch(
      is_brought, [&](Section&) { keys.unused(key.name, because); },
      [&](Section&) { value = keys.number(key, range); });
  return value;
}

void read_shortcut(Section& keys, StudySettings& own) {
  const Key margin{"risk_margin",
                   "The shortcut's risk margin, as a share of the best estimate or by `cost_of_capital`.",
                   "1.83%"};
  keys.branch(
      keys.peek(margin.name) != nullptr && keys.peek(margin.name)->text.starts_with('c'),
      [&](Section&) {
        keys.choice({margin.name, margin.help}, {"cost_of_capital"});
      },
      [&](Section&) { own.risk_margin = keys.number(margin, Range::rate(0, 0.5)); });
  own.portfolio_lapse =
      keys.choice({"lapse_assumption", "Which last lapse rate the shortcut assumes to persist.", "cohort"},
                  {"cohort", "portfolio"}) == 1;
  own.future_premiums =
      keys.flag({"future_premiums", "Bring future premiums into the shortcut's best estimate.", "false"});
}

FireSales read_fire_sales(Section& keys, const Settings& settings) {
  const FireSales sector{
      keys.number({"sector_reserves", "The liabilities of all insurers that sell alike.", "0"},
                  Range::amount()),
      keys.number({"price_impact_per_billion", "The fall in prices for each billion sold.", "0.01%"},
                  Range::share()),
      keys.optional_number(
          {"sector_equity", "The sector's opening equity. If absent, the insurer's, scaled up."},
          Range::amount().without_low()),
      keys.flag({"feedback", "The insurer bears its share of the cost in its own accounts.", "false"})};
  if (!sector.feedback || !keys.sound()) return sector;
  if (sector.sector_reserves == 0)
    keys.problem("feedback", "has no effect without a sector; give sector_reserves");
  if (settings.valuation_mode)
    keys.problem("feedback",
                 "cannot apply in a risk-neutral valuation, in which trades are at market prices; use --set "
                 "fire_sales.feedback=null");
  return sector;
}

}  // namespace

/// A company may have inherited them, so they are no unknown keys there.
void Insurer::read(std::string_view section, Section& keys, Settings& settings) {
  if (settings.study) return read_own(section, keys, settings);
  Settings unused = {};
  const KeyDescription own_keys =
      describe_keys([&](Section& described) { Insurer(false).read_own(section, described, unused); });
  std::set<std::string> names;
  for (const KeyDescription& key : own_keys.children) names.insert(key.name);
  for (const std::string& name : names) keys.unused(name, "only a study reads it");
}

void Insurer::read_own(std::string_view section, Section& keys, Settings& settings) {
  if (section == "class") {
    own.ladders.push_back(
        {unless_brought(keys, has_holdings_, listed_in_file,
                        {"duration", "In a study: the opening ladder's modified duration."},
                        Range::years(0, most_years)),
         unless_brought(
             keys, has_holdings_, listed_in_file,
             {"coupon_margin", "In a study: opening coupons are past 10-year yields plus this.", "0%"},
             Range::rate(-0.1, 0.2))});
  } else if (section == "assets") {
    own.ladder_shape =
        unless_brought(keys, has_holdings_, listed_in_file,
                       {"ladder_shape",
                        "In a study: a higher value gathers the opening ladders around their duration.", "0"},
                       Range::number(-20, 50));
    settings.assets.payout_share = keys.number(
        {"payout_share", "In a study: the share of a rise in equities and property that is paid as income.",
         "50%"},
        Range::share());
  } else if (section == "policies") {
    own.past_per_year = unless_brought(
        keys, settings.policies.has_files(), "policies.file replaces the built book",
        {"past_per_year", "In a study: the policies sold in each past year, if there is no file."},
        Range::number(0, 1e10).without_low());
  } else if (section == "valuation") {
    read_shortcut(keys, own);
  } else if (section == "solvency") {
    own.opening_ratio = unless_brought(
        keys, has_holdings_, "assets.file settles the opening assets",
        {"opening_ratio",
         "In a study: opening assets are scaled to this solvency ratio, unless assets.file lists them."},
        Range::rate(0, 10));
    settings.solvency.operational =
        keys.flag({"operational", "Add operational risk to the shortcut's SCR.", "false"});
  } else if (section.empty()) {
    keys.section({"fire_sales", "In a study: the cost to the sector of raising cash together."},
                 [&](Section& terms) { own.fire_sales = read_fire_sales(terms, settings); });
  } else if (section == "output") {
    own.study_metrics = keys.flag(
        {"study_metrics", "Add the statistics that the 2019 study defines in its own way.", "false"});
    settings.output.measures_further = settings.output.measures_further || own.study_metrics;
  }
}

void Insurer::note_idle_keys(const Plan& plan, Configuration& configuration) const {
  using enum Idle;
  const Settings& settings = plan.settings;
  configuration.note_idle_if(settings.assets.pools.empty(), {"assets.payout_share"}, always,
                             "there are no stocks and no property");
  if (settings.valuation_mode) {
    configuration.note_idle("fire_sales", in_this_run, "a valuation trades at market prices");
    configuration.note_idle("output.study_metrics", in_this_run, "a valuation has metrics of its own");
    return;
  }
  configuration.note_idle_if(own.fire_sales.sector_reserves == 0,
                             {"fire_sales.price_impact_per_billion", "fire_sales.sector_equity"}, always,
                             "fire_sales.sector_reserves is 0");
  configuration.note_idle_if(!settings.output.further_metrics, {"fire_sales.sector_equity"}, in_this_run,
                             "output.further_metrics is off");
  if (settings.nested) {
    configuration.note_idle_if(has_holdings_,
                               {"valuation.risk_margin", "valuation.lapse_assumption",
                                "valuation.future_premiums", "solvency.operational"},
                               in_this_run, "it belongs to the shortcut, and this run is nested");
    return;
  }
  configuration.note_idle_if(!settings.solvency.operational, {"solvency.overrides.operational"}, in_this_run,
                             "solvency.operational is off");
  configuration.note_idle_if(own.risk_margin.has_value(), {"solvency.overrides.risk_margin"}, in_this_run,
                             "valuation.risk_margin is not cost_of_capital");
}

}  // namespace backbook::company::studies

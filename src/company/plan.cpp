#include "company/plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "company/idle_keys.hpp"
#include "company/input/allocation.hpp"
#include "company/input/facts.hpp"
#include "company/input/history.hpp"
#include "company/input/merging.hpp"
#include "company/memory.hpp"
#include "company/plan_book.hpp"
#include "company/plan_capital.hpp"
#include "company/plan_extrapolation.hpp"
#include "company/plan_weights.hpp"
#include "engine/parallel.hpp"

namespace backbook::company {
namespace {

void plan_curves(Plan& plan, const OpeningMarket& opening, Configuration& configuration) {
  Settings& settings = plan.settings;
  int longest_savings = 0;  // Only their lapses and a study read the curve as far as their term.
  for (const ModelPoint& point : plan.points) {
    plan.longest_policy =
        std::max(plan.longest_policy,
                 point.remaining + (point.annuity_bought ? plan.points[*point.annuity_bought].remaining : 0));
    if (plan.segments[point.segment].is_savings())
      longest_savings = std::max(longest_savings, point.remaining);
  }
  plan.years = settings.valuation_mode ? plan.longest_policy : settings.years;
  plan.longest_bond = 1;
  for (const OpeningLot& lot : plan.holdings.lots)
    plan.longest_bond = std::max(plan.longest_bond, lot.maturity);
  for (const BondClassSettings& bonds : settings.assets.bonds)
    plan.longest_bond = std::max(plan.longest_bond, bonds.reinvestment_term);
  plan.curve_length = std::max({10, longest_savings, plan.longest_bond, plan.swaps.last_year()});
  settings.rules.for_each(
      [&](const auto& rule) { plan.curve_length = std::max(plan.curve_length, rule.longest_maturity()); });
  for (const Segment& segment : plan.segments) {
    for (const Segment::Yield& yield : segment.benchmark)
      plan.curve_length = std::max(plan.curve_length, yield.maturity);
  }
  plan_extrapolations(plan, opening, configuration);
  if (settings.valuation.volatility_adjustment && opening.as_read.volatility_adjustment.value_or(0) != 0)
    throw configuration.error("valuation.volatility_adjustment", solvency::adjusted_twice);
  doubt_curve(plan, opening, configuration);
  const int reach = settings.nested ? plan.valuation_reach() : plan.market_reach(plan.curve_length);
  if (settings.nested && plan.years + reach > OpeningMarket::longest) {
    throw configuration.error(
        "simulation.years",
        fmt::format("the valuations' curves reach {} years past each year-end, and at most "
                    "{} in all; project at most {} years",
                    reach, OpeningMarket::longest, OpeningMarket::longest - reach));
  }
  plan.market = {settings.market, plan.years, reach, opening.spot};
  YieldCurve<double> curve(plan.curve_length);
  plan.extrapolation_in(0).apply(opening.spot, curve);
  settings.rules.prepare(curve, configuration);
}

OpeningFigures opening_figures_of(const Plan& plan) {
  return with_isa([&](auto isa) { return opening_figures<isa.value>(plan); }, narrowest_isa());
}

void group_book(Plan& plan, BookPlanner& planner, Configuration& configuration) {
  const OpeningFigures exact = opening_figures_of(plan);
  const std::size_t before = plan.opening_points;
  const auto sales = plan.points.begin() + static_cast<std::ptrdiff_t>(before);
  std::vector<ModelPoint> points = group_model_points(
      {plan.points.begin(), sales}, *plan.settings.policies.grouping, plan.settings.policies.timing);
  points.insert(points.end(), sales, plan.points.end());
  planner.set_points(std::move(points), "group of");
  make_groups(plan);
  configuration.notes.push_back(
      fmt::format("grouping {} model points into {} changes the opening book reserves by {:+.4f}%; `backbook "
                  "compare` with the whole book shows the rest",
                  before, plan.opening_points,
                  100 * (ratio(opening_figures_of(plan).liabilities_book, exact.liabilities_book, 1) - 1)));
}

/// One file in thousands beside another in units shows only here. Term cover may have next to no reserves.
void doubt_unequal_sides(const Plan& plan, Configuration& configuration) {
  constexpr double most_apart = 100;
  double liabilities = plan.opening.liabilities_book;
  for (std::size_t id = 0; id < plan.opening_points; ++id)
    liabilities += plan.points[id].policies * plan.points[id].premium;
  const double times = plan.opening.assets_market / liabilities;
  if (!(times > 0) || (times < most_apart && times > 1 / most_apart) || liabilities == 0) return;
  configuration.doubt(
      "asset_size", configuration.error(
                        "assets.file",
                        fmt::format("the assets are {:.3g} times the reserves and a year's premiums; give "
                                    "holdings and policies in one unit, and the policies' amounts per policy",
                                    times)));
}

void check_size(const Plan& plan, const Configuration& configuration) {
  const double reserves = std::accumulate(
      plan.points.begin(), plan.points.begin() + static_cast<std::ptrdiff_t>(plan.opening_points), 0.0,
      [&](double sum, const ModelPoint& p) {
        return sum + p.policies * (plan.has_only_savings ? p.cash_value : 1);
      });
  if (reserves <= 0) {
    throw configuration.error("policies.file",
                              fmt::format("the book has no {}; check the counts and amounts",
                                          plan.has_only_savings ? "cash value" : "policies"));
  }
  const Memory memory = memory_of_projection(plan);
  if (const double needed = memory.shared + memory.of_thread; needed > usable_memory()) {
    throw InputError(fmt::format(
        "this book needs about {:.0f} MB of memory, past the limit of {:.0f} MB here; use policies.grouping",
        needed / 1e6, usable_memory() / 1e6));
  }
}

/// The company as its files give it.
Settings before_stress(Settings settings) {
  for (Shift* shift :
       {&settings.market.rate_shift, &settings.market.spread_shift, &settings.market.index_shift}) {
    if (shift->starts_at_once()) *shift = {};
  }
  settings.assumptions = {};
  return settings;
}

void change_book_assumptions(Plan& plan, BookPlanner& planner) {
  const AssumptionChanges& changes = plan.settings.assumptions;
  for (Segment& segment : plan.segments) {
    segment.past_lapse_rate = std::min((1 + changes.lapses) * segment.past_lapse_rate, 1.0);
    for (std::optional<double>* share :
         {&segment.payments.premium_expense, &segment.payments.reserve_expense}) {
      if (*share) **share *= 1 + changes.expenses;
    }
  }
  plan.settings.expenses.overheads *= 1 + changes.expenses;
  plan.settings.expenses.investment *= 1 + changes.expenses;
  for (ModelPoint& point : plan.points) point.expense *= 1 + changes.expenses;
  planner.set_points(std::move(plan.points), "cohort");
  make_groups(plan);
}

/// It comes last, so that it meets holdings that have been matched to their market values or scaled to the
/// opening ratio, and leaves the target weights and the spreads of debt as they were.
void take_stress(Plan& plan, const Settings& stressed, OpeningMarket market, BookPlanner& planner,
                 const Configuration& configuration) {
  Settings& settings = plan.settings;
  settings.assumptions = stressed.assumptions;
  if (settings.assumptions != AssumptionChanges{}) change_book_assumptions(plan, planner);
  settings.valuation.risk_neutral_volatility *= 1 + settings.assumptions.rate_volatility;
  for (double& rate : market.spot) rate += stressed.market.rate_shift.at(0);
  plan.market.opening = market.spot;
  plan.market.settings = settings.market = stressed.market;
  plan_extrapolations(plan, market, configuration);
  plan.opening = opening_figures_of(plan);
}

}  // namespace

MarketSettings Plan::market_to_value_on() const {
  MarketSettings found = settings.market;
  for (IndexProcess& index : found.indices) index.volatility *= 1 + settings.assumptions.index_volatility;
  return found;
}

std::string Plan::point_name(std::size_t point) const {
  const ModelPoint& p = points[point];
  if (p.purchase) return "annuity of " + point_name(p.purchase->origin);
  if (p.file < 0) return std::to_string(p.label);
  if (p.file == 0 && settings.policies.file) return fmt::format("line {}", p.label);
  return fmt::format("{} line {}", p.entry_year > 0 ? "new_business" : segments[p.segment].name, p.label);
}

Plan plan_opening(const Settings& as_read, Configuration& configuration) {
  const Settings settings = before_stress(as_read);
  Plan plan{settings};
  OpeningMarket market;
  OpeningBook book;
  std::optional<OpeningPricer> pricer;
  configuration.problems.attempt([&] { plan.history = load_history(settings, configuration); });
  if (settings.policies.has_files() || configuration.problems.empty())
    configuration.problems.attempt([&] { book = read_book(plan.settings, plan.history, configuration); });
  std::optional<BookPlanner> planner;
  if (configuration.problems.empty())
    configuration.problems.attempt([&] { planner.emplace(plan, book, configuration); });
  if (settings.assets.swap_table)
    configuration.problems.attempt([&] {
      plan.settings.assets.swaps =
          read_swap_table(settings.assets, settings.solvency.counterparty.has_value(), configuration.notes);
    });
  configuration.problems.attempt([&] {
    market = open_market(settings.market);
    pricer.emplace(settings.assets, settings.market, market.spot);
    if (settings.assets.file) plan.holdings = read_holdings(settings, *pricer, configuration);
  });
  require_facts(plan, book, market.as_read, configuration);
  configuration.problems.throw_if_any();

  if (!settings.assets.file) {
    apply_allocation(plan.settings.assets, {}, configuration);
    if (plan.settings.assets.bonds.back().weight == 0)
      plan.settings.assets.bonds.pop_back();  // It holds no cash.
    plan.holdings = settings.study->holdings(plan, *pricer, configuration);
  }
  if (settings.assets.keeps_maturities) plan_ladders_to_keep(plan.settings.assets, plan.holdings, *pricer);
  if (settings.assets.amortised_cost) {
    for (OpeningLot& lot : plan.holdings.lots) lot.yield = pricer->book_yield(lot);
  }
  plan.swaps = SwapLegs(plan.settings.assets.swaps);
  planner->set_points(std::move(book.points), "cohort");
  plan_capital(plan, configuration);

  plan_curves(plan, market, configuration);
  make_groups(plan);
  check_size(plan, configuration);
  if (settings.assets.file) {
    settle_target_weights(plan, *pricer, configuration);
  } else {
    settings.study->scale_holdings(plan, configuration);
  }
  if (settings.policies.grouping) group_book(plan, *planner, configuration);
  plan.opening = opening_figures_of(plan);
  plan.assets_before_stress = plan.opening.assets_market;
  if (settings.assets.file && !settings.opening_state) doubt_unequal_sides(plan, configuration);
  if (settings.study) settings.study->take_note_of(plan, configuration);
  if (as_read.is_stressed()) take_stress(plan, as_read, market, *planner, configuration);
  note_idle_keys(plan, configuration);
  if (settings.study) settings.study->note_idle_keys(plan, configuration);
  return plan;
}

}  // namespace backbook::company

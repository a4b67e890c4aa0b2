#include "company/plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "company/idle_keys.hpp"
#include "company/input/history.hpp"
#include "company/input/merging.hpp"
#include "company/plan_book.hpp"
#include "company/plan_capital.hpp"
#include "company/projection/kernels.hpp"
#include "engine/parallel.hpp"
#include "solvency/interest_stress.hpp"

namespace backbook::company {
namespace {

/// Runs one reader, keeping its error so that the user hears of every file at once.
template <class Read>
void attempt(Configuration& configuration, Read read) {
  try {
    read();
  } catch (const InputError& error) {
    configuration.problems.add(error);
  }
}

void plan_curves(Plan& plan, const OpeningMarket& opening, Configuration& configuration) {
  Settings& settings = plan.settings;
  int longest_savings = 0;  // Only their lapses and the shortcut read the curve as far as their term.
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
  Extrapolation& extrapolation = settings.valuation.extrapolation;
  const int extrapolated =
      settings.valuation_mode || settings.nested ? OpeningMarket::longest : plan.curve_length;
  if (const auto wrong = extrapolation.prepare(opening.spot, extrapolated, opening.as_read)) {
    throw configuration.error("valuation.extrapolation", *wrong);
  }
  if (settings.valuation.volatility_adjustment && opening.as_read.volatility_adjustment.value_or(0) != 0)
    throw configuration.error("valuation.volatility_adjustment", solvency::adjusted_twice);
  configuration.note(notes_on_curve(opening.as_read, extrapolation));
  configuration.note(extrapolation.notes_on(opening.spot, extrapolated, opening.as_read));
  configuration.note(solvency::notes_on_shocks(settings.solvency.rules, extrapolation, plan.curve_length));
  const int reach = settings.nested ? plan.valuation_reach() : extrapolation.market_reach(plan.curve_length);
  if (settings.nested && plan.years + reach > OpeningMarket::longest) {
    throw configuration.error("simulation.years",
                              fmt::format("a nested run's curves reach {} years past each node, and at most "
                                          "{} in all; project at most {} years",
                                          reach, OpeningMarket::longest, OpeningMarket::longest - reach));
  }
  plan.market = {settings.market, plan.years, reach, opening.spot};
  YieldCurve<double> curve(plan.curve_length);
  extrapolation.apply(opening.spot, curve);
  settings.rules.prepare(curve, configuration);
}

/// Without an allocation, the targets are the opening weights. With one, a large first trade gets a note.
void settle_target_weights(Plan& plan, OpeningPricer& pricer, Configuration& configuration) {
  AssetSettings& assets = plan.settings.assets;
  std::vector<double> values(assets.bonds.size());
  for (const OpeningLot& lot : plan.holdings.lots)
    values[lot.bond_class] += lot.face * pricer.quote(lot).price;
  for (const OpeningPool& pool : plan.holdings.pools) values.push_back(pool.market);
  const double total = std::accumulate(values.begin(), values.end(), 0.0);
  if (total <= 0 && assets.has_allocation && plan.settings.opening_state) return;
  if (total <= 0)
    throw configuration.error("assets.file", "the holdings are worth nothing; check the amounts");
  if (!assets.has_allocation) note_idle_shares(assets, plan.holdings, configuration);
  double turnover = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    double& weight =
        i < assets.bonds.size() ? assets.bonds[i].weight : assets.pools[i - assets.bonds.size()].weight;
    if (!assets.has_allocation) weight = values[i] / total;
    turnover += std::max(values[i] / total - weight, 0.0);
  }
  if (turnover < 0.05) return;
  configuration.notes.push_back(
      fmt::format("{:.0f}% of the holdings are sold in year 1 to meet assets.allocation; set it to null to "
                  "keep their mix",
                  100 * turnover));
}

/// Year 0 is the same on every path, so the narrowest lanes do the least work.
Isa narrowest_isa() { return usable_isas().front(); }

OpeningFigures opening_figures_of(const Plan& plan) {
  return with_isa([&](auto isa) { return opening_figures<isa.value>(plan); }, narrowest_isa());
}

void scale_to_opening_ratio(Plan& plan, const Configuration& configuration) {
  if (!plan.has_shortcut) {
    throw configuration.error("solvency.opening_ratio",
                              "rests on the studies' shortcut, which knows plain savings policies alone; "
                              "list the holdings in assets.file");
  }
  const std::optional<double> size =
      with_isa([&](auto isa) { return assets_for_opening_ratio<isa.value>(plan); }, narrowest_isa());
  if (!size) {
    throw configuration.error("solvency.opening_ratio",
                              "no amount of these assets gives this ratio, as they add capital charges too "
                              "fast; lower it or the share of stocks");
  }
  plan.holdings.scale(*size);
}

void group_book(Plan& plan, BookPlanner& planner, Configuration& configuration) {
  const OpeningFigures exact = opening_figures_of(plan);
  const std::size_t before = plan.opening_points;
  const auto sales = plan.points.begin() + static_cast<std::ptrdiff_t>(before);
  std::vector<ModelPoint> points =
      group_model_points({plan.points.begin(), sales}, *plan.settings.policies.grouping);
  std::copy_if(sales, plan.points.end(), std::back_inserter(points),
               [](const ModelPoint& p) { return !p.purchase; });
  planner.set_points(std::move(points), "group of");
  make_groups(plan);
  const OpeningFigures grouped = opening_figures_of(plan);
  const auto change = [&](double OpeningFigures::*figure) {
    return 100 * (ratio(grouped.*figure, exact.*figure, 1) - 1);
  };
  configuration.notes.push_back(fmt::format(
      "grouping {} model points into {} changes the opening {}", before, plan.opening_points,
      plan.has_shortcut
          ? fmt::format("best estimate by {:+.4f}% and the SCR by {:+.4f}%",
                        100 * (grouped.best_estimate / exact.best_estimate - 1), change(&OpeningFigures::scr))
          : fmt::format(
                "book reserves by {:+.4f}%; `backbook compare --value` with the whole book shows the rest",
                change(&OpeningFigures::liabilities_book))));
}

/// A scenario that uses none of these keeps the result files that it has always had.
bool wants_segment_accounts(const Plan& plan) {
  const Settings& s = plan.settings;
  return s.output.segment_accounts || !plan.has_shortcut || plan.has_commissions || s.policies.new_business ||
         s.expenses.has_running_costs() ||
         std::any_of(s.policies.segments.begin(), s.policies.segments.end(),
                     [](const SegmentSettings& own) { return own.file || own.mortality || own.charge; });
}

void check_size(const Plan& plan, const Configuration& configuration) {
  const double reserves = std::accumulate(
      plan.points.begin(), plan.points.begin() + static_cast<std::ptrdiff_t>(plan.opening_points), 0.0,
      [&](double sum, const ModelPoint& p) {
        return sum + p.policies * (plan.has_shortcut ? p.cash_value : 1);
      });
  if (reserves <= 0) {
    throw configuration.error("policies.file", fmt::format("the book has no {}; check the counts and amounts",
                                                           plan.has_shortcut ? "cash value" : "policies"));
  }
  if (const double needed = plan.worker_bytes(); needed > usable_memory()) {
    throw InputError(fmt::format(
        "this book needs about {:.0f} MB of memory, past the limit of {:.0f} MB here; use policies.grouping",
        needed / 1e6, usable_memory() / 1e6));
  }
}

}  // namespace

std::string Plan::point_name(std::size_t point) const {
  const ModelPoint& p = points[point];
  if (p.purchase) return "annuity of " + point_name(p.purchase->origin);
  if (p.file < 0) return std::to_string(p.label);
  if (p.file == 0 && settings.policies.file) return fmt::format("line {}", p.label);
  return fmt::format("{} line {}", p.entry_year > 0 ? "new_business" : segments[p.segment].name, p.label);
}

double Plan::worker_bytes() const {
  constexpr double lane = 128, copies = 2, lanes_of_group = 14, lanes_of_lot = 12,
                   lanes_of_point_in_detail = 20;
  const bool in_detail = settings.output.cohorts || settings.output.further_metrics;
  return lane * (copies * (lanes_of_group * static_cast<double>(groups.size()) +
                           lanes_of_lot * static_cast<double>(holdings.lots.size())) +
                 (in_detail ? lanes_of_point_in_detail * static_cast<double>(points.size()) : 0));
}

Plan plan_opening(const Settings& settings, Configuration& configuration) {
  Plan plan{settings};
  OpeningMarket market;
  OpeningBook book;
  std::optional<OpeningPricer> pricer;
  attempt(configuration, [&] { plan.history = load_history(settings, configuration); });
  if (settings.policies.has_files() || configuration.problems.empty())
    attempt(configuration, [&] { book = read_book(plan.settings, plan.history, configuration); });
  if (settings.assets.swap_table)
    attempt(configuration, [&] {
      plan.settings.assets.swaps =
          read_swap_table(settings.assets, settings.solvency.counterparty.has_value(), configuration.notes);
    });
  attempt(configuration, [&] {
    market = open_market(settings.market);
    pricer.emplace(settings, market.spot);
    if (settings.assets.file) plan.holdings = read_holdings(settings, *pricer, configuration.notes);
  });
  configuration.problems.throw_if_any();

  if (!settings.assets.file) plan.holdings = build_ladders(settings, plan.history, *pricer, configuration);
  if (settings.assets.amortised_cost) {
    for (OpeningLot& lot : plan.holdings.lots) lot.yield = pricer->book_yield(lot);
  }
  plan.swaps = SwapLegs(plan.settings.assets.swaps);
  BookPlanner planner(plan, book, configuration);
  planner.set_points(std::move(book.points), "cohort");
  plan.has_segment_accounts = plan.has_segments && wants_segment_accounts(plan);
  plan_capital(plan, configuration);

  plan_curves(plan, market, configuration);
  make_groups(plan);
  check_size(plan, configuration);
  if (settings.assets.file) {
    note_z_spreads(plan.settings, plan.holdings, *pricer, configuration);
    settle_target_weights(plan, *pricer, configuration);
  } else {
    scale_to_opening_ratio(plan, configuration);
  }
  if (settings.policies.grouping) group_book(plan, planner, configuration);
  plan.opening = opening_figures_of(plan);
  if (plan.opening.liabilities_market <= 0 && settings.rules.get<FireSales>()->sector_reserves > 0 &&
      !settings.valuation_mode) {
    throw configuration.error(
        "fire_sales.sector_reserves",
        "cannot scale up an insurer whose future premiums outweigh its benefits; set it to 0");
  }
  note_idle_keys(plan, configuration);
  return plan;
}

}  // namespace backbook::company

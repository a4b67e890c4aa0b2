#include "company/plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "company/idle_keys.hpp"
#include "company/input/history.hpp"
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

Segment make_segment(const Plan& plan, const SegmentSettings& own, Configuration& configuration) {
  const Settings& settings = plan.settings;
  const double common_share = settings.crediting.participation;
  Segment segment{.product = own.product,
                  .lapse = own.lapse.value_or(settings.lapse),
                  .participation = own.participation.value_or(common_share),
                  .past_lapse_rate = own.past_lapse_rate.value_or(settings.policies.past_lapse_rate)};
  if (!segment.lapse.sets_events) segment.lapse.events = settings.lapse.events;
  for (const double penalty : own.surrender_penalty.value_or(settings.policies.surrender_penalty)) {
    segment.payout.push_back(1 - penalty);
    segment.log_payout.push_back(std::log1p(-penalty));
  }
  for (int ago = forecast_window - 1; ago >= 0; --ago) {
    segment.past_participation.push_back(years_ago(plan.history.participation_rate, ago) *
                                         (common_share > 0 ? segment.participation / common_share : 1));
  }
  for (const lapse::Benchmark::Yield& yield : segment.lapse.benchmark.mix) {
    Segment::Yield& found = segment.benchmark.emplace_back(
        Segment::Yield{yield.weight, yield.maturity, !yield.bond_class.empty()});
    if (!found.of_bonds) continue;
    const std::vector<std::size_t> classes = bond_classes_called(settings.assets, yield.bond_class);
    if (classes.size() == 1) {
      found.spread = settings.assets.bonds[classes[0]].spread;
    } else if (classes.empty()) {
      configuration.problem(
          yield.key, fmt::format("{} is not a class under assets.bonds; {}", in_quotes(yield.bond_class),
                                 suggest(yield.bond_class, names_of(settings.assets.bonds))));
    } else {
      configuration.problem(yield.key, ambiguous_class(settings.assets, yield.bond_class));
    }
  }
  return segment;
}

/// Returns the segment of new business.
std::size_t plan_segments(Plan& plan, std::vector<std::string> names, Configuration& configuration) {
  const PolicySettings& policies = plan.settings.policies;
  const auto place_in = [](const std::vector<std::string>& list, const std::string& name) {
    return static_cast<std::size_t>(
        std::find_if(list.begin(), list.end(),
                     [&](const std::string& other) { return name_key(other) == name_key(name); }) -
        list.begin());
  };
  const std::vector<std::string> configured = names_of(policies.segments);
  plan.has_segments = !names.empty() || policies.new_segment;
  if (names.empty()) names.emplace_back(plan.has_segments ? "back_book" : "all");
  const std::string new_name = policies.new_segment.value_or(plan.has_segments ? "new_business" : names[0]);
  const std::size_t new_segment = place_in(names, new_name);
  if (new_segment == names.size()) {
    if (policies.new_segment && place_in(configured, new_name) == configured.size()) {
      configuration.problem("policies.new_segment", "is neither in the file nor under policies.segments; " +
                                                        suggest(new_name, names));
    }
    names.push_back(new_name);
  }
  for (const std::string& name : configured) {
    if (plan.has_segments && place_in(names, name) < names.size()) continue;
    configuration.problem(
        "policies.segments." + name,
        "no policy is in this segment; " +
            (plan.has_segments ? suggest(name, names) : "add a column `segment` to policies.file"));
  }
  for (const std::string& name : names) {
    const std::size_t own = place_in(configured, name);
    plan.segments.push_back(make_segment(
        plan, own < configured.size() ? policies.segments[own] : SegmentSettings{}, configuration));
    plan.segments.back().name = name;
    const lapse::DrawsNeeded needs = plan.segments.back().lapse.needs();
    plan.draws = {plan.draws.normal || needs.normal, std::max(plan.draws.exponentials, needs.exponentials)};
  }
  const OpeningState state = plan.settings.opening_state.value_or(OpeningState{});
  for (const auto& [name, lag] : state.benchmark_lags) {
    if (place_in(names, name) < names.size()) {
      plan.segments[place_in(names, name)].benchmark_lag = lag;
    } else {
      configuration.problem("opening_state.benchmark_lags." + name, "is no segment; " + suggest(name, names));
    }
  }
  return new_segment;
}

void set_points(Plan& plan, std::vector<ModelPoint> opening, std::size_t new_segment) {
  plan.points = std::move(opening);
  plan.opening_points = plan.points.size();
  const Settings& settings = plan.settings;
  for (int year = 1; year <= settings.years && settings.policies.new_per_year > 0 && !settings.valuation_mode;
       ++year) {
    ModelPoint& point = plan.points.emplace_back(new_policy(settings.policies));
    point.label = plan.history.year_zero + year;
    point.segment = new_segment;
    point.guarantee = settings.crediting.guarantee.minimum;  // Each path sets its own, and none lower.
  }
  plan.has_expenses =
      std::any_of(plan.points.begin(), plan.points.end(), [](const ModelPoint& p) { return p.expense > 0; });
}

void check_life_table(const Plan& plan, const Mortality& mortality, std::string_view point,
                      Configuration& configuration) {
  for (std::size_t i = 0; i < std::min(plan.points.size(), plan.opening_points + 1); ++i) {
    const ModelPoint& p = plan.points[i];
    const int last_age = p.insured_age + p.remaining - 1;
    if (last_age <= oldest_age && mortality.covers(p.insured_age, last_age, p.sex)) continue;
    configuration.problem(
        "mortality",
        fmt::format("covers {}, but the {} '{}' needs ages {} to {}; extend it", mortality.coverage(p.sex),
                    point, plan.point_name(i), p.insured_age, last_age));
  }
  configuration.problems.throw_if_any();
}

void plan_curves(Plan& plan, const OpeningMarket& opening, Configuration& configuration) {
  Settings& settings = plan.settings;
  for (const ModelPoint& point : plan.points)
    plan.longest_policy = std::max(plan.longest_policy, point.remaining);
  plan.longest_bond = 1;
  for (const OpeningLot& lot : plan.holdings.lots)
    plan.longest_bond = std::max(plan.longest_bond, lot.maturity);
  for (const BondClassSettings& bonds : settings.assets.bonds)
    plan.longest_bond = std::max(plan.longest_bond, bonds.reinvestment_term);
  plan.curve_length = std::max({10, plan.longest_policy, plan.longest_bond});
  for (const Segment& segment : plan.segments) {
    for (const Segment::Yield& yield : segment.benchmark)
      plan.curve_length = std::max(plan.curve_length, yield.maturity);
  }
  plan.years = settings.valuation_mode ? plan.longest_policy : settings.years;
  Extrapolation& extrapolation = settings.valuation.extrapolation;
  const int extrapolated =
      settings.valuation_mode || settings.nested ? OpeningMarket::longest : plan.curve_length;
  if (const auto wrong = extrapolation.prepare(opening.spot, extrapolated, opening.as_read)) {
    throw configuration.error("valuation.extrapolation", *wrong);
  }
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
  const std::optional<double> size =
      with_isa([&](auto isa) { return assets_for_opening_ratio<isa.value>(plan); }, narrowest_isa());
  if (!size) {
    throw configuration.error("solvency.opening_ratio",
                              "no amount of these assets gives this ratio, as they add capital charges too "
                              "fast; lower it or the share of stocks");
  }
  plan.holdings.scale(*size);
}

void group_book(Plan& plan, std::size_t new_segment, const std::optional<Mortality>& mortality,
                Configuration& configuration) {
  const OpeningFigures exact = opening_figures_of(plan);
  plan.points.resize(plan.opening_points);
  const std::size_t before = plan.opening_points;
  set_points(plan, group_model_points(plan.points, *plan.settings.policies.grouping), new_segment);
  if (mortality) check_life_table(plan, *mortality, "group of", configuration);
  plan.groups = make_groups(plan);
  const OpeningFigures grouped = opening_figures_of(plan);
  configuration.notes.push_back(
      fmt::format("grouping {} model points into {} changes the opening best estimate by {:+.4f}% and the "
                  "SCR by {:+.4f}%",
                  before, plan.opening_points, 100 * (grouped.best_estimate / exact.best_estimate - 1),
                  100 * (grouped.scr / exact.scr - 1)));
}

/// The studies' shortcut knows savings policies alone.
void check_products(Plan& plan, Configuration& configuration) {
  for (const Segment& segment : plan.segments) {
    if (std::holds_alternative<Savings>(segment.product)) continue;
    plan.has_shortcut = false;
    if (plan.settings.valuation_mode && plan.settings.assets.file) continue;
    configuration.problem(
        "policies.segments." + segment.name + ".product",
        "the studies' shortcut cannot value it; use `backbook value`, with the holdings in assets.file");
  }
}

void check_size(const Plan& plan, const Configuration& configuration) {
  const double reserves = std::accumulate(
      plan.points.begin(), plan.points.begin() + static_cast<std::ptrdiff_t>(plan.opening_points), 0.0,
      [](double sum, const ModelPoint& p) { return sum + p.policies * p.cash_value; });
  if (reserves <= 0)
    throw configuration.error("policies.file", "the book has no cash value; check the counts and amounts");
  if (const double needed = plan.worker_bytes(); needed > usable_memory()) {
    throw InputError(fmt::format(
        "this book needs about {:.0f} MB of memory, past the limit of {:.0f} MB here; use policies.grouping",
        needed / 1e6, usable_memory() / 1e6));
  }
}

}  // namespace

std::string Plan::point_name(std::size_t point) const {
  const bool from_file = settings.policies.file && point < opening_points;
  return fmt::format("{}{}", from_file ? "line " : "", points[point].label);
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
  if (settings.policies.file)
    attempt(configuration, [&] { book = read_model_points(settings, configuration.notes); });
  attempt(configuration, [&] {
    market = open_market(settings.market);
    pricer.emplace(settings, market.spot);
    if (settings.assets.file) plan.holdings = read_holdings(settings, *pricer, configuration.notes);
  });
  configuration.problems.throw_if_any();

  if (!settings.policies.file) book = build_back_book(settings.policies, plan.history);
  if (!settings.assets.file) plan.holdings = build_ladders(settings, plan.history, *pricer, configuration);
  plan.rows_read = book.rows;
  plan.defaults_used = book.defaults_used;
  const std::size_t new_segment = plan_segments(plan, book.segments, configuration);
  set_points(plan, std::move(book.points), new_segment);
  check_products(plan, configuration);
  std::optional<Mortality> mortality;
  if (settings.mortality) {
    plan.decrements = Decrements(mortality.emplace(*settings.mortality));
    check_life_table(plan, *mortality, "cohort", configuration);
  }
  configuration.problems.throw_if_any();

  plan_curves(plan, market, configuration);
  plan.groups = make_groups(plan);
  check_size(plan, configuration);
  if (settings.assets.file) {
    note_z_spreads(plan.settings, plan.holdings, *pricer, configuration);
    settle_target_weights(plan, *pricer, configuration);
  } else {
    scale_to_opening_ratio(plan, configuration);
  }
  if (settings.policies.grouping) group_book(plan, new_segment, mortality, configuration);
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

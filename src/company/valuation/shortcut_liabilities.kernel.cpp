#include "company/valuation/shortcut_liabilities.hpp"

namespace backbook::company::inline BACKBOOK_ISA {
namespace {

enum WeightsOf : std::size_t { base_curve, curve_up, curve_down, run_off };
enum LapseRate : std::size_t { assumed_rate, more_lapses, fewer_lapses };
enum LifeOf : std::size_t {
  best_estimate_life,
  more_deaths,
  fewer_deaths,
  deadly_year,
  higher_expenses,
  without_premiums
};

constexpr std::array<ValueCase, 1> one_case{};
constexpr std::array<ValueCase, 5> market_and_lapse_cases{
    {{}, {curve_up}, {curve_down}, {.lapse = more_lapses}, {.lapse = fewer_lapses}}};
constexpr std::array<ValueCase, 4> life_cases{
    {{.life = more_deaths}, {.life = fewer_deaths}, {.life = deadly_year}, {.life = higher_expenses}}};
constexpr std::array<ValueCase, 2> run_off_cases{
    {{.life = without_premiums}, {.weights = run_off, .life = without_premiums}}};

/// In the order of LifeOf.
std::vector<LifeBasis> life_bases(const Plan& plan) {
  const solvency::Shocks& shocks = plan.settings.solvency.rules.shocks;
  std::vector<LifeBasis> bases{{},
                               {LifeStress::more_deaths(shocks)},
                               {LifeStress::fewer_deaths(shocks)},
                               {LifeStress::catastrophe(shocks)},
                               {LifeStress::expenses(shocks)},
                               {.benefits_only = true}};
  for (LifeBasis& basis : bases) basis.expense_level.resize(plan.longest_policy + 1);
  return bases;
}

bool has_detailed_policies(const Plan& plan) {
  const Settings& settings = plan.settings;
  return plan.has_mortality || plan.has_expenses || settings.valuation.future_premiums ||
         settings.rules.get<MarketValueAdjustment>() ||
         std::any_of(plan.segments.begin(), plan.segments.end(),
                     [](const Segment& s) { return s.payout.size() > 1; });
}

bool is_as_published(const Plan& plan) {
  const Settings& settings = plan.settings;
  return settings.valuation.risk_margin && !settings.solvency.permanent_mass_lapse &&
         !settings.solvency.minimum_capital_floor && !plan.has_segments &&
         std::all_of(plan.groups.begin(), plan.groups.end(),
                     [](const Group& group) { return group.by_term.size() == 1; });
}

}  // namespace

ShortcutLiabilities::ShortcutLiabilities(const Plan& plan, bool by_points)
    : forecasts(plan.segments.size()),
      by_point(by_points ? plan.points.size() : 0),
      by_group(plan.groups.size()),
      plan_(plan),
      detailed_(has_detailed_policies(plan)),
      as_published_(!by_points && is_as_published(plan)),
      life_(life_bases(plan)),
      no_participation_{.growth = std::vector<Lane>(plan.longest_policy + 1, 0.0)},
      run_off_(plan.longest_policy + 1),
      run_off_start_(run_off_),
      run_off_end_(run_off_) {}

void ShortcutLiabilities::look_ahead_to_expenses(const Company& company) {
  const RunningCosts& costs = company.costs;
  const double inflation = plan_.settings.policies.expense_inflation,
               todays_prices = power(1 + inflation, company.year) * costs.price_level;
  for (LifeBasis& life : life_) {
    life.stress.fill_expense_levels(inflation + costs.surprise, 0, life.expense_level);
    for (double& level : life.expense_level) level *= todays_prices;
  }
  if (plan_.settings.expenses.has_running_costs())
    costs_ = {ratio(costs.overheads / todays_prices, company.book.totals.policies, 0.0),
              costs.investment_share};
}

void ShortcutLiabilities::look_ahead(const Company& company, const YieldCurve<Lane>& curve) {
  const Settings& settings = plan_.settings;
  company.book.forecast_participation(forecasts);
  if (settings.valuation.portfolio_lapse) mean_lapse_ = company.book.mean_lapse_rate(company.year);
  if (plan_.has_expenses) look_ahead_to_expenses(company);
  if (settings.valuation.risk_margin) return;
  solvency::fill_run_off_weights(settings.solvency.rules.risk_margin, curve.price, run_off_);
  for (std::size_t j = 1; j < run_off_.size(); ++j) {
    run_off_start_[j - 1] = run_off_[j] * curve.price[j - 1];
    run_off_end_[j] = run_off_[j] * curve.price[j];
  }
}

template <class Policy>
BACKBOOK_INLINE Policy ShortcutLiabilities::project(const PolicyInForce& policy) const {
  if constexpr (std::is_same_v<Policy, DetailedPolicy>) {
    return {plan_, policy, prices_, costs_ ? &*costs_ : nullptr};
  } else {
    return {plan_, policy};
  }
}

BACKBOOK_INLINE void ShortcutLiabilities::add_life_charges(const Lane& count, const DetailedPolicy& policy,
                                                           const Lane& lapse, const Lane& unstressed,
                                                           Totals& totals) const {
  const auto value = present_values<life_cases>(policy, weights_.data(), std::array{lapse}, life_.data());
  const auto charge = [&](std::size_t k) { return count * max(value[k] - unstressed, 0.0); };
  if (plan_.has_expenses) totals.expense += charge(3);
  if (!plan_.has_mortality) return;
  totals.mortality += charge(0);
  totals.longevity += charge(1);
  totals.catastrophe += charge(2);
}

template <class Policy, ShortcutLiabilities::Wanted What>
BACKBOOK_INLINE BestEstimate ShortcutLiabilities::value_point(const Lane& count,
                                                              const PolicyInForce& in_force,
                                                              const Lane& lapse, const Lane& payout,
                                                              Totals& totals) const {
  const Settings& settings = plan_.settings;
  const solvency::Shocks& shocks = settings.solvency.rules.shocks;
  const Policy policy = project<Policy>(in_force);
  const auto [value, if_rates_up, if_rates_down, if_more_lapses, if_fewer_lapses] =
      present_values<market_and_lapse_cases>(policy, weights_.data(),
                                             std::array{lapse, solvency::lapse_shocked_up(shocks, lapse),
                                                        solvency::lapse_shocked_down(shocks, lapse)},
                                             life_.data());
  totals.lapse_up += count * max(if_more_lapses - value, 0.0);
  totals.lapse_down += count * max(if_fewer_lapses - value, 0.0);
  constexpr bool any_option = What == Wanted::any_option;
  totals.mass_lapse += any_option && settings.solvency.permanent_mass_lapse
                           ? count * max(value_of(in_force, solvency::lapse_with_lasting_mass(shocks, lapse),
                                                  prices_[base_curve]) -
                                             value,
                                         0.0)
                           : plan_.segments[in_force.point.segment].mass_lapse *
                                 (count * max(payout * in_force.cash_value - value, 0.0));
  if constexpr (Policy::pays_at_year_ends) {
    if (plan_.has_mortality || plan_.has_expenses) add_life_charges(count, policy, lapse, value, totals);
  }
  if (any_option && !settings.valuation.risk_margin) {
    const auto benefits =
        present_values<run_off_cases>(policy, weights_.data(), std::array{lapse}, life_.data());
    totals.benefits += count * benefits[0];
    totals.weighted_benefits += count * benefits[1];
  }
  if (any_option && settings.solvency.minimum_capital_floor) {
    const PolicyInForce bare{in_force.point, in_force.elapsed, in_force.cash_value, in_force.guarantee,
                             no_participation_};
    totals.guaranteed += count * value_of(bare, lapse, prices_[base_curve]);
    totals.capital_at_risk +=
        count * solvency::capital_at_risk(max(in_force.cash_value, in_force.point.sum_assured), value);
  }
  return {count * value, count * if_rates_up, count * if_rates_down, count * if_more_lapses,
          count * if_fewer_lapses};
}

template <class Policy, ShortcutLiabilities::Wanted What>
[[gnu::flatten, gnu::noinline]] ShortcutLiabilities::Totals ShortcutLiabilities::value_book(
    const Company& company) {
  // A plain policy's charges are in proportion to its cash value, so the points of one term can go as one.
  const bool by_term = std::is_same_v<Policy, PlainPolicy> && by_point.empty() &&
                       !plan_.settings.solvency.minimum_capital_floor;
  Totals totals;
  for (const Cohort& cohort : company.book.cohorts) {
    Lane of_group = 0.0;
    const auto add = [&](const Lane& count, const PolicyInForce& policy) {
      const BestEstimate found = value_point<Policy, What>(count, policy, assumed_lapse(cohort),
                                                           company.book.payout(cohort), totals);
      of_group += found.base;
      totals.if_rates_up += found.if_rates_up;
      totals.if_rates_down += found.if_rates_down;
      return found;
    };
    if (What == Wanted::as_published || (by_term && cohort.of_one_term)) {
      const ModelPoint all{.segment = cohort.segment, .remaining = cohort.remaining};
      add(1.0, {all, 0, cohort.cash_values, cohort.guarantee, forecasts[cohort.segment]});
    } else {
      const Group& group = *cohort.group;
      for (std::size_t i = 0; i < (by_term ? group.by_term.size() : group.points.size()); ++i) {
        visit_point(cohort, company.year, by_term ? group.by_term[i] : plan_.points[group.points[i]],
                    [&](const Lane& count, const PolicyInForce& policy) {
                      const BestEstimate found = add(count, policy);
                      if (!by_point.empty()) by_point[group.points[i]] = found;
                    });
      }
    }
    totals.best_estimate += of_group;
    if (What == Wanted::any_option && plan_.has_segments) by_group[cohort.group->id] = of_group;
  }
  return totals;
}

ShortcutLiabilities::Totals ShortcutLiabilities::value(const Company& company, const YieldCurve<Lane>& curve,
                                                       const solvency::ShockedCurves<Lane>& shocked) {
  prices_ = {curve.price.data(), shocked.up.price.data(), shocked.down.price.data()};
  for (const std::size_t c : {base_curve, curve_up, curve_down}) weights_[c] = {prices_[c], prices_[c], c};
  weights_[run_off] = {run_off_start_.data(), run_off_end_.data()};
  look_ahead(company, curve);
  if (detailed_) return value_book<DetailedPolicy, Wanted::any_option>(company);
  return as_published_ ? value_book<PlainPolicy, Wanted::as_published>(company)
                       : value_book<PlainPolicy, Wanted::any_option>(company);
}

[[gnu::flatten, gnu::noinline]] Lane ShortcutLiabilities::value_of(const PolicyInForce& policy,
                                                                   const Lane& lapse,
                                                                   const Lane* weights) const {
  const Weights both{weights, weights};
  return (detailed_ ? present_values<one_case>(project<DetailedPolicy>(policy), &both, std::array{lapse},
                                               life_.data())
                    : present_values<one_case>(project<PlainPolicy>(policy), &both, std::array{lapse},
                                               life_.data()))[0];
}

}  // namespace backbook::company::inline BACKBOOK_ISA

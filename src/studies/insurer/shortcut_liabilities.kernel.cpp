#include "studies/insurer/shortcut_liabilities.hpp"

namespace backbook::company::studies::inline BACKBOOK_ISA {
namespace {

constexpr std::array<ValueCase, 5> market_and_lapse_cases{
    {{}, {curve_up}, {curve_down}, {.lapse = more_lapses}, {.lapse = fewer_lapses}}};
constexpr std::array<ValueCase, 4> life_cases{
    {{.life = more_deaths}, {.life = fewer_deaths}, {.life = deadly_year}, {.life = rise_in_expenses}}};
constexpr std::array<ValueCase, 2> run_off_cases{
    {{.life = without_premiums}, {.weights = run_off, .life = without_premiums}}};

LifeAssumptions life_assumptions(const Plan& plan) {
  const solvency::Shocks& shocks = plan.settings.solvency.rules.shocks;
  LifeAssumptions life;
  life.bases[more_deaths].stress = LifeStress::more_deaths(shocks);
  life.bases[fewer_deaths].stress = LifeStress::fewer_deaths(shocks);
  life.bases[deadly_year].stress = LifeStress::catastrophe(shocks);
  life.bases[rise_in_expenses].stress = LifeStress::expenses(shocks);
  for (LifeBasis& basis : life.bases) basis.expense_level.resize(plan.longest_policy + 1);
  return life;
}

bool has_detailed_policies(const Plan& plan) {
  const Settings& settings = plan.settings;
  return plan.has_mortality || plan.has_expenses || settings_of_study(plan).future_premiums ||
         settings.rules.get<MarketValueAdjustment>() ||
         std::any_of(plan.segments.begin(), plan.segments.end(),
                     [](const Segment& s) { return s.payout.size() > 1; });
}

bool is_as_published(const Plan& plan) {
  const Settings& settings = plan.settings;
  return settings_of_study(plan).risk_margin && !settings.solvency.permanent_mass_lapse &&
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
      life_(life_assumptions(plan)),
      no_participation_{.growth = std::vector<Lane>(plan.longest_policy + 1, 0.0)},
      run_off_(plan.longest_policy + 1),
      run_off_start_(run_off_),
      run_off_end_(run_off_),
      outlook_(plan),
      with_lasting_mass_(plan),
      without_participation_(plan),
      of_one_policy_(plan) {}

void ShortcutLiabilities::look_ahead_to_expenses(const Company& company) {
  const RunningCosts& costs = company.costs;
  const double inflation = plan_.settings.policies.expense_inflation,
               todays_prices = power(1 + inflation, company.year) * costs.price_level;
  for (LifeBasis& life : life_.bases) {
    life.stress.fill_expense_levels(inflation + costs.surprise, 0, life.expense_level);
    for (double& level : life.expense_level) level *= todays_prices;
  }
  std::vector<double>& rise = life_.bases[rise_in_expenses].expense_level;
  for (std::size_t j = 0; j < rise.size(); ++j) rise[j] -= life_.bases[best_estimate_life].expense_level[j];
  if (plan_.settings.expenses.has_running_costs())
    life_.costs = {ratio(costs.overheads / todays_prices, company.book.totals.policies, 0.0),
                   costs.investment_share};
}

void ShortcutLiabilities::look_ahead(const Company& company, const YieldCurve<Lane>& curve) {
  company.book.forecast_participation(forecasts);
  if (study_.portfolio_lapse) mean_lapse_ = company.book.mean_lapse_rate(company.year);
  if (plan_.has_expenses) look_ahead_to_expenses(company);
  if (study_.risk_margin) return;
  solvency::fill_run_off_weights(plan_.settings.solvency.rules.risk_margin, curve.price, run_off_);
  for (std::size_t j = 1; j < run_off_.size(); ++j) {
    run_off_start_[j - 1] = run_off_[j] * curve.price[j - 1];
    run_off_end_[j] = run_off_[j] * curve.price[j];
  }
}

/// In the order of LapseRate.
BACKBOOK_INLINE std::array<Lane, 3> ShortcutLiabilities::lapse_rates(const Lane& assumed) const {
  const solvency::Shocks& shocks = plan_.settings.solvency.rules.shocks;
  return {assumed, solvency::lapse_shocked_up(shocks, assumed),
          solvency::lapse_shocked_down(shocks, assumed)};
}

[[gnu::flatten, gnu::noinline]] void ShortcutLiabilities::look_ahead_for(const Cohort& cohort) {
  const SolvencySettings& solvency = plan_.settings.solvency;
  const Lane lapse = assumed_lapse(cohort);
  const ModelPoint all{.segment = cohort.segment, .age = cohort.age, .remaining = cohort.remaining};
  const PolicyInForce longest{all, 0, cohort.cash_values, cohort.guarantee, forecasts[cohort.segment]};
  outlook_.update(longest, weights_.data(), lapse_rates(lapse));
  if (solvency.permanent_mass_lapse)
    with_lasting_mass_.update(longest, weights_.data(),
                              std::array{solvency::lapse_with_lasting_mass(solvency.rules.shocks, lapse)});
  if (solvency.minimum_capital_floor)
    without_participation_.update(longest.with(no_participation_), weights_.data(), std::array{lapse});
}

BACKBOOK_INLINE void ShortcutLiabilities::add_life_charges(const Lane& count, const PolicyInForce& policy,
                                                           const Lane& unstressed, Totals& totals) const {
  const auto value = outlook_.values<life_cases>(policy, life_);
  const auto charge = [&](std::size_t k) { return count * max(value[k] - unstressed, 0.0); };
  if (plan_.has_expenses) totals.expense += count * max(value[3], 0.0);
  if (!plan_.has_mortality) return;
  totals.mortality += charge(0);
  totals.longevity += charge(1);
  totals.catastrophe += charge(2);
}

/// A detailed policy finds its lapse rates in its cohort's `outlook`.
template <ShortcutLiabilities::Wanted What, const auto& Cases, class Outlook, std::size_t Rates>
BACKBOOK_INLINE auto ShortcutLiabilities::values(const PolicyInForce& policy, const Outlook& outlook,
                                                 const std::array<Lane, Rates>& lapse) const {
  if constexpr (What == Wanted::detailed_policies) {
    return outlook.template values<Cases>(policy, life_);
  } else {
    return plain_values<Cases>(plan_, policy, weights_.data(), lapse);
  }
}

template <ShortcutLiabilities::Wanted What>
BACKBOOK_INLINE BestEstimate ShortcutLiabilities::value_point(const Lane& count, const PolicyInForce& policy,
                                                              const Lane& lapse, const Lane& payout,
                                                              Totals& totals) const {
  constexpr bool any_option = What != Wanted::as_published;
  const Settings& settings = plan_.settings;
  const auto [value, if_rates_up, if_rates_down, if_more_lapses, if_fewer_lapses] =
      values<What, market_and_lapse_cases>(policy, outlook_, lapse_rates(lapse));
  totals.lapse_up += count * max(if_more_lapses - value, 0.0);
  totals.lapse_down += count * max(if_fewer_lapses - value, 0.0);
  if (any_option && settings.solvency.permanent_mass_lapse) {
    const std::array lasting{solvency::lapse_with_lasting_mass(settings.solvency.rules.shocks, lapse)};
    totals.mass_lapse +=
        count * max(values<What, one_case>(policy, with_lasting_mass_, lasting)[0] - value, 0.0);
  } else {
    totals.mass_lapse += plan_.segments[policy.point.segment].mass_lapse *
                         (count * max(payout * policy.cash_value - value, 0.0));
  }
  if (What == Wanted::detailed_policies && (plan_.has_mortality || plan_.has_expenses))
    add_life_charges(count, policy, value, totals);
  if (any_option && !study_.risk_margin) {
    const auto benefits = values<What, run_off_cases>(policy, outlook_, std::array{lapse});
    totals.benefits += count * benefits[0];
    totals.weighted_benefits += count * benefits[1];
  }
  if (any_option && settings.solvency.minimum_capital_floor) {
    totals.guaranteed += count * values<What, one_case>(policy.with(no_participation_),
                                                        without_participation_, std::array{lapse})[0];
    totals.capital_at_risk +=
        count * solvency::capital_at_risk(max(policy.cash_value, policy.point.sum_assured), value);
  }
  return {count * value, count * if_rates_up, count * if_rates_down, count * if_more_lapses,
          count * if_fewer_lapses};
}

template <ShortcutLiabilities::Wanted What>
[[gnu::flatten, gnu::noinline]] ShortcutLiabilities::Totals ShortcutLiabilities::value_book(
    const Company& company) {
  // A plain policy's charges are in proportion to its cash value, so the points of one term can go as one.
  const bool by_term =
      What != Wanted::detailed_policies && by_point.empty() && !plan_.settings.solvency.minimum_capital_floor;
  Totals totals;
  for (const Cohort& cohort : company.book.cohorts) {
    if constexpr (What == Wanted::detailed_policies) look_ahead_for(cohort);
    Lane of_group = 0.0;
    const auto add = [&](const Lane& count, const PolicyInForce& policy) {
      const BestEstimate found =
          value_point<What>(count, policy, assumed_lapse(cohort), company.book.payout(cohort), totals);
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
    if (What != Wanted::as_published && plan_.has_segments) by_group[cohort.group->id] = of_group;
  }
  return totals;
}

ShortcutLiabilities::Totals ShortcutLiabilities::value(const Company& company, const YieldCurve<Lane>& curve,
                                                       const solvency::ShockedCurves<Lane>& shocked) {
  const auto by_prices = [](const YieldCurve<Lane>& of) {
    return Weights{of.price.data(), of.price.data(), of.price.data()};
  };
  weights_ = {by_prices(curve), by_prices(shocked.up), by_prices(shocked.down),
              Weights{run_off_start_.data(), run_off_end_.data(), curve.price.data()}};
  look_ahead(company, curve);
  if (detailed_) return value_book<Wanted::detailed_policies>(company);
  return as_published_ ? value_book<Wanted::as_published>(company)
                       : value_book<Wanted::plain_policies>(company);
}

[[gnu::flatten, gnu::noinline]] Lane ShortcutLiabilities::value_of(const PolicyInForce& policy,
                                                                   const Lane& lapse,
                                                                   const Lane* weights) const {
  const Weights both{weights, weights, weights_[base_curve].prices};
  if (!detailed_) return plain_values<one_case>(plan_, policy, &both, std::array{lapse})[0];
  of_one_policy_.update(policy, &both, std::array{lapse});
  return of_one_policy_.values<one_case>(policy, life_)[0];
}

}  // namespace backbook::company::studies::inline BACKBOOK_ISA

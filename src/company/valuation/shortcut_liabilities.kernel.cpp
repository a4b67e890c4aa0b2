#include "company/valuation/shortcut_liabilities.hpp"

namespace backbook::company::inline BACKBOOK_ISA {
namespace {

/// The cases that are valued side by side. The first three name their curves too.
enum ValueCase : std::size_t {
  as_assumed,
  rates_up,
  rates_down,
  more_lapses,
  fewer_lapses,
  lasting_mass_lapse
};

bool has_detailed_policies(const Plan& plan) {
  const Settings& settings = plan.settings;
  return settings.mortality || plan.has_expenses || settings.valuation.future_premiums ||
         settings.rules.get<MarketValueAdjustment>() ||
         std::any_of(plan.segments.begin(), plan.segments.end(),
                     [](const Segment& s) { return s.payout.size() > 1; });
}

}  // namespace

ShortcutLiabilities::ShortcutLiabilities(const Plan& plan, bool by_points)
    : by_point(by_points ? plan.points.size() : 0),
      by_group(plan.groups.size()),
      plan_(plan),
      detailed_(has_detailed_policies(plan)),
      death_shocks_{LifeStress::more_deaths(plan.settings.solvency.rules.shocks),
                    LifeStress::fewer_deaths(plan.settings.solvency.rules.shocks),
                    LifeStress::catastrophe(plan.settings.solvency.rules.shocks)},
      no_participation_{.growth = std::vector<Lane>(plan.longest_policy + 1, 0.0)},
      expense_level_(plan.longest_policy + 1),
      shocked_expense_level_(expense_level_),
      run_off_(plan.longest_policy + 1),
      run_off_start_(run_off_),
      run_off_end_(run_off_) {}

void ShortcutLiabilities::look_ahead(const Company& company, const YieldCurve<Lane>& curve) {
  const Settings& settings = plan_.settings;
  company.book.forecast_participation(forecasts);
  if (settings.valuation.portfolio_lapse) mean_lapse_ = company.book.mean_lapse_rate(company.year);
  if (plan_.has_expenses) {
    unstressed_.fill_expense_levels(settings.policies.expense_inflation, company.year, expense_level_);
    LifeStress::expenses(settings.solvency.rules.shocks)
        .fill_expense_levels(settings.policies.expense_inflation, company.year, shocked_expense_level_);
  }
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
    return {plan_, policy, prices_};
  } else {
    return {plan_, policy};
  }
}

BACKBOOK_INLINE Basis ShortcutLiabilities::basis(const Lane& lapse, std::size_t curve) const {
  return {prices_[curve], prices_[curve], lapse, curve, &unstressed_, expense_level_.data()};
}

BACKBOOK_INLINE void ShortcutLiabilities::add_life_charges(const Lane& count, const DetailedPolicy& policy,
                                                           const Lane& lapse, const Lane& unstressed,
                                                           Totals& totals) const {
  std::array<Basis, 4> cases{basis(lapse), basis(lapse), basis(lapse), basis(lapse)};
  unrolled<3>([&](std::size_t k) { cases[k].life = &death_shocks_[k]; });
  cases[3].expense_level = shocked_expense_level_.data();
  const std::array<Lane, 4> value = present_values(policy, cases);
  const auto charge = [&](std::size_t k) { return count * max(value[k] - unstressed, 0.0); };
  if (plan_.has_expenses) totals.expense += charge(3);
  if (!plan_.settings.mortality) return;
  totals.mortality += charge(0);
  totals.longevity += charge(1);
  totals.catastrophe += charge(2);
}

template <class Policy, std::size_t Cases>
BACKBOOK_INLINE BestEstimate ShortcutLiabilities::value_point(const Lane& count,
                                                              const PolicyInForce& in_force,
                                                              const Lane& lapse, const Lane& payout,
                                                              Totals& totals) const {
  const Settings& settings = plan_.settings;
  const solvency::Shocks& shocks = settings.solvency.rules.shocks;
  const Policy policy = project<Policy>(in_force);
  std::array<Basis, Cases> cases{basis(lapse), basis(lapse, rates_up), basis(lapse, rates_down),
                                 basis(solvency::lapse_shocked_up(shocks, lapse)),
                                 basis(solvency::lapse_shocked_down(shocks, lapse))};
  if constexpr (Cases > lasting_mass_lapse)
    cases[lasting_mass_lapse] = basis(solvency::lapse_with_lasting_mass(shocks, lapse));
  const std::array<Lane, Cases> value = present_values(policy, cases);

  const auto charge = [&](const Lane& stressed) { return count * max(stressed - value[as_assumed], 0.0); };
  totals.lapse_up += charge(value[more_lapses]);
  totals.lapse_down += charge(value[fewer_lapses]);
  if constexpr (Cases > lasting_mass_lapse) {
    totals.mass_lapse += charge(value[lasting_mass_lapse]);
  } else {
    totals.mass_lapse += shocks.mass_lapse * charge(payout * in_force.cash_value);
  }
  if constexpr (Policy::pays_at_year_ends) {
    if (settings.mortality || plan_.has_expenses)
      add_life_charges(count, policy, lapse, value[as_assumed], totals);
  }
  if (!settings.valuation.risk_margin) {
    std::array<Basis, 2> run_off{basis(lapse), basis(lapse)};
    run_off[0].benefits_only = run_off[1].benefits_only = true;
    run_off[1].at_start = run_off_start_.data();
    run_off[1].at_end = run_off_end_.data();
    const std::array<Lane, 2> benefits = present_values(policy, run_off);
    totals.benefits += count * benefits[0];
    totals.weighted_benefits += count * benefits[1];
  }
  if (settings.solvency.minimum_capital_floor) {
    const PolicyInForce bare{in_force.point, in_force.elapsed, in_force.cash_value, in_force.guarantee,
                             no_participation_};
    totals.guaranteed += count * value_of(bare, lapse, prices_[as_assumed]);
    totals.capital_at_risk +=
        count *
        solvency::capital_at_risk(max(in_force.cash_value, in_force.point.sum_assured), value[as_assumed]);
  }
  return {count * value[as_assumed], count * value[rates_up], count * value[rates_down],
          count * value[more_lapses], count * value[fewer_lapses]};
}

template <class Policy, std::size_t Cases>
[[gnu::flatten, gnu::noinline]] ShortcutLiabilities::Totals ShortcutLiabilities::value_book(
    const Company& company) {
  // A plain policy's charges are in proportion to its cash value, so the points of one term can go as one.
  const bool by_term = !detailed_ && by_point.empty() && !plan_.settings.solvency.minimum_capital_floor;
  Totals totals;
  for (const Cohort& cohort : company.book.cohorts) {
    const Group& group = *cohort.group;
    Lane of_group = 0.0;
    for (std::size_t i = 0; i < (by_term ? group.by_term.size() : group.points.size()); ++i) {
      visit_point(cohort, company.year, by_term ? group.by_term[i] : plan_.points[group.points[i]],
                  [&](const Lane& count, const PolicyInForce& policy) {
                    const BestEstimate found = value_point<Policy, Cases>(
                        count, policy, assumed_lapse(cohort), company.book.payout(cohort), totals);
                    of_group += found.base;
                    totals.if_rates_up += found.if_rates_up;
                    totals.if_rates_down += found.if_rates_down;
                    if (!by_point.empty()) by_point[group.points[i]] = found;
                  });
    }
    totals.best_estimate += of_group;
    if (plan_.has_segments) by_group[group.id] = of_group;
  }
  return totals;
}

ShortcutLiabilities::Totals ShortcutLiabilities::value(const Company& company, const YieldCurve<Lane>& curve,
                                                       const solvency::ShockedCurves<Lane>& shocked) {
  prices_ = {curve.price.data(), shocked.up.price.data(), shocked.down.price.data()};
  look_ahead(company, curve);
  const bool lasting = plan_.settings.solvency.permanent_mass_lapse;
  if (detailed_)
    return lasting ? value_book<DetailedPolicy, 6>(company) : value_book<DetailedPolicy, 5>(company);
  return lasting ? value_book<PlainPolicy, 6>(company) : value_book<PlainPolicy, 5>(company);
}

[[gnu::flatten, gnu::noinline]] Lane ShortcutLiabilities::value_of(const PolicyInForce& policy,
                                                                   const Lane& lapse,
                                                                   const Lane* weights) const {
  std::array<Basis, 1> only{basis(lapse)};
  only[0].at_start = only[0].at_end = weights;
  return (detailed_ ? present_values(project<DetailedPolicy>(policy), only)
                    : present_values(project<PlainPolicy>(policy), only))[0];
}

}  // namespace backbook::company::inline BACKBOOK_ISA

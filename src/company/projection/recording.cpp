#include "company/projection/recording.hpp"

#include <algorithm>
#include <numeric>

namespace backbook::company {
namespace {

/// Adds the rows of one owner, which is in the book from `entered` to `last`.
void add_rows(const Plan& plan, const std::vector<CohortMetric<double>>& metrics,
              std::vector<Recording::Entry> Recording::Year::*list, const Series& pattern, std::size_t owner,
              int entered, int last, Recording& recording) {
  for (std::size_t i = 0; i < metrics.size(); ++i) {
    const auto& declared = metrics[i];
    const bool fits = declared.shown == Shown::always || pattern.breakdown == by_segment;
    if (!fits || !is_shown(plan, declared.shown) || !exists_in(plan, declared.exists)) continue;
    for (int year = entered + declared.first_year; year <= last; ++year) {
      (recording.years[year].*list).push_back({recording.layout.series.size(), i, owner});
      recording.layout.series.push_back({std::string(declared.metric.name), static_cast<double>(year),
                                         declared.may_be_undefined, pattern.breakdown, pattern.label});
    }
  }
}

}  // namespace

std::vector<DeclaredMetric> company_metrics(const Rules& rules) {
  std::vector<DeclaredMetric> metrics;
  declare_metrics(rules,
                  [&](const DeclaredMetric& declared, auto /*formula*/) { metrics.push_back(declared); });
  return metrics;
}

std::vector<std::size_t> listing_order(const std::vector<DeclaredMetric>& metrics) {
  std::vector<std::size_t> order(metrics.size());
  std::iota(order.begin(), order.end(), 0);
  const auto part = [&](std::size_t i) {
    return metrics[i].shown == Shown::always ? 0 : metrics[i].shown >= Shown::further ? 2 : 1;
  };
  std::stable_sort(order.begin(), order.end(),
                   [&](std::size_t a, std::size_t b) { return part(a) < part(b); });
  return order;
}

bool is_shown(const Plan& plan, Shown shown) {
  const Settings& s = plan.settings;
  // clang-format off
  switch (shown) {
    case Shown::always:
    case Shown::segment_accounts:
    case Shown::with_rule: return true;
    case Shown::mortality: return plan.has_mortality || plan.has_product<CashFlows>();
    case Shown::expenses: return plan.has_expenses;
    case Shown::life_risks: return plan.has_mortality || plan.has_expenses;
    case Shown::operational: return s.solvency.operational || s.nested;
    case Shown::minimum_capital: return s.solvency.minimum_capital_floor.has_value();
    case Shown::nested: return s.nested.has_value();
    case Shown::annuities: return plan.has_product<Annuity>();
    case Shown::annuity_option: return plan.any_segment([](const Segment& own) { return own.annuity_option() != nullptr; });
    case Shown::unit_linked: return plan.has_product<UnitLinked>();
    case Shown::disability: return plan.may_bear(plan.risks.disability);
    case Shown::revision: return plan.may_bear(plan.risks.revision);
    case Shown::commissions: return plan.has_commissions;
    case Shown::dated_payments: return plan.timing() == Timing::through_year;
    case Shown::overheads: return s.expenses.overheads > 0;
    case Shown::investment_expenses: return s.expenses.investment > 0;
    case Shown::swaps: return !plan.swaps.empty();
    case Shown::defaults: return s.assets.any_bonds([](const BondClassSettings& own) { return own.default_share > 0; });
    case Shown::currencies: return s.assets.any_bonds([](const BondClassSettings& own) { return own.foreign.has_value(); });
    case Shown::gains_in_profit: return s.assets.gains_in_profit;
    case Shown::tax: return s.rules.get<Tax>().has_value();
    case Shown::tax_or_debt: return s.rules.get<Tax>() || s.rules.get<Debt>();
    case Shown::eligible_for_mcr: return is_shown(plan, Shown::tax_or_debt) && s.solvency.minimum_capital_floor;
    case Shown::concentration: return plan.may_bear(plan.risks.concentration);
    case Shown::currency_risk: return plan.may_bear(plan.risks.currency);
    case Shown::default_risk: return plan.may_bear(plan.risks.default_risk);
    case Shown::volatility_adjustment: return s.valuation.volatility_adjustment.has_value();
    case Shown::transitional: return s.solvency.transitional.has_value();
    case Shown::reported: return s.solvency.reported.has_value();
    case Shown::further_tax_or_debt: return s.output.further_metrics || is_shown(plan, Shown::tax_or_debt);
    case Shown::further: return s.output.further_metrics;
    case Shown::further_or_nested: return s.output.further_metrics || s.nested;
  }
  // clang-format on
  return false;
}

bool exists_in(const Plan& plan, Exists exists) {
  return exists == Exists::any_run || !plan.settings.valuation_mode;
}

std::vector<std::size_t> segments_in_use(const Plan& plan) {
  std::vector<std::size_t> used;
  for (std::size_t s = 0; s < plan.segments.size(); ++s) {
    if (std::any_of(plan.groups.begin(), plan.groups.end(),
                    [s](const Group& group) { return group.segment == s; }))
      used.push_back(s);
  }
  return used;
}

void add_segment_rows(const Plan& plan, Recording& recording) {
  const auto metrics = cohort_metrics<double>();
  for (const std::size_t s : segments_in_use(plan))
    add_rows(plan, metrics, &Recording::Year::segments,
             {.breakdown = by_segment, .label = plan.segments[s].name}, s, 0, plan.years, recording);
}

Recording plan_recording(const Plan& plan) {
  using Year = Recording::Year;
  Recording recording{.years = std::vector<Year>(plan.years + 1)};
  const std::vector<DeclaredMetric> of_company = company_metrics(plan.settings.rules);
  std::optional<std::size_t> loss_at_risk;
  for (const std::size_t i : listing_order(of_company)) {
    const DeclaredMetric& declared = of_company[i];
    if (!declared.is_on || !is_shown(plan, declared.shown) || !exists_in(plan, declared.exists)) continue;
    for (int year = declared.first_year; year <= plan.years; ++year) {
      if (declared.metric.name == "own_funds_loss" && year == 1) loss_at_risk = i;
      recording.years[year].company.push_back({recording.layout.series.size(), i});
      recording.layout.series.push_back({std::string(declared.metric.name), static_cast<double>(year),
                                         declared.defined == Defined::sometimes});
    }
  }
  const auto metrics = cohort_metrics<double>();
  if (plan.has_segments) add_segment_rows(plan, recording);

  for (std::size_t id = 0; id < plan.points.size() && plan.settings.output.cohorts; ++id) {
    add_rows(plan, metrics, &Year::cohorts, {.breakdown = by_cohort, .label = plan.point_name(id)}, id,
             plan.points[id].entry_year, std::min(plan.years, plan.points[id].last_year()), recording);
  }
  if (plan.settings.study) plan.settings.study->add_rows(plan, recording);
  if (loss_at_risk) {
    Layout& layout = recording.layout;
    recording.years[1].company.push_back({layout.rows(), *loss_at_risk});
    ++layout.ingredients;
    layout.figures.push_back({"value_at_risk"});
  }
  return recording;
}

}  // namespace backbook::company

#include "participating/recording.hpp"

#include <algorithm>

namespace backbook::participating {
namespace {

constexpr Breakdown by_cohort{"cohorts.csv", "cohort"}, by_segment{"segments.csv", "segment"};
constexpr std::size_t correlation_moments = 5;

/// Adds the rows of one owner, which is in the book from `entered` to `last`.
template <class Metrics>
void add_rows(const Plan& plan, const Metrics& metrics, std::vector<Recording::Entry> Recording::Year::*list,
              const Series& pattern, std::size_t owner, int entered, int last, Recording& recording) {
  for (std::size_t i = 0; i < metrics.size(); ++i) {
    const auto& declared = metrics[i];
    if (!is_shown(plan, declared.shown) ||
        (pattern.breakdown == by_segment && declared.shown != Shown::always))
      continue;
    for (int year = entered + declared.first_year; year <= last; ++year) {
      (recording.years[year].*list).push_back({recording.layout.series.size(), i, owner});
      recording.layout.series.push_back({std::string(declared.metric.name), static_cast<double>(year),
                                         declared.may_be_undefined, pattern.breakdown, pattern.label});
    }
  }
}

}  // namespace

bool is_shown(const Plan& plan, Shown shown) {
  const Settings& s = plan.settings;
  const auto has_expenses = [&plan] {
    return std::any_of(plan.cohorts.begin(), plan.cohorts.end(),
                       [](const ModelPoint& p) { return p.expense > 0; });
  };
  // clang-format off
  switch (shown) {
    case Shown::always: return true;
    case Shown::demand: return s.policies.demand;
    case Shown::suspension: return s.policies.suspension.has_value();
    case Shown::mortality: return s.mortality.has_value();
    case Shown::expenses: return has_expenses();
    case Shown::life_risks: return s.mortality || has_expenses();
    case Shown::profit_sharing_reserve: return s.crediting.profit_sharing_reserve.has_value();
    case Shown::interest_reserve: return s.valuation.interest_reserve.has_value();
    case Shown::net_of_penalties: return s.valuation.book_net_of_penalties;
    case Shown::capitalisation_reserve: return s.crediting.capitalisation_reserve.has_value();
    case Shown::reinsurance: return s.reinsurance.has_value();
    case Shown::fire_sale_feedback: return s.fire_sales.feedback;
    case Shown::operational: return s.solvency.operational;
    case Shown::minimum_capital: return s.solvency.minimum_capital_floor.has_value();
    case Shown::further: return s.output.further_metrics;
  }
  // clang-format on
  return false;
}

Recording plan_recording(const Plan& plan) {
  using Year = Recording::Year;
  Recording recording{.years = std::vector<Year>(plan.years + 1)};
  add_rows(plan, insurer_metrics<double>(), &Year::insurer, {}, 0, 0, plan.years, recording);
  recording.negative_equity_row = recording.layout.series.size();
  recording.layout.series.push_back(
      {"paid_from_negative_equity", static_cast<double>(plan.years), false, {""}});
  const auto metrics = cohort_metrics<double>();
  for (std::size_t s = 0; s < plan.segments.size() && plan.has_segments; ++s) {
    const bool used = std::any_of(plan.cohorts.begin(), plan.cohorts.end(),
                                  [s](const ModelPoint& p) { return p.segment == s; });
    if (used)
      add_rows(plan, metrics, &Year::segments, {.breakdown = by_segment, .label = plan.segments[s].name}, s,
               0, plan.years, recording);
  }
  if (!plan.settings.output.cohorts) return recording;

  const auto last_year = [&plan](std::size_t id) {
    return std::min(plan.years, plan.entry_year(id) + plan.cohorts[id].remaining);
  };
  for (std::size_t id = 0; id < plan.cohorts.size(); ++id) {
    add_rows(plan, metrics, &Year::cohorts, {.breakdown = by_cohort, .label = plan.cohort_name(id)}, id,
             plan.entry_year(id), last_year(id), recording);
  }
  Layout& layout = recording.layout;
  for (std::size_t id = 0; id < plan.cohorts.size() && plan.settings.output.further_metrics; ++id) {
    for (int year = plan.entry_year(id) + 1; year <= last_year(id); ++year) {
      recording.years[year].correlations.push_back({layout.rows(), 0, id});
      layout.ingredients += correlation_moments;
      layout.figures.push_back(
          {"surrender_return_correlation", year - 1.0, true, by_cohort, plan.cohort_name(id)});
    }
  }
  return recording;
}

std::vector<double> correlations_from(const std::vector<double>& means) {
  std::vector<double> correlations;
  for (std::size_t i = 0; i < means.size(); i += correlation_moments) {
    const double x = means[i], y = means[i + 1], of_x = means[i + 2] - x * x, of_y = means[i + 3] - y * y;
    // A variance this small beside its mean is rounding.
    const bool vary = of_x > 1e-12 * means[i + 2] && of_y > 1e-12 * means[i + 3];
    correlations.push_back(vary ? (means[i + 4] - x * y) / std::sqrt(of_x * of_y) : not_applicable);
  }
  return correlations;
}

}  // namespace backbook::participating

// The metrics that only a study has, each declared once with its formula.
#pragma once

#include "company/projection/recording.hpp"

namespace backbook::company::studies {

struct StudyMetric {
  enum class Of { company, cohort, cohort_or_segment };
  enum class With { any_run, feedback, further_metrics, study_metrics };
  enum class Valued { any_way, by_shortcut };

  Metric metric;
  int first_year;
  Of of;
  With with;
  Valued valued;
  Defined defined = Defined::always;

  /// A trace has the further metrics, whatever the output says.
  [[nodiscard]] bool is_shown(const Plan& plan, bool in_trace = false) const;
};

/// What a Recording::Entry's `metric` is past the declared ones.
enum class Undeclared : std::size_t { best_estimate_of_segment, x, y, xx, yy, xy };

/// The figure of what has been measured, `m`, for the company or for one `point`.
#define FIGURE(formula) \
  []([[maybe_unused]] const auto& m, [[maybe_unused]] std::size_t point) { return formula; }

// clang-format off
template <class Add>
void declare_study_metrics(const Add& add) {
  using enum Unit;
  using enum StudyMetric::Of;
  using enum StudyMetric::With;
  using enum StudyMetric::Valued;
  constexpr Defined sometimes = Defined::sometimes;

  add({{"fire_sale_cost", amount, "In a study: the sector's loss from fire sales so far, discounted to year 0."}, 1, company, any_run, any_way},
      FIGURE(m.fire_sale_cost));
  add({{"fire_sale_loss", amount, "In a study with `feedback`: the insurer's share of the year's fire-sale cost."}, 1, company, feedback, any_way},
      FIGURE(m.fire_sale_loss));
  add({{"price_impact", rate, "Further, in a study: the fall in prices that the sector's sales cause in the year."}, 1, company, further_metrics, any_way},
      FIGURE(m.price_impact));
  add({{"fire_sale_cost_to_equity", rate, "Further, in a study: fire_sale_cost over the sector's opening equity."}, 1, company, further_metrics, any_way, sometimes},
      FIGURE(m.fire_sale_cost_to_equity()));
  add({{"fire_sale_cost_at_once", amount, "Further, in a study: the cost had the whole need so far been sold at once, undiscounted."}, 1, company, further_metrics, any_way},
      FIGURE(m.fire_sale_cost_at_once()));

  add({{"liability_duration", years, "Further, by the shortcut: the modified duration of the best estimate."}, 0, company, further_metrics, by_shortcut, sometimes},
      FIGURE(m.liability_duration));
  add({{"forecast_intercept", rate, "Further, by the shortcut: the participation trend's intercept (first segment)."}, 0, company, further_metrics, by_shortcut},
      FIGURE(m.shortcut->liabilities.forecasts[0].intercept));
  add({{"forecast_slope", rate, "Further, by the shortcut: the participation trend's slope in the logarithm of time (first segment)."}, 0, company, further_metrics, by_shortcut},
      FIGURE(m.shortcut->liabilities.forecasts[0].slope));
  add({{"surrender_return_correlation", number, "Further, by the shortcut: across cohorts, the correlation of the year's lapse rate with last year-end's market surrender return."}, 1, company, further_metrics, by_shortcut, sometimes},
      FIGURE(m.returns->across_cohorts));

  add({{"liability_duration_to_maturity", years, "Study: the modified duration of the cohorts as zero-coupon bonds that run to maturity, times market assets over market liabilities."}, 0, company, study_metrics, by_shortcut, sometimes},
      FIGURE(m.duration_to_maturity));
  add({{"accumulated_surrenders", rate, "Study: the share of policies that has left, among the opening cohorts that have not matured."}, 1, company, study_metrics, any_way, sometimes},
      FIGURE(m.accumulated_surrenders));
  add({{"surrender_return_correlation_seasoned", number, "Study: across the cohorts that have been credited before, the correlation of the year's lapse rate with last year-end's market surrender return."}, 1, company, study_metrics, by_shortcut, sometimes},
      FIGURE(m.returns->across_seasoned_cohorts));
  add({{"surrender_return_correlation_over_time", number, "Study: within each cohort, the correlation over the years so far of its lapse rate with last year-end's market surrender return; the mean over cohorts with three years or more."}, 1, company, study_metrics, by_shortcut, sometimes},
      FIGURE(m.returns->mean_correlation_over_time()));
  add({{"costly_cohorts", rate, "Study: the share of cohorts whose market surrender return is negative, so that more surrenders would cost the insurer."}, 0, company, study_metrics, by_shortcut, sometimes},
      FIGURE(m.returns->share_of_costly_cohorts()));
  add({{"dividends_reinvested", amount, "Study: the dividends so far, with interest at each year's one-year rate."}, 1, company, study_metrics, any_way},
      FIGURE(m.dividends_reinvested));
  add({{"dividends_to_equity", rate, "Study: the dividend over last year-end's own funds, where those were positive."}, 1, company, study_metrics, any_way, sometimes},
      FIGURE(m.dividends_to_equity));

  add({{"best_estimate", amount, "By cohort or segment, by the shortcut: the best estimate liability."}, 0, cohort_or_segment, any_run, by_shortcut},
      FIGURE(m.of_point(point).base));
  add({{"guarantee", rate, "Study, by cohort: the guaranteed rate."}, 0, cohort, study_metrics, any_way, sometimes},
      FIGURE(m.cohort_of(point).guarantee));
  add({{"market_liability_per_unit", number, "Further, by cohort and by the shortcut: the market liability of one unit of cash value."}, 0, cohort, further_metrics, by_shortcut, sometimes},
      FIGURE(m.returns_of(point).market_liability_per_unit));
  add({{"market_surrender_return", rate, "Further, by cohort and by the shortcut: the gain from one more point of lapses, over the market liability."}, 0, cohort, further_metrics, by_shortcut, sometimes},
      FIGURE(m.returns_of(point).at_market));
  add({{"book_surrender_return", rate, "Further, by cohort and by the shortcut: the penalties at the cohort's lapse rate, over the cash value."}, 0, cohort, further_metrics, by_shortcut, sometimes},
      FIGURE(m.returns_of(point).at_book));
}
// clang-format on

#undef FIGURE

/// In the order of their declaration.
std::vector<StudyMetric> study_metrics();

inline constexpr Metric correlation_by_cohort{
    "surrender_return_correlation", Unit::number,
    "Further, by cohort and by the shortcut: across paths, the correlation of the market surrender return "
    "with next year's lapse rate."};

/// Those figures of the layout, from the means of its ingredients: x, y, xx, yy and xy for each, with last
/// year-end's surrender return x and the lapse rate y.
std::vector<double> correlations_from(const std::vector<double>& means);

}  // namespace backbook::company::studies

#include "studies/insurer/metrics.hpp"

#include "studies/insurer/insurer.hpp"

namespace backbook::company::studies {
namespace {

constexpr std::size_t correlation_moments = 5;

std::size_t number_of(Undeclared figure) { return study_metrics().size() + static_cast<std::size_t>(figure); }

int last_year_of(const Plan& plan, std::size_t point) {
  return std::min(plan.years, plan.points[point].last_year());
}

void add_correlations(const Plan& plan, Recording& recording) {
  Layout& layout = recording.layout;
  const std::size_t first_moment = number_of(Undeclared::x);
  for (std::size_t id = 0; id < plan.points.size(); ++id) {
    for (int year = plan.points[id].entry_year + 1; year <= last_year_of(plan, id); ++year) {
      for (std::size_t moment = 0; moment < correlation_moments; ++moment, ++layout.ingredients)
        recording.years[year].of_study.push_back({layout.rows(), first_moment + moment, id});
      layout.figures.push_back(
          {std::string(correlation_by_cohort.name), year - 1.0, true, by_cohort, plan.point_name(id)});
    }
  }
}

}  // namespace

bool StudyMetric::is_shown(const Plan& plan, bool in_trace) const {
  const StudySettings& study = settings_of_study(plan);
  return (valued == Valued::any_way || !plan.settings.nested) &&
         (with != With::feedback || study.fire_sales.feedback) &&
         (with != With::further_metrics || in_trace || plan.settings.output.further_metrics) &&
         (with != With::study_metrics || study.study_metrics);
}

std::vector<StudyMetric> study_metrics() {
  std::vector<StudyMetric> metrics;
  declare_study_metrics([&](const StudyMetric& declared, auto /*formula*/) { metrics.push_back(declared); });
  return metrics;
}

void Insurer::add_rows(const Plan& plan, Recording& recording) const {
  const OutputSettings& output = plan.settings.output;
  const std::vector<StudyMetric> metrics = study_metrics();
  for (std::size_t i = 0; i < metrics.size(); ++i) {
    const StudyMetric& declared = metrics[i];
    if (!declared.is_shown(plan)) continue;
    const auto add = [&](Recording::Entry entry, int entered, int last, Breakdown breakdown,
                         const std::string& label) {
      for (int year = entered + declared.first_year; year <= last; ++year) {
        entry.row = recording.layout.series.size();
        recording.years[year].of_study.push_back(entry);
        recording.layout.series.push_back({std::string(declared.metric.name), static_cast<double>(year),
                                           declared.defined == Defined::sometimes, breakdown, label});
      }
    };
    if (declared.of == StudyMetric::Of::company) {
      add({.metric = i}, 0, plan.years, {}, "");
      continue;
    }
    for (std::size_t id = 0; id < plan.points.size() && output.cohorts; ++id)
      add({.metric = i, .owner = id}, plan.points[id].entry_year, last_year_of(plan, id), by_cohort,
          plan.point_name(id));
    if (declared.of != StudyMetric::Of::cohort_or_segment || !plan.has_segments) continue;
    for (const std::size_t s : segments_in_use(plan))
      add({.metric = number_of(Undeclared::best_estimate_of_segment), .owner = s}, 0, plan.years, by_segment,
          plan.segments[s].name);
  }
  if (output.cohorts && output.further_metrics && !plan.settings.nested) add_correlations(plan, recording);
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

}  // namespace backbook::company::studies

#include "studies/validation/sample.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "statistics/moments.hpp"

namespace backbook::validation {
namespace {

/// Passes on what the engine's jackknife asks, and keeps the answers.
class RecordingEstimator final : public Estimator {
 public:
  RecordingEstimator(std::unique_ptr<Estimator> inner, std::vector<Estimate>& record)
      : inner_(std::move(inner)), record_(record) {}

  void add(const Block& ingredients) override { inner_->add(ingredients); }

  [[nodiscard]] std::vector<double> figures(std::optional<std::size_t> group) const override {
    std::vector<double> figures = inner_->figures(group);
    for (std::size_t i = 0; i < record_.size(); ++i)
      (group ? record_[i].without_group.at(*group) : record_[i].value) = figures.at(i);
    return figures;
  }

 private:
  std::unique_ptr<Estimator> inner_;
  std::vector<Estimate>& record_;
};

/// Passes on all that decides how the paths run.
class RecordingModel final : public Model {
 public:
  RecordingModel(const Model& inner, std::vector<Estimate>& record) : inner_(inner), record_(record) {}

  [[nodiscard]] const Layout& layout() const override { return inner_.layout(); }
  void prepare(const Execution& execution) const override { inner_.prepare(execution); }
  [[nodiscard]] std::unique_ptr<Worker> worker() const override { return inner_.worker(); }
  [[nodiscard]] double worker_bytes() const override { return inner_.worker_bytes(); }
  [[nodiscard]] bool keeps_every_value() const override { return inner_.keeps_every_value(); }
  [[nodiscard]] std::unique_ptr<Estimator> estimator() const override {
    std::unique_ptr<Estimator> inner = inner_.estimator();
    return inner ? std::make_unique<RecordingEstimator>(std::move(inner), record_) : nullptr;
  }

 private:
  const Model& inner_;
  std::vector<Estimate>& record_;
};

Estimate moment_of(const std::vector<double>& values, const Sampling& sampling, Measure::Kind kind) {
  std::array<Moments, Sampling::groups> groups;
  for (std::size_t path = 0; path < values.size(); ++path) {
    if (!std::isnan(values[path])) groups[sampling.group_of(path)].add(values[path]);
  }
  const auto without = [&](std::size_t left_out) {
    Moments rest;
    for (std::size_t group = 0; group < groups.size(); ++group) {
      if (group != left_out) rest.merge(groups[group]);
    }
    return rest.count == 0 ? not_applicable : kind == Measure::Kind::mean ? rest.mean : rest.variance();
  };
  Estimate estimate{without(groups.size())};
  for (std::size_t group = 0; group < groups.size(); ++group) estimate.without_group[group] = without(group);
  return estimate;
}

Estimate percentile_of(const std::vector<double>& values, const Sampling& sampling, double level) {
  struct Member {
    double value;
    std::size_t group;
  };
  std::vector<Member> sorted;
  for (std::size_t path = 0; path < values.size(); ++path) {
    if (!std::isnan(values[path])) sorted.push_back({values[path], sampling.group_of(path)});
  }
  std::sort(sorted.begin(), sorted.end(), [](const Member& a, const Member& b) { return a.value < b.value; });
  std::array<std::vector<std::size_t>, Sampling::groups> ranks;
  for (std::size_t rank = 0; rank < sorted.size(); ++rank) ranks[sorted[rank].group].push_back(rank);

  const auto without = [&](const std::vector<std::size_t>& skipped) {
    if (skipped.size() == sorted.size()) return not_applicable;
    const auto order_statistic = [&](double rank) {
      auto place = static_cast<std::size_t>(rank);
      for (const std::size_t other : skipped) place += other <= place ? 1 : 0;
      return sorted[place].value;
    };
    const double rank = level / 100 * static_cast<double>(sorted.size() - skipped.size() - 1);
    return std::lerp(order_statistic(std::floor(rank)), order_statistic(std::ceil(rank)),
                     rank - std::floor(rank));
  };
  Estimate estimate{without({})};
  for (std::size_t group = 0; group < ranks.size(); ++group)
    estimate.without_group[group] = without(ranks[group]);
  return estimate;
}

/// The rows that a reference names, or none unless both its years are there.
std::vector<std::size_t> rows_named(const std::vector<Series>& rows, const Reference& wanted) {
  constexpr double slack = 1e-6;
  std::vector<std::size_t> found;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Series& row = rows[i];
    if (row.year > wanted.first_year - slack && row.year < wanted.last_year + slack &&
        row.metric == wanted.metric && row.label == wanted.label) {
      found.push_back(i);
    }
  }
  const bool whole = !found.empty() && rows[found.front()].year < wanted.first_year + slack &&
                     rows[found.back()].year > wanted.last_year - slack;
  return whole ? found : std::vector<std::size_t>{};
}

}  // namespace

Sample::Sample(Scenario scenario)
    : scenario_(std::move(scenario)),
      figures_(scenario_.model->layout().figures.size(), Estimate::certain(not_applicable)) {
  if (scenario_.settings.paths > most_kept_paths) {
    throw scenario_.configuration.error(
        "simulation.paths", fmt::format("is past the limit of {} paths for a validation; use fewer",
                                        grouped(static_cast<double>(most_kept_paths))));
  }
}

Values Sample::look_up(const Reference& reference) {
  const Layout& layout = scenario_.model->layout();
  const Sampling& sampling = scenario_.settings.sampling;
  const Measure measure = reference.measure;
  Values values;
  for (const std::size_t row : rows_named(layout.series, reference)) {
    values.years.push_back(layout.series[row].year);
    values.estimates.push_back(measure.kind == Measure::Kind::percentile
                                   ? percentile_of(series_[row], sampling, measure.level)
                                   : moment_of(series_[row], sampling, measure.kind));
  }
  if (!values.years.empty()) return values;
  for (const std::size_t row : rows_named(layout.figures, reference)) {
    values.years.push_back(layout.figures[row].year);
    values.estimates.push_back(figures_[row]);
  }
  if (values.years.empty()) throw FormulaError(complaint(reference));
  if (reference.names_measure && measure.kind != Measure::Kind::mean) {
    throw FormulaError(
        fmt::format("{} is one figure of the whole sample, so it has no percentile or variance; "
                    "leave the statistic out",
                    reference.metric));
  }
  return values;
}

std::string Sample::complaint(const Reference& reference) const {
  const Layout& layout = scenario_.model->layout();
  std::vector<std::string> known;
  std::vector<double> years;
  for (const std::vector<Series>* rows : {&layout.series, &layout.figures}) {
    for (const Series& row : *rows) {
      const std::string name = row.label.empty() ? row.metric : row.metric + ':' + row.label;
      if (std::find(known.begin(), known.end(), name) == known.end()) known.push_back(name);
      if (row.metric == reference.metric && row.label == reference.label) years.push_back(row.year);
    }
  }
  const std::string name = reference.metric + (reference.label.empty() ? "" : ':' + reference.label);
  if (years.empty())
    return fmt::format("the run {} has no metric {}; {}", reference.run, in_quotes(name),
                       suggest(name, known));
  return fmt::format("the run {} has {} in years {} to {}; choose among those it reports", reference.run,
                     name, years.front(), years.back());
}

void Sample::run(Execution execution) {
  for (const auto& entry : series_) execution.watched.push_back(entry.first);
  execution.watcher = [this](const Block& block) {
    std::size_t row = 0;
    for (auto& entry : series_) {
      const double* values = block.row(row++);
      entry.second.insert(entry.second.end(), values, values + block.count);
    }
  };
  RunSettings settings = scenario_.settings;
  settings.percentiles = {50};
  const Model& model = *scenario_.model;
  const Results results = simulate(RecordingModel(model, figures_), settings, execution);
  for (const std::vector<std::string>& more : {model.notes(results), model.failed_tests(results)})
    notes_.insert(notes_.end(), more.begin(), more.end());
}

}  // namespace backbook::validation

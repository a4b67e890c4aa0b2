#include "analysis/sweep/plan.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "analysis/changes.hpp"
#include "analysis/words.hpp"
#include "input/sha256.hpp"
#include "input/yaml.hpp"
#include "output/csv.hpp"

namespace backbook::analysis {
namespace {

constexpr std::size_t most_faults_sought = 20;

double horizon_of(const Scenario& scenario) {
  double last = 0;
  for (const Series& series : scenario.model->layout().series) last = std::max(last, series.year);
  return last;
}

std::string hash_of(const Scenario& scenario) {
  return sha256_of_text(to_flow_yaml(with_table_hashes(scenario)));
}

/// Why none of the keys that a point sets has any effect; empty if one has.
std::string why_idle(const Points& points, std::size_t point, const Scenario& scenario) {
  const std::vector<std::string> values = points.values(point);
  const auto& idle = scenario.configuration.idle_keys;
  std::string why;
  for (std::size_t i = 0; i < points.keys_of_table(); ++i) {
    const std::string key = points.keys()[i] + '.';
    const auto found = std::find_if(idle.begin(), idle.end(),
                                    [&](const auto& each) { return key.starts_with(each.first + '.'); });
    if (values[i].empty()) continue;
    if (found == idle.end()) return "";
    why = found->second;
  }
  return why;
}

}  // namespace

SweepPlan::SweepPlan(Points points, const Execution& execution) : points_(std::move(points)) {
  base_ = load_if_valid(points_.base()).value_or(Scenario{});
  points_.skip_optional_cases([this](std::size_t point) {
    const std::optional<Scenario> scenario = load_if_valid(points_.layers(point), &base_);
    return scenario ? why_idle(points_, point, *scenario) : "";
  });
  Problems problems;
  std::set<std::string> faults;
  for (std::size_t point = 0; point < points_.size() && faults.size() < most_faults_sought; ++point) {
    stop_if_set(execution.interrupt);
    try {
      validate(point, execution.threads);
    } catch (const InputError& error) {
      for (const std::string& line : split(error.what(), '\n')) {
        if (faults.insert(line).second)
          problems.add(InputError(fmt::format("{} [{}]", line, describe_point(points_, point))));
      }
    }
  }
  problems.throw_if_any();
  for (std::string& text : point_notes_.texts(points_)) points_.notes.push_back(std::move(text));
  // What the points take over from the base depends also on the values that they replace.
  if (base_.configuration.shared_with_what_ifs) hashes_.push_back(hash_of(base_));
  identity_ = sha256_of_text(fmt::format("{}\n{}\n{}\n{}", BACKBOOK_VERSION, fmt::join(points_.keys(), "\n"),
                                         fmt::join(leading_cells_, "\n"), fmt::join(hashes_, "\n")));
}

void SweepPlan::validate(std::size_t point, unsigned threads) {
  const Scenario scenario = load(point);
  check_memory(*scenario.model, scenario.settings, threads);
  if (!base_.model) base_ = scenario;
  horizons_differ_ = horizons_differ_ || horizon_of(scenario) != horizon_of(base_);
  if (percentiles_.empty()) percentiles_ = scenario.settings.percentiles;
  if (scenario.settings.percentiles != percentiles_)
    throw InputError({}, "output.percentiles", "cannot vary, since sweep.csv has one header; use --set");

  std::vector<std::string> cells = own_cells(point), notes = scenario.configuration.notes;
  for (std::size_t i = 1; i < cells.size(); ++i) {
    const std::string& key = points_.keys()[i - 1];
    const Node* in_force = scenario.configuration.resolved.find_dotted(key);
    if (cells[i].empty() && in_force != nullptr) cells[i] = cell_of(*in_force);
    if (in_force == nullptr && parse_number(cells[i]))
      notes.push_back(fmt::format("{} has no effect in some cases, because it does not apply there", key));
  }
  leading_cells_.push_back(csv_row({cells.begin(), cells.end()}));
  leading_cells_.back().back() = ',';
  hashes_.push_back(hash_of(scenario));

  if (!scenario.settings.path_metrics.empty()) notes.emplace_back("a sweep writes no paths.csv; `run` does");
  point_notes_.add(point, notes);
  for (const TableSource& table : scenario.configuration.tables) {
    const auto same = [&](const TableSource& other) { return other.file == table.file; };
    const std::vector<TableSource>& own = base_.configuration.tables;
    if (std::none_of(own.begin(), own.end(), same) &&
        std::none_of(further_tables_.begin(), further_tables_.end(), same))
      further_tables_.push_back(table);
  }
}

std::vector<std::string> SweepPlan::own_cells(std::size_t point) const {
  std::vector<std::string> cells{points_.name(point)};
  for (const std::string& yaml : points_.values(point))
    cells.push_back(yaml.empty() ? "" : cell_of(parse_yaml(yaml, "--vary", true)));
  return cells;
}

/// The points may be run in another mode than the base, so the first of them settles the keys.
Scenario SweepPlan::base_to_store(const Execution& execution) const {
  if (!base_.configuration.shared_with_what_ifs) return base_;
  const Scenario first = load(0);
  const bool shares = first.configuration.shared_with_what_ifs == base_.configuration.shared_with_what_ifs;
  return with_settled_keys(base_, *(shares ? first : base_).model, execution);
}

Scenario SweepPlan::load(std::size_t point) const { return load_scenario(points_.layers(point), &base_); }

}  // namespace backbook::analysis

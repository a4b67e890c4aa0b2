#include "analysis/compare.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/statistic_name.hpp"
#include "analysis/words.hpp"
#include "engine/fingerprint.hpp"
#include "engine/journal.hpp"
#include "output/csv.hpp"
#include "output/provenance.hpp"
#include "output/stopwatch.hpp"
#include "output/terminal.hpp"

namespace backbook::analysis {
namespace {

std::size_t summary_rows(const Layout& layout, const Breakdown& breakdown) {
  const auto wanted = [&](const Series& row) { return row.breakdown == breakdown; };
  return std::count_if(layout.series.begin(), layout.series.end(), wanted) +
         std::count_if(layout.figures.begin(), layout.figures.end(), wanted);
}

/// Whether the change may hand a path's draws to other factors or other dates.
bool may_shift_draws(const Change& change, const ModelKind& kind) {
  const auto is_under = [&](const std::vector<std::string_view>& keys) {
    return std::any_of(keys.begin(), keys.end(),
                       [&](std::string_view key) { return change.key.starts_with(key); });
  };
  return is_under(kind.keys_that_shift_draws) ||
         ((change.from.empty() || change.to.empty()) && is_under(kind.lists_that_shift_draws));
}

/// A note that holds for one side alone says which.
void add_notes_of_both(const std::vector<std::string>& base, const std::vector<std::string>& variant,
                       std::vector<std::string>& notes) {
  const auto is_among = [](const std::vector<std::string>& list, const std::string& note) {
    return std::find(list.begin(), list.end(), note) != list.end();
  };
  for (const std::string& note : base) notes.push_back(is_among(variant, note) ? note : note + " [base]");
  for (const std::string& note : variant) {
    if (!is_among(base, note)) notes.push_back(note + " [variant]");
  }
}

void write_summary_as(ResultFolder& folder, const Results& results, const std::string& name) {
  Sheet summary = statistic_sheets(results).front();
  summary.file = name;
  folder.write(summary);
}

}  // namespace

Comparison::Comparison(Scenario base, Scenario variant)
    : base_(std::move(base)),
      variant_(std::move(variant)),
      model_(base_.model, variant_.model),
      changes_(changes_between(with_table_hashes(base_), with_table_hashes(variant_))) {
  check_draws();
  add_notes_of_both(base_.configuration.notes, variant_.configuration.notes, notes_);
  const std::size_t pairs = summary_rows(model_.layout(), compared_rows) / 2;
  const std::size_t unpaired = summary_rows(model_.layout(), Breakdown{}) - 2 * pairs;
  if (pairs == 0)
    throw InputError("the base and the variant share no metric and year; compare like with like");
  if (unpaired > 0)
    notes_.push_back(
        fmt::format("comparison.csv leaves out {} that only one side has", counted(unpaired, "row")));
  if (changes_.empty())
    notes_.emplace_back("the base and the variant are the same; --variant-set changes one");
  if (variant_.settings.percentiles != base_.settings.percentiles)
    notes_.emplace_back("all files have the base's percentile columns");
  if (!base_.settings.path_metrics.empty() || !variant_.settings.path_metrics.empty())
    notes_.emplace_back("a comparison writes no paths.csv; `run` does");
}

void Comparison::check_draws() {
  Problems problems;
  const auto refuse = [&](const Change& change, std::string_view remedy) {
    problems.add({}, change.key,
                 fmt::format("is {} in the base but {} in the variant, so their paths cannot be paired; {}",
                             change.from.empty() ? "absent" : change.from,
                             change.to.empty() ? "absent" : change.to, remedy));
  };
  for (const Change& change : changes_) {
    if (change.key == "model") refuse(change, "run each, and compare the results with `backbook diff`");
    if (change.key == "mode") refuse(change, "give --value to value both");
    if (change.key == "simulation.seed") refuse(change, "give both one seed with --seed");
    if (change.key == "simulation.sampling") refuse(change, "give both one method with --set");
    if (may_shift_draws(change, base_.kind())) {
      notes_.push_back(
          fmt::format("{} differs, so a path may not meet the same market on both sides; means and "
                      "standard errors hold, but the percentiles may show noise",
                      change.key));
    }
  }
  if (problems.empty() && base_.settings.paths != variant_.settings.paths) {
    refuse(
        {"simulation.paths", std::to_string(base_.settings.paths), std::to_string(variant_.settings.paths)},
        "give both one number with --paths");
  }
  problems.throw_if_any();
}

Comparison::Outcome Comparison::run(const std::filesystem::path& out, const Execution& execution) const {
  const Stopwatch stopwatch;
  require_same_on_all_ranks(variant_);
  check_memory(model_, base_.settings, execution.threads);
  ResultFolder folder(out);
  for (const char* name : {"comparison.csv", "base.csv", "variant.csv", "run.json"}) folder.check_free(name);
  if (execution.journal != nullptr)
    print_notes(execution.journal->begin(out, "compare " + fingerprint_of(base_) + fingerprint_of(variant_)));
  const auto settled = [&](const Scenario& side) {
    Scenario scenario = with_settled_keys(side, execution);
    if (scenario.model->paths_needed(execution))
      scenario.set_paths(model_.paths_needed(execution).value_or(base_.settings.paths));
    return scenario;
  };
  write_configuration(folder, settled(base_));
  write_configuration(folder, settled(variant_), "variant.yaml", "variant-inputs");
  const Results results = simulate(model_, base_.settings, execution);
  const PairedModel::Parts parts = model_.take_apart(results);
  write_summary_as(folder, parts.base, "base.csv");
  write_summary_as(folder, parts.variant, "variant.csv");
  folder.write(statistic_sheets(parts.comparison).front());
  std::string changes;
  for (const Change& change : changes_) changes += (changes.empty() ? "" : "\n") + change.text();
  Outcome outcome{results.paths, overview(parts), {}, notes_on(parts)};
  outcome.notes.insert(outcome.notes.end(), results.notes.begin(), results.notes.end());
  for (const std::string& test : base_.model->failed_tests(parts.base))
    outcome.failed_tests.push_back("base: " + test);
  for (const std::string& test : variant_.model->failed_tests(parts.variant))
    outcome.failed_tests.push_back("variant: " + test);
  Scenario all_inputs = with_all_inputs();
  all_inputs.settings.paths = results.paths;
  write_run_record(folder, all_inputs,
                   {"compare",
                    execution.threads,
                    stopwatch.seconds(),
                    {{"variant", variant_.name}, {"changes", changes}},
                    outcome.notes,
                    outcome.failed_tests});
  folder.commit();
  if (execution.journal != nullptr) execution.journal->discard();
  return outcome;
}

std::vector<std::string> Comparison::notes_on(const PairedModel::Parts& parts) const {
  std::vector<std::string> notes;
  add_notes_of_both(base_.model->notes(parts.base), variant_.model->notes(parts.variant), notes);
  if (!changes_.empty() &&
      to_csv(statistic_sheets(parts.base).front()) == to_csv(statistic_sheets(parts.variant).front()))
    notes.emplace_back("the variant's changes have no effect: all its results equal the base's");
  return notes;
}

Display Comparison::overview(const PairedModel::Parts& parts) const {
  Display display{.columns = {"mean of", "year", "base", "variant", "difference", "std error", "if unpaired"},
                  .footnote = "The last column is the standard error that separate draws would have given."};
  const std::vector<Statistic>& rows = parts.comparison.rows;
  const auto difference_in = [&](const StatisticName& name) {
    return std::find_if(rows.begin(), rows.end(), [&](const Statistic& row) {
      return row.series.label == "difference" && row.series.metric == name.metric &&
             row.series.year == name.year;
    });
  };
  for (const StatisticName& leading : leading_statistics(base_, 6)) {
    std::vector<StatisticName> names =
        over_the_years(leading, difference_in(leading) == rows.end() ? variant_ : base_);
    std::erase_if(names, [&](const StatisticName& name) { return difference_in(name) == rows.end(); });
    // One row is enough to say that nothing changes.
    if (!names.empty() && std::all_of(names.begin(), names.end(), [&](const StatisticName& name) {
          return difference_in(name)->mean == 0;
        }))
      names = {names.back()};
    for (const StatisticName& name : names) {
      const auto difference = difference_in(name);
      const Statistic &base = *parts.base.find(name.metric, name.year),
                      &variant = *parts.variant.find(name.metric, name.year);
      std::vector<std::string>& cells =
          display.rows.emplace_back(std::vector{name.metric, csv_number(name.year)});
      for (const double value : {base.mean, variant.mean, difference->mean, difference->std_error,
                                 std::hypot(base.std_error, variant.std_error)})
        cells.push_back(readable(value, name.unit));
    }
  }
  return display;
}

Scenario Comparison::with_all_inputs() const {
  Scenario all = base_;
  for (const InputFile& file : variant_.files) {
    if (std::find(all.files.begin(), all.files.end(), file) == all.files.end())
      all.configuration.tables.push_back({.file = file.path, .key = "variant", .sha256 = file.sha256});
  }
  for (TableSource table : variant_.configuration.tables) {
    table.key = "variant." + table.key;
    all.configuration.tables.push_back(table);
  }
  all.configuration.notes = notes_;
  return all;
}

}  // namespace backbook::analysis

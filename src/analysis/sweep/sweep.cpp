#include "analysis/sweep/sweep.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "analysis/changes.hpp"
#include "analysis/sweep/journal.hpp"
#include "analysis/words.hpp"
#include "engine/fingerprint.hpp"
#include "engine/journal.hpp"
#include "engine/ranks.hpp"
#include "input/sha256.hpp"
#include "output/csv.hpp"
#include "output/provenance.hpp"
#include "output/stopwatch.hpp"

namespace backbook::analysis {
namespace {

constexpr std::size_t most_points_shown = 40;

PointResult run_point(const Scenario& scenario, const Execution& execution) {
  Results results = simulate(*scenario.model, scenario.settings, execution);
  PointResult point{.failed_tests = scenario.model->failed_tests(results), .notes = results.notes};
  std::erase_if(results.rows, [](const Statistic& row) { return row.series.breakdown != Breakdown{}; });
  const std::vector<Sheet> sheets = statistic_sheets(results);
  for (const std::vector<Cell>& row : sheets.front().rows) point.rows.push_back(csv_row(row));
  return point;
}

/// Takes the points' results in order, whether fresh or from the journal.
class SweepWriter {
 public:
  SweepOutcome outcome;

  SweepWriter(const SweepPlan& plan, const SweepOptions& options, const Execution& execution)
      : plan_(plan),
        options_(options),
        folder_(options.folder),
        summary_columns_(statistic_sheets({0, plan.percentiles(), {Statistic{}}}).front().columns) {
    const Points& points = plan.points();
    std::vector<std::string> header{"case"};
    header.insert(header.end(), points.keys().begin(), points.keys().end());
    Sheet listed{"points.csv", header};
    for (std::size_t point = 0; point < points.size(); ++point) {
      const std::vector<std::string> cells = plan.own_cells(point);
      listed.rows.emplace_back(cells.begin(), cells.end());
    }
    folder_.check_free("run.json");
    folder_.write(listed);

    const Scenario stored = plan.base_to_store(execution);
    paths_ = stored.settings.paths;
    write_configuration(folder_, stored);

    outcome.overview.columns = without_wide_table(header);
    outcome.overview.text_columns = outcome.overview.columns.size();
    for (const StatisticName& name : options.shown) outcome.overview.columns.push_back(name.text());
    header.insert(header.end(), summary_columns_.begin(), summary_columns_.end());
    append(csv_row({header.begin(), header.end()}));
  }

  void add(std::size_t point, const PointResult& result) {
    std::string text;
    for (const std::string& row : result.rows) text += plan_.leading_cells(point) + row;
    append(text);
    point_notes_.add(point, result.notes);
    result_hashes_.push_back(sha256_of_text(fmt::format("{}", fmt::join(result.rows, ""))));
    for (const std::string& test : result.failed_tests)
      outcome.failed_tests.push_back(fmt::format("case {}: {}", in_quotes(plan_.points().name(point)), test));
    if (outcome.overview.rows.size() < most_points_shown) {
      show(point, result);
    } else {
      outcome.overview.footnote = "...";
    }
  }

  void commit(RunRecord record) {
    outcome.notes = point_notes_.texts(plan_.points());
    note_keys_varied_in_vain();
    record.notes = outcome.notes;
    record.details.insert(record.details.end(),
                          {{"sweep", plan_.identity()},
                           {"shard", options_.shard.text()},
                           {"sweep_sha256", checksum_.finish()},
                           {"failed_tests", fmt::format("{}", fmt::join(outcome.failed_tests, "\n"))}});
    Scenario all_inputs = plan_.base();
    for (const TableSource& table : plan_.further_tables()) all_inputs.configuration.tables.push_back(table);
    all_inputs.configuration.notes = plan_.notes();
    all_inputs.settings.paths = paths_;
    write_run_record(folder_, all_inputs, record);
    folder_.commit();
  }

 private:
  void append(std::string_view lines) {
    folder_.append("sweep.csv", lines);
    checksum_.add(lines);
  }

  void note_keys_varied_in_vain() {
    const Points& points = plan_.points();
    // Other shards may show an effect, and `merge` keeps this note.
    const std::string finding =
        options_.shard.count == 1
            ? " has no effect here: all its values give the same results"
            : fmt::format(" has no effect in shard {}: its values there give the same results",
                          options_.shard.text());
    for (const std::string& key :
         keys_varied_in_vain(points, options_.shard.begin(points.size()), result_hashes_)) {
      const auto explains = [&](const std::string& note) { return note.starts_with(key + " has no effect"); };
      if (std::none_of(plan_.notes().begin(), plan_.notes().end(), explains))
        outcome.notes.push_back(key + finding);
    }
  }

  /// `cells` starts with the case's name.
  [[nodiscard]] std::vector<std::string> without_wide_table(std::vector<std::string> cells) const {
    const Points& points = plan_.points();
    if (points.goes_by_name())
      cells.erase(cells.begin() + 1, cells.begin() + 1 + static_cast<std::ptrdiff_t>(points.keys_of_table()));
    return cells;
  }

  void show(std::size_t point, const PointResult& result) {
    std::vector<std::string> leading = plan_.points().values(point);
    leading.insert(leading.begin(), plan_.points().name(point));
    std::vector<std::string>& cells = outcome.overview.rows.emplace_back(without_wide_table(leading));
    for (const StatisticName& name : options_.shown) {
      const std::string start = name.metric + ',' + (name.in_last_year ? "" : csv_number(name.year) + ',');
      const auto row = std::find_if(result.rows.rbegin(), result.rows.rend(),
                                    [&](const std::string& line) { return line.starts_with(start); });
      const auto column = static_cast<std::size_t>(
          std::find(summary_columns_.begin(), summary_columns_.end(), name.column()) -
          summary_columns_.begin());
      const std::string cell = row != result.rows.rend() ? split(trimmed(*row), ',').at(column) : "";
      cells.push_back(readable(parse_number(cell).value_or(not_applicable), name.unit));
    }
  }

  const SweepPlan& plan_;
  const SweepOptions& options_;
  ResultFolder folder_;
  std::uint64_t paths_ = 0;
  std::vector<std::string> summary_columns_;
  Sha256 checksum_;
  PointNotes point_notes_;
  std::vector<std::string> result_hashes_;
};

/// Points are reused only from this very program on this instruction set, so that a resumed sweep has the
/// bytes of an unbroken one.
std::string journal_identity(const SweepPlan& plan, const Shard& shard) {
  return sha256_of_text(fmt::format("{} {} {}", plan.identity(), shard.text(), fingerprint_of_program()));
}

}  // namespace

SweepOutcome run_sweep(const SweepPlan& plan, const SweepOptions& options, const Execution& execution) {
  const Stopwatch stopwatch;
  const std::size_t first = options.shard.begin(plan.points().size()),
                    end = options.shard.end(plan.points().size());
  require_same_on_all_ranks(plan.identity());
  SweepWriter writer(plan, options, execution);
  std::optional<PointJournal> journal;
  std::size_t next = first;
  if (is_lead_rank()) {
    journal.emplace(options.folder, journal_identity(plan, options.shard));
    while (const std::optional<PointResult> finished = journal->read()) writer.add(next++, *finished);
    if (next > first) {
      options.note(fmt::format("resuming after {} of {}", next - first, counted(end - first, "point")));
    } else if (journal->has_rival()) {
      options.note(
          "the inputs or the program differ from those of the unfinished sweep here; starting afresh");
    }
  }
  const std::size_t resumed_at = next = std::stoul(share_from_lead(std::to_string(next)));

  const auto left = static_cast<double>(end - resumed_at);
  const std::string inputs = "sweep " + plan.identity() + fingerprint_of(plan.base());
  const bool has_given_note = resumed_at > first || (journal && journal->has_rival());
  try {
    for (; next < end; ++next) {
      const Execution of_point = execution.part(static_cast<double>(next - resumed_at) / left, 1 / left);
      // The first point to need what the points share works it out. That comes before the point's series of
      // calls, which must not depend on where a sweep resumes.
      Scenario scenario = plan.load(next);
      scenario.model->settle_keys(scenario.configuration.resolved, of_point);
      if (execution.journal != nullptr) {
        for (const std::string& note :
             execution.journal->begin(options.folder, inputs + std::to_string(next))) {
          if (!has_given_note) options.note(note);
        }
      }
      const PointResult result = run_point(scenario, of_point);
      if (journal) journal->add(result);
      if (execution.journal != nullptr) execution.journal->discard();
      writer.add(next, result);
    }
  } catch (Interrupted& stop) {
    stop.keeps_points = next > first;
    throw;
  }
  writer.commit({"sweep",
                 execution.threads,
                 stopwatch.seconds(),
                 {{"resumed_points", std::to_string(resumed_at - first)}}});
  if (journal) journal->discard();
  return writer.outcome;
}

}  // namespace backbook::analysis

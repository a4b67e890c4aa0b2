// One run, or several laid over one another.
#include <fmt/format.h>

#include <cmath>

#include "report/parts.hpp"
#include "report/run_charts.hpp"

namespace backbook::report {
namespace {

Tile tile_of(const Answer& answer) {
  const std::string detail = answer.spread.empty() ? answer.detail : answer.detail + "; " + answer.spread;
  const bool dated = answer.form == Form::year && !std::isnan(answer.value);
  return {answer.title, (dated ? "Year " : "") + shown(answer.value, answer.form, 3), as_heading(detail)};
}

Display answers_table(const Subject& subject, Runs runs) {
  Display table{.columns = {""}};
  for (const Run& run : runs) {
    table.columns.push_back(run.label);
    const std::vector<Answer> answers = subject.answers(run.summary);
    for (std::size_t i = 0; i < answers.size(); ++i) {
      const Answer& answer = answers[i];
      if (i == table.rows.size()) table.rows.push_back({answer.title});
      table.rows[i].push_back(shown(answer.value, answer.form, 3) + '\n' + answer.detail);
    }
  }
  return table;
}

void check_horizon(const Run& run) {
  const double years = parse_number(run.folder->setting("simulation.years")).value_or(0);
  double reached = 0;
  for (const auto& entry : run.summary.by_metric) reached = std::max(reached, entry.second.back().year);
  if (reached == 0 || reached >= std::floor(years)) return;
  throw InputError(
      {(run.folder->path / "summary.csv").string()}, "",
      fmt::format("ends in year {} of {}, so the folder is incomplete; copy it whole, or run it again",
                  reached, years));
}

Part solution_part(const Folder& folder) {
  TableReader solution = open_result_file(folder.path / "solution.csv", {"key", "value", "achieved"});
  Part part{.title = "Reverse stress test"};
  if (!solution.next()) return part;
  const std::string key = text_cell(solution, solution.column("key"));
  const double achieved = number_cell(solution, solution.column("achieved"));
  const Quantity varied{key, folder.form_of(key)};
  const Quantity target{
      folder.entry("statistic").empty() ? "the statistic solved for" : folder.entry("statistic"),
      folder.entry("statistic_unit") == name_of(Unit::rate) ? Form::percent : Form::number};
  part.lead = fmt::format("With {} at {}, {} is {}. The rest of this report is the run at that value.", key,
                          shown(number_cell(solution, solution.column("value")), varied.form), target.title,
                          shown(achieved, target.form));
  solution.finish();

  TableReader search = open_result_file(folder.path / "search.csv", {"value", "achieved"});
  std::map<double, double> tried;
  while (search.next()) {
    const double value = search.number(search.column("value"), Range::number(-1e300, 1e300));
    tried[value] = number_cell(search, search.column("achieved"));
  }
  search.finish();
  LineChart chart{.x_axis = varied,
                  .y_axis = target,
                  .lines = {{"Runs of the search"}},
                  .threshold = Threshold{achieved, "Reached"},
                  .dots = true};
  for (const auto& [value, response] : tried) {
    chart.x.push_back(value);
    chart.lines[0].values.push_back(response);
  }
  part.add(draw({"search", "The search", "All runs use the same random draws."}, chart));
  return part;
}

}  // namespace

Part answer_part(const Subject& subject, Runs runs) {
  Part part{.title = "The answer"};
  if (runs.size() == 1) {
    part.lead = subject.finding(runs[0]);
    for (const Answer& answer : subject.answers(runs[0].summary)) part.tiles.push_back(tile_of(answer));
  } else {
    part.tables = {answers_table(subject, runs)};
  }
  return part;
}

void add_chapters(const Subject& subject, Runs runs, Page& page) {
  for (const Chapter& chapter : subject.chapters) {
    Part part{.title = chapter.title};
    for (const Topic& topic : chapter.topics) part.add(fan_chart(topic, runs));
    if (chapter.more != nullptr) chapter.more(runs, part);
    page.add(std::move(part));
  }
}

void add_sampling_errors(const Subject& subject, Runs runs, Display& errors) {
  for (const Run& run : runs) {
    for (const Answer& answer : subject.answers(run.summary)) {
      if (std::isnan(answer.row.mean)) continue;
      errors.rows.push_back(error_row(runs.size() > 1 ? answer.title + ": " + run.label : answer.title,
                                      answer.row, answer.form));
    }
  }
}

void add_runs(const Folders& folders, Page& page, Display& errors) {
  const Subject& subject = subject_of(*folders.front());
  std::vector<Run> runs;
  for (const Folder* folder : folders) {
    if (folder->entry("command") == "solve" && !folder->has("solution.csv"))
      throw InputError(
          {folder->path.string()}, "",
          "has no solution.csv, so there is no run to report; solve over a range that holds a solution");
    runs.push_back({folder->label, folder, read_summary(folder->path / "summary.csv")});
    check_complete(runs.back().summary, subject, folder->path / "summary.csv");
    if (!subject.ends_with_its_book) check_horizon(runs.back());
    if (folder->entry("command") == "solve") page.add(solution_part(*folder));
  }
  page.add(answer_part(subject, runs));
  add_chapters(subject, runs, page);
  add_sampling_errors(subject, runs, errors);
}

}  // namespace backbook::report

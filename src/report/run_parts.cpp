// One run, or several laid over one another.
#include <fmt/format.h>

#include <cmath>

#include "report/parts.hpp"
#include "report/run_charts.hpp"
#include "report/solution.hpp"

namespace backbook::report {
namespace {

Tile tile_of(const Answer& answer) {
  const std::string detail = answer.spread.empty() ? answer.detail : answer.detail + "; " + answer.spread;
  const bool dated = answer.form == Form::year && !std::isnan(answer.value);
  return {answer.title, (dated ? "Year " : "") + shown(answer.value, answer.form, 3), as_heading(detail)};
}

Table answers_table(const Subject& subject, Runs runs) {
  Table table{.columns = {""}};
  for (const Run& run : runs) {
    table.columns.push_back(run.label);
    const std::vector<Answer> answers = subject.answers(run.summary);
    for (std::size_t i = 0; i < answers.size(); ++i) {
      const Answer& answer = answers[i];
      if (i == table.rows.size()) table.rows.push_back({answer.title});
      table.rows[i].push_back(Entry(answer.value, answer.form, 3).with(answer.detail));
    }
  }
  return table;
}

void check_horizon(const Run& run) {
  const double years = parse_number(run.folder->setting("simulation.years")).value_or(0);
  double reached = 0;
  for (const auto& entry : run.summary.by_metric) reached = std::max(reached, entry.second.back().year);
  if (reached == 0 || reached >= std::floor(years)) return;
  throw incomplete_folder(run.folder->path / "summary.csv",
                          fmt::format("ends in year {} of {}", reached, years));
}

Part solution_part(const Folder& folder) {
  const Solution solution = read_solution(folder);
  Part part{.title = "Reverse stress test",
            .lead = tell(folder, solution) + " The rest of this report is the run at that value."};
  part.add(search_chart(solution));
  return part;
}

}  // namespace

Run read_run(const Folder& folder) {
  const Subject& subject = subject_of(folder);
  if (folder.entry("command") == "solve" && !folder.has("solution.csv"))
    throw InputError(
        {folder.path.string()}, "",
        "has no solution.csv, so there is no run to report; solve over a range that holds a solution");
  Run run{folder.label, &folder, read_summary(folder.path / "summary.csv")};
  check_complete(run.summary, subject, folder.path / "summary.csv");
  if (!subject.ends_with_its_book) check_horizon(run);
  return run;
}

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

void add_sampling_errors(const Subject& subject, Runs runs, Table& errors) {
  for (const Run& run : runs) {
    for (const Answer& answer : subject.answers(run.summary)) {
      if (std::isnan(answer.row.mean)) continue;
      errors.rows.push_back(error_row(runs.size() > 1 ? answer.title + ": " + run.label : answer.title,
                                      answer.row, answer.form));
    }
  }
}

void add_runs(const Folders& folders, Page& page, Table& errors) {
  const Subject& subject = subject_of(*folders.front());
  std::vector<Run> runs;
  for (const Folder* folder : folders) {
    runs.push_back(read_run(*folder));
    if (folder->entry("command") == "solve") page.add(solution_part(*folder));
  }
  page.add(answer_part(subject, runs));
  add_chapters(subject, runs, page);
  add_sampling_errors(subject, runs, errors);
}

}  // namespace backbook::report

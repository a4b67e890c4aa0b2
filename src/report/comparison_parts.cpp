// A variant against its base, path by path.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "report/parts.hpp"
#include "report/run_charts.hpp"

namespace backbook::report {
namespace {

Summary read_differences(const std::filesystem::path& file) {
  StatisticReader reader(file, {"measure"});
  const Column measure = reader.table.column("measure");
  Summary differences = reader.empty_summary();
  while (reader.table.next()) {
    if (reader.table.text(measure) == "difference") reader.add_row_to(differences);
  }
  reader.table.finish();
  return differences;
}

Form form_of_change(Form form) { return form == Form::percent ? Form::points : form; }

std::string signed_change(double change, Form form) {
  const std::string text = shown(change, form_of_change(form), form == Form::percent ? 4 : 3);
  return form != Form::percent && change > 0 && text != "0" ? '+' + text : text;
}

Part change_part(const Subject& subject, const Folder& folder, Runs sides) {
  Part part{.title = "The answer"};
  const std::vector<Answer> base = subject.answers(sides[0].summary),
                            variant = subject.answers(sides[1].summary);
  for (std::size_t i = 0; i < base.size(); ++i) {
    const Form form = base[i].form;
    const std::string from = shown(base[i].value, form, 3), to = shown(variant[i].value, form, 3);
    part.tiles.push_back({base[i].title, signed_change(variant[i].value - base[i].value, form),
                          fmt::format("From {} in the base to {} in the variant", from, to)});
    if (!part.lead.empty() || from == to || std::isnan(variant[i].value - base[i].value)) continue;
    part.lead = fmt::format("{}: {} in the variant, against {} in the base, on the same random draws.",
                            base[i].title, to, from);
  }
  if (part.lead.empty()) part.lead = "The variant leaves the headline figures as they are in the base.";
  std::string changes = folder.entry("changes");
  if (changes.ends_with('\n')) changes.pop_back();
  if (changes.size() > 600) {
    part.listings.push_back({"What the variant changes", changes});
  } else if (!changes.empty()) {
    part.paragraphs.push_back("What the variant changes:\n" + changes);
  }
  return part;
}

Part difference_part(const Subject& subject, const Run& differences) {
  Part part{.title = "The difference"};
  for (const Chapter& chapter : subject.chapters) {
    for (Topic topic : chapter.topics) {
      topic.caption = "Variant less base, on each path.";
      topic.axis = {"Difference", form_of_change(topic.axis.form)};
      topic.threshold = Threshold{0, ""};
      Chart chart = fan_chart(topic, {&differences, 1});
      chart.heading.name += "-difference";
      chart.heading.title += ": difference";
      const std::vector<Row>& rows = differences.summary.rows(topic.metric);
      if (std::any_of(rows.begin(), rows.end(), [](const Row& row) { return row.mean != 0; }))
        part.add(std::move(chart));
    }
  }
  return part;
}

/// The subject's followed metrics on both sides, and their difference.
Table comparison_table(const Subject& subject, Runs sides) {
  if (subject.followed.empty()) return {};
  const std::vector<double> years =
      thinned(years_of(sides.last(1), subject.followed[0].metric), most_columns_of_years);
  Table table{
      .title = "Base and variant, year by year",
      .columns = {sides[0].units.currency},
      .footnote = "Means over the paths. Each difference is taken path by path, on the same random draws.",
      .is_statement = true};
  for (const double year : years) table.columns.push_back(as_heading(sides[0].units.year(year)));
  for (const Topic& topic : subject.followed) {
    for (const Run& side : sides) {
      const bool is_difference = &side == &sides.back();
      if (sides.back().summary.rows(topic.metric).empty()) continue;
      std::vector<Entry> row{topic.title + (is_difference        ? ": difference"
                                            : &side == &sides[0] ? ": base"
                                                                 : ": variant")};
      for (const double mean : means_at(years, side.summary, topic.metric, "").values)
        row.emplace_back(mean, is_difference ? form_of_change(topic.axis.form) : topic.axis.form,
                         is_difference ? 3 : 4);
      is_difference ? table.add_total(std::move(row)) : table.rows.push_back(std::move(row));
    }
  }
  return table;
}

}  // namespace

std::vector<Run> read_comparison(const Folder& folder) {
  const Subject& subject = subject_of(folder);
  const bool named = folder.entry("scenario") != folder.entry("variant");
  const Units units = subject.units != nullptr ? subject.units(folder) : Units{};
  std::vector<Run> runs{{named ? "Base: " + folder.entry("scenario") : "Base", &folder,
                         read_summary(folder.path / "base.csv"), units},
                        {named ? "Variant: " + folder.entry("variant") : "Variant", &folder,
                         read_summary(folder.path / "variant.csv"), units},
                        {"Difference", &folder, read_differences(folder.path / "comparison.csv"), units}};
  check_complete(runs[0].summary, subject, folder.path / "base.csv");
  check_complete(runs[1].summary, subject, folder.path / "variant.csv");
  return runs;
}

void add_comparison(const Folder& folder, Page& page, Table& errors) {
  const Subject& subject = subject_of(folder);
  const std::vector<Run> runs = read_comparison(folder);
  const Runs sides = Runs(runs).first(2);
  const Run& differences = runs.back();
  Part opening = change_part(subject, folder, sides);
  opening.add(comparison_table(subject, runs));
  page.add(std::move(opening));
  page.add(difference_part(subject, differences));
  add_chapters(subject, sides, page);
  add_sampling_errors(subject, sides, errors);
  for (const Answer& answer : subject.answers(sides[0].summary)) {
    for (const Row& row : differences.summary.rows(answer.row.metric)) {
      if (row.year != answer.row.year || std::isnan(row.mean)) continue;
      errors.rows.push_back(error_row(answer.title + ": difference", row, form_of_change(answer.form)));
    }
  }
}

}  // namespace backbook::report

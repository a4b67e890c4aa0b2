#include "validation/tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>
#include <utility>

namespace backbook::validation {
namespace {

std::string name_of(Outcome outcome) {
  return outcome == Outcome::reproduced ? "reproduced" : outcome == Outcome::missed ? "missed" : "unclear";
}

std::string text_of(const std::optional<Target>& target) { return target ? target->text : ""; }

double standard_error_of(const Values& values) {
  const auto [lowest, highest] = extremes_of(values);
  return std::max(lowest.standard_error(), highest.standard_error());
}

std::string outcome_cell(const Finding& finding) {
  const Figure& figure = finding.figure;
  std::string cell = finding.outcome == Outcome::missed ? "MISSED" : name_of(finding.outcome);
  if (figure.miss && finding.outcome != Outcome::reproduced) cell += fmt::format(" ({})", *figure.miss + 1);
  if (finding.misses_exact && figure.published) cell += ", exact value MISSED";
  if (finding.differs_from_record()) cell += ", NOT AS ON RECORD";
  return cell;
}

std::string ours_cell(const Finding& finding, const Target& form) {
  const auto [lowest, highest] = extremes_of(finding.ours);
  std::string low = form.in_like_form(lowest.value), high = form.in_like_form(highest.value);
  if (low == high) return low;
  return highest.value < 0 ? high + " to " + low : low + " to " + high;
}

Display table_of(const RerunStudy& result) {
  const bool any_exact = std::any_of(result.findings.begin(), result.findings.end(),
                                     [](const Finding& finding) { return finding.figure.exact.has_value(); });
  Display table{.columns = {"Figure", "Outcome", "Published", "Exact", "Ours", "Std error"},
                .text_columns = 2};
  for (const Finding& finding : result.findings) {
    const Figure& figure = finding.figure;
    const Target& form = figure.published ? *figure.published : *figure.exact;
    table.rows.push_back({figure.name + (figure.note.empty() ? "" : " (" + figure.note + ")"),
                          outcome_cell(finding), text_of(figure.published), text_of(figure.exact),
                          ours_cell(finding, form), form.in_like_form(standard_error_of(finding.ours))});
  }
  if (!any_exact) {
    table.columns.erase(table.columns.begin() + 3);
    for (std::vector<std::string>& row : table.rows) row.erase(row.begin() + 3);
  }
  return table;
}

std::string wrapped(const std::string& text, const std::string& indent = "") {
  constexpr std::size_t width = 110;
  std::string lines, line;
  std::istringstream words(text);
  for (std::string word; words >> word;) {
    if (!line.empty() && line.size() + word.size() >= width)
      lines += std::exchange(line, indent + word) + '\n';
    else
      line += (line.empty() ? "" : " ") + word;
  }
  return lines + line + '\n';
}

std::string method_of(const RerunStudy& result) {
  if (result.study.runs.empty()) return wrapped(result.study.note);
  return wrapped(fmt::format("{} Up to {} paths a run; the allowance is {} of the published figure.",
                             result.study.note, grouped(static_cast<double>(result.paths)),
                             percent(result.study.allowance, 0)));
}

std::string causes_of(const Study& study) {
  std::string text = study.causes.empty() ? "" : "\nCauses of the misses:\n\n";
  for (std::size_t i = 0; i < study.causes.size(); ++i)
    text += wrapped(fmt::format("{}. {}", i + 1, study.causes[i].text), "    ");
  return text;
}

std::string markdown_table(const Display& table) {
  const auto line = [](const std::vector<std::string>& cells) {
    std::string text = "|";
    for (const std::string& cell : cells) {
      std::string safe;
      for (const char c : cell) safe += c == '|' || c == '<' ? std::string{'\\', c} : std::string{c};
      text += cell.starts_with("MISSED") ? " **" + safe + "** |" : " " + safe + " |";
    }
    return text + '\n';
  };
  std::string text = line(table.columns) + '|';
  for (std::size_t i = 0; i < table.columns.size(); ++i) text += i < table.text_columns ? "---|" : "--:|";
  text += '\n';
  for (const std::vector<std::string>& row : table.rows) text += line(row);
  return text;
}

}  // namespace

Display display_of(const RerunStudy& result) {
  Display display = table_of(result);
  display.title = fmt::format("{}: {}\n{}", result.study.name, result.study.title, method_of(result));
  display.footnote = causes_of(result.study);
  return display;
}

Display tally_of(const std::vector<RerunStudy>& results) {
  Display tally{
      .columns = {"Study", "Source", "Published figures", "Reproduced", "Not reproduced", "Exact values met"},
      .text_columns = 2};
  for (const RerunStudy& result : results) {
    int published = 0, reproduced = 0, exact = 0, met = 0;
    for (const Finding& finding : result.findings) {
      published += finding.figure.published ? 1 : 0;
      reproduced += finding.figure.published && finding.outcome == Outcome::reproduced ? 1 : 0;
      exact += finding.figure.exact ? 1 : 0;
      met += finding.figure.exact && !finding.misses_exact ? 1 : 0;
    }
    tally.rows.push_back({result.study.name, result.study.title, grouped(published), grouped(reproduced),
                          grouped(published - reproduced),
                          exact > 0 ? fmt::format("{} of {}", met, exact) : "-"});
  }
  return tally;
}

std::string markdown_of(const std::vector<RerunStudy>& results) {
  std::string text = markdown_table(tally_of(results));
  for (const RerunStudy& result : results) {
    text += fmt::format("\n### {}\n\n{}\n{}{}", result.study.title, method_of(result),
                        markdown_table(table_of(result)), causes_of(result.study));
  }
  return text;
}

Sheet sheet_of(const std::vector<RerunStudy>& results) {
  Sheet sheet{"validation.csv",
              {"study", "figure", "published", "published_low", "published_high", "exact", "ours_low",
               "ours_high", "std_error", "outcome", "as_on_record", "cause", "formula"}};
  for (const RerunStudy& result : results) {
    for (const Finding& finding : result.findings) {
      const Figure& figure = finding.figure;
      const std::optional<Target>& published = figure.published;
      const auto [lowest, highest] = extremes_of(finding.ours);
      sheet.rows.push_back(
          {result.study.name, figure.name, text_of(published),
           published && published->kind != Target::Kind::below ? published->low.value : not_applicable,
           published && published->kind != Target::Kind::above ? published->high.value : not_applicable,
           figure.exact ? figure.exact->low.value : not_applicable, lowest.value, highest.value,
           standard_error_of(finding.ours), name_of(finding.outcome),
           finding.differs_from_record() ? "no" : "yes",
           figure.miss ? result.study.causes[*figure.miss].text : "", figure.formula});
    }
  }
  return sheet;
}

std::vector<std::string> surprises_in(const std::vector<RerunStudy>& results) {
  std::vector<std::string> surprises;
  for (const RerunStudy& result : results) {
    for (const Finding& finding : result.findings) {
      if (!finding.differs_from_record()) continue;
      surprises.push_back(fmt::format("{}: {} {}", result.study.name, in_quotes(finding.figure.name),
                                      finding.misses_exact  ? "differs from its exact value"
                                      : finding.figure.miss ? "is reproduced, but on record as missed"
                                                            : "is missed, but on record as reproduced"));
    }
  }
  return surprises;
}

}  // namespace backbook::validation

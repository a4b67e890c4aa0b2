#include "studies/validation/tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>
#include <utility>

namespace backbook::validation {
namespace {

std::string name_of(Outcome outcome) {
  return outcome == Outcome::reproduced ? "reproduced" : outcome == Outcome::missed ? "missed" : "unclear";
}

bool is_reproduced(const Finding& finding) {
  return finding.figure.published && finding.outcome == Outcome::reproduced;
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

const Target& form_of(const Figure& figure) { return figure.published ? *figure.published : *figure.exact; }

Display table_of(const RerunStudy& result) {
  const bool any_exact = std::any_of(result.findings.begin(), result.findings.end(),
                                     [](const Finding& finding) { return finding.figure.exact.has_value(); });
  Display table{.columns = {"Figure", "Outcome", "Published", "Exact", "Ours", "Std error"},
                .text_columns = 2};
  for (const Finding& finding : result.findings) {
    const Figure& figure = finding.figure;
    const Target& form = form_of(figure);
    table.rows.push_back({figure.name + (figure.note.empty() ? "" : " (" + figure.note + ")"),
                          outcome_cell(finding), text_of(figure.published), text_of(figure.exact),
                          ours_cell(finding, form), form.in_like_form(standard_error_of(finding.ours))});
  }
  if (!result.alternative.empty()) {
    table.columns.insert(table.columns.begin() + 2, "Alternative's outcome");
    table.text_columns = 3;
    table.columns.insert(table.columns.end(), {"Alternative", "Std error"});
  }
  for (std::size_t i = 0; i < result.alternative.size(); ++i) {
    const Finding& finding = result.alternative[i];
    std::vector<std::string>& row = table.rows[i];
    row.insert(row.begin() + 2, outcome_cell(finding));
    row.insert(row.end(), {ours_cell(finding, form_of(finding.figure)),
                           form_of(finding.figure).in_like_form(standard_error_of(finding.ours))});
  }
  if (!any_exact) {
    const auto exact = static_cast<std::ptrdiff_t>(table.text_columns) + 1;
    table.columns.erase(table.columns.begin() + exact);
    for (std::vector<std::string>& row : table.rows) row.erase(row.begin() + exact);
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
  const Study* other = result.study.alternative.get();
  return wrapped(fmt::format("{} Up to {} paths a run; the allowance is {} of the published figure.",
                             result.study.note, grouped(static_cast<double>(result.paths)),
                             percent(result.study.allowance, 0))) +
         (other != nullptr
              ? '\n' + wrapped(fmt::format("The alternative reading: {}. {}", other->title, other->note))
              : "");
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
  Display tally{.columns = {"Study", "Source", "Published figures", "Reproduced", "Not reproduced",
                            "Exact values met", "By the alternative", "By either"},
                .text_columns = 2};
  for (const RerunStudy& result : results) {
    int published = 0, reproduced = 0, exact = 0, met = 0;
    for (const Finding& finding : result.findings) {
      published += finding.figure.published ? 1 : 0;
      reproduced += is_reproduced(finding) ? 1 : 0;
      exact += finding.figure.exact ? 1 : 0;
      met += finding.figure.exact && !finding.misses_exact ? 1 : 0;
    }
    int by_other = 0, by_either = 0;
    for (std::size_t i = 0; i < result.alternative.size(); ++i) {
      by_other += is_reproduced(result.alternative[i]) ? 1 : 0;
      by_either += is_reproduced(result.alternative[i]) || is_reproduced(result.findings[i]) ? 1 : 0;
    }
    const auto if_other = [&](int count) { return result.alternative.empty() ? "-" : grouped(count); };
    tally.rows.push_back({result.study.name, result.study.title, grouped(published), grouped(reproduced),
                          grouped(published - reproduced),
                          exact > 0 ? fmt::format("{} of {}", met, exact) : "-", if_other(by_other),
                          if_other(by_either)});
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
  Sheet sheet{
      "validation.csv",
      {"study", "figure", "published", "published_low", "published_high", "exact", "ours_low", "ours_high",
       "std_error", "outcome", "as_on_record", "cause", "formula", "alternative_low", "alternative_high",
       "alternative_std_error", "alternative_outcome", "alternative_as_on_record", "alternative_cause"}};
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
      std::vector<Cell>& row = sheet.rows.back();
      if (!result.alternative.empty()) {
        const Finding& other = result.alternative[&finding - result.findings.data()];
        const auto [low, high] = extremes_of(other.ours);
        row.insert(row.end(), {low.value, high.value, standard_error_of(other.ours), name_of(other.outcome),
                               other.differs_from_record() ? "no" : "yes",
                               other.figure.miss ? result.study.causes[*other.figure.miss].text : ""});
      }
      row.resize(sheet.columns.size(), "");
    }
  }
  return sheet;
}

std::vector<std::string> surprises_in(const std::vector<RerunStudy>& results) {
  std::vector<std::string> surprises;
  for (const RerunStudy& result : results) {
    for (const std::vector<Finding>* findings : {&result.findings, &result.alternative}) {
      for (const Finding& finding : *findings) {
        if (!finding.differs_from_record()) continue;
        surprises.push_back(fmt::format("{}{}: {} {}", result.study.name,
                                        findings == &result.findings ? "" : ", alternative",
                                        in_quotes(finding.figure.name),
                                        finding.misses_exact  ? "differs from its exact value"
                                        : finding.figure.miss ? "is reproduced, but on record as missed"
                                                              : "is missed, but on record as reproduced"));
      }
    }
  }
  return surprises;
}

}  // namespace backbook::validation

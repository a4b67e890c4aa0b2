#include "report/report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <sstream>

#include "input/migration/migration.hpp"
#include "output/result_folder.hpp"
#include "report/paper.hpp"
#include "report/workbook.hpp"

namespace backbook::report {
namespace {

constexpr std::size_t most_folders = 8;

std::map<std::string_view, PaperWriter>& paper_writers() {
  static std::map<std::string_view, PaperWriter> by_model;
  return by_model;
}

void check_count(const std::vector<Folders>& groups) {
  std::size_t shown_apart = 0;
  for (const Folders& group : groups) shown_apart += group[0]->entry("command") == "sweep" ? 1 : group.size();
  if (shown_apart > most_folders) {
    throw InputError(
        fmt::format("{} folders are past the limit of {} in one report; name fewer, or use a sweep",
                    shown_apart, most_folders));
  }
}

std::string title_of(const Folders& group) {
  const Folder& first = *group.front();
  const std::string command = first.entry("command"), scenario = first.entry("scenario");
  if (command == "sweep") return scenario + ": sweep";
  if (command == "compare")
    return first.entry("variant") == scenario ? scenario + ": comparison"
                                              : first.entry("variant") + " against " + scenario;
  std::string title;
  for (const Folder* folder : group) title += (title.empty() ? "" : ", ") + folder->label;
  return group.size() > 4 ? fmt::format("{} runs compared", group.size()) : title;
}

std::string facts_of(const Folder& folder) {
  return fmt::format("{} {}, seed {}", grouped(folder.paths()), folder.paths() == 1 ? "path" : "paths",
                     folder.entry("seed"));
}

void add_caveats(const Subject& subject, const Folder& folder, Page& page) {
  std::vector<std::string> caveats = migration::warnings_about(folder.configuration);
  if (subject.caveat != nullptr) caveats.push_back(subject.caveat(folder));
  for (const std::string& caveat : caveats) {
    if (!caveat.empty() &&
        std::find(page.warnings.begin(), page.warnings.end(), caveat) == page.warnings.end())
      page.warnings.push_back(caveat);
  }
}

/// With `named`, each part says which group it is of. Returns a title for them all.
std::string add_groups(const std::vector<Folders>& groups, bool named, Page& page, Table& errors) {
  check_count(groups);
  std::string titles;
  for (const Folders& group : groups) {
    const std::size_t first_part = page.parts.size(), first_error = errors.rows.size();
    const std::string command = group[0]->entry("command"), title = title_of(group);
    titles += (titles.empty() ? "" : "; ") + title;
    if (command == "sweep") {
      add_sweep(group, page, errors);
    } else if (command == "compare") {
      add_comparison(*group[0], page, errors);
    } else {
      add_runs(group, page, errors);
    }
    if (!named) continue;
    for (std::size_t i = first_part; i < page.parts.size(); ++i) page.parts[i].title += " (" + title + ")";
    for (std::size_t i = first_error; i < errors.rows.size(); ++i)
      errors.rows[i][0].text += " (" + title + ")";
  }
  return titles;
}

void add_plain_report(const Folders& folders, Page& page, Table& errors) {
  const std::vector<Folders> groups = grouped_folders(folders);
  page.facts = "backbook";
  if (groups.size() == 1) page.facts += " · " + subject_of(*folders[0]).name;
  if (folders.size() == 1) {
    page.facts += " · " + facts_of(*folders[0]);
    page.description = folders[0]->setting("description");
  }
  page.title = add_groups(groups, groups.size() > 1, page, errors);
}

/// Returns its main folder, or null if the folders make no paper.
const Folder* add_paper(const Folders& folders, Page& page, Table& errors) {
  const std::string model = folders[0]->entry("model");
  const auto is_of_model = [&](const Folder* folder) { return folder->entry("model") == model; };
  if (!paper_writers().contains(model) || !std::all_of(folders.begin(), folders.end(), is_of_model))
    return nullptr;
  const std::optional<PaperSources> sources = paper_writers().at(model)(folders, page, errors);
  if (!sources) return nullptr;
  add_groups(grouped_folders(sources->rest), true, page, errors);
  return sources->main;
}

void add_warnings(const std::vector<Folder>& folders, Page& page) {
  for (const Folder& folder : folders) {
    const Subject& subject = subject_of(folder);
    add_caveats(subject, folder, page);
    if (const std::optional<Folder> variant = folder.variant()) add_caveats(subject, *variant, page);
    std::istringstream failed(folder.entry("failed_tests"));
    for (std::string test; std::getline(failed, test);)
      page.warnings.insert(page.warnings.begin(),
                           fmt::format("FAILED. Do not rely on {}: {}.", folder.label, test));
    if (folder.altered.empty()) continue;
    page.warnings.push_back(
        fmt::format("{} has been changed since its run: {}.", folder.label, fmt::join(folder.altered, ", ")));
  }
}

Page page_of(const std::vector<Folder>& folders) {
  Folders all;
  for (const Folder& folder : folders) all.push_back(&folder);
  Page page;
  Table errors;
  const Folder* main = add_paper(all, page, errors);
  if (main == nullptr) add_plain_report(all, page, errors);
  add_warnings(folders, page);
  page.add(record_part(folders, errors, main));
  return page;
}

std::filesystem::path save(const std::filesystem::path& out, const std::string& name,
                           const std::string& text) {
  ResultFolder folder(out);
  folder.append(name, text);
  folder.commit();
  return out / name;
}

}  // namespace

PaperRegistration::PaperRegistration(std::string_view model, PaperWriter write) {
  paper_writers()[model] = write;
}

std::vector<Folders> grouped_folders(const Folders& folders) {
  const auto group_name = [](const Folder& folder) {
    const std::string command = folder.entry("command");
    if (command == "compare") return command + folder.path.string();
    return command == "sweep" ? command + folder.entry("sweep") : subject_of(folder).name;
  };
  std::vector<Folders> groups;
  for (const Folder* folder : folders) {
    auto group = std::find_if(groups.begin(), groups.end(),
                              [&](const Folders& g) { return group_name(*g[0]) == group_name(*folder); });
    if (group == groups.end()) group = groups.emplace(groups.end());
    group->push_back(folder);
  }
  return groups;
}

}  // namespace backbook::report

namespace backbook {

std::filesystem::path write_report(const std::vector<std::filesystem::path>& folders,
                                   const std::optional<std::filesystem::path>& out) {
  const std::string html = to_html(report::page_of(report::read_folders(folders)));
  return report::save(out.value_or(folders.front()), "report.html", html);
}

std::filesystem::path write_workbook(const std::vector<std::filesystem::path>& folders,
                                     const std::optional<std::filesystem::path>& out) {
  const std::string bytes = to_xlsx(report::page_of(report::read_folders(folders)));
  return report::save(out.value_or(folders.front()), "report.xlsx", bytes);
}

std::filesystem::path write_chart(const std::vector<std::filesystem::path>& folders, const std::string& name,
                                  const std::optional<std::filesystem::path>& out) {
  const std::vector<report::Folder> read = report::read_folders(folders);
  std::vector<std::string> names;
  const report::Page page = report::page_of(read);
  const std::string source = read.size() == 1 ? page.title + ", " + report::facts_of(read[0]) : page.title;
  for (const report::Part& part : page.parts) {
    for (const report::Chart& chart : part.charts) {
      if (chart.heading.name == name)
        return report::save(out.value_or(folders.front()), name + ".svg", to_svg(chart, source));
      if (std::find(names.begin(), names.end(), chart.heading.name) == names.end())
        names.push_back(chart.heading.name);
    }
  }
  throw InputError(
      {}, "--chart",
      fmt::format("this report has no chart {}; choose among {}", in_quotes(name), fmt::join(names, ", ")));
}

}  // namespace backbook

#include "analysis/diff/diff.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/diff/file_diff.hpp"
#include "analysis/words.hpp"

namespace backbook::analysis {
namespace fs = std::filesystem;
namespace {

using TablesByStem = std::map<std::string, fs::path>;

/// A workbook counts only where it stands in for a CSV file of the same name.
TablesByStem tables_in(const fs::path& folder, std::string_view extension) {
  TablesByStem found;
  std::error_code error;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, error)) {
    const std::string stem = folded(entry.path().stem().string());
    if (!entry.is_directory() && !stem.starts_with('.') && stem.find(".edited_") == std::string::npos &&
        folded(entry.path().extension().string()) == extension)
      found[stem] = entry.path();
  }
  if (error) throw InputError({folder.string()}, "", fmt::format("cannot be read ({})", error.message()));
  return found;
}

void add_workbooks(TablesByStem& tables, const fs::path& folder, const TablesByStem& others) {
  for (const auto& [stem, workbook] : tables_in(folder, ".xlsx")) {
    if (others.contains(stem)) tables.try_emplace(stem, workbook);
  }
}

/// The table of the same name, or else the folder's main one.
fs::path partner_in(const fs::path& folder, const fs::path& file) {
  const TablesByStem tables = tables_in(folder, ".csv");
  for (const std::string& stem :
       std::vector<std::string>{folded(file.stem().string()), "sweep", "comparison", "summary"}) {
    if (tables.contains(stem)) return tables.at(stem);
  }
  throw InputError(
      {folder.string()}, "",
      fmt::format("holds neither {} nor summary.csv; name the file to compare", file.filename().string()));
}

std::vector<FileFindings> diff_folders(const fs::path& a, const fs::path& b, DiffOptions& options) {
  TablesByStem of_a = tables_in(a, ".csv"), of_b = tables_in(b, ".csv");
  add_workbooks(of_a, a, of_b);
  add_workbooks(of_b, b, of_a);
  if (of_a.empty() || of_b.empty())
    throw InputError({(of_a.empty() ? a : b).string()}, "",
                     "holds no CSV file; name a result folder or a file");
  std::vector<FileFindings> files;
  for (const auto& [stem, file] : of_a) {
    const std::string name = file.filename().string();
    if (options.tolerances.ignores(name)) continue;
    files.push_back(of_b.contains(stem)
                        ? diff_files(file, of_b.at(stem), options)
                        : FileFindings{.name = name, .mismatches = {"the file is missing from B"}});
  }
  for (const auto& [stem, file] : of_b) {
    const std::string name = file.filename().string();
    if (!options.tolerances.ignores(name) && !of_a.contains(stem) && !options.allow_extra)
      files.push_back({.name = name, .mismatches = {"an extra file in B"}});
  }
  return files;
}

std::vector<Change> configuration_changes(const fs::path& a, const fs::path& b) {
  try {
    return changes_between_folders(a, b);
  } catch (const InputError&) {
    return {};
  }
}

}  // namespace

bool DiffFindings::agree() const {
  return std::all_of(files.begin(), files.end(), [](const FileFindings& file) {
    return file.mismatches.empty() && file.differing() == 0;
  });
}

DiffFindings diff(const fs::path& a, const fs::path& b, DiffOptions& options) {
  std::error_code ignored;
  Problems problems;
  for (const fs::path& path : {a, b}) {
    if (!fs::exists(path, ignored))
      problems.add({path.string()}, "", "there is no such file or folder; check the path");
  }
  problems.throw_if_any();
  const bool folder_a = fs::is_directory(a, ignored), folder_b = fs::is_directory(b, ignored);
  DiffFindings findings;
  if (folder_a && folder_b) {
    findings = {diff_folders(a, b, options), configuration_changes(a, b)};
  } else {
    findings.files = {diff_files(folder_a ? partner_in(a, b) : a, folder_b ? partner_in(b, a) : b, options)};
  }
  std::size_t compared = 0;
  std::string reason = "the files hold no values, or the options leave none";
  for (const FileFindings& file : findings.files) {
    compared += file.compared();
    if (!file.skipped.empty()) reason = file.name + ": " + file.skipped;
  }
  if (compared == 0 && findings.agree()) throw InputError("nothing was compared; " + reason);
  if (compared > 0) options.tolerances.reject_unused_patterns();
  return findings;
}

}  // namespace backbook::analysis

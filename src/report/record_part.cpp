// The ending of every report: inputs, seed, version and sampling error.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "input/yaml.hpp"
#include "report/parts.hpp"

namespace backbook::report {
namespace {

constexpr std::size_t most_listed_bytes = 160'000;

/// The shards of a sweep have one record between them.
std::vector<Folder> without_later_shards(std::vector<Folder> folders) {
  std::set<std::string> sweeps;
  std::erase_if(folders, [&](const Folder& folder) {
    return folder.entry("command") == "sweep" && !sweeps.insert(folder.entry("sweep")).second;
  });
  return folders;
}

Table runs_table(const std::vector<Folder>& folders) {
  Table table{.title = "How it was run",
              .columns = {"Results", "Command", "Paths", "Sampling", "Seed", "backbook version"}};
  for (const Folder& folder : folders) {
    table.rows.push_back(
        {folder.label, folder.entry("command"), Entry::fixed(folder.paths(), Form::number, 0),
         folder.setting("simulation.sampling"), folder.entry("seed"), folder.entry("program_version")});
  }
  return table;
}

Table inputs_table(const std::vector<Folder>& folders) {
  Table table{.title = "Input files", .columns = {"Key", "File", "SHA-256 starts"}, .text_columns = 3};
  std::set<std::array<std::string, 3>> listed;
  for (const Folder& folder : folders) {
    for (const Folder::Input& input : folder.inputs) {
      const std::array row{input.key, std::filesystem::path(input.file).filename().string(),
                           input.sha256.substr(0, 10)};
      constexpr std::string_view of_variant = "variant.";
      if (input.key.starts_with(of_variant) &&
          listed.contains({input.key.substr(of_variant.size()), row[1], row[2]}))
        continue;
      if (listed.insert(row).second) table.rows.emplace_back(row.begin(), row.end());
    }
  }
  table.rows = thinned(table.rows, 200);
  table.footnote = "run.json lists every input with its whole hash.";
  return table;
}

/// The count of paths below a true percentile is binomial.
std::string sampling_note(double paths) {
  if (paths == 1) return "A single path has no measurable sampling error.";
  const double margin = 100 * std::sqrt(0.25 / paths) * 2;
  return fmt::format(
      "Another seed would give other figures. Nineteen times in twenty, a mean is within two standard errors "
      "of the model's true one, and the median of {} independent paths lies between the true percentiles "
      "{:.1f} and {:.1f}. None of this covers error in the model or its inputs.",
      grouped(paths), std::max(0.0, 50 - margin), std::min(100.0, 50 + margin));
}

Listing listing_of(std::string title, const Node& configuration, std::size_t most_bytes) {
  std::string text = to_yaml(configuration);
  if (text.size() > most_bytes)
    text = text.substr(0, text.rfind('\n', most_bytes) + 1) + "# The folder has the rest.\n";
  return {std::move(title), text};
}

}  // namespace

std::vector<Entry> error_row(std::string title, const Row& row, Form form) {
  return {std::move(title),
          {row.year, Form::year},
          {row.mean, form},
          {row.std_error, form == Form::points ? Form::percent : form, 2}};
}

Part record_part(const std::vector<Folder>& all, Table errors, const Folder* main) {
  const bool of_one_company = main != nullptr;
  const std::vector<Folder> folders = without_later_shards(all);
  Part part{.title = "Inputs and precision"};
  double fewest_paths = folders.front().paths();
  std::set<std::string> notes;
  const std::size_t room = most_listed_bytes / folders.size();
  for (const Folder& folder : folders) {
    if (folder.paths() > 1)
      fewest_paths = fewest_paths > 1 ? std::min(fewest_paths, folder.paths()) : folder.paths();
    const std::string prefix = folders.size() > 1 ? folder.label + ": " : "";
    for (const std::string& note : thinned(folder.notes, 20)) {
      if (!of_one_company || notes.insert(note).second)
        part.paragraphs.push_back(fmt::format("Note: {}{}", prefix, note));
    }
    if (of_one_company && folder.path != main->path) continue;
    part.listings.push_back(listing_of(prefix + "All settings (config.yaml)", folder.configuration, room));
    if (const std::optional<Folder> variant = folder.variant())
      part.listings.push_back(
          listing_of(prefix + "The variant's settings (variant.yaml)", variant->configuration, room));
  }
  errors.title = "Sampling error";
  errors.columns = {"Behind the figure", "Year", "Mean", "Standard error"};
  errors.footnote = sampling_note(fewest_paths);
  part.tables = {runs_table(folders), std::move(errors), inputs_table(folders)};
  if (of_one_company && part.tables[1].rows.empty()) part.tables.erase(part.tables.begin() + 1);
  return part;
}

}  // namespace backbook::report

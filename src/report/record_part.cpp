// The ending of every report: inputs, seed, version and sampling error.
#include <fmt/format.h>

#include <cmath>

#include "input/yaml.hpp"
#include "report/parts.hpp"

namespace backbook::report {
namespace {

constexpr std::size_t most_listed_bytes = 160'000;

Display runs_table(const std::vector<Folder>& folders) {
  Display table{.title = "The runs",
                .columns = {"Results", "Command", "Paths", "Sampling", "Seed", "Version"}};
  for (const Folder& folder : folders) {
    table.rows.push_back({folder.label, folder.entry("command"), grouped(folder.paths()),
                          folder.setting("simulation.sampling"), folder.entry("seed"),
                          folder.entry("program_version")});
  }
  return table;
}

Display inputs_table(const std::vector<Folder>& folders) {
  Display table{.title = "Input files", .columns = {"Key", "File", "SHA-256"}, .text_columns = 3};
  for (const Folder& folder : folders) {
    for (const Folder::Input& input : folder.inputs) {
      const std::vector<std::string> row{input.key, std::filesystem::path(input.file).filename().string(),
                                         input.sha256};
      if (std::find(table.rows.begin(), table.rows.end(), row) == table.rows.end()) table.rows.push_back(row);
    }
  }
  table.rows.resize(std::min<std::size_t>(table.rows.size(), 200));
  return table;
}

/// The count of paths below a true percentile is binomial.
std::string sampling_note(double paths) {
  if (paths == 1) return "A single path has no measurable sampling error.";
  const auto margin = [&](double share) {
    return shown(196 * std::sqrt(share * (1 - share) / paths), Form::number, 2);
  };
  return fmt::format(
      "Another seed would give other means: 19 times in 20, one lies within two standard errors of the "
      "model's true value. With {} "
      "independent paths, a median is as surely the true 50th percentile ± {}, and a 0.5th percentile the "
      "0.5th ± {}. "
      "None of this covers error in the model or its inputs.",
      grouped(paths), margin(0.5), margin(0.005));
}

Listing listing_of(std::string title, const Node& configuration, std::size_t most_bytes) {
  std::string text = to_yaml(configuration);
  if (text.size() > most_bytes)
    text = text.substr(0, text.rfind('\n', most_bytes) + 1) + "# The folder has the rest.\n";
  return {std::move(title), text};
}

}  // namespace

std::vector<std::string> error_row(std::string title, const Row& row, Form form) {
  return {std::move(title), shown(row.year, Form::year), shown(row.mean, form),
          shown(row.std_error, form == Form::points ? Form::percent : form, 2)};
}

Part record_part(const std::vector<Folder>& folders, Display errors) {
  Part part{.title = "Inputs and precision"};
  double fewest_paths = folders.front().paths();
  const std::size_t room = most_listed_bytes / folders.size();
  for (const Folder& folder : folders) {
    fewest_paths = std::min(fewest_paths, folder.paths());
    const std::string prefix = folders.size() > 1 ? folder.label + ": " : "";
    for (const std::string& note : thinned(folder.notes, 20))
      part.paragraphs.push_back(fmt::format("Note: {}{}", prefix, note));
    if (folder.entry("command") == "sweep" && folder.entry("sweep") == folders.front().entry("sweep") &&
        &folder != folders.data())
      continue;
    part.listings.push_back(listing_of(prefix + "All settings (config.yaml)", folder.configuration, room));
    if (folder.entry("command") == "compare" && folder.has("variant.yaml"))
      part.listings.push_back(listing_of(prefix + "The variant's settings (variant.yaml)",
                                         read_yaml(folder.path / "variant.yaml"), room));
  }
  errors.title = "Sampling error";
  errors.columns = {"Behind the figure", "Year", "Mean", "Standard error"};
  errors.footnote = sampling_note(fewest_paths);
  part.tables = {runs_table(folders), std::move(errors), inputs_table(folders)};
  return part;
}

}  // namespace backbook::report

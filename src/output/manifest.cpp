#include "output/manifest.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <sstream>

namespace backbook {
namespace {

/// All that any command writes beside a run.json, apart from charts, and scenarios with their tables.
constexpr std::array result_file_names{
    "accounts.csv",     "asset_classes.csv",  "base.csv",
    "checks.csv",       "cohorts.csv",        "comparison.csv",
    "curves.csv",       "events.csv",         "holdings.csv",
    "linearity.csv",    "martingale.csv",     "nested.csv",
    "nested_nodes.csv", "paths.csv",          "points.csv",
    "policies.csv",     "report.html",        "report.xlsx",
    "roll_forward.csv", "run.json",           "scenarios.csv",
    "search.csv",       "segments.csv",       "sensitivities.csv",
    "solution.csv",     "stresses.csv",       "summary.csv",
    "sweep.csv",        "templates.csv",      "trace_model_points.csv",
    "trace_months.csv", "trace_stresses.csv", "two_runs.csv",
    "variant.csv",      "review.csv",
};

}  // namespace

Manifest Manifest::read(const std::filesystem::path& folder) {
  Manifest manifest;
  std::ifstream file(folder / file_name);
  for (std::string line; std::getline(file, line);) {
    std::istringstream words(line.substr(0, line.find('\r')));
    std::string kind, sha256, name;
    std::getline(words >> kind >> sha256 >> std::ws, name);
    if ((kind == "run" || kind == "other") && stays_inside(name))
      manifest.files[name] = {sha256, kind == "run"};
  }
  return manifest;
}

Manifest Manifest::guess(const std::filesystem::path& folder) {
  namespace fs = std::filesystem;
  Manifest manifest;
  std::error_code ignored;
  const auto claim = [&](const std::string& name) {
    if (fs::is_regular_file(folder / name, ignored)) manifest.files[name] = {Entry::no_hash, true};
  };
  for (const char* name : result_file_names) claim(name);
  for (const auto& [configuration, tables] : {std::pair{"config.yaml", "inputs"},
                                              {"variant.yaml", "variant-inputs"},
                                              {"node/scenario.yaml", "node"}}) {
    claim(configuration);
    std::ostringstream text;
    text << std::ifstream(folder / configuration).rdbuf();
    for (const fs::directory_entry& table : fs::directory_iterator(folder / tables, ignored)) {
      const fs::path as_named = table.path().lexically_relative((folder / configuration).parent_path());
      if (text.str().find(as_named.string()) != std::string::npos)
        claim(table.path().lexically_relative(folder).string());
    }
  }
  return manifest;
}

std::string Manifest::text() const {
  std::string lines = "# The files that backbook wrote here. It replaces no others.\n";
  for (const auto& [name, entry] : files)
    lines += fmt::format("{} {} {}\n", entry.of_run ? "run" : "other", entry.sha256, name);
  return lines;
}

bool stays_inside(const std::filesystem::path& name) {
  return name.has_filename() && name.is_relative() && std::count(name.begin(), name.end(), "..") == 0;
}

}  // namespace backbook

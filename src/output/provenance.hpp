// What makes a result folder checkable: its configuration, copies of its tables, and run.json.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "engine/scenario.hpp"
#include "output/result_folder.hpp"

namespace backbook {

/// Raised whenever a result folder changes in a way that an older reader would misread.
inline constexpr int result_format_version = 2;
/// The folders of every released format stay readable.
inline constexpr int first_result_format_version = 1;

/// Where a resolved configuration names the table's file.
Node& file_node(Node& resolved, const TableSource& table);

/// The resolved configuration, with its tables named by their full paths.
Node with_absolute_paths(const Scenario& scenario);

/// Writes the resolved configuration as `name`, pointing at copies of its tables under `table_folder`.
/// A table over 50 MB is not copied, but named by its path and hash. An editable one has the help of
/// each key, and its defaults as comments.
void write_configuration(ResultFolder& folder, const Scenario& scenario,
                         const std::string& name = "config.yaml", const std::string& table_folder = "inputs",
                         bool is_editable = false);

/// Writes node/scenario.yaml, with its own tables and copies of those of the run that it still names.
void write_node(ResultFolder& folder, const Scenario& scenario, ExportedNode node);

/// Fails now if a file of the user's is in the way of those that `write_configuration` writes by default.
void check_configuration_free(const ResultFolder& folder, const Scenario& scenario);

struct RunRecord {
  std::string command;
  unsigned threads = 1;
  double seconds = 0;
  std::vector<std::pair<std::string, std::string>> details;  ///< Whatever else the command wants on record.
  std::vector<std::string> notes;  ///< On the results. They follow those on the scenario.
  std::vector<std::string> failed_tests;
};

void write_run_record(ResultFolder& folder, const Scenario& scenario, const RunRecord& record);

}  // namespace backbook

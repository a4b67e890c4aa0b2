// The parts of a report, for each kind of folder.
#pragma once

#include "report/subject.hpp"

namespace backbook::report {

using Folders = std::vector<const Folder*>;

/// Each of these adds its parts to the page, and the sampling errors of its answers to `errors`.
void add_runs(const Folders& folders, Page& page, Display& errors);
void add_comparison(const Folder& folder, Page& page, Display& errors);
/// Several folders are the shards of one sweep.
void add_sweep(const Folders& shards, Page& page, Display& errors);

/// The opening: a finding and tiles for one run, a table for several.
Part answer_part(const Subject& subject, Runs runs);
void add_chapters(const Subject& subject, Runs runs, Page& page);
void add_sampling_errors(const Subject& subject, Runs runs, Display& errors);

std::vector<std::string> error_row(std::string title, const Row& row, Form form);

/// The ending: how the results were made, and how precise they are.
Part record_part(const std::vector<Folder>& all, Display errors);

}  // namespace backbook::report

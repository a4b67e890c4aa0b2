// The parts of a report, for each kind of folder.
#pragma once

#include "report/subject.hpp"

namespace backbook::report {

using Folders = std::vector<const Folder*>;

/// Each of these adds its parts to the page, and the sampling errors of its answers to `errors`.
void add_runs(const Folders& folders, Page& page, Table& errors);
void add_comparison(const Folder& folder, Page& page, Table& errors);
/// Several folders are the shards of one sweep.
void add_sweep(const Folders& shards, Page& page, Table& errors);

/// The folder of a run, a valuation or a solved search. Throws an InputError if it is incomplete.
Run read_run(const Folder& folder);
/// A comparison's two sides, and then their difference.
std::vector<Run> read_comparison(const Folder& folder);

/// The opening: a finding and tiles for one run, a table for several.
Part answer_part(const Subject& subject, Runs runs);
void add_chapters(const Subject& subject, Runs runs, Page& page);
void add_sampling_errors(const Subject& subject, Runs runs, Table& errors);

std::vector<Entry> error_row(std::string title, const Row& row, Form form);

/// The ending: how the results were made, and how precise they are.
/// The folders of a paper share their settings, so only its `main` one lists them.
Part record_part(const std::vector<Folder>& all, Table errors, const Folder* main);

}  // namespace backbook::report

// Compares two tables by key.
#pragma once

#include <filesystem>

#include "analysis/diff/findings.hpp"
#include "analysis/diff/options.hpp"

namespace backbook::analysis {

/// Reads both files in step, so memory stays small while their rows come in much the same order. Rows that
/// share a key are paired in order.
FileFindings diff_files(const std::filesystem::path& a, const std::filesystem::path& b, DiffOptions& options);

}  // namespace backbook::analysis

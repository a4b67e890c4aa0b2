// Compares two result files or folders.
#pragma once

#include <filesystem>
#include <vector>

#include "analysis/changes.hpp"
#include "analysis/diff/findings.hpp"
#include "analysis/diff/options.hpp"

namespace backbook::analysis {

struct DiffFindings {
  std::vector<FileFindings> files;
  std::vector<Change> changes;  ///< Between the folders' configurations. They explain, and never fail.

  [[nodiscard]] bool agree() const;
};

/// Of a folder, the tables at its top are compared. Throws an InputError if nothing could be compared.
DiffFindings diff(const std::filesystem::path& a, const std::filesystem::path& b, DiffOptions& options);

}  // namespace backbook::analysis

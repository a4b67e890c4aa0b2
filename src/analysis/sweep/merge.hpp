// Joins the shards of a sweep into the folder that one run would have written.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace backbook::analysis {

struct MergeOutcome {
  std::vector<std::string> notes, failed_tests;
};

/// The shards may come in any order. Throws an InputError if one is
/// missing, repeated, altered or from another sweep.
MergeOutcome merge_shards(const std::vector<std::filesystem::path>& folders,
                          const std::filesystem::path& out);

}  // namespace backbook::analysis

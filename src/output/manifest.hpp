// The list of the files that this program wrote into a folder, by which it tells them from the user's.
#pragma once

#include <filesystem>
#include <map>
#include <string>

namespace backbook {

struct Manifest {
  static constexpr const char* file_name = ".backbook-files";

  struct Entry {
    /// Stands for run.json's hash, so that the list is the same after every rerun, and for one that was lost.
    static constexpr const char* no_hash = "-";

    std::string sha256;
    bool of_run = false;  ///< It describes the folder's run, and goes when another run replaces that.

    [[nodiscard]] bool has_hash() const { return sha256 != no_hash; }
  };
  std::map<std::string, Entry> files;

  /// Empty if the folder has none. A line that makes no sense is skipped, so its file counts as the user's.
  static Manifest read(const std::filesystem::path& folder);
  /// For a result folder that was copied without its hidden files: those with the names that results have.
  static Manifest guess(const std::filesystem::path& folder);
  [[nodiscard]] std::string text() const;
};

/// Whether a name leads to a place inside the folder.
bool stays_inside(const std::filesystem::path& name);

}  // namespace backbook

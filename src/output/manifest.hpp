// The list of the files that this program wrote into a folder, by which it tells them from the user's.
#pragma once

#include <filesystem>
#include <map>
#include <string>

namespace backbook {

struct Manifest {
  static constexpr const char* file_name = ".backbook-files";

  struct Entry {
    std::string sha256;   ///< "-" for run.json, so that the list is the same after every rerun.
    bool of_run = false;  ///< It describes the folder's run, and goes when another run replaces that.
  };
  std::map<std::string, Entry> files;

  /// Empty if the folder has none. A line that makes no sense is skipped, so its file counts as the user's.
  static Manifest read(const std::filesystem::path& folder);
  [[nodiscard]] std::string text() const;
};

/// Whether a name leads to a place inside the folder.
bool stays_inside(const std::filesystem::path& name);

}  // namespace backbook

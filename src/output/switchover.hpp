// Replaces several files of a folder in one indivisible step, and leaves the folder and all else in it alone.
//
// Each name first becomes a symbolic link through `current`, which points at the old files, so nothing has
// changed for a reader. One rename points `current` at the new files. Then each link gives way to its file. A
// kill at any moment leaves all the old files or all the new ones, and the next run finishes the tidying.
// On a disk without links, such as FAT or some shares, the files are renamed one after another.
#pragma once

#include <filesystem>
#include <set>
#include <string>

namespace backbook {

/// The caller holds the folder's lock. Failures throw a std::system_error.
class Switchover {
 public:
  /// No other run has it, on any machine, so that even where locks fail no run takes another's files.
  static std::string new_workspace_name();

  /// Settles what killed runs have left in the folder: every workspace but the one named.
  static void settle_all(const std::filesystem::path& folder, const std::string& own_workspace);

  Switchover(const std::filesystem::path& folder, const std::string& workspace_name)
      : folder_(folder), workspace_(folder / workspace_name) {}

  [[nodiscard]] const std::filesystem::path& workspace() const { return workspace_; }

  /// Where the caller puts the new file `name`.
  [[nodiscard]] std::filesystem::path staged(const std::string& name) const;

  /// The staged files take their places, and those named in `removed` go.
  void carry_out(const std::set<std::string>& removed) const;

  /// Turns links back into files and removes the workspace, however far a switchover came.
  void settle() const;

 private:
  [[nodiscard]] std::filesystem::path through_current(const std::filesystem::path& name) const;
  [[nodiscard]] bool switch_by_links(const std::set<std::string>& names) const;
  void replace_by_link(const std::filesystem::path& link, const std::filesystem::path& target) const;
  void move_in_or_remove(const std::filesystem::path& generation, const std::string& name) const;
  [[nodiscard]] std::set<std::string> staged_names(const char* generation) const;

  std::filesystem::path folder_, workspace_;
};

}  // namespace backbook

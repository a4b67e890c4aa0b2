// A folder of results that holds one run, and the user's own files.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>

#include "engine/sheet.hpp"
#include "output/manifest.hpp"
#include "output/pending_file.hpp"
#include "output/switchover.hpp"

namespace backbook {

/// Files are written aside and take their places on `commit`. Every failure throws an OutputError.
///
/// A commit that holds run.json replaces the folder's earlier run, whose other files go. Any other commit
/// adds to the folder. A file that this program did not write is never replaced. On an MPI rank other than
/// the lead, nothing is written.
class ResultFolder {
 public:
  /// Fails at once if the folder cannot be written or another run is writing it, so construct it before the
  /// run. A new folder goes again if nothing is committed.
  explicit ResultFolder(std::filesystem::path folder);

  [[nodiscard]] const std::filesystem::path& path() const { return folder_; }

  /// Fails now, rather than after a long run, if a file of the user's has this name.
  void check_free(const std::string& name) const;
  /// An input of this run stays, even if an earlier run wrote it into this folder.
  void keep(const std::filesystem::path& input);

  /// Adds to the end of a file, so that a large one can be streamed. `name` may start with a subfolder.
  void append(const std::string& name, std::string_view text);
  void write(const Sheet& sheet);
  void copy(const std::string& name, const std::filesystem::path& original);

  /// The last call: it leaves the folder to other runs.
  void commit();
  /// Likewise, for files that the user is to edit: they replace nothing, and nothing will replace them.
  void commit_as_users_files();

 private:
  void note_replaced_command(const std::set<std::string>& stale);
  [[nodiscard]] bool was_edited(const std::string& name) const;
  std::set<std::string> take_stale_files(Manifest& next);
  void set_aside(const std::filesystem::path& name);

  std::filesystem::path folder_, site_;   ///< As the user named it, and with links followed.
  std::optional<Switchover> switchover_;  ///< Empty where nothing is written.
  Manifest earlier_;
  std::string earlier_command_;
  std::vector<std::string> notes_;
  std::set<std::filesystem::path> inputs_;
  std::map<std::string, PendingFile> pending_;
};

}  // namespace backbook

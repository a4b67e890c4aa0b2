// Replaces several files of a folder by renaming, and leaves the folder and all else in it alone.
//
// The new files are written into a hidden workspace. The earlier ones all move out before the first new one
// moves in, so the folder never shows files of both. run.json leaves first and arrives last, so a folder that
// has it is whole. A failure undoes the moves. After a kill, the next run undoes or finishes them.
#pragma once

#include <filesystem>
#include <set>
#include <string>

#include "output/folder_lock.hpp"

namespace backbook {

inline constexpr const char* run_record_name = "run.json";

/// Throws the OutputError for a file of the user's that has the name of a result.
[[noreturn]] void refuse_to_replace(const std::filesystem::path& file);

/// Holds the folder's lock. What the system refuses throws a std::system_error.
class Switchover {
 public:
  /// Settles what killed runs have left in the folder.
  explicit Switchover(const std::filesystem::path& folder);
  ~Switchover();

  /// Absolute, and with links followed.
  [[nodiscard]] const std::filesystem::path& folder() const { return folder_; }
  /// Where the caller puts the new files.
  [[nodiscard]] std::filesystem::path staged() const { return workspace_ / "staged"; }

  /// The files named in `outgoing` go, and the staged ones come. No other file is replaced.
  void carry_out(const std::set<std::string>& outgoing) const;

 private:
  FolderLock lock_;
  std::filesystem::path folder_ = lock_.folder(), workspace_;
};

}  // namespace backbook

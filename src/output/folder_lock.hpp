// One run at a time writes a folder. The lock is the system's, so it ends with the process however that ends.
// It is on a file in the folder, because network disks pass such locks between machines, but not those on
// folders.
#pragma once

#include <filesystem>

#include "output/descriptor.hpp"

namespace backbook {

/// A folder that does not exist yet is prepared under a hidden name beside its own.
/// Failures throw a std::system_error; its code is `device_or_resource_busy` if another run holds the lock.
class FolderLock {
 public:
  explicit FolderLock(const std::filesystem::path& folder);
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;
  ~FolderLock();

  /// Where to write: the folder, or its hidden stand-in.
  [[nodiscard]] const std::filesystem::path& site() const { return site_; }

  /// Moves the site to the folder, if something else has created that since. True if it did so.
  bool move_to_folder();

  /// Gives the stand-in the folder's name.
  void publish();

 private:
  bool try_to_lock();

  std::filesystem::path folder_, stand_in_, site_;
  Descriptor folder_lock_, stand_in_lock_;
};

}  // namespace backbook

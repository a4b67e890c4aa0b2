// One run at a time writes a folder. The lock is the system's, so it ends with the process however that ends.
// It is on a file, because network disks pass such locks between machines, but not those on folders.
#pragma once

#include <filesystem>
#include <optional>

#include "output/descriptor.hpp"

namespace backbook {

/// Creates the folder if need be, and then removes it again if it stays empty.
/// Failures throw a std::system_error; its code is `operation_would_block` if another run holds the lock.
class FolderLock {
 public:
  explicit FolderLock(const std::filesystem::path& folder);
  ~FolderLock();

  /// Absolute, and with links followed.
  [[nodiscard]] const std::filesystem::path& folder() const { return folder_; }

 private:
  std::filesystem::path folder_, file_;
  bool made_folder_;
  std::optional<Descriptor> lock_;
};

}  // namespace backbook

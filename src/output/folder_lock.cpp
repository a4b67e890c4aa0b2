#include "output/folder_lock.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <chrono>

#include "output/sha256.hpp"

namespace backbook {
namespace fs = std::filesystem;
namespace {

constexpr std::string_view stand_in_prefix = ".backbook-new-";

/// Not open if there is no such folder, or it was moved meanwhile. A disk that has no locks goes without.
Descriptor lock_folder(const fs::path& folder) {
  Descriptor lock(open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (!lock.is_open() && errno == ENOENT) return lock;
  checked_call(lock.number());
  if (flock(lock.number(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    throw std::system_error(std::make_error_code(std::errc::device_or_resource_busy));
  struct stat locked {
  }, named{};
  const bool same = fstat(lock.number(), &locked) == 0 && stat(folder.c_str(), &named) == 0 &&
                    locked.st_ino == named.st_ino;
  return same ? std::move(lock) : Descriptor();
}

/// Follows links, also one whose target does not exist yet.
fs::path real_folder(const fs::path& folder) {
  fs::path real = fs::weakly_canonical(fs::absolute(folder));
  if (!real.has_filename()) real = real.parent_path();
  return fs::is_symlink(real) ? real_folder(real.parent_path() / fs::read_symlink(real)) : real;
}

/// Those of killed runs. A day's wait spares a run on another machine, whose lock may not show here.
void remove_abandoned_stand_ins(const fs::path& parent) {
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(parent, ignored)) {
    if (!entry.path().filename().string().starts_with(stand_in_prefix)) continue;
    try {
      const bool old = fs::file_time_type::clock::now() - entry.last_write_time() > std::chrono::hours(24);
      if (old && lock_folder(entry).is_open()) fs::remove_all(entry);
    } catch (const std::system_error&) {
      continue;  // It is in use, or someone else's.
    }
  }
}

}  // namespace

FolderLock::FolderLock(const fs::path& folder)
    : folder_(real_folder(folder)),
      stand_in_(folder_.parent_path() /
                (std::string(stand_in_prefix) + sha256_of_text(folder_.filename().string()).substr(0, 16))) {
  remove_abandoned_stand_ins(folder_.parent_path());
  for (int tries = 1; !try_to_lock(); ++tries) {
    if (tries == 100) throw std::system_error(std::make_error_code(std::errc::device_or_resource_busy));
  }
}

FolderLock::~FolderLock() {
  std::error_code ignored;
  if (stand_in_lock_.is_open()) fs::remove_all(stand_in_, ignored);
}

/// False if another run changed the folders in between.
bool FolderLock::try_to_lock() {
  stand_in_lock_ = Descriptor();
  if (!fs::exists(folder_)) fs::create_directories(stand_in_);
  stand_in_lock_ = lock_folder(stand_in_);
  if (move_to_folder()) return true;
  if (!stand_in_lock_.is_open()) return false;
  for (const fs::directory_entry& left_by_a_kill : fs::directory_iterator(stand_in_))
    fs::remove_all(left_by_a_kill);
  site_ = stand_in_;
  return true;
}

bool FolderLock::move_to_folder() {
  if (site_ == folder_) return false;
  folder_lock_ = lock_folder(folder_);
  if (!folder_lock_.is_open()) return false;
  checked_call(faccessat(AT_FDCWD, folder_.c_str(), W_OK, AT_EACCESS));
  site_ = folder_;
  return true;
}

void FolderLock::publish() {
  if (site_ == folder_) return;
  fs::rename(stand_in_, folder_);
  folder_lock_ = std::exchange(stand_in_lock_, Descriptor());
  site_ = folder_;
}

}  // namespace backbook

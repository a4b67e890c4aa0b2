#include "output/folder_lock.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <chrono>

#include "input/sha256.hpp"

namespace backbook {
namespace fs = std::filesystem;
namespace {

constexpr std::string_view stand_in_prefix = ".backbook-new-";
constexpr const char* lock_file_name = ".backbook-lock";

/// Not open if there is no such folder, or it was moved meanwhile. A disk that has no locks goes without.
Descriptor lock_folder(const fs::path& folder) {
  const fs::path file = folder / lock_file_name;
  for (;;) {
    Descriptor lock(open(file.c_str(), O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666));
    if (!lock.is_open() && errno == ENOENT) return lock;
    checked_call(lock.number());
    // After a kill, a colleague who shares the folder must be able to take it over.
    fchmod(lock.number(), 0666);
    if (flock(lock.number(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
      throw std::system_error(std::make_error_code(std::errc::device_or_resource_busy));
    // A run that ends removes the file, so the one just locked may no longer be the folder's.
    struct stat locked = {}, named = {};
    checked_call(fstat(lock.number(), &locked));
    if (stat(file.c_str(), &named) == 0 && locked.st_ino == named.st_ino) return lock;
  }
}

void unlock_folder(const fs::path& folder, Descriptor& lock) {
  std::error_code ignored;
  if (lock.is_open()) fs::remove(folder / lock_file_name, ignored);
  lock = Descriptor();
}

void remove_all_but_the_lock(const fs::path& folder) {
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
    if (entry.path().filename() != lock_file_name) fs::remove_all(entry, ignored);
  }
}

/// Follows links, also one whose target does not exist yet.
fs::path real_folder(const fs::path& folder) {
  fs::path real = fs::weakly_canonical(fs::absolute(folder));
  if (!real.has_filename()) real = real.parent_path();
  return fs::is_symlink(real) ? real_folder(real.parent_path() / fs::read_symlink(real)) : real;
}

/// Those of killed runs. A day's wait spares a run on a disk that has no locks.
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
  unlock_folder(folder_, folder_lock_);
  if (!stand_in_lock_.is_open()) return;
  remove_all_but_the_lock(stand_in_);
  unlock_folder(stand_in_, stand_in_lock_);
  std::error_code in_use_again;
  fs::remove(stand_in_, in_use_again);
}

/// False if another run changed the folders in between.
bool FolderLock::try_to_lock() {
  stand_in_lock_ = Descriptor();
  if (!fs::exists(folder_)) fs::create_directories(stand_in_);
  stand_in_lock_ = lock_folder(stand_in_);
  if (move_to_folder()) return true;
  if (!stand_in_lock_.is_open()) return false;
  remove_all_but_the_lock(stand_in_);  // What a killed run left.
  site_ = stand_in_;
  return true;
}

bool FolderLock::move_to_folder() {
  if (site_ == folder_) return false;
  folder_lock_ = lock_folder(folder_);
  if (!folder_lock_.is_open()) return false;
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

#include "output/folder_lock.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

namespace backbook {
namespace fs = std::filesystem;
namespace {

/// Follows links, also one whose target does not exist yet.
fs::path real_folder(const fs::path& folder) {
  fs::path real = fs::weakly_canonical(fs::absolute(folder));
  if (!real.has_filename()) real = real.parent_path();
  return fs::is_symlink(real) ? real_folder(real.parent_path() / fs::read_symlink(real)) : real;
}

}  // namespace

FolderLock::FolderLock(const fs::path& folder)
    : folder_(real_folder(folder)), file_(folder_ / ".backbook-lock"), made_folder_(!fs::exists(folder_)) {
  // A run that ends removes the file, so the one just locked may no longer be the folder's.
  struct stat locked = {}, named = {};
  do {
    fs::create_directories(folder_);
    const int number = checked_call(open(file_.c_str(), O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666));
    lock_.emplace(number);
    fchmod(number, 0666);  // After a kill, a colleague who shares the folder must be able to take it over.
    // A disk that has no locks goes without.
    if (flock(number, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
      throw std::system_error(errno, std::generic_category());
    checked_call(fstat(number, &locked));
  } while (stat(file_.c_str(), &named) != 0 || locked.st_ino != named.st_ino);
}

FolderLock::~FolderLock() {
  unlink(file_.c_str());
  lock_.reset();  // NFS keeps an open file under another name, so the folder would not be empty.
  if (made_folder_) rmdir(folder_.c_str());
}

}  // namespace backbook

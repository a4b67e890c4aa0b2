#include "output/pending_file.hpp"

#include <fcntl.h>

namespace backbook {

void PendingFile::append(std::string_view text) {
  constexpr std::size_t most_buffered = 1 << 20;
  hash_.add(text);
  buffer_ += text;
  if (buffer_.size() < most_buffered) return;
  if (!file_.is_open()) file_ = Descriptor(open(site_.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666));
  if (!file_.is_open()) open_named(spare_);
  flush();
}

std::string PendingFile::save_as(const std::filesystem::path& name) {
  std::filesystem::create_directories(name.parent_path());
  if (!file_.is_open()) open_named(name);
  flush();
  checked_call(fdatasync(file_.number()));
  if (name_.empty()) {
    const std::string nameless = "/proc/self/fd/" + std::to_string(file_.number());
    if (linkat(AT_FDCWD, nameless.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) != 0) {
      // The disk refuses links. Had the cause been another, copying meets it too.
      std::filesystem::copy_file(nameless, name);
      checked_call(fdatasync(Descriptor(checked_call(open(name.c_str(), O_WRONLY | O_CLOEXEC))).number()));
    }
  } else if (name_ != name) {
    std::filesystem::rename(name_, name);
  }
  file_ = Descriptor();
  return hash_.finish();
}

void PendingFile::open_named(const std::filesystem::path& name) {
  std::filesystem::create_directories(name.parent_path());
  file_ = Descriptor(checked_call(open(name.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666)));
  name_ = name;
}

void PendingFile::flush() {
  for (std::string_view rest = buffer_; !rest.empty();)
    rest.remove_prefix(checked_call(::write(file_.number(), rest.data(), rest.size())));
  buffer_.clear();
}

}  // namespace backbook

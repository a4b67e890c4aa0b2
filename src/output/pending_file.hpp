// A new file that is written piece by piece, and is open only while a piece goes to the disk.
#pragma once

#include <fcntl.h>

#include <filesystem>

#include "input/sha256.hpp"
#include "output/descriptor.hpp"

namespace backbook {

/// Failures throw a std::system_error.
class PendingFile {
 public:
  explicit PendingFile(std::filesystem::path file) : file_(std::move(file)) {}

  void append(std::string_view text) {
    constexpr std::size_t most_buffered = 1 << 20;
    hash_.add(text);
    buffer_ += text;
    if (buffer_.size() >= most_buffered) flush(false);
  }

  /// The last call: it puts the whole file on the disk, and returns its SHA-256.
  std::string finish() {
    flush(true);
    return hash_.finish();
  }

 private:
  void flush(bool is_last) {
    std::filesystem::create_directories(file_.parent_path());
    const Descriptor file(checked_call(open(file_.c_str(), O_WRONLY | O_CLOEXEC | opening_, 0666)));
    opening_ = O_APPEND;  // If the file has gone meanwhile, its end must not pass for the whole.
    for (std::string_view rest = buffer_; !rest.empty();)
      rest.remove_prefix(checked_call(::write(file.number(), rest.data(), rest.size())));
    buffer_.clear();
    if (is_last) checked_call(fdatasync(file.number()));
  }

  std::filesystem::path file_;
  int opening_ = O_CREAT | O_EXCL;
  std::string buffer_;
  Sha256 hash_;
};

}  // namespace backbook

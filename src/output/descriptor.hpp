// An open file, for what std::filesystem cannot do: locks, files in memory and flushing to the disk.
#pragma once

#include <unistd.h>

#include <cerrno>
#include <system_error>

namespace backbook {

class Descriptor {
 public:
  /// Takes what `open` returned.
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() {
    if (number_ >= 0) close(number_);
  }

  [[nodiscard]] int number() const { return number_; }

 private:
  int number_;
};

/// Passes on a system call's result, or throws its std::system_error.
template <class Result>
Result checked_call(Result result) {
  if (result < 0) throw std::system_error(errno, std::generic_category());
  return result;
}

}  // namespace backbook

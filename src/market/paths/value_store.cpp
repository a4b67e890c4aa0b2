#include "market/paths/value_store.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cstdlib>
#include <cstring>
#include <filesystem>

#include "input/errors.hpp"

namespace backbook {
namespace {

std::filesystem::path temporary_folder() {
  const char* chosen = std::getenv("TMPDIR");
  return chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
}

OutputError temporary_file_error() {
  return OutputError(fmt::format(
      "the scenario file's working copy in {} failed ({}); set TMPDIR to a folder that exists and has room",
      temporary_folder().string(), std::strerror(errno)));
}

}  // namespace

ValueStore::ValueStore() {
  std::string name = (temporary_folder() / "backbook-XXXXXX").string();
  descriptor_ = mkstemp(name.data());
  if (descriptor_ < 0) throw temporary_file_error();
  unlink(name.c_str());
}

ValueStore::~ValueStore() { close(descriptor_); }

void ValueStore::write(std::uint64_t place, std::span<const double> values) {
  constexpr std::size_t most_pending = 1 << 17;
  if (place != pending_place_ + pending_.size() || pending_.size() > most_pending) {
    flush();
    pending_place_ = place;
  }
  pending_.insert(pending_.end(), values.begin(), values.end());
}

void ValueStore::flush() {
  const std::size_t bytes = pending_.size() * sizeof(double);
  errno = ENOSPC;  // A short write sets none.
  if (pwrite(descriptor_, pending_.data(), bytes, static_cast<off_t>(pending_place_ * sizeof(double))) !=
      static_cast<ssize_t>(bytes)) {
    throw temporary_file_error();
  }
  pending_.clear();
}

void ValueStore::read(std::uint64_t place, std::size_t count, double* values) const {
  const std::size_t bytes = count * sizeof(double);
  if (pread(descriptor_, values, bytes, static_cast<off_t>(place * sizeof(double))) !=
      static_cast<ssize_t>(bytes)) {
    throw temporary_file_error();
  }
}

}  // namespace backbook

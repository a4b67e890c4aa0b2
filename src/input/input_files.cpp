#include "input/input_files.hpp"

#include <sys/stat.h>

#include <limits>

#include "input/errors.hpp"
#include "input/sha256.hpp"
#include "input/text_file.hpp"

namespace backbook {
namespace {

InputError changed_file_error(const std::filesystem::path& file) {
  return {{file.string()}, "", "changed while this command was using it; start the command again"};
}

}  // namespace

SeenTables::Stamp SeenTables::stamp_of(const std::filesystem::path& file) {
  struct stat s {};
  if (stat(file.c_str(), &s) != 0) return {};
  return {static_cast<std::int64_t>(s.st_ino),
          s.st_size,
          s.st_mtim.tv_sec,
          s.st_mtim.tv_nsec,
          s.st_ctim.tv_sec,
          s.st_ctim.tv_nsec};
}

void SeenTables::before_reading(const std::filesystem::path& file) {
  seen_.try_emplace(file, Seen{stamp_of(file)});
}

std::string SeenTables::after_reading(const std::filesystem::path& file) {
  Seen& seen = seen_.at(file);
  if (seen.sha256.empty()) {
    seen.sha256 = sha256_of_file(file);
    if (stamp_of(file) != seen.stamp) throw changed_file_error(file);
  } else if (const Stamp now = stamp_of(file); now != seen.stamp) {
    // Saving the same bytes again does no harm.
    if (sha256_of_file(file) != seen.sha256) throw changed_file_error(file);
    seen.stamp = now;
  }
  return seen.sha256;
}

std::string read_again(const InputFile& file) {
  std::string bytes = read_bytes(file.path, std::numeric_limits<std::uintmax_t>::max());
  if (sha256_of_text(bytes) != file.sha256) throw changed_file_error(file.path);
  return bytes;
}

}  // namespace backbook

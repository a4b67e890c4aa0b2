// A file that is being written and has no name yet, so that a killed run leaves nothing of it.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "input/sha256.hpp"
#include "output/descriptor.hpp"

namespace backbook {

/// Failures throw a std::system_error.
class PendingFile {
 public:
  /// `site` is a folder on the disk where the file will end. Where that disk has no nameless files, as on
  /// NFS, a large file waits at `spare`.
  PendingFile(std::filesystem::path site, std::filesystem::path spare)
      : site_(std::move(site)), spare_(std::move(spare)) {}

  void append(std::string_view text);

  /// Puts the whole file on the disk as `name`, and returns its SHA-256.
  std::string save_as(const std::filesystem::path& name);

 private:
  void open_named(const std::filesystem::path& name);
  void flush();

  std::filesystem::path site_, spare_, name_;
  std::string buffer_;
  Descriptor file_;
  Sha256 hash_;
};

}  // namespace backbook

// The files that a command reads, each with the hash of the bytes that were read.
#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <string>

namespace backbook {

struct InputFile {
  std::filesystem::path path;
  std::string sha256;
  bool operator==(const InputFile&) const = default;
};

/// A sweep or a search loads its scenario many times. The loads share one of these, so that all of them are
/// known to have read the same tables.
class SeenTables {
 public:
  void before_reading(const std::filesystem::path& file);
  /// The table's SHA-256. Throws an InputError if it has changed since it was first about to be read.
  std::string after_reading(const std::filesystem::path& file);

  /// What `parse` made of a table, if that is still at hand. `key` must tell all that `parse` depends on.
  template <class Parsed>
  std::shared_ptr<const Parsed> parse_once(const std::string& key,
                                           const std::function<std::shared_ptr<const Parsed>()>& parse) {
    constexpr std::size_t most_kept = 8;
    for (const auto& [earlier, parsed] : parsed_) {
      if (earlier == key) return std::static_pointer_cast<const Parsed>(parsed);
    }
    if (parsed_.size() == most_kept) parsed_.pop_front();
    return std::static_pointer_cast<const Parsed>(parsed_.emplace_back(key, parse()).second);
  }

 private:
  /// The inode, the size and the times of the last change. Writing to a file or replacing it changes one.
  using Stamp = std::array<std::int64_t, 6>;
  struct Seen {
    Stamp stamp;
    std::string sha256;
  };

  static Stamp stamp_of(const std::filesystem::path& file);

  std::map<std::filesystem::path, Seen> seen_;
  std::deque<std::pair<std::string, std::shared_ptr<const void>>> parsed_;
};

/// The bytes of a file that was read before. Throws an InputError if they are no longer the same.
std::string read_again(const InputFile& file);

}  // namespace backbook

// The finished points of an unfinished sweep, kept in a hidden file of its result folder.
#pragma once

#include <filesystem>
#include <fstream>
#include <optional>
#include <string>
#include <vector>

namespace backbook::analysis {

struct PointResult {
  std::vector<std::string> rows;  ///< The lines of its summary.csv, without the header.
  std::vector<std::string> failed_tests, notes;
};

/// A line for each point, with a checksum, so that a line torn by a kill is dropped and not believed.
class PointJournal {
 public:
  /// `identity` is a hash of all that decides the results; only a journal with the same one is taken up.
  /// The caller holds the folder, through a ResultFolder.
  PointJournal(const std::filesystem::path& folder, const std::string& identity);
  PointJournal(const PointJournal&) = delete;
  PointJournal& operator=(const PointJournal&) = delete;
  ~PointJournal();

  /// Whether the folder holds a journal with another identity.
  [[nodiscard]] bool has_rival() const { return !rivals().empty(); }

  /// The next point on record. Read until there is none before adding any.
  std::optional<PointResult> read();
  void add(const PointResult& point);

  /// Removes this journal and its rivals, once the results are in place.
  void discard();

 private:
  [[nodiscard]] std::vector<std::filesystem::path> rivals() const;

  std::filesystem::path file_;
  bool made_folder_ = false;
  std::ofstream writer_;
  std::ifstream reader_;
  std::uintmax_t sound_bytes_ = 0;
};

}  // namespace backbook::analysis

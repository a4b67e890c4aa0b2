// The finished work of an unfinished run, kept in a hidden file of its result folder.
//
// A run that resumes does all that the first one did, in the same order, but takes each costly item from the
// journal if it is there. A record's checksum also covers the inputs, the program and the instruction set, so
// a record of another run fails it just as a torn one does.
#pragma once

#include <atomic>
#include <chrono>
#include <filesystem>
#include <fstream>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace backbook {

/// It keeps nothing before `begin`, and nothing in an MPI job. If its file cannot be written, the run goes
/// on.
class Journal {
 public:
  /// One call of `share_out`, or one pass over the paths. All threads may use it at once.
  class Call {
   public:
    /// It keeps nothing if `journal` is null, or if it is made by a task of another call.
    Call(Journal* journal, std::size_t items);
    Call(const Call&) = delete;
    Call& operator=(const Call&) = delete;
    ~Call();

    [[nodiscard]] std::optional<std::string> find(std::size_t item) const;
    void add(std::size_t item, std::string_view result) const;

   private:
    Journal* journal_ = nullptr;
    std::string name_;
  };

  /// Nothing is written until the work has gone on for `patience`, so that a short run pays nothing.
  explicit Journal(std::chrono::seconds patience = std::chrono::seconds(2)) : patience_(patience) {}

  /// Starts a series of calls, of which `inputs` tells all that decides the results. The first series takes
  /// up the folder's journal or removes it, and returns a note that says which. The caller holds the folder's
  /// lock.
  [[nodiscard]] std::vector<std::string> begin(const std::filesystem::path& folder,
                                               const std::string& inputs);

  /// Removes the file, once the results are safe. The next series is a first one again.
  void discard();

  [[nodiscard]] bool holds_work() const { return file_bytes_ > 0; }

 private:
  struct Record {
    std::string key, result;
  };

  bool take_up();
  std::optional<Record> read_record();
  void add(Record record);
  void write(const Record& record);
  std::string checksum(const Record& record);

  std::chrono::seconds patience_;
  std::chrono::steady_clock::time_point begun_;
  std::filesystem::path file_;
  std::string first_inputs_;
  std::string identity_;  ///< A hash of those, of the program and of the instruction set. Made on first use.

  std::string series_;  ///< A hash of the inputs of each series so far. Empty while nothing is kept.
  std::size_t calls_ = 0;
  std::atomic<bool> is_in_call_ = false;
  std::unordered_map<std::string, std::streamoff> places_;  ///< Of the earlier runs' records, by key.

  std::mutex mutex_;  ///< During a call, for `identity_` and all that follows.
  std::ifstream reader_;
  std::ofstream writer_;
  std::vector<Record> waiting_;
  std::uintmax_t file_bytes_ = 0, most_bytes_ = 0;
};

}  // namespace backbook

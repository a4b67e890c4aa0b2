// The processes of one job under mpirun. Without it there is one process, which is the lead.
#pragma once

#include <string>
#include <vector>

namespace backbook {

/// Only the lead rank prints and writes files.
bool is_lead_rank();

/// The lead rank's text, on every rank. All ranks must call it, from their main threads.
std::string share_from_lead(std::string text);

/// Messages between processes. This base class is a job of one process.
class Ranks {
 public:
  virtual ~Ranks() = default;

  [[nodiscard]] virtual std::size_t own() const { return 0; }
  [[nodiscard]] virtual std::size_t count() const { return 1; }
  [[nodiscard]] virtual std::size_t on_this_machine() const { return 1; }

  /// Every rank's message, in order of rank.
  [[nodiscard]] virtual std::vector<std::string> gather(std::string message) const {
    return {std::move(message)};
  }
  /// Sends a message to each rank, and returns the one from each.
  [[nodiscard]] virtual std::vector<std::string> exchange(std::vector<std::string> messages) const {
    return messages;
  }
};

const Ranks& one_process();

/// The ranks that `join_job` was given, or else `one_process()`.
const Ranks& job_ranks();
void join_job(const Ranks& ranks);

}  // namespace backbook

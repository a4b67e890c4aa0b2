// The ranks of an MPI job.
#pragma once

#include <chrono>
#include <memory>
#include <optional>

#include "engine/ranks.hpp"

namespace backbook {

/// `gather` and `exchange` throw Interrupted on a signal, after which no further call may be made.
class MpiRanks : public Ranks {
 public:
  /// Starts MPI. Null if the program was built without it.
  static std::unique_ptr<MpiRanks> start();

  /// Every rank's number, once all have made this call; nothing if some have not within `patience`.
  /// It may overtake a `gather` or `exchange` that other ranks are waiting in.
  virtual std::optional<std::vector<int>> meet(int number, std::optional<std::chrono::seconds> patience) = 0;

  /// After all ranks have met.
  virtual void finish() = 0;
  /// Ends every rank.
  virtual void abort(int status) = 0;
};

}  // namespace backbook

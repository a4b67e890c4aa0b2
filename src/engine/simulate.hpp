// Runs a model's blocks of paths on all threads and merges their statistics in a fixed order.
#pragma once

#include <atomic>
#include <functional>

#include "engine/model.hpp"
#include "engine/run_settings.hpp"

namespace backbook {

/// The user asked to stop: exit status 130.
struct Interrupted : std::exception {};

/// How a run is carried out. Nothing here changes its results.
struct Execution {
  unsigned threads = 1;
  const std::atomic<bool>* interrupt = nullptr;
  /// Called on the calling thread, with the share of the work done.
  std::function<void(double)> progress;

  /// `watcher` sees these series on every path, block by block in order; its row i is watched[i].
  std::vector<std::size_t> watched;
  std::function<void(const Block&)> watcher;

  /// Shares the paths among the ranks of an MPI job. Every rank must then make the same calls of `simulate`,
  /// from its main thread; each sees all watched blocks and gets the same results.
  bool spread = false;

  [[nodiscard]] Execution unwatched() const { return {threads, interrupt, progress, {}, {}, spread}; }
};

/// Throws an InputError if the run cannot fit in memory. `simulate` starts with this.
void check_memory(const Model& model, const RunSettings& settings, unsigned threads);

Results simulate(const Model& model, const RunSettings& settings, const Execution& execution);

}  // namespace backbook

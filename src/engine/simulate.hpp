// Runs a model's blocks of paths on all threads and merges their statistics in a fixed order.
#pragma once

#include <atomic>
#include <functional>

#include "engine/model.hpp"
#include "engine/run_settings.hpp"

namespace backbook {

class Journal;

/// The user asked to stop: exit status 130.
struct Interrupted : std::exception {
  bool keeps_points = false;  ///< A sweep has finished points, which the same command takes up.
};

inline void stop_if_set(const std::atomic<bool>* interrupt) {
  if (interrupt != nullptr && *interrupt) throw Interrupted();
}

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

  /// Called on the calling thread as a long run enters a stage, with a few words on it.
  std::function<void(const std::string&)> stage;

  /// Keeps finished work for a run that resumes. It knows the calls of `share_out` and `simulate` by their
  /// order, so that may depend only on the inputs and on earlier results, and never on threads or on time.
  Journal* journal = nullptr;

  [[nodiscard]] Execution unwatched() const {
    return {threads, interrupt, progress, {}, {}, spread, stage, journal};
  }
  /// The same for a part of the work, which starts at the share `from` and is the share `size` of it.
  [[nodiscard]] Execution part(double from, double size) const {
    Execution of_part = unwatched();
    if (progress)
      of_part.progress = [whole = progress, from, size](double share) { whole(from + size * share); };
    return of_part;
  }
};

/// An estimate of the run's peak memory.
double bytes_needed(const Model& model, const RunSettings& settings, unsigned threads);

/// Throws an InputError if the run cannot fit in memory. `simulate` starts with this.
void check_memory(const Model& model, const RunSettings& settings, unsigned threads);

Results simulate(const Model& model, RunSettings settings, const Execution& execution);

}  // namespace backbook

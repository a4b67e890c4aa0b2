// What the engine needs of a model. A Model is immutable and shared by all threads; each thread has a Worker.
#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <vector>

#include "engine/results.hpp"
#include "engine/sheet.hpp"
#include "input/node.hpp"
#include "numerics/sampling.hpp"

namespace backbook {

struct Execution;

struct Layout {
  /// Figures that exist on each path. The engine reports their mean, standard error and percentiles.
  std::vector<Series> series;
  /// The number of further values on each path, which go to the Estimator and are not reported.
  std::size_t ingredients = 0;
  /// Figures of the whole sample, such as an SCR built from means. The Estimator computes them.
  std::vector<Series> figures;

  /// What the Estimator gives: the figures, and then the series whose means it has.
  [[nodiscard]] std::vector<Series> estimates() const {
    std::vector<Series> all = figures;
    std::copy_if(series.begin(), series.end(), std::back_inserter(all),
                 [](const Series& row) { return row.is_estimated; });
    return all;
  }
  [[nodiscard]] std::size_t rows() const { return series.size() + ingredients; }
};

/// A block of paths: `block_size` values in each row, of which the first `count` are wanted.
struct Block {
  std::uint64_t first_path = 0;  ///< From 0, and a multiple of `block_size`.
  std::size_t count = 0;
  double* values = nullptr;

  [[nodiscard]] double* row(std::size_t index) const { return values + index * block_size; }
};

class Worker {
 public:
  virtual ~Worker() = default;
  /// Fills every row, series first and then ingredients. It may write past `count`, up to `block_size`.
  virtual void run(const Block& block) = 0;
};

/// Turns ingredients into figures. The engine gets their standard errors by the jackknife: it asks for the
/// figures again without each of the Sampling's groups in turn.
class Estimator {
 public:
  virtual ~Estimator() = default;
  /// Blocks come in the order of their paths, and hold the ingredients alone.
  virtual void add(const Block& ingredients) = 0;
  /// NaN marks a figure that does not apply.
  [[nodiscard]] virtual std::vector<double> figures(std::optional<std::size_t> without_group) const = 0;
};

/// One path at one year-end, as a scenario and the tables that it names.
struct ExportedNode {
  Node configuration;
  std::vector<Sheet> tables;
};

class Model {
 public:
  virtual ~Model() = default;

  [[nodiscard]] virtual const Layout& layout() const = 0;
  /// Set-up that is worth the run's threads and ranks, such as an earlier pass. Each `simulate` calls it
  /// first, on every rank, with an Execution that watches nothing.
  virtual void prepare(const Execution&) const {}
  /// Adds to a resolved configuration what the model has found by simulating, and a rerun could not find
  /// again.
  virtual void settle_keys(Node& /*resolved*/, const Execution&) const {}
  /// If the model works to an accuracy, the paths that this takes. They replace those of the settings.
  [[nodiscard]] virtual std::optional<std::uint64_t> paths_needed(const Execution&) const { return {}; }
  [[nodiscard]] virtual std::unique_ptr<Worker> worker() const = 0;
  /// Needed if the layout has figures.
  [[nodiscard]] virtual std::unique_ptr<Estimator> estimator() const { return nullptr; }
  /// A Worker's own memory, so that a run too large for the machine is refused before it starts.
  [[nodiscard]] virtual double worker_bytes() const { return 0; }
  /// The memory that all Workers share, with what `prepare` needs.
  [[nodiscard]] virtual double shared_bytes() const { return 0; }

  /// If so, its paths are never run again to find a percentile, at the price of 16 bytes for each value.
  [[nodiscard]] virtual bool keeps_every_value() const { return false; }

  /// What short overviews show first, before the leading metrics of its ModelKind.
  [[nodiscard]] virtual std::vector<std::string_view> leading_metrics() const { return {}; }
  /// What `run` prints.
  [[nodiscard]] virtual std::vector<Display> headline(const Results&) const { return {}; }
  /// What `check` prints: totals of the input, for the user to reconcile.
  [[nodiscard]] virtual std::vector<Display> totals() const { return {}; }
  /// Result files besides those of the layout.
  [[nodiscard]] virtual std::vector<Sheet> sheets(const Results&) const { return {}; }
  /// Their names, so that a clash with a file of the user's is found before the run.
  [[nodiscard]] virtual std::vector<std::string> sheet_files() const { return {}; }
  /// What the user should know before relying on these results, a sentence each.
  [[nodiscard]] virtual std::vector<std::string> notes(const Results&) const { return {}; }
  /// Statistical tests that the run failed, a sentence each. Any makes the exit status 1.
  [[nodiscard]] virtual std::vector<std::string> failed_tests(const Results&) const {
    return failed_preparation();
  }
  /// Those among them that `prepare` makes, and that so bear on a trace too.
  [[nodiscard]] virtual std::vector<std::string> failed_preparation() const { return {}; }
  /// One path's accounts in full, from the code that the Worker runs. Paths count from 0 here.
  [[nodiscard]] virtual std::vector<Sheet> trace(std::uint64_t /*path*/) const { return {}; }
  /// The last year of which `export_node` can write a path. Nothing if the model has no nodes.
  [[nodiscard]] virtual std::optional<int> last_node_year() const { return std::nullopt; }
  /// It changes the run's resolved configuration into the node's.
  [[nodiscard]] virtual ExportedNode export_node(std::uint64_t /*path*/, int /*year*/,
                                                 const Node& /*configuration*/) const {
    return {};
  }
  /// For `scenarios`: a model whose series are this one's market paths, year by year in the columns of a
  /// scenario file, and whose sheets and tests check them. Null if the model has no such market.
  [[nodiscard]] virtual std::unique_ptr<Model> market_model() const { return nullptr; }
};

}  // namespace backbook

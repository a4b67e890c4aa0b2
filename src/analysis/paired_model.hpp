// Two models on the same draws, as one model whose rows are both sides, their differences and their ratios.
#pragma once

#include <memory>
#include <vector>

#include "engine/model.hpp"

namespace backbook::analysis {

inline constexpr Breakdown compared_rows{"comparison.csv", "measure"};

/// Lays out one kind of row (series or figures): the base's, the variant's, then the difference and the ratio
/// of each row of summary.csv that both have.
struct Pairing {
  std::size_t base_count = 0, variant_count = 0;
  std::vector<std::pair<std::size_t, std::size_t>> pairs;  ///< Places in the base and in the variant.
  std::vector<Series> rows;

  Pairing(const std::vector<Series>& base, const std::vector<Series>& variant);

  /// Given both sides' rows of `width` values each, fills in the differences and ratios after them.
  void complete(double* values, std::size_t width) const;
};

class PairedModel final : public Model {
 public:
  PairedModel(std::shared_ptr<const Model> base, std::shared_ptr<const Model> variant);

  [[nodiscard]] const Layout& layout() const override { return layout_; }
  void prepare(const Execution& execution) const override;
  [[nodiscard]] std::unique_ptr<Worker> worker() const override;
  [[nodiscard]] std::unique_ptr<Estimator> estimator() const override;
  [[nodiscard]] double worker_bytes() const override;
  [[nodiscard]] double shared_bytes() const override {
    return base_->shared_bytes() + variant_->shared_bytes();
  }
  /// Those of the base, if both sides choose theirs.
  [[nodiscard]] std::optional<std::uint64_t> paths_needed(const Execution& execution) const override {
    const std::optional<std::uint64_t> paths = base_->paths_needed(execution);
    return variant_->paths_needed(execution) ? paths : std::nullopt;
  }
  [[nodiscard]] bool keeps_every_value() const override {
    return base_->keeps_every_value() || variant_->keeps_every_value();
  }

  struct Parts {
    Results base, variant;  ///< As each model's own run gives them.
    Results comparison;     ///< All differences, then all ratios.
  };
  [[nodiscard]] Parts take_apart(const Results& results) const;

 private:
  class PairedWorker;
  class PairedEstimator;

  std::shared_ptr<const Model> base_, variant_;
  Pairing series_, figures_, means_;  ///< The last are those that the estimators have of some series.
  Layout layout_;
};

}  // namespace backbook::analysis

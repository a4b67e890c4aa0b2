// A company's revaluations in their certainty-equivalent scenario, and on paths with their control variates.
// `value` and the nodes of a nested run both go through here. For kernels only.
#pragma once

#include "company/valuation/controls.hpp"
#include "company/valuation/revaluation.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

class ControlledRuns {
 public:
  using Watcher = std::function<void(const Company&, const FittedPath&)>;

  Revaluation::Workspace workspace;
  std::vector<Lane> certain;  ///< The components in the certainty-equivalent scenario.
  /// Those on the last lane of paths, and what its unstressed run gave.
  std::vector<Controlled<Lane>> found;
  Revaluation::Outcome unstressed;

  explicit ControlledRuns(const Plan& plan);

  /// Finds `certain`. The revaluations must stay as they are while paths are run.
  void start(std::span<const Revaluation> revaluations);
  /// The paths are of this round. The watcher sees the company's unstressed run.
  void run(const DrawnPath& drawn, const Effort& effort, std::uint64_t round, const Watcher& watcher = {});

 private:
  struct CertainYear {
    Lane net_payments, price, rate_10y, surplus;
  };
  class Hedges;

  void run_one(std::size_t basis, const DrawnPath& drawn, const std::function<bool(const Shock&)>& wants,
               const Watcher& watcher);

  std::span<const Revaluation> revaluations_;
  std::vector<Revaluation::Outcome> outcomes_;
  /// By revaluation, by run, and by the years from the valuation.
  std::array<std::vector<std::vector<CertainYear>>, 2> certain_years_;
  std::vector<Controlled<Lane>> of_runs_;  ///< With controls alone.
  std::vector<Lane> components_;
};

/// Adds the means of the lane's first so many antithetic pairs.
void add_pairs(std::span<const Controlled<Lane>> found, std::size_t pairs, RawPairs& sample);
Controlled<double> at_place(const Controlled<Lane>& all, std::size_t place);

}  // namespace backbook::company::inline BACKBOOK_ISA

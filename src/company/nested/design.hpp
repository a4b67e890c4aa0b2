// The sizes of a nested run, and the market of its inner paths.
#pragma once

#include "company/plan.hpp"
#include "company/valuation/effort.hpp"

namespace backbook::company {

struct NestedDesign {
  /// Inner paths for different purposes never share draws.
  enum class Purpose : std::uint64_t { valuation = 1, pilot };

  static constexpr std::size_t fewest_of_many = 8;

  const Plan* plan = nullptr;
  Sampling sampling;  ///< Of the real-world paths.
  std::size_t paths = 0;
  NestedMethod method = NestedMethod::regression;
  /// The fit has at most so many paths, and the check has those that follow. Either may be 0.
  std::size_t fitting_paths = 0, checking_paths = 0;
  MarketPlan inner_market;  ///< On a curve of zeros.

  [[nodiscard]] const NestedSettings& settings() const { return *plan->settings.nested; }
  /// With so few paths, a lane holds copies of one node.
  [[nodiscard]] bool has_few_paths() const {
    return method == NestedMethod::direct && paths < fewest_of_many;
  }
  /// Of each node, if the method is direct and the paths are many.
  [[nodiscard]] std::size_t inner_paths() const { return settings().inner_paths.value_or(32); }
  /// The paths whose nodes are valued, which all happens before the run's own pass.
  [[nodiscard]] std::size_t valued_paths() const { return std::max(paths, fitting_paths + checking_paths); }

  /// The number under which an inner path is drawn. No real-world path has it.
  [[nodiscard]] static std::uint64_t inner_number(Purpose purpose, std::uint64_t path, int year,
                                                  std::uint64_t inner_path) {
    static_assert(most_paths < 0x1p31 && most_years < 1 << 8 && most_inner_paths <= 1 << 20);
    return ((static_cast<std::uint64_t>(purpose) << 31 | path) << 8 | static_cast<std::uint64_t>(year))
               << 20 |
           inner_path;
  }
};

/// Some pairs of a node's inner paths.
struct Batch {
  std::size_t first_pair = 0, pairs = 0;
  Effort effort;
  NestedDesign::Purpose purpose = NestedDesign::Purpose::valuation;
};

/// The plan must have its real-world market. Throws an InputError if the run cannot be made.
NestedDesign design_nested_run(const Plan& plan, Configuration& configuration, const RunSettings& run);

}  // namespace backbook::company

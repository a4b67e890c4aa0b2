// Which runs a valuation makes, and on how many of its paths.
#pragma once

#include <cstdint>

#include "company/valuation/components.hpp"
#include "numerics/sampling.hpp"

namespace backbook::company {

enum class Scope {
  main_shocks,  ///< The unstressed run, and those under the market and lapse shocks.
  every_shock,  ///< All that the solvency ratio needs.
  templates,    ///< The market shocks without the volatility adjustment too.
};

/// Whether the main shocks give this component.
inline bool is_main(std::size_t of_component) {
  static const Risks risks;
  if (of_component >= component::count()) return false;
  const std::array others{risks.mortality, risks.longevity,  risks.catastrophe,
                          risks.expense,   risks.disability, risks.revision};
  return std::none_of(others.begin(), others.end(), [&](solvency::ModuleId risk) {
    return component::run_of(of_component) == component::net_loss(risk);
  });
}

/// Paths come in rounds, and a run that adds little to the error of the solvency ratio sits most of them out.
struct Effort {
  static constexpr std::size_t round_pairs = 16, longest_stride = 32, never = 0;

  /// By run, which its first component names: it takes part in every so many rounds. Empty for all in all.
  std::vector<std::size_t> strides;
  std::size_t full_rounds = 2;  ///< Every run takes part in these first ones.

  /// Under Sobol sampling, every scramble has a part in each round.
  static std::uint64_t round_of(std::uint64_t path, const Sampling& sampling) {
    constexpr std::size_t paths = 2 * round_pairs;
    if (sampling.method != SamplingMethod::sobol) return path / paths;
    return (path / (Sampling::scrambles * block_size) * block_size + path % block_size) / paths;
  }

  /// The one whose every round is like this one.
  [[nodiscard]] Effort of_round(std::uint64_t round) const {
    Effort alike{strides, 0};
    for (std::size_t& stride : alike.strides) stride = round % stride == 0 ? 1 : never;
    return alike;
  }

  [[nodiscard]] bool wants(std::size_t of_component, std::uint64_t round) const {
    if (round < full_rounds || of_component >= strides.size()) return true;
    const std::size_t stride = strides[component::run_of(of_component)];
    return stride != never && round % stride == 0;
  }
};

}  // namespace backbook::company

// Which model points lose from a life shock, and the shock that hits just those. For kernels only.
#pragma once

#include <memory>

#include "company/policies/restarted_book.hpp"
#include "company/shocks/shock.hpp"
#include "company/valuation/risk_neutral.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

/// What is known of the companies on a lane's paths, to save work.
struct NodeLane {
  bool alike = true;              ///< Whether they are copies of one.
  KeptSchedules* kept = nullptr;  ///< What they share with other nodes, if there are any.
};

/// Values each model point in the certainty-equivalent scenario. Participation is held at its unstressed
/// rates, so that a point's loss is its own, and the assets play no part.
class Losers {
 public:
  /// Each segment's participation rate, by the years from the valuation.
  using Participation = std::vector<std::vector<Lane>>;

  /// The arguments must outlive the result.
  static std::unique_ptr<Losers> of(const Company& company, const FittedPath& certain,
                                    const Participation& participation, const NodeLane& nodes);
  virtual ~Losers() = default;

  [[nodiscard]] virtual Lane capital_at_risk() const = 0;
  /// Nothing if no point loses on any path.
  [[nodiscard]] virtual std::optional<Shock> shock_on_them(solvency::ModuleId risk,
                                                           const PolicyShock& shock) = 0;
};

}  // namespace backbook::company::inline BACKBOOK_ISA

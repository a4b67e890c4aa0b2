// Real-world paths, with the curves of each year-end. For kernels only.
#pragma once

#include "company/policies/lapse_draws.hpp"
#include "company/year_step.hpp"
#include "solvency/interest_stress.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

/// What is left to say is how the company is valued, and so what it can pay out.
class RealWorld : public World {
 public:
  RealWorld(const Plan& plan, const Sampling& sampling);
  RealWorld(const RealWorld&) = delete;
  RealWorld& operator=(const RealWorld&) = delete;
  ~RealWorld() override = default;

  /// Goes back to year 0, for the lane of paths from this one on. The year step needs only its valuation
  /// curve.
  void start(std::uint64_t first_path) { start(paths_from(first_path)); }
  void start(const LanePaths& paths);
  [[nodiscard]] const LanePaths& paths() const { return numbers_; }
  /// Brings back all of year 0.
  void show_opening() { show(opening_); }
  const LapseDraws& draw() final { return lapses_.advance(); }
  void move() final { show(paths_.advance()); }
  Lane dividend(Company& company) final;

  /// Only with the exposure.
  [[nodiscard]] const solvency::ShockedCurves<Lane>& shocked_curves() const { return shocked_; }
  [[nodiscard]] const solvency::ShockedCurves<Lane>& shocked_bond_curves() const {
    return shares_curves_ ? shocked_ : shocked_for_bonds_;
  }

 protected:
  /// Whether bonds are priced under the shocks too, from the next year-end that is shown. At first they are.
  void measure_exposure(bool wanted);
  /// The dividend, which is at most `most`. It plans the trades too.
  virtual Lane affordable_dividend(Company& company, const Lane& most) = 0;
  /// The book equity that this dividend leaves, once the planned trades are made.
  static Lane book_equity_after(const Company& company, const Lane& dividend);

  const Plan& plan_;

 private:
  void show(const MarketYear& market);

  LanePaths numbers_{};
  MarketPaths paths_;
  LapseRandomness lapses_;
  MarketYear opening_;
  bool shares_curves_;  ///< No bond is longer than the last liquid point, so one set of curves serves both
                        ///< sides.
  YieldCurve<Lane> curve_, opening_curve_, bond_curve_;
  solvency::ShockedCurves<Lane> shocked_, shocked_for_bonds_;
  std::vector<Lane> duration_weights_;
};

}  // namespace backbook::company::inline BACKBOOK_ISA

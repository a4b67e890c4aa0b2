// The gap between a company's reported own funds and SCR and ours, which a run starts from.
#pragma once

#include <mutex>

#include "company/plan.hpp"
#include "engine/simulate.hpp"

namespace backbook::company {

/// Our figures for year 0. Own funds are those eligible for the SCR.
struct OwnFigures {
  double own_funds, scr;
};

/// Finds them, for one company and by one method.
using FindOwnFigures = std::function<OwnFigures(const Execution&)>;

/// The gap is found on the company before any instant shock or change of assumptions, so that it hides none
/// of their effect. For the same reason the what-ifs of a sweep, a search or a comparison share the anchor of
/// their base.
class Anchor {
 public:
  /// Gives the plan its gap, which is 0 until `find_gap`. Null without `solvency.reported`. `method` is given
  /// the company to value.
  static std::shared_ptr<Anchor> of(Plan& plan, Configuration& configuration,
                                    const std::function<FindOwnFigures(const Plan&)>& method);

  Anchor(const Settings& settings, FindOwnFigures find);

  /// The first call simulates.
  void find_gap(const Execution& execution);
  /// The gap and its run-off, in a sentence. It warns if the gap is large.
  [[nodiscard]] std::string note() const;

 private:
  [[nodiscard]] bool serves(const Settings& settings) const;

  Reported reported_;
  bool valuation_mode_, is_nested_;
  std::mutex mutex_;
  FindOwnFigures find_;  ///< Empty once it has been called.
  OwnFigures ours_{};
  Gap gap_;
};

}  // namespace backbook::company

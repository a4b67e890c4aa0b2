// The gap between a company's reported own funds and SCR and ours, which a run starts from.
#pragma once

#include <mutex>

#include "company/plan.hpp"
#include "engine/scenario.hpp"

namespace backbook::company {

/// The gap is found on the base: the scenario as it stood where the reported figures were stated, without any
/// shock or change of assumptions. So it hides the effect of no later file, option or case. The what-ifs of a
/// sweep, a search or a comparison share the base of their first scenario.
class Anchor {
 public:
  /// Gives the plan its gap, which is 0 until `find_gap`. Null without `solvency.reported`.
  static std::shared_ptr<Anchor> of(Plan& plan, Configuration& configuration);

  /// `bases` are the stages from the base on, of which the first that is a whole scenario counts.
  Anchor(const Plan& plan, const Configuration& configuration, std::vector<Layers> bases);

  /// The first call simulates, unless the scenario stores the base's figures. Throws an InputError if the gap
  /// is past its tolerance.
  void find_gap(const Execution& execution);

  // These two need `find_gap`.

  void store_in(Node& resolved) const;
  /// The gap and its run-off, in a sentence.
  [[nodiscard]] std::string note() const;

 private:
  [[nodiscard]] OwnFigures value_base(const Execution& execution) const;

  Reported reported_;
  backbook::Position position_;
  bool runs_off_;
  std::vector<Layers> bases_;
  std::mutex mutex_;
  Gap gap_;
};

/// The stage at which the reported figures were stated.
std::size_t stage_of_reported(const Layers& layers);

}  // namespace backbook::company

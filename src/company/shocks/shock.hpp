// A shock of the standard formula is something done to a company. A kind of risk is a function in its own
// header, listed in shocks.hpp, that adds the shocks to which a company is exposed. For kernels only.
#pragma once

#include <functional>

#include "company/company.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

enum class Curve : std::size_t { base, up, down };

struct Shock {
  solvency::ModuleId risk;
  /// It gets the year-end at which the company is valued, on the shock's curve, and leaves the company
  /// summed.
  std::function<void(Company&, const YearEnd&)> apply;
  Curve curve = Curve::base;
  Lane hits = 1.0;  ///< 0 on the paths on which it changes nothing.
  bool reprices_bonds = false;
  /// It at most sells bonds. Its run then shares the unstressed projection of the lots, and cannot see them.
  bool spares_bonds = false;
  bool spares_exempt_bonds = false;  ///< The same for the classes that bear no spread risk.

  [[nodiscard]] bool spares(const BondClass& bonds) const {
    return spares_bonds || (spares_exempt_bonds && !bonds.settings->bears_spread_risk());
  }
};

/// A change in what policyholders do, or in what they cost.
struct PolicyShock {
  LifeStress life;
  LapseShock lapse = nullptr;
  bool leaves_at_once = false;
  bool reaches_options = false;  ///< Whether `lapse` acts on options to extend cover too.

  [[nodiscard]] bool moves_lapses() const { return lapse != nullptr || leaves_at_once; }
};

/// The company that is being valued, on the basic curve, and the list of its shocks so far.
class ShockList {
 public:
  const Company& company;
  YearEnd now;

  ShockList(const Company& valued, const YearEnd& at) : company(valued), now(at) {}
  virtual ~ShockList() = default;

  virtual void add(Shock shock) = 0;
  /// The shock hits only the model points whose value it raises in the certainty-equivalent scenario.
  virtual void add_for_losers(solvency::ModuleId risk, const PolicyShock& shock) = 0;

  [[nodiscard]] const SolvencySettings& settings() const { return company.plan->settings.solvency; }
  [[nodiscard]] const Risks& risks() const { return company.plan->risks; }
};

}  // namespace backbook::company::inline BACKBOOK_ISA

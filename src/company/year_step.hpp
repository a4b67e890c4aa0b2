// The one year step, which every projection, valuation and trace takes. For kernels only.
#pragma once

#include "company/company.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

/// All that sets a real-world path apart from a risk-neutral one.
class World {
 public:
  struct Conventions {
    /// Whether a payment earns the one-year rate from its date up to the year-end.
    bool payments_earn_interest = false;
    /// Whether they lose their whole spread to defaults, or only their `default_share` of it.
    bool bonds_default = false;
  };

  Conventions conventions;
  YearEnd now;

  virtual ~World() = default;
  /// Once a year, before the market moves.
  virtual const LapseDraws& draw() = 0;
  /// Makes `now` the next year-end.
  virtual void move() = 0;
  /// Step 7. It also plans the trades that follow.
  virtual Lane dividend(Company& company) = 0;
  /// The company has closed its books.
  virtual void close(Company& /*company*/) {}
};

void advance(Company& company, World& world);

// The steps that concern policies alone. A valuation repeats these to learn which policies lose from a shock.
void open_year(Company& company, const World& world);
void decide_surrenders(Company& company, const YearEnd& opening, const LapseDraws& draws);
void watch_market(Company& company, const YearEnd& end);
/// Each segment's `participation` must be set.
void credit_policies(Company& company);
void pay_claims(Company& company, const YearEnd& end);

}  // namespace backbook::company::inline BACKBOOK_ISA

// The two things that a real-world path is given: a way to value the company, and one to set its dividend.
// For kernels only.
#pragma once

#include "company/company.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

class RealWorld;

class Valuer {
 public:
  Position<Lane> position;  ///< As last valued.

  virtual ~Valuer() = default;
  /// A lane of paths starts with year 0, and goes on year by year once the company has closed its books. It
  /// may withhold what the company has just paid out.
  virtual void value(Company& company, const RealWorld& world) = 0;
};

class DividendPolicy {
 public:
  virtual ~DividendPolicy() = default;
  /// The dividend, which is at most `most`. It plans the trades that follow, too.
  virtual Lane dividend(Company& company, const RealWorld& world, const Lane& most) = 0;
};

}  // namespace backbook::company::inline BACKBOOK_ISA

// What a study adds to a lane of real-world paths. For kernels only.
#pragma once

#include "company/projection/cohort_watcher.hpp"
#include "company/projection/recording.hpp"
#include "company/projection/valuer.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

class StudyPath : public Study::OnLanes {
 public:
  using Row = std::vector<Cell>;
  /// Those that it adds to the sheets of a trace.
  struct TraceColumns {
    std::vector<std::string> of_points, of_lots, of_curves;
  };

  /// Step 7, once the free cash flow is known.
  virtual void meet_shortfall(Company& company) = 0;

  /// Call it for every year from 0. With `cohorts`, which have watched that year, it measures in detail.
  virtual void measure(const Company& company, const RealWorld& world, const CohortWatcher* cohorts) = 0;

  // These go by the last call of `measure`.

  [[nodiscard]] virtual Lane figure(const Recording::Entry& entry) const = 0;
  /// Of a model point in force, if each is valued.
  [[nodiscard]] virtual std::optional<Lane> best_estimate_of(std::size_t point) const = 0;

  [[nodiscard]] virtual TraceColumns trace_columns() const = 0;
  virtual void trace_accounts(std::size_t place, Sheet& accounts) const = 0;
  virtual void trace_point(std::size_t point, std::size_t place, Row& row) const = 0;
  /// `lot` is null for one that has been redeemed.
  virtual void trace_lot(const BondClass& of_class, const Lot* lot, std::size_t place, Row& row) const = 0;
  virtual void trace_curve(int maturity, std::size_t place, Row& row) const = 0;
};

}  // namespace backbook::company::inline BACKBOOK_ISA

// The real world of a nested run: the company is valued as `value` would, and its dividends follow that.
// For kernels only.
#pragma once

#include "company/nested/fit.hpp"
#include "company/nested/inner_paths.hpp"
#include "company/valuation/shortcut.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

class NestedWorld final : public ShortcutWorld {
 public:
  /// It values any node of any path. `by_points` is the shortcut's, which further metrics and the trace read.
  NestedWorld(const NestedFit& fit, bool by_points);
  /// It knows the nodes of a table alone, and leaves the first year past that unvalued.
  explicit NestedWorld(const NestedDesign& design, bool by_points = false);

  /// The company at that year-end. With the second constructor only.
  Company replay(const LanePaths& paths, int year, const NodeTable& earlier);
  void close(Company& company) override;

 private:
  Lane affordable_dividend(Company& company, const Lane& most) override;
  [[nodiscard]] std::vector<ValuedNode> nodes_of(const Company& company);

  const NestedDesign& design_;
  const NestedFit* fit_ = nullptr;
  const NodeTable* table_ = nullptr;
  std::optional<InnerPaths> inner_;
  /// Where `replay` starts. All tables have the same node of year 0.
  std::optional<Company> valued_opening_;
  Lane last_own_funds_ = 0.0, last_one_year_rate_ = 0.0;
};

}  // namespace backbook::company::inline BACKBOOK_ISA

// The valuer of a nested run: the company is valued as `value` would. For kernels only.
#pragma once

#include "company/nested/fit.hpp"
#include "company/nested/inner_paths.hpp"
#include "company/projection/real_world.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

class NestedValuer final : public Valuer {
 public:
  const NodeTable* table = nullptr;  ///< The nodes that it knows.
  /// From this year on it values nothing, and so withholds nothing: a node is the company with all paid.
  int stops_at = most_years + 1;

  /// It must be given a `table`.
  explicit NestedValuer(const NestedDesign& design) : design_(design) {}
  /// It values any node of any path.
  explicit NestedValuer(const NestedFit& fit);

  void value(Company& company, const RealWorld& world) override;

 private:
  [[nodiscard]] std::vector<ValuedNode> nodes_of(const Company& company, const RealWorld& world);

  const NestedDesign& design_;
  const NestedFit* fit_ = nullptr;
  std::optional<InnerPaths> inner_;
};

std::unique_ptr<RealWorld> nested_world(const NestedDesign& design, std::shared_ptr<NestedValuer> valuer);
inline std::unique_ptr<RealWorld> nested_world(const NestedFit& fit) {
  return nested_world(fit.design, std::make_shared<NestedValuer>(fit));
}

}  // namespace backbook::company::inline BACKBOOK_ISA

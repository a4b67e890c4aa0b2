// Values each year-end's nodes by a regression, on as many inner paths as the check's tolerance needs. The
// check itself has no say in when it stops.
#pragma once

#include <map>

#include "company/nested/direct.hpp"
#include "company/nested/proxy.hpp"

namespace backbook::company {

class GrowingFit {
 public:
  explicit GrowingFit(const NestedDesign& design) : design_(design), nested_(design.settings()) {}

  /// Of all the design's valued paths. It is called for each year in turn.
  std::vector<ValuedNode> value(YearEndNodes& year_end, const Execution& execution);
  /// Of the last year's inner paths.
  [[nodiscard]] const Experience& experience() const { return experience_; }

 private:
  using Paths = std::span<const std::uint64_t>;

  void observe(YearEndNodes& year_end, std::span<const CertainNode> candidates, const Execution& execution);
  void observe_first(YearEndNodes& year_end, Paths paths, std::size_t pairs, const Execution& execution);
  void observe_more(YearEndNodes& year_end, Paths paths, const Batch& batch, const Execution& execution);
  /// On the observed nodes of this part, if they are dealt out into so many.
  [[nodiscard]] Proxy proxy_on(std::size_t part, std::size_t parts) const;
  [[nodiscard]] double doubt(std::span<const CertainNode> nodes) const;

  const NestedDesign& design_;
  const NestedSettings& nested_;
  int year_ = 0;
  Experience experience_;
  std::map<std::pair<int, std::uint64_t>, ObservedNode>
      observed_;  ///< By year and path, of the last few years.
};

}  // namespace backbook::company

// The check of a nested run: nodes that were not fitted on, valued directly.
#pragma once

#include "company/nested/node.hpp"
#include "engine/sheet.hpp"

namespace backbook::company {

struct CheckedNode {
  std::uint64_t path = 0;
  Headline fitted{}, direct{}, std_errors{};
};

struct CheckSet {
  enum class Result { pass, unsure, fail };
  /// Of fitted less direct. `error` is what the direct values' own noise does not explain.
  struct Errors {
    double nodes = 0, bias = not_applicable, bias_std_error = not_applicable, rms = not_applicable,
           noise = not_applicable, error = not_applicable, largest = not_applicable;
  };

  int year = 0;
  std::string_view name;
  std::vector<CheckedNode> nodes;

  /// Own funds and the SCR are in shares of the direct SCR.
  [[nodiscard]] Errors errors_of(key_figure::Figure figure) const;
  /// Of the solvency ratio, in shares of itself where it is above 100%.
  [[nodiscard]] Errors judged_errors() const;
  [[nodiscard]] Result result(double tolerance) const;
};

/// The sets of one year among the paths from `first_path` on, with their fitted figures.
std::vector<CheckSet> choose_check_sets(const std::vector<ValuedNode>& fitted, std::size_t first_path,
                                        const Settings& settings);

inline constexpr std::string_view check_file = "nested.csv", checked_nodes_file = "nested_nodes.csv";
std::vector<Sheet> check_sheets(const std::vector<CheckSet>& sets, double tolerance);

/// Names the sets with this result and the worst of them; empty if there is none.
std::string account_of(const std::vector<CheckSet>& sets, CheckSet::Result result, double tolerance);

}  // namespace backbook::company

// The keys under `nested`.
#include "company/input/settings.hpp"

namespace backbook::company {
namespace {

std::optional<std::size_t> inner_paths_of(Section& keys, std::string_view name, std::string_view help) {
  const std::optional<double> count = keys.optional_number({name, help}, Range::count(4, most_inner_paths));
  if (!count) return std::nullopt;
  const auto paths = static_cast<std::size_t>(*count);
  if (paths % 2 != 0) keys.problem(name, "is odd, but inner paths come in antithetic pairs; add one");
  return paths;
}

}  // namespace

NestedSettings read_nested(Section& keys) {
  NestedSettings nested;
  nested.method =
      keys.optional_choice<NestedMethod>({"method",
                                          "How the nodes are valued: by `regression` if absent, and `direct` "
                                          "for one path, or for up to seven from a scenario file."},
                                         nested_method_names());
  nested.inner_paths = inner_paths_of(
      keys, "inner_paths",
      "The risk-neutral paths of each fitting node, or under `direct` of each node. If absent, as many as "
      "the fit or `valuation.accuracy` needs; under `direct` on many paths, 32.");
  if (const auto paths = keys.optional_number({"fitting_paths",
                                               "The real-world paths that the regression is fitted on. If "
                                               "absent, as many as the check's tolerance needs."},
                                              Range::count(16, 65536)))
    nested.fitting_paths = static_cast<std::size_t>(*paths);
  nested.opening_paths = inner_paths_of(keys, "opening_paths",
                                        "The inner paths of year 0, which is always valued directly. If "
                                        "absent, as many as `valuation.accuracy` needs.");
  keys.section(
      {"check", "Nodes that were not fitted on are valued directly, and compared."}, [&](Section& check) {
        nested.check = {
            static_cast<std::size_t>(check.number(
                {"nodes", "The number of nodes in each set that is checked; 0 turns the check off.", "16"},
                Range::count(0, most_checked_paths))),
            inner_paths_of(check, "inner_paths",
                           "The risk-neutral paths with which each checked node is valued. If absent, as "
                           "many as keep its noise within the tolerance."),
            check.number({"tolerance",
                          "The error allowed in the solvency ratio, as a share of it or of 100%. The fit "
                          "sizes itself by it.",
                          "3%"},
                         Range::share().without_low())};
      });
  nested.volatility_scale =
      keys.number({"volatility_scale",
                   "Multiplies the volatilities of inner paths, which ignore market.volatility_scale.", "1"},
                  Range::number(0, 10));
  return nested;
}

const std::vector<std::string>& nested_method_names() {
  static const std::vector<std::string> names{"regression", "direct"};
  return names;
}

}  // namespace backbook::company

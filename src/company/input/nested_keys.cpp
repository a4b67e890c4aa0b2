// The keys under `nested`.
#include "company/input/settings.hpp"

namespace backbook::company {
namespace {

std::size_t even_count(Section& keys, std::string_view name, double count) {
  const auto paths = static_cast<std::size_t>(count);
  if (paths % 2 != 0) keys.problem(name, "is odd, but inner paths come in antithetic pairs; add one");
  return paths;
}

}  // namespace

NestedSettings read_nested(Section& keys) {
  NestedSettings nested;
  const Range inner = Range::count(4, most_inner_paths);
  nested.method =
      keys.optional_choice<NestedMethod>({"method",
                                          "How the nodes are valued: by `regression` if absent, and `direct` "
                                          "for one path, or for up to seven from a scenario file."},
                                         nested_method_names());
  if (const auto paths =
          keys.optional_number({"inner_paths",
                                "The risk-neutral paths of each fitting node: 8 if absent. "
                                "Under `direct`, for each node: 32, or 4,096 for those few paths."},
                               inner))
    nested.inner_paths = even_count(keys, "inner_paths", *paths);
  nested.fitting_paths = static_cast<std::size_t>(
      keys.number({"fitting_paths", "The real-world paths that the regression is fitted on.", "4096"},
                  Range::count(16, 65536)));
  nested.opening_paths = even_count(
      keys, "opening_paths",
      keys.number({"opening_paths", "The inner paths of year 0, which is always valued directly.", "16384"},
                  inner));
  keys.section(
      {"check", "Nodes that were not fitted on are valued directly, and compared."}, [&](Section& check) {
        nested.check = {
            static_cast<std::size_t>(check.number(
                {"nodes", "The number of nodes in each set that is checked; 0 turns the check off.", "32"},
                Range::count(0, check_paths))),
            even_count(check, "inner_paths",
                       check.number({"inner_paths",
                                     "The risk-neutral paths with which each checked node is valued.", "256"},
                                    inner)),
            check.number(
                {"tolerance", "The error allowed in the solvency ratio, as a share of it or of 100%.", "3%"},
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

#include "company/nested/fit.hpp"

#include <fmt/format.h>

#include "company/nested/direct.hpp"
#include "company/nested/growing_fit.hpp"

namespace backbook::company {
namespace {

/// Many nodes choose among a few classes of policies. Those of the check have finer ones, which are their
/// own.
constexpr SortingTerms for_the_fit{0.01, 14, 0}, for_the_check{0.002, 32};
/// The classes go by nodes that span the first so many paths, or by so many of the check's.
constexpr std::size_t spanned_paths = 256, probes_of_check = 32;

class Fitter {
 public:
  Fitter(NestedFit& fit, const Execution& execution)
      : fit_(fit),
        design_(fit.design),
        settings_(design_.plan->settings),
        nested_(design_.settings()),
        execution_(execution) {}

  void value_opening(const Execution& execution) {
    YearEndNodes nodes(design_, fit_.nodes, execution);
    value_each(nodes, 1, nested_.opening_paths, execution);
  }

  void run() {
    const bool checks = design_.checking_paths > 0;
    const double of_opening = design_.has_few_paths() ? 1 : 0.15, of_check = checks ? 0.3 : 0,
                 total = of_opening + design_.plan->years;
    const auto stage = [&](const std::string& name, double work) {
      if (execution_.stage) execution_.stage(name);
      done_ += work;
      return execution_.part((done_ - work) / total, work / total);
    };
    value_opening(stage("valuing year 0", of_opening));
    for (int year = 1; year <= design_.plan->years; ++year) {
      const std::string of_all = fmt::format(" year {} of {}", year, design_.plan->years);
      const Execution valuing =
          stage((design_.fitting_paths > 0 ? "fitting" : "valuing") + of_all, 1 - of_check);
      YearEndNodes nodes(design_, fit_.nodes, execution_);
      if (design_.has_few_paths()) {
        value_each(nodes, design_.paths, nested_.inner_paths, valuing);
      } else if (design_.method == NestedMethod::direct) {
        value_side_by_side(nodes, valuing);
      } else {
        nodes.sort_policies(nodes.spread_of_paths(std::min(design_.fitting_paths, spanned_paths)),
                            for_the_fit);
        std::vector<ValuedNode> fitted = regression_.value(nodes, valuing);
        experience_ = regression_.experience();
        if (checks) check(nodes, fitted, stage("checking" + of_all, of_check));
        fit_.nodes.push_back(std::move(fitted));
      }
    }
  }

 private:
  /// Each node by itself, with its own choice of policies.
  void value_each(YearEndNodes& nodes, std::size_t paths, std::optional<std::size_t> inner_paths,
                  const Execution& execution) {
    const double accuracy = settings_.valuation.accuracy, share = 1 / static_cast<double>(paths);
    std::vector<ValuedNode> valued;
    double largest_error = not_applicable;
    for (std::uint64_t path = 0; path < paths; ++path) {
      nodes.sort_policies({&path, 1}, {});
      // Without volatility every control is 0.
      if (fit_.nodes.empty() && nested_.volatility_scale > 0)
        experience_ = run_pilot(nodes, settings_.solvency, execution.part(0, 0));
      DirectValues found =
          value_directly(nodes, {&path, 1}, experience_, {inner_paths, 0.92 * accuracy, accuracy},
                         settings_.solvency, execution.part(static_cast<double>(path) * share, share));
      valued.push_back(found.values[0].node);
      largest_error = std::fmax(largest_error, found.values[0].std_errors[key_figure::solvency_ratio]);
      if (!inner_paths) experience_ = std::move(found.experience);
    }
    fit_.nodes.push_back(std::move(valued));
    fit_.inner_errors.push_back(largest_error);
  }

  void value_side_by_side(YearEndNodes& nodes, const Execution& execution) {
    nodes.sort_policies(nodes.spread_of_paths(std::min(design_.paths, spanned_paths)), for_the_check);
    const std::vector<std::uint64_t> paths = first_paths(design_.paths);
    const Batch batch{0, design_.inner_paths() / 2};
    ControlScatter scatter;
    std::vector<ValuedNode> valued;
    // The paths that every such run has give next year's weights, so that no node depends on the number of
    // paths.
    for (const NodeSample& sample : nodes.sample_paths(std::span(paths).first(NestedDesign::fewest_of_many),
                                                       Scope::every_shock, batch, execution.part(0, 0))) {
      scatter.add(sample.pairs, sample.node.facts.volume);
      valued.emplace_back(sample.node, means_of(experience_.weights.net(sample.pairs)));
    }
    for (const NodeSample& sample : nodes.sample_paths(std::span(paths).subspan(valued.size()),
                                                       Scope::every_shock, batch, execution, true))
      valued.emplace_back(sample.node, experience_.weights.net(sample.pairs).entries);
    fit_.nodes.push_back(std::move(valued));
    // Fewer pairs would fit the weights to their own noise.
    if (batch.pairs >= 8) experience_.weights = ControlWeights(scatter);
  }

  void check(YearEndNodes& nodes, const std::vector<ValuedNode>& fitted, const Execution& execution) {
    std::vector<CheckSet> sets = choose_check_sets(fitted, design_.fitting_paths, settings_);
    std::vector<std::uint64_t> paths;
    for (const CheckSet& set : sets) {
      for (const CheckedNode& node : set.nodes) paths.push_back(node.path);
    }
    std::ranges::sort(paths);
    paths.erase(std::unique(paths.begin(), paths.end()), paths.end());
    std::vector<std::uint64_t> probes;
    for (std::size_t i = 0; i < probes_of_check; ++i)
      probes.push_back(paths[i * paths.size() / probes_of_check]);
    nodes.sort_policies(probes, for_the_check);
    const double tolerance = nested_.check.tolerance;
    const DirectValues direct = value_directly(nodes, paths, experience_,
                                               {nested_.check.inner_paths, 0.6 * tolerance, tolerance, true},
                                               settings_.solvency, execution);
    for (CheckSet& set : sets) {
      for (CheckedNode& node : set.nodes) {
        const DirectValue& value = direct.values[std::ranges::lower_bound(paths, node.path) - paths.begin()];
        node.direct = value.node.headline(settings_.solvency);
        node.std_errors = value.std_errors;
      }
      fit_.check.push_back(std::move(set));
    }
  }

  NestedFit& fit_;
  const NestedDesign& design_;
  const Settings& settings_;
  const NestedSettings& nested_;
  const Execution& execution_;
  Experience experience_;  ///< The latest.
  GrowingFit regression_{design_};
  double done_ = 0;
};

}  // namespace

NestedFit::NestedFit(const NestedDesign& of_run, const Execution& execution, Years years) : design(of_run) {
  Fitter fitter(*this, execution);
  years == Years::all ? fitter.run() : fitter.value_opening(execution);
}

}  // namespace backbook::company

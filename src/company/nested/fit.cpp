#include "company/nested/fit.hpp"

#include <fmt/format.h>

#include <map>

#include "company/nested/direct.hpp"

namespace backbook::company {
namespace {

/// The paths that give the weights of the control variates.
struct PilotSize {
  std::size_t paths = 256, pairs = 4, pairs_at_one_node = 256;
};

/// Without volatility the controls are 0 on every path, and so are their weights, whatever the pilot's size.
PilotSize pilot_size(const NestedSettings& settings) {
  return settings.volatility_scale > 0 ? PilotSize{} : PilotSize{1, 1, 1};
}

class Fitter {
 public:
  Fitter(NestedFit& fit, const Execution& execution)
      : fit_(fit),
        design_(fit.design),
        settings_(design_.settings()),
        execution_(execution),
        samplers_(design_, execution) {}

  void value_opening(const Execution& execution) {
    fit_.weights.push_back(
        samplers_.weights_at({fit_.nodes, 0, 0, pilot_.pairs_at_one_node}, execution.part(0, 0)));
    const DirectValue opening =
        samplers_
            .value_directly({{fit_.nodes, 0, 0, settings_.opening_paths / 2}}, fit_.weights[0], execution)
            .front();
    fit_.nodes = pilot_nodes_ = {{opening.node}};
    fit_.inner_errors.push_back(opening.std_errors[ValuedNode::solvency_ratio]);
  }

  void run() {
    const double total = opening_work() + design_.plan->years * (pilot_work() + nodes_work() + check_work());
    const auto stage = [&](const std::string& name, double work) {
      if (execution_.stage) execution_.stage(name);
      done_ += work;
      return execution_.part((done_ - work) / total, work / total);
    };
    value_opening(stage("valuing year 0", opening_work()));
    for (int year = 1; year <= design_.plan->years; ++year) {
      const std::string of_all = fmt::format(" year {} of {}", year, design_.plan->years);
      if (pilot_work() > 0) run_pilot(year, stage("valuing" + of_all, pilot_work()));
      const Execution valuing =
          stage((design_.fitting_paths > 0 ? "fitting" : "valuing") + of_all, nodes_work());
      design_.has_few_paths() ? value_few_paths(year, valuing) : value_kept_paths(year, valuing);
      if (design_.checking_paths > 0) check(year, stage("checking" + of_all, check_work()));
    }
  }

 private:
  // Work is counted in inner paths, with a node's certainty equivalent as two.
  [[nodiscard]] double opening_work() const { return static_cast<double>(settings_.opening_paths); }
  [[nodiscard]] double pilot_work() const {
    return design_.method == NestedMethod::direct ? static_cast<double>(pilot_.paths * (2 * pilot_.pairs + 2))
                                                  : 0;
  }
  [[nodiscard]] double nodes_work() const {
    return static_cast<double>(2 * design_.kept_paths() + paths_with_pairs() * design_.inner_paths);
  }
  [[nodiscard]] double check_work() const {
    return design_.checking_paths > 0
               ? 2.1 * static_cast<double>(settings_.check.nodes * settings_.check.inner_paths)
               : 0;
  }
  [[nodiscard]] std::size_t paths_with_pairs() const {
    return design_.method == NestedMethod::direct ? design_.kept_paths() : design_.fitting_paths;
  }

  /// Its paths pay the dividends that their own few inner paths allow.
  void run_pilot(int year, const Execution& execution) {
    const Samplers::Lanes pilot =
        samplers_.sample_paths({pilot_nodes_, 0, year, pilot_.pairs, NestedDesign::Purpose::pilot},
                               pilot_.paths, pilot_.paths, execution);
    const ControlWeights& weights = fit_.weights.emplace_back(pilot.scatter);
    std::vector<ValuedNode>& nodes = pilot_nodes_.emplace_back();
    for (const NodeSample& node : pilot.nodes) nodes.emplace_back(node, weights.mean_of(node));
  }

  void value_few_paths(int year, const Execution& execution) {
    std::vector<Samplers::Request> requests;
    for (std::size_t path = 0; path < design_.paths; ++path)
      requests.push_back({fit_.nodes, path, year, design_.inner_paths / 2});
    std::vector<ValuedNode> nodes;
    double& largest = fit_.inner_errors.emplace_back(not_applicable);
    for (const DirectValue& value : samplers_.value_directly(requests, fit_.weights[year], execution)) {
      nodes.push_back(value.node);
      largest = std::fmax(largest, value.std_errors[ValuedNode::solvency_ratio]);
    }
    fit_.nodes.push_back(std::move(nodes));
  }

  void value_kept_paths(int year, const Execution& execution) {
    const Samplers::Lanes found =
        samplers_.sample_paths({fit_.nodes, 0, year, design_.inner_paths / 2,
                                NestedDesign::Purpose::valuation, design_.method == NestedMethod::direct},
                               design_.kept_paths(), paths_with_pairs(), execution);
    if (design_.method == NestedMethod::regression) {
      fit_.weights.emplace_back(found.scatter);
      fit_.proxies.emplace_back(std::span(found.nodes).first(design_.fitting_paths), fit_.weights[year]);
    }
    std::vector<ValuedNode>& nodes = fit_.nodes.emplace_back();
    for (const NodeSample& node : found.nodes) nodes.push_back(fit_.value(year, node));
  }

  void check(int year, const Execution& execution) {
    const Settings& settings = design_.plan->settings;
    std::vector<CheckSet> sets = choose_check_sets(fit_.nodes, year, design_.fitting_paths, settings);
    std::map<std::uint64_t, std::size_t> places;
    std::vector<Samplers::Request> requests;
    for (const CheckSet& set : sets) {
      for (const CheckedNode& node : set.nodes) {
        if (places.try_emplace(node.path, requests.size()).second)
          requests.push_back({fit_.nodes, node.path, year, settings_.check.inner_paths / 2});
      }
    }
    const std::vector<DirectValue> values = samplers_.value_directly(requests, fit_.weights[year], execution);
    for (CheckSet& set : sets) {
      for (CheckedNode& node : set.nodes) {
        node.direct = values[places[node.path]].node.headline(settings.solvency);
        node.std_errors = values[places[node.path]].std_errors;
      }
      fit_.check.push_back(std::move(set));
    }
  }

  NestedFit& fit_;
  const NestedDesign& design_;
  const NestedSettings& settings_;
  const PilotSize pilot_ = pilot_size(settings_);
  const Execution& execution_;
  Samplers samplers_;
  NodeTable pilot_nodes_;
  double done_ = 0;
};

}  // namespace

NestedFit::NestedFit(const NestedDesign& of_run, const Execution& execution, Years years)
    : design(of_run), interrupt(execution.interrupt) {
  Fitter fitter(*this, execution);
  years == Years::all ? fitter.run() : fitter.value_opening(execution);
}

}  // namespace backbook::company

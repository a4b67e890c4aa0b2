#include "company/nested/inner_paths.hpp"

#include "company/nested/state.hpp"
#include "engine/simulate.hpp"

namespace backbook::company::inline BACKBOOK_ISA {
namespace {

enum Control : std::size_t { of_leakage, of_deflators, of_pools, of_units };

Controlled<double> at_place(const Controlled<Lane>& all, std::size_t place) {
  Controlled<double> own{all.value[place]};
  for (std::size_t i = 0; i < control_count; ++i) own.controls[i] = all.controls[i][place];
  return own;
}

}  // namespace

InnerPaths::InnerPaths(const NestedDesign& design, const std::atomic<bool>* interrupt)
    : interrupt_(interrupt),
      schedules_(design.schedules.get()),
      market_(design.inner_market, {design.sampling.seed, SamplingMethod::antithetic}),
      lapses_(*design.plan, {design.sampling.seed, SamplingMethod::antithetic}),
      workspace_(*design.plan),
      drawn_(workspace_.zeros),
      found_(component::count_in_all(design.plan->settings)),
      certain_(found_.size()),
      components_(component::count()),
      last_pools_(design.plan->settings.assets.pools.size()) {}

void InnerPaths::start(const Company& company, const MarketYear& market, const LanePaths& paths) {
  stop_if_set(interrupt_);
  paths_ = paths;
  revaluations_ = revaluations_of(company, market, {}, {paths.front() == paths.back(), schedules_},
                                  Revaluation::Shocks::life, workspace_);
  state_ = state_of_node(company, market);
  for (std::size_t basis = 0; basis < revaluations_.size(); ++basis) {
    const Revaluation& revaluation = revaluations_[basis];
    certain_years_[basis].assign(1 + revaluation.shocks.size(), {});
    revaluation.run_all(workspace_.zeros, workspace_, outcomes_,
                        [&](std::size_t run, const Company& later, const FittedPath& path) {
                          certain_years_[basis][run].push_back(
                              {later.ledger.net_payments, path.market[later.year - company.year].deflator});
                        });
    revaluation.find_components(outcomes_,
                                std::span(certain_).subspan(basis * component::count(), component::count()));
  }
}

void InnerPaths::run(const LanePaths& inner_paths, NestedDesign::Purpose purpose) {
  stop_if_set(interrupt_);
  const int year = revaluations_[0].opening.year;
  LanePaths numbers{};
  for (std::size_t i = 0; i < Lane::width; ++i)
    numbers[i] = NestedDesign::inner_number(purpose, year == 0 ? 0 : paths_[i], year, inner_paths[i]);
  market_.start(numbers);
  lapses_.start(numbers);
  drawn_.draw(market_, lapses_, revaluations_[0].years);
  for (std::size_t basis = 0; basis < revaluations_.size(); ++basis) run_one(basis);
}

void InnerPaths::run_one(std::size_t basis) {
  const Revaluation& revaluation = revaluations_[basis];
  const std::vector<std::vector<CertainYear>>& certain = certain_years_[basis];
  const int year = revaluation.opening.year;
  of_runs_.assign(certain.size(), {});
  revaluation.run_all(
      drawn_, workspace_, outcomes_, [&](std::size_t run, const Company& company, const FittedPath& path) {
        const int u = company.year - year;
        std::array<Lane, control_count>& controls = of_runs_[run].controls;
        const MarketYear& now = path.market[u];
        prefetch(&certain[run][u] + 1);
        if (u > 0)
          controls[of_deflators] += certain[run][u].net_payments * (now.deflator - certain[run][u].price);
        for (std::size_t i = 0; i < last_pools_.size(); ++i) {
          const Pool& pool = company.portfolio.pools[i];
          if (u > 0) {
            controls[of_pools] += last_pools_[i] * (now.deflator * (1.0 + now.returns[pool.settings->index]) -
                                                    path.market[u - 1].deflator);
          }
          last_pools_[i] = pool.market;
        }
        if (u > 0 && company.book.has_units) {
          const Lane& units = company.last.units;
          controls[of_units] += now.deflator * (units + company.ledger[postings::return_on_units]) -
                                path.market[u - 1].deflator * units;
        }
      });
  find_controls(revaluation, std::span(found_).subspan(basis * component::count(), component::count()));
}

/// A loss takes the unstressed run's controls less its own.
void InnerPaths::find_controls(const Revaluation& revaluation, std::span<Controlled<Lane>> found) {
  for (std::size_t run = 0; run < of_runs_.size(); ++run)
    of_runs_[run].controls[of_leakage] = outcomes_[run].net_assets - outcomes_[run].to_shareholders;
  std::fill(found.begin(), found.end(), Controlled<Lane>{});
  std::fill_n(found.begin(), component::first_loss, of_runs_[0]);
  for (std::size_t i = 0; i < revaluation.shocks.size(); ++i) {
    const Shock& shock = revaluation.shocks[i];
    Controlled<Lane>& of_loss = found[component::net_loss(shock.risk)];
    of_loss.add(shock.hits, of_runs_[0]);
    of_loss.add(-shock.hits, of_runs_[1 + i]);
    found[component::gross_loss(shock.risk)] = of_loss;
  }
  revaluation.find_components(outcomes_, components_);
  for (std::size_t k = 0; k < found.size(); ++k) found[k].value = components_[k];
}

NodeSample InnerPaths::node_at(std::size_t place) const {
  const Company& company = revaluations_[0].opening;
  NodeSample node{{revaluations_[0].known.at(place), volume_of(company)[place],
                   company.ledger[postings::dividends][place]}};
  const auto narrow = [place](const auto& lanes, auto& doubles) {
    std::transform(lanes.begin(), lanes.end(), doubles.begin(),
                   [place](const Lane& lane) { return lane[place]; });
  };
  narrow(state_.general, node.facts.state.general);
  narrow(state_.of_pools, node.facts.state.of_pools);
  narrow(state_.of_funds_and_swaps, node.facts.state.of_funds_and_swaps);
  node.certain.resize(certain_.size());
  narrow(certain_, node.certain);
  return node;
}

std::vector<NodeSample> InnerPaths::sample_lane(std::size_t pairs, NestedDesign::Purpose purpose,
                                                bool mean_only) {
  std::vector<NodeSample> nodes;
  for (std::size_t place = 0; place < Lane::width; ++place) nodes.push_back(node_at(place));
  const std::size_t averaged = mean_only ? 2 * pairs : 2;
  std::vector<Controlled<Lane>> mean(found_.size());
  for (std::size_t inner = 0; inner < 2 * pairs; ++inner) {
    LanePaths the_same{};
    the_same.fill(inner);
    run(the_same, purpose);
    for (std::size_t k = 0; k < mean.size(); ++k) mean[k].add(1 / static_cast<double>(averaged), found_[k]);
    if ((inner + 1) % averaged != 0) continue;
    for (Controlled<Lane>& of_component : mean) {
      for (std::size_t place = 0; place < Lane::width; ++place)
        nodes[place].pairs.push_back(at_place(of_component, place));
      of_component = {};
    }
  }
  return nodes;
}

NodeSample InnerPaths::sample_copies(std::size_t first_pair, std::size_t pairs,
                                     NestedDesign::Purpose purpose) {
  NodeSample node = node_at(0);
  for (std::size_t done = 0; done < 2 * pairs; done += Lane::width) {
    run(paths_from(2 * first_pair + done), purpose);
    for (std::size_t place = 0; place < std::min(Lane::width, 2 * pairs - done); place += 2) {
      for (const Controlled<Lane>& of_component : found_) {
        Controlled<double>& mean = node.pairs.emplace_back();
        mean.add(0.5, at_place(of_component, place));
        mean.add(0.5, at_place(of_component, place + 1));
      }
    }
  }
  return node;
}

}  // namespace backbook::company::inline BACKBOOK_ISA

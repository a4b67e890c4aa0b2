#include "company/valuation/controlled_runs.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

namespace {

/// The share of the assets that the policies' reserves leave over.
Lane surplus_of(const Company& company) {
  return clamp(1.0 - ratio(company.book.totals.reserves(), company.assets_market, 1.0), -1.0, 1.0);
}

}  // namespace

/// Follows one run at a time. A year's deflated gain on any holding has the expectation 0, and so has that
/// gain times anything that was known as the year opened.
class ControlledRuns::Hedges {
 public:
  void watch(const Company& company, const FittedPath& path, int years_on, const CertainYear& expected,
             std::array<Lane, control_count>& controls) {
    const MarketYear& now = path.market[years_on];
    if (years_on > 0) {
      const Lane& before = path.market[years_on - 1].deflator;
      const Ledger<Lane>& ledger = company.ledger;
      const auto gain = [&](const Lane& opening, const Lane& closing) {
        return now.deflator * closing - before * opening;
      };
      Lane on_pools = 0.0, on_units = 0.0;
      for (std::size_t i = 0; i < pools_.size(); ++i)
        on_pools +=
            gain(pools_[i], pools_[i] * (1.0 + now.returns[company.portfolio.pools[i].settings->index]));
      if (company.book.has_units)
        on_units = gain(company.last.units, company.last.units + ledger[postings::return_on_units]);
      const Lane on_investments =
          gain(assets_, company.assets_market + ledger.net_payments + ledger[postings::dividends]) - on_units;
      const std::array<Lane, control_count> of_year{on_investments,
                                                    on_pools,
                                                    on_units,
                                                    expected.net_payments * (now.deflator - expected.price),
                                                    on_investments / std::pow(1 + years_on / 10.0, 2),
                                                    100.0 * rate_ * on_pools,
                                                    10.0 * surplus_ * on_pools};
      for (std::size_t i = 0; i < control_count; ++i) controls[i] += of_year[i];
    }
    pools_.clear();
    for (const Pool& pool : company.portfolio.pools) pools_.push_back(pool.market);
    assets_ = company.assets_market;
    rate_ = now.spot[10] - expected.rate_10y;
    surplus_ = surplus_of(company) - expected.surplus;
  }

 private:
  // At the last year-end. The last two are less those of the certainty-equivalent scenario.
  std::vector<Lane> pools_;
  Lane assets_ = 0.0, rate_ = 0.0, surplus_ = 0.0;
};

ControlledRuns::ControlledRuns(const Plan& plan)
    : workspace(plan),
      certain(component::count_in_all(plan.settings)),
      found(certain.size()),
      components_(component::count()) {}

void ControlledRuns::start(std::span<const Revaluation> revaluations) {
  revaluations_ = revaluations;
  std::fill(certain.begin(), certain.end(), Lane(not_applicable));
  for (std::size_t basis = 0; basis < revaluations.size(); ++basis) {
    const Revaluation& revaluation = revaluations[basis];
    std::vector<std::vector<CertainYear>>& by_run = certain_years_[basis];
    by_run.resize(1 + revaluation.shocks.size());
    for (std::vector<CertainYear>& years : by_run) years.clear();
    revaluation.run_all(
        workspace.zeros, workspace, outcomes_, [](const Shock&) { return true; },
        [&](std::size_t run, const Company& later, const FittedPath& path) {
          const MarketYear& then = path.market[by_run[run].size()];
          by_run[run].push_back({later.ledger.net_payments, then.deflator, then.spot[10], surplus_of(later)});
        });
    revaluation.find_components(outcomes_,
                                std::span(certain).subspan(basis * component::count(), component::count()));
  }
}

void ControlledRuns::run(const DrawnPath& drawn, const Effort& effort, std::uint64_t round,
                         const Watcher& watcher) {
  for (std::size_t basis = 0; basis < revaluations_.size(); ++basis) {
    const std::size_t first = basis * component::count();
    if (!effort.wants(first, round)) continue;
    run_one(
        basis, drawn,
        [&](const Shock& shock) { return effort.wants(first + component::net_loss(shock.risk), round); },
        basis == 0 ? watcher : Watcher());
    if (basis == 0) unstressed = outcomes_[0];
  }
  for (std::size_t k = 0; k < found.size(); ++k) {
    if (k / component::count() >= revaluations_.size() || !effort.wants(k, round))
      found[k].value = not_applicable;
  }
}

/// A loss takes the unstressed run's controls less its own.
void ControlledRuns::run_one(std::size_t basis, const DrawnPath& drawn,
                             const std::function<bool(const Shock&)>& wants, const Watcher& watcher) {
  const Revaluation& revaluation = revaluations_[basis];
  const std::vector<std::vector<CertainYear>>& by_run = certain_years_[basis];
  of_runs_.assign(by_run.size(), {});
  Hedges hedges;
  revaluation.run_all(drawn, workspace, outcomes_, wants,
                      [&](std::size_t run, const Company& company, const FittedPath& path) {
                        const int years_on = company.year - revaluation.opening.year;
                        hedges.watch(company, path, years_on, by_run[run][years_on], of_runs_[run].controls);
                        if (run == 0 && watcher) watcher(company, path);
                      });
  const std::span own = std::span(found).subspan(basis * component::count(), component::count());
  std::fill(own.begin(), own.end(), Controlled<Lane>{});
  std::fill_n(own.begin(), component::first_loss, of_runs_[0]);
  for (std::size_t i = 0; i < revaluation.shocks.size(); ++i) {
    const Shock& shock = revaluation.shocks[i];
    Controlled<Lane>& of_loss = own[component::net_loss(shock.risk)];
    of_loss.add(shock.hits, of_runs_[0]);
    of_loss.add(-shock.hits, of_runs_[1 + i]);
    own[component::gross_loss(shock.risk)] = of_loss;
  }
  revaluation.find_components(outcomes_, components_);
  for (std::size_t k = 0; k < own.size(); ++k) own[k].value = components_[k];
}

Controlled<double> at_place(const Controlled<Lane>& all, std::size_t place) {
  Controlled<double> own;
  own.value = all.value[place];
  for (std::size_t i = 0; i < control_count; ++i) own.controls[i] = all.controls[i][place];
  return own;
}

void add_pairs(std::span<const Controlled<Lane>> found, std::size_t pairs, RawPairs& sample) {
  sample.components = found.size();
  for (std::size_t pair = 0; pair < std::min(pairs, Lane::width / 2); ++pair) {
    for (const Controlled<Lane>& of_component : found) {
      Controlled<double>& mean = sample.entries.emplace_back();
      mean.add(0.5, at_place(of_component, 2 * pair));
      mean.add(0.5, at_place(of_component, 2 * pair + 1));
    }
  }
}

}  // namespace backbook::company::inline BACKBOOK_ISA

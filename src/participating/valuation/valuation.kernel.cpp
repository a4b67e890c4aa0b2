// Runs the insurer along risk-neutral paths: once unstressed, and once under each stress.
#include "market/martingales.hpp"
#include "participating/valuation/valuation_plan.hpp"
#include "participating/year/insurer.hpp"

namespace backbook::participating {
inline namespace BACKBOOK_ISA {
namespace {

/// For one cohort or for the whole book.
template <class Flows>
Lane net_payments_of(const Flows& year) {
  return year.surrenders + year.maturities + year.death_benefits + year.expenses - year.premiums;
}

/// One lane's market and lapse draws, kept so that every run sees the same.
class Revaluation {
 public:
  Insurer insurer;
  std::vector<MarketYear> market;  ///< By year, from 0.
  std::vector<LapseDraws> draws;

  explicit Revaluation(const Plan& plan)
      : insurer(plan),
        market(plan.years + 1, opening_year(plan.market)),
        draws(plan.years + 1),
        plan_(plan),
        participation_((plan.years + 1) * plan.segments.size()),
        shocked_(market[0]) {}

  /// Calls `each_year` after every year, and remembers the participation rates.
  template <class EachYear>
  void run_unstressed(EachYear each_year) {
    insurer.open(market[0], unstressed_, true);
    for (int year = 1; year <= plan_.years; ++year) {
      insurer.advance(market[year], draws[year]);
      for (std::size_t s = 0; s < plan_.segments.size(); ++s)
        participation_in(year)[s] = insurer.book.segments[s].participation;
      each_year(year);
    }
  }

  struct Value {
    Lane net_assets;  ///< Market assets less the best estimate.
    Lane discretionary_benefits;
  };

  Value value_under(const StressedRun& run) {
    insurer.open(market_under(run, 0), run.stress, true);
    Value value{insurer.accounts.assets_market, 0.0};  // An instant mass lapse has been paid out of it.
    for (int year = 1; year <= plan_.years; ++year) {
      const MarketYear& now = market_under(run, year);
      insurer.advance(now, draws[year]);
      value.net_assets -= now.deflator * net_payments_of(insurer.accounts);
      value.discretionary_benefits +=
          now.deflator * (net_payments_of(insurer.accounts) - guaranteed_payments());
    }
    return value;
  }

  /// In the year just run.
  [[nodiscard]] Lane guaranteed_payments() const {
    Lane sum = 0.0;
    for (std::size_t id = 0; id < plan_.cohorts.size(); ++id) {
      if (insurer.year <= plan_.cohorts[id].remaining) sum += insurer.book.by_cohort[id].guaranteed_payments;
    }
    return sum;
  }

  Lane* participation_in(int year) { return &participation_[year * plan_.segments.size()]; }

 private:
  const MarketYear& market_under(const StressedRun& run, int year) {
    const MarketYear& base = market[year];
    if (run.deflator_factor.empty()) return base;
    for (std::size_t m = 1; m < base.spot.size(); ++m)
      shocked_.spot[m] = (1.0 + base.spot[m]) * run.yield_factor[year][m] - 1.0;
    shocked_.deflator = base.deflator * run.deflator_factor[year];
    const double growth = year > 0 ? run.deflator_factor[year - 1] / run.deflator_factor[year] : 1;
    for (std::size_t i = 0; i < base.returns.size(); ++i)
      shocked_.returns[i] = (1.0 + base.returns[i]) * growth - 1.0;
    return shocked_;
  }

  const Plan& plan_;
  Stress unstressed_;
  std::vector<Lane> participation_;
  MarketYear shocked_;
};

class ValuationWorker final : public Worker {
 public:
  ValuationWorker(const ValuationPlan& valuation, const Sampling& sampling)
      : valuation_(valuation),
        plan_(valuation.plan),
        paths_(plan_.market, sampling),
        lapses_(plan_, sampling) {}

  void run(const Block& block) override {
    for (std::size_t first = 0; first < block.count; first += Lane::width) {
      paths_.start(block.first_path + first);
      lapses_.start(block.first_path + first);
      for (int year = 1; year <= plan_.years; ++year) {
        runs_.market[year] = paths_.advance();
        runs_.draws[year] = lapses_.advance();
      }
      value_lane(block.values + first);
    }
  }

 private:
  void value_lane(double* lane) {
    namespace rows = valuation_rows;
    const auto put = [lane](std::size_t row, const Lane& value) { value.store(lane + row * block_size); };
    const std::size_t first_ingredient = rows::of_flow(rows::flows, 1, plan_.years);
    std::size_t ingredient = first_ingredient + 2;
    const auto put_ingredient = [&](const Lane& value) { put(ingredient++, value); };

    Lane best_estimate = 0.0, guaranteed = 0.0, shareholders = 0.0;
    runs_.run_unstressed([&](int year) {
      const Accounts<Lane>& a = runs_.insurer.accounts;
      const Lane &deflator = runs_.market[year].deflator, net_payments = net_payments_of(a);
      const std::array<Lane, rows::flows> flows{a.premiums,       a.surrenders, a.maturities,
                                                a.death_benefits, a.expenses,   net_payments,
                                                a.dividends,      a.lapse_rate, a.crediting_rate};
      for (std::size_t flow = 0; flow < flows.size(); ++flow)
        put(rows::of_flow(flow, year, plan_.years), flows[flow]);
      put_ingredient(deflator * (net_payments + a.premiums));
      best_estimate += deflator * net_payments;
      shareholders += deflator * a.dividends;
      guaranteed += deflator * runs_.guaranteed_payments();
    });
    const double assets = valuation_.shortcut.assets_market;
    put(rows::best_estimate, best_estimate);
    put(rows::guaranteed_benefits, guaranteed);
    put(rows::fdb, best_estimate - guaranteed);
    put(rows::tvog, best_estimate - valuation_.certainty_equivalent);
    put(rows::shareholder_value, shareholders);
    put(rows::leakage, (assets - best_estimate - shareholders) / assets);
    put(first_ingredient, best_estimate - guaranteed);
    put(first_ingredient + 1, best_estimate);

    for (const StressedRun& run : valuation_.runs) {
      const Revaluation::Value stressed = runs_.value_under(run);
      const Lane net_loss = assets - best_estimate - stressed.net_assets;
      put_ingredient(net_loss);
      put_ingredient(
          solvency::gross_loss(net_loss, best_estimate - guaranteed, stressed.discretionary_benefits));
    }
    for (int year = 1; year <= plan_.years; ++year)
      martingales_.observe(year, runs_.market[year], put_ingredient);
  }

  const ValuationPlan& valuation_;
  const Plan& plan_;
  MarketPaths paths_;
  LapseRandomness lapses_;
  Revaluation runs_{plan_};
  Martingales martingales_{plan_.market};
};

}  // namespace
}  // namespace BACKBOOK_ISA

template <>
std::unique_ptr<Worker> make_valuation_worker<this_isa>(const ValuationPlan& valuation,
                                                        const Sampling& sampling) {
  return std::make_unique<ValuationWorker>(valuation, sampling);
}

template <>
std::vector<std::vector<double>> certain_cohort_values<this_isa>(const Plan& plan,
                                                                 const std::vector<Stress>& stresses) {
  const MarketPlan certain = certain_market(plan.market);
  MarketPaths path(certain, {});
  Revaluation runs(plan);
  path.start(0);
  for (int year = 1; year <= plan.years; ++year) runs.market[year] = path.advance();

  Insurer& insurer = runs.insurer;
  std::vector values(stresses.size() + 1, std::vector(plan.cohorts.size(), 0.0));
  const auto add_year = [&](std::vector<double>& sums, int year) {
    for (std::size_t id = 0; id < sums.size(); ++id) {
      if (year <= plan.cohorts[id].remaining)
        sums[id] += (runs.market[year].deflator * net_payments_of(insurer.book.by_cohort[id]))[0];
    }
  };
  runs.run_unstressed([&](int year) { add_year(values[0], year); });
  for (std::size_t i = 0; i < stresses.size(); ++i) {
    insurer.open(runs.market[0], stresses[i], true);
    for (const Cohort& cohort : insurer.book.cohorts) {
      values[i + 1][cohort.id] =
          ((cohort.terms->policies - cohort.count) * cohort.value * insurer.book.payout(cohort))[0];
    }
    for (int year = 1; year <= plan.years; ++year) {
      insurer.advance(runs.market[year], runs.draws[year], runs.participation_in(year));
      add_year(values[i + 1], year);
    }
  }
  return values;
}

}  // namespace backbook::participating

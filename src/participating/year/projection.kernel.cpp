// Runs the insurer along real-world paths and records its metrics.
#include "numerics/roots.hpp"
#include "participating/metrics.hpp"
#include "participating/year/further_metrics.hpp"
#include "participating/year/kernels.hpp"

namespace backbook::participating {
inline namespace BACKBOOK_ISA {
namespace {

class ProjectionWorker final : public Worker {
 public:
  ProjectionWorker(const Plan& plan, const Sampling& sampling, const Recording& recording)
      : plan_(plan), recording_(recording), paths_(plan.market, sampling), lapses_(plan, sampling) {
    const OutputSettings& output = plan.settings.output;
    opening_.open(opening_market_, unstressed_,
                  output.cohorts || output.further_metrics || plan.has_segments);
    if (output.further_metrics) further_.emplace(plan);
  }

  void run(const Block& block) override {
    for (std::size_t first = 0; first < block.count; first += Lane::width) {
      paths_.start(block.first_path + first);
      lapses_.start(block.first_path + first);
      insurer_ = opening_;
      record(opening_market_, block.values + first);
      while (insurer_.year < plan_.years) {
        const MarketYear& market = paths_.advance();
        insurer_.advance(market, lapses_.advance());
        record(market, block.values + first);
      }
      insurer_.accounts.paid_from_negative_equity.store(block.row(recording_.negative_equity_row) + first);
    }
  }

 private:
  void record(const MarketYear& market, double* lane) {
    const Recording::Year& wanted = recording_.years[insurer_.year];
    const auto put = [lane](std::size_t row, const Lane& value) { value.store(lane + row * block_size); };
    const std::vector<CohortAccounts<Lane>>& by_cohort = insurer_.book.by_cohort;
    if (further_) further_->measure(insurer_, market);
    for (const Recording::Entry& entry : wanted.insurer)
      put(entry.row, insurer_.accounts.*metrics_[entry.metric].field);
    for (const Recording::Entry& entry : wanted.cohorts)
      put(entry.row, by_cohort[entry.owner].*cohort_metrics_[entry.metric].field);
    if (!wanted.segments.empty()) sum_segments();
    for (const Recording::Entry& entry : wanted.segments)
      put(entry.row, by_segment_[entry.owner].*cohort_metrics_[entry.metric].field);
    for (const Recording::Entry& entry : wanted.correlations) {
      const Lane x = further_->earlier_surrender_return(entry.owner), y = by_cohort[entry.owner].lapse_rate;
      std::size_t row = entry.row;
      for (const Lane& moment : {x, y, x * x, y * y, x * y}) put(row++, moment);
    }
  }

  void sum_segments() {
    using Own = CohortAccounts<Lane>;
    by_segment_.assign(plan_.segments.size(), Own{});
    for (std::size_t id = 0; id < plan_.cohorts.size(); ++id) {
      const int entered = plan_.entry_year(id);
      if (insurer_.year < entered || insurer_.year > entered + plan_.cohorts[id].remaining) continue;
      const Own& own = insurer_.book.by_cohort[id];
      Own& sum = by_segment_[plan_.cohorts[id].segment];
      for (const auto amount :
           {&Own::policies, &Own::cash_values, &Own::best_estimate, &Own::opening_policies, &Own::lapsed,
            &Own::surrenders, &Own::stayed_cash_values}) {
        sum.*amount += own.*amount;
      }
      sum.crediting_rate += own.crediting_rate * own.stayed_cash_values;
    }
    for (Own& sum : by_segment_) {
      sum.lapse_rate = ratio(sum.lapsed, sum.opening_policies);
      sum.crediting_rate = ratio(sum.crediting_rate, sum.stayed_cash_values);
    }
  }

  const Plan& plan_;
  const Recording& recording_;
  MarketPaths paths_;
  LapseRandomness lapses_;

  Stress unstressed_;
  MarketYear opening_market_ = opening_year(plan_.market);
  Insurer opening_{plan_}, insurer_{plan_};
  std::optional<FurtherMetrics> further_;
  std::vector<CohortAccounts<Lane>> by_segment_;
  std::vector<Declared<Accounts<Lane>, Lane>> metrics_ = insurer_metrics<Lane>();
  std::vector<Declared<CohortAccounts<Lane>, Lane>> cohort_metrics_ = cohort_metrics<Lane>();
};

/// The insurer at year 0, with what it refers to.
struct OpenedInsurer {
  explicit OpenedInsurer(const Plan& plan) : insurer(plan) {
    insurer.open(opening_year(plan.market), unstressed, false);
  }

  Insurer insurer;
  Stress unstressed;
};

}  // namespace
}  // namespace BACKBOOK_ISA

template <>
std::optional<double> assets_for_opening_ratio<this_isa>(const Plan& plan) {
  const OpenedInsurer opened(plan);
  const Exposure unit = opened.insurer.portfolio.exposure();
  const double liabilities = opened.insurer.accounts.liabilities_market[0];
  const auto surplus = [&](double size) {
    Exposure scaled{{}, {size * unit.pools[0], size * unit.pools[1], size * unit.pools[2]}};
    scaled.bonds.add(size, unit.bonds);
    return (scaled.value() - liabilities -
            plan.settings.solvency.opening_ratio * opened.insurer.capital(scaled).scr)[0];
  };
  for (const double multiple : {5.0, 1000.0}) {
    if (const std::optional<double> size = find_root(surplus, liabilities / 2, multiple * liabilities))
      return size;
  }
  return std::nullopt;
}

template <>
Accounts<double> opening_accounts<this_isa>(const Plan& plan) {
  const OpenedInsurer opened(plan);
  const auto on_lanes = insurer_metrics<Lane>();
  const auto plain = insurer_metrics<double>();
  Accounts<double> accounts{};
  for (std::size_t i = 0; i < plain.size(); ++i)
    accounts.*plain[i].field = (opened.insurer.accounts.*on_lanes[i].field)[0];
  return accounts;
}

template <>
std::unique_ptr<Worker> make_projection_worker<this_isa>(const Plan& plan, const Sampling& sampling,
                                                         const Recording& recording) {
  return std::make_unique<ProjectionWorker>(plan, sampling, recording);
}

}  // namespace backbook::participating

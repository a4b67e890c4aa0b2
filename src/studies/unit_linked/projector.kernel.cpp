#include <algorithm>
#include <span>

#include "studies/unit_linked/recorders.hpp"

namespace backbook::inline BACKBOOK_ISA::unit_linked_lanes {
namespace {

/// One lane's market and results.
struct LaneState {
  MarketPaths market;
  std::vector<RunTotals> runs;
  std::vector<YearFigures> years;
};

class LaneProjector final : public Projector {
 public:
  explicit LaneProjector(const Job& job)
      : job_(job), plan_(*job.plan), draws_(job.sampling, job.stream), schedules_(job.runs.size()) {}

  void draw(std::uint64_t first_path, std::size_t count) override {
    used_ = (count + Lane::width - 1) / Lane::width;
    while (lanes_.size() < used_) {
      lanes_.push_back({MarketPaths(plan_),
                        std::vector(job_.runs.size(), RunTotals{{}, std::vector<Lane>(plan_.years())}),
                        std::vector<YearFigures>(job_.recorded_run ? plan_.years() + 1 : 0)});
    }
    for (std::size_t lane = 0; lane < used_; ++lane) {
      draws_.start(first_path + lane * Lane::width);
      lanes_[lane].market.generate(job_.deterministic ? nullptr : &draws_);
    }
  }

  void clear() override {
    for (LaneState& lane : std::span(lanes_).first(used_)) {
      for (RunTotals& totals : lane.runs) {
        totals.value.fill(0.0);
        std::fill(totals.controls.begin(), totals.controls.end(), 0.0);
      }
      for (YearFigures& year : lane.years) year.fill(0.0);
    }
  }

  void add(std::size_t index) override {
    const Cohort& cohort = plan_.cohorts[index];
    for (std::size_t run = 0; run < job_.runs.size(); ++run) schedule(index, run);
    for (LaneState& lane : std::span(lanes_).first(used_)) {
      for (std::size_t run = 0; run < job_.runs.size(); ++run) {
        const Terms terms = terms_of(cohort, run);
        const auto project_with = [&](auto recorder) {
          project_cohort(cohort, terms, schedules_[run], dynamic_in(run), lane.market, lane.runs[run],
                         recorder);
        };
        run == job_.recorded_run ? project_with(YearRecorder{terms, lane.years.data()})
                                 : project_with(NoRecorder{});
      }
    }
  }

  void project(std::uint64_t first_path, std::size_t count) override {
    draw(first_path, count);
    clear();
    for (std::size_t cohort = 0; cohort < plan_.cohorts.size() && !job_.runs.empty(); ++cohort) add(cohort);
  }

  void write_value(const Value& value, double* row) const override {
    write(row, [&](const LaneState& lane) {
      const RunTotals& totals = lane.runs[value.run];
      Lane result = 0.0;
      for (const Source source : all_sources) {
        if (value.source.value_or(source) == source) result += totals.value[source];
      }
      for (std::size_t year = 0; year < value.coefficients.size(); ++year) {
        result -= value.coefficients[year] * totals.controls[year];
      }
      return result;
    });
  }

  void write_control(std::size_t run, int year, double* row) const override {
    write(row, [&](const LaneState& lane) { return lane.runs[run].controls[year]; });
  }

  void write_yearly(Yearly item, int year, double* row) const override {
    const int month = std::min(12 * year, plan_.months);
    write(row, [&](const LaneState& lane) {
      if (item == Yearly::unit_price) return lane.market.unit_price[month];
      return item == Yearly::short_rate ? lane.market.short_rate[month] : lane.years[year][item];
    });
  }

  void write_lapse_factor(int month, double* row) const override {
    write(row, [&](const LaneState& lane) {
      return lapse_factor(*plan_.settings.lapse.dynamic, lane.market.recent_growth[month]);
    });
  }

  std::vector<MonthAccounts> accounts(std::size_t path_in_block) override {
    const MarketPaths& market = lanes_[path_in_block / Lane::width].market;
    const std::size_t path = path_in_block % Lane::width, run = *job_.recorded_run;
    const DynamicLapse* dynamic = dynamic_in(run);
    std::vector<MonthAccounts> months(plan_.months);
    for (int t = 0; t < plan_.months; ++t) {
      months[t] = {market.short_rate[t][path], market.unit_price[t + 1][path], market.discount[t + 1][path],
                   dynamic != nullptr ? lapse_factor(*dynamic, market.recent_growth[t])[path] : 1};
    }
    RunTotals unused{{}, std::vector<Lane>(plan_.years())};
    for (std::size_t index = 0; index < plan_.cohorts.size(); ++index) {
      const Cohort& cohort = plan_.cohorts[index];
      const Terms terms = terms_of(cohort, run);
      schedule(index, run);
      project_cohort(cohort, terms, schedules_[run], dynamic, market, unused,
                     AccountRecorder{cohort, terms, schedules_[run], market, path, months});
    }
    return months;
  }

 private:
  void schedule(std::size_t cohort, std::size_t run) {
    const ByStress<bool> spared =
        job_.spared.empty() ? ByStress<bool>{} : job_.spared[cohort][job_.runs[run].basis];
    fill_schedule(plan_, job_.runs[run], plan_.cohorts[cohort], spared, schedules_[run]);
  }

  [[nodiscard]] Terms terms_of(const Cohort& cohort, std::size_t run) const {
    const Settings& settings = plan_.settings;
    return {settings.policies.fund_multiple,
            cohort.guarantee,
            settings.charges.fixed,
            settings.charges.variable,
            kickback_,
            job_.runs[run].basis == Basis::net ? settings.profit_sharing : ProfitSharing{}};
  }

  [[nodiscard]] const DynamicLapse* dynamic_in(std::size_t run) const {
    const std::optional<DynamicLapse>& dynamic = plan_.settings.lapse.dynamic;
    return dynamic && job_.runs[run].average_lapse_factors.empty() ? &*dynamic : nullptr;
  }

  template <class Read>
  void write(double* row, const Read& read) const {
    for (std::size_t lane = 0; lane < used_; ++lane) read(lanes_[lane]).store(row + lane * Lane::width);
  }

  const Job& job_;
  const Plan& plan_;
  double kickback_ = monthly_rate(plan_.settings.fund.kickback);
  Draws draws_;
  std::vector<Schedule> schedules_;  ///< By run, for the cohort at hand.
  std::vector<LaneState> lanes_;
  std::size_t used_ = 0;
};

}  // namespace
}  // namespace backbook::inline BACKBOOK_ISA::unit_linked_lanes

namespace backbook::unit_linked {

template <>
std::unique_ptr<Projector> make_projector_for<this_isa>(const Job& job) {
  return std::make_unique<unit_linked_lanes::LaneProjector>(job);
}

}  // namespace backbook::unit_linked

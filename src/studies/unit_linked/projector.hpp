// Projects cohorts under several runs on one block of paths, whose market is drawn once for all of them.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "numerics/isa.hpp"
#include "numerics/sampling.hpp"
#include "studies/unit_linked/schedule.hpp"

namespace backbook::unit_linked {

/// Where profit comes from. The last three make up the expense result.
enum class Source { risk, penalties, kickbacks, other };
inline constexpr std::array all_sources{Source::risk, Source::penalties, Source::kickbacks, Source::other};
template <class Value>
using BySource = EnumArray<Source, Value, all_sources.size()>;

/// What is recorded of one run for each year.
enum class Yearly {
  fund,
  policies,
  profit,
  bonus,
  deaths,
  lapses,
  capital_at_risk,
  solvency_1,
  unit_price,
  short_rate
};
inline constexpr std::size_t yearly_count = 10;

/// By basis, the stresses that a cohort is spared.
using Spared = EnumArray<Basis, ByStress<bool>, 2>;

struct Job {
  const Plan* plan = nullptr;
  std::vector<Run> runs;
  Sampling sampling;
  Stream stream = Stream::market;
  bool deterministic = false;
  std::vector<Spared> spared;  ///< By cohort; empty if all stresses apply to all.
  std::optional<std::size_t> recorded_run;
};

/// A present value to report: that of one run, less the part that its control variates explain.
struct Value {
  std::size_t run = 0;
  std::optional<Source> source;      ///< Nothing for all sources together.
  std::vector<double> coefficients;  ///< By year; empty without control variates.
};

/// The accounts of one month on one path, summed over the cohorts.
struct MonthAccounts {
  double short_rate = 0, unit_price = 0, discount_factor = 0, lapse_factor = 0;
  double opening_policies = 0, ended = 0, deaths = 0, lapses = 0, maturities = 0, closing_policies = 0;
  double opening_fund = 0, premiums = 0, acquisition_charges = 0, risk_premiums = 0, charges = 0;
  double forfeited = 0, fund_return = 0, released_on_death = 0, released_on_surrender = 0, bonus = 0;
  double bonus_paid_out = 0;  ///< The part that finds no policy left to be credited to.
  double maturity_benefits = 0, closing_fund = 0;
  double death_benefits = 0, penalties = 0, kickbacks = 0, expenses = 0, interest = 0;
  double risk_result = 0, expense_result = 0, profit = 0, discounted_profit = 0;
};

/// Rows have `block_size` values, one for each path. They are sums over the cohorts added since `clear`.
class Projector {
 public:
  virtual ~Projector() = default;

  /// Draws the market of `count` paths from `first_path`, which starts a block.
  virtual void draw(std::uint64_t first_path, std::size_t count) = 0;
  virtual void clear() = 0;
  /// Projects a cohort to maturity under every run.
  virtual void add(std::size_t cohort) = 0;
  /// Draws, clears and adds every cohort.
  virtual void project(std::uint64_t first_path, std::size_t count) = 0;

  virtual void write_value(const Value& value, double* row) const = 0;
  [[nodiscard]] double value_on_path(const Value& value, std::size_t path_in_block) const;
  /// A control variate: the discounted surprise in the fund's return during a year. Its expectation is 0.
  virtual void write_control(std::size_t run, int year, double* row) const = 0;
  virtual void write_yearly(Yearly item, int year, double* row) const = 0;
  /// The factor on a month's lapse rate without any stress. Only with dynamic lapses.
  virtual void write_lapse_factor(int month, double* row) const = 0;

  /// The accounts of the recorded run, on one of the paths drawn.
  [[nodiscard]] virtual std::vector<MonthAccounts> accounts(std::size_t path_in_block) = 0;
};

/// The job must outlive the projector.
template <Isa>
std::unique_ptr<Projector> make_projector_for(const Job& job);

std::unique_ptr<Projector> make_projector(const Job& job);

}  // namespace backbook::unit_linked

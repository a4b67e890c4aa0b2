#include "studies/unit_linked/pilot.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <numeric>

#include "engine/parallel.hpp"

namespace backbook::unit_linked {
namespace {

using PathRow = std::array<double, block_size>;

Job pilot_job(Job job, SamplingMethod method) {
  job.stream = Stream::pilot;
  job.sampling.method = method;
  job.recorded_run.reset();
  return job;
}

bool may_be_spared(Stress stress) {
  const Risk risk = risk_of(stress);
  return risk != Risk::equity && risk != Risk::interest && risk != Risk::expense;
}

Spared gains_of_cohort(const Job& job, const Projector& projector) {
  Spared spared{};
  double unstressed = 0;
  for (std::size_t run = 0; run < job.runs.size(); ++run) {
    PathRow row{};
    projector.write_value({run}, row.data());
    const double value = std::accumulate(row.begin(), row.end(), 0.0);
    const Shock& shock = job.runs[run].shock;
    if (shock == Shock{}) unstressed = value;
    for (const Stress stress : job.plan->settings.formula.stresses) {
      if (shock[stress] != 0 && may_be_spared(stress))
        spared[job.runs[run].basis][stress] = value > unstressed;
    }
  }
  return spared;
}

/// The sums of products that a least-squares fit needs, for all the values of one run.
class Regression {
 public:
  Regression(std::size_t run, int years, std::vector<Value>& values) : run_(run), regressors_(years + 1) {
    for (Value& value : values) {
      if (value.run == run) targets_.push_back(&value);
    }
    products_.resize((regressors_ + targets_.size()) * regressors_);
  }

  /// An antithetic pair is one observation: what is odd in the draws cancels within it and needs no fitting.
  void add(const Projector& projector, bool in_pairs) {
    std::vector<PathRow> rows(regressors_ + targets_.size());
    rows[0].fill(1);
    for (std::size_t i = 1; i < regressors_; ++i)
      projector.write_control(run_, static_cast<int>(i) - 1, rows[i].data());
    for (std::size_t i = 0; i < targets_.size(); ++i) {
      projector.write_value({run_, targets_[i]->source}, rows[regressors_ + i].data());
    }
    const std::size_t count = in_pairs ? block_size / 2 : block_size;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      double* row = rows[i].data();
      for (std::size_t pair = 0; in_pairs && pair < count; ++pair)
        row[pair] = row[2 * pair] + row[2 * pair + 1];
      for (std::size_t j = 0; j < std::min(i + 1, regressors_); ++j) {
        products_[i * regressors_ + j] += std::inner_product(row, row + count, rows[j].data(), 0.0);
      }
    }
  }

  /// The products are scaled to a unit diagonal. A slight ridge gives a year without policies the coefficient
  /// 0.
  void solve() const {
    constexpr double ridge = 1e-10;
    const auto size = static_cast<Eigen::Index>(regressors_);
    Eigen::MatrixXd moments(size, size);
    Eigen::VectorXd scale(size), right(size);
    for (Eigen::Index i = 0; i < size; ++i) {
      const double square = products_[i * size + i];
      scale[i] = square > 0 ? 1 / std::sqrt(square) : 0;
      for (Eigen::Index j = 0; j < i; ++j)
        moments(i, j) = moments(j, i) = products_[i * size + j] * scale[i] * scale[j];
      moments(i, i) = 1 + ridge;
    }
    const Eigen::LDLT<Eigen::MatrixXd> factors(moments);
    for (std::size_t target = 0; target < targets_.size(); ++target) {
      for (Eigen::Index i = 0; i < size; ++i)
        right[i] = products_[(regressors_ + target) * size + i] * scale[i];
      const Eigen::VectorXd fitted = factors.solve(right);
      for (Eigen::Index i = 1; i < size; ++i) targets_[target]->coefficients.push_back(fitted[i] * scale[i]);
    }
  }

 private:
  std::size_t run_, regressors_;  ///< The regressors are a constant and each year's control.
  std::vector<Value*> targets_;
  std::vector<double> products_;  ///< A row for each regressor and target; a column for each regressor.
};

/// A fit of k coefficients on n observations raises the variance by about k / n.
std::size_t pilot_blocks(std::uint64_t paths, int years) {
  const std::uint64_t least = 24 * static_cast<std::uint64_t>(years + 1);
  return blocks_in(std::max(least, std::min<std::uint64_t>(paths, 4096) / 2));
}

}  // namespace

std::vector<Spared> find_spared(const Job& job, const Execution& execution) {
  const std::size_t cohorts = job.plan->cohorts.size();
  if (!job.plan->settings.formula.spares_gains || cohorts == 1) return {};
  const Job pilot = pilot_job(job, SamplingMethod::antithetic);
  std::vector<Spared> spared(cohorts);
  std::vector<std::unique_ptr<Projector>> projectors(execution.threads);
  parallel_for(cohorts, execution.threads, [&](std::size_t cohort, unsigned thread) {
    stop_if_set(execution.interrupt);
    std::unique_ptr<Projector>& projector = projectors[thread];
    if (!projector) {
      projector = make_projector(pilot);
      projector->draw(0, block_size);
    }
    projector->clear();
    projector->add(cohort);
    spared[cohort] = gains_of_cohort(pilot, *projector);
  });
  return spared;
}

void fit_controls(const Job& job, std::uint64_t paths, const Execution& execution,
                  std::vector<Value>& values) {
  const Settings& settings = job.plan->settings;
  if (!settings.control_variates || job.deterministic || settings.fund.volatility == 0 || values.empty())
    return;
  const bool in_pairs = job.sampling.method == SamplingMethod::antithetic;
  const Job pilot = pilot_job(job, in_pairs ? SamplingMethod::antithetic : SamplingMethod::random);
  std::vector<Regression> regressions;
  for (std::size_t run = 0; run < job.runs.size(); ++run)
    regressions.emplace_back(run, job.plan->years(), values);

  const std::size_t blocks = pilot_blocks(paths, job.plan->years());
  std::vector<std::unique_ptr<Projector>> projectors(std::min<std::size_t>(execution.threads, blocks));
  for (std::unique_ptr<Projector>& projector : projectors) projector = make_projector(pilot);
  for (std::size_t first = 0; first < blocks; first += projectors.size()) {
    stop_if_set(execution.interrupt);
    const std::size_t count = std::min(projectors.size(), blocks - first);
    parallel_for(count, execution.threads, [&](std::size_t i, unsigned) {
      projectors[i]->project((first + i) * block_size, block_size);
    });
    parallel_for(regressions.size(), execution.threads, [&](std::size_t run, unsigned) {
      for (std::size_t i = 0; i < count; ++i) regressions[run].add(*projectors[i], in_pairs);
    });
  }
  for (const Regression& regression : regressions) regression.solve();
}

}  // namespace backbook::unit_linked

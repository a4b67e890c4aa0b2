#include "market/market_model.hpp"

#include "engine/means_estimator.hpp"
#include "market/martingales.hpp"

namespace backbook {
namespace {

std::vector<Probe> probes_of(const MarketPlan& plan, std::vector<std::string>& names) {
  std::vector<Probe> probes;
  const auto add = [&](const std::string& name, const Probe& probe) {
    names.push_back(name);
    probes.push_back(probe);
  };
  const std::vector<IndexProcess> prices = plan.settings.prices();
  const double speed = plan.settings.rates->speed;
  for (int t = 1; t <= plan.years; t += std::max(plan.years - 1, 1)) {
    const double variance_of_x = plan.variance(0) * decayed_time(2 * speed, t) / decayed_time(2 * speed, 1);
    add("rate", {Probe::Kind::yield, 0, t, plan.mean_yield[t][10],
                 std::pow(plan.yield_per_x[10], 2) * variance_of_x});
    for (std::size_t i = 0; i < plan.settings.spreads.size(); ++i) {
      add(plan.settings.spreads[i].name, {Probe::Kind::shock, 1 + i, t, 0, plan.variance(1 + i)});
    }
    for (std::size_t i = 0; i < prices.size(); ++i) {
      add(prices[i].name, {Probe::Kind::log_return, i, t, plan.log_growth[t][i],
                           plan.variance(plan.first_index_shock() + i)});
    }
  }
  return probes;
}

class MarketModel final : public Model {
 public:
  MarketModel(MarketPlan plan, const Sampling& sampling, double confidence)
      : plan_(std::move(plan)), sampling_(sampling), checks_{"checks.csv", sampling, confidence} {
    for (int t = 1; t <= plan_.years; ++t) {
      for (const std::string& column : plan_.columns())
        layout_.series.push_back({column, static_cast<double>(t)});
    }
    if (plan_.risk_neutral) {
      checks_ = martingale_checks(plan_, sampling, confidence);
      layout_.ingredients = checks_.all.size();
    } else if (!plan_.file) {
      list_moment_checks();
    }
    layout_.figures = checks_.figures();
  }

  [[nodiscard]] const Layout& layout() const override { return layout_; }
  [[nodiscard]] std::unique_ptr<Worker> worker() const override {
    return with_isa([this](auto isa) { return make_market_worker<isa.value>(plan_, sampling_, probes_); });
  }
  [[nodiscard]] std::unique_ptr<Estimator> estimator() const override {
    if (checks_.all.empty()) return nullptr;
    return means_estimator(sampling_, layout_.ingredients, [this](const std::vector<double>& means) {
      return plan_.risk_neutral ? means : moments_from(means);
    });
  }
  [[nodiscard]] std::vector<Display> headline(const Results& results) const override {
    return {checks_.judge(results).display};
  }
  [[nodiscard]] std::vector<Sheet> sheets(const Results& results) const override {
    return {checks_.judge(results).sheet};
  }
  [[nodiscard]] std::vector<std::string> sheet_files() const override { return {checks_.file}; }
  [[nodiscard]] std::vector<std::string> failed_tests(const Results& results) const override {
    return checks_.judge(results).failures;
  }

 private:
  /// Calls visit(i, j, place among all pairs) for the pairs of year 1's probes that both vary.
  template <class Visit>
  void for_each_pair(Visit visit) const {
    for (std::size_t i = 0, place = 0; i < plan_.shocks; ++i) {
      for (std::size_t j = 0; j < i; ++j, ++place) {
        if (probes_[i].variance > 0 && probes_[j].variance > 0) visit(i, j, place);
      }
    }
  }

  void list_moment_checks() {
    std::vector<std::string> names;
    probes_ = probes_of(plan_, names);
    for (std::size_t i = 0; i < probes_.size(); ++i) {
      checks_.all.push_back({"mean", names[i], probes_[i].year, probes_[i].mean});
      checks_.all.push_back({"volatility", names[i], probes_[i].year, std::sqrt(probes_[i].variance)});
    }
    for_each_pair([&](std::size_t i, std::size_t j, std::size_t) {
      checks_.all.push_back(
          {"correlation", names[j] + " with " + names[i], 1,
           plan_.covariance[i * plan_.shocks + j] / std::sqrt(plan_.variance(i) * plan_.variance(j))});
    });
    layout_.ingredients = 2 * probes_.size() + plan_.shocks * (plan_.shocks - 1) / 2;
  }

  [[nodiscard]] std::vector<double> moments_from(const std::vector<double>& means) const {
    const double *squares = &means[probes_.size()], *products = squares + probes_.size();
    std::vector<double> figures;
    for (std::size_t i = 0; i < probes_.size(); ++i) {
      figures.insert(figures.end(), {probes_[i].mean + means[i], std::sqrt(squares[i])});
    }
    for_each_pair([&](std::size_t i, std::size_t j, std::size_t place) {
      figures.push_back(products[place] / std::sqrt(squares[i] * squares[j]));
    });
    return figures;
  }

  MarketPlan plan_;
  Sampling sampling_;
  Checks checks_;
  std::vector<Probe> probes_;
  Layout layout_;
};

}  // namespace

std::unique_ptr<Model> make_market_model(const MarketPlan& plan, const Sampling& sampling,
                                         double confidence) {
  if (plan.settings.has_instant_shock())
    throw InputError(
        "a scenario file starts in year 1, so it cannot hold a shift with from_year: 0; start the shift in "
        "year 1");
  return std::make_unique<MarketModel>(plan, sampling, confidence);
}

}  // namespace backbook

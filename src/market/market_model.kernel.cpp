#include "market/market_model.hpp"

#include "market/martingales.hpp"

namespace backbook {
inline namespace BACKBOOK_ISA {
namespace {

class MarketWorker final : public Worker {
 public:
  MarketWorker(const MarketPlan& plan, const Sampling& sampling, const std::vector<Probe>& probes)
      : plan_(plan),
        probes_(probes),
        series_(plan.years * plan.columns().size()),
        paths_(plan, sampling),
        martingales_(plan),
        deviations_(probes.size()) {}

  void run(const Block& block) override {
    for (std::size_t first = 0; first < block.count; first += Lane::width) {
      std::size_t series = 0, ingredient = series_;
      const auto put_series = [&](const Lane& value) { value.store(block.row(series++) + first); };
      const auto put_ingredient = [&](const Lane& value) { value.store(block.row(ingredient++) + first); };
      paths_.start(block.first_path + first);
      for (int year = 1; year <= plan_.years; ++year) {
        const MarketYear& market = paths_.advance();
        std::for_each(market.spot.begin() + 1, market.spot.end(), put_series);
        if (!plan_.risk_neutral) std::for_each(market.spreads.begin(), market.spreads.end(), put_series);
        std::for_each(market.returns.begin(), market.returns.end(), put_series);
        if (plan_.risk_neutral) {
          put_series(market.deflator);
          martingales_.observe(year, market, put_ingredient);
        }
        for (std::size_t i = 0; i < probes_.size(); ++i) {
          if (probes_[i].year == year) deviations_[i] = value_of(probes_[i], market) - probes_[i].mean;
        }
      }
      for (const Lane& deviation : deviations_) put_ingredient(deviation);
      for (const Lane& deviation : deviations_) put_ingredient(deviation * deviation);
      for (std::size_t i = 0; i < plan_.shocks && !probes_.empty(); ++i) {
        for (std::size_t j = 0; j < i; ++j) put_ingredient(deviations_[i] * deviations_[j]);
      }
    }
  }

 private:
  [[nodiscard]] Lane value_of(const Probe& probe, const MarketYear& market) const {
    if (probe.kind == Probe::Kind::shock) return paths_.shocks()[probe.index];
    if (probe.kind == Probe::Kind::log_return) return log(1.0 + market.returns[probe.index]);
    return log(1.0 + market.spot[10] - plan_.settings.rate_shift.at(probe.year));
  }

  const MarketPlan& plan_;
  const std::vector<Probe>& probes_;
  std::size_t series_;
  MarketPaths paths_;
  Martingales martingales_;
  std::vector<Lane> deviations_;
};

}  // namespace
}  // namespace BACKBOOK_ISA

template <>
std::unique_ptr<Worker> make_market_worker<this_isa>(const MarketPlan& plan, const Sampling& sampling,
                                                     const std::vector<Probe>& probes) {
  return std::make_unique<MarketWorker>(plan, sampling, probes);
}

}  // namespace backbook

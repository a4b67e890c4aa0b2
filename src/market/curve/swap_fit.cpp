// With w and H as in smith_wilson.hpp, let Q(u, j) be e^(-wu) times what swap j pays at the date u. Then
//   P(t) = e^(-wt) (1 + the sum over u of H(t, u) (Q b)(u))
// prices every swap at 1 if (Q' H Q) b = 1 - Q' 1.
#include "market/curve/swap_fit.hpp"

#include <fmt/format.h>

#include <Eigen/Cholesky>

namespace backbook {
namespace {

class SwapFit {
 public:
  SwapFit(const ParRates& quotes, const Extrapolation& method)
      : liquid_(method.last_liquid_point), w_(std::log1p(method.ultimate_rate)) {
    const int n = quotes.coupons_per_year;
    const auto count = std::ranges::count_if(
        quotes.swaps, [&](const ParRates::Swap& swap) { return swap.maturity <= liquid_; });
    dates_ = Vector::LinSpaced(liquid_ * n, 1, liquid_ * n) / n;
    flows_ = Matrix::Zero(dates_.size(), count);
    for (Eigen::Index j = 0; j < count; ++j) {
      const ParRates::Swap& swap = quotes.swaps[j];
      const int last = swap.maturity * n - 1;
      for (int u = 0; u <= last; ++u)
        flows_(u, j) = (swap.rate / n + (u == last ? 1 : 0)) * std::exp(-w_ * dates_(u));
    }
  }

  /// At each date on which a coupon may fall, up to the last liquid point. Nothing if one is not positive.
  [[nodiscard]] std::optional<LogPrices> prices(double alpha) const {
    const Vector levels = this->levels(alpha);
    LogPrices found;
    for (Eigen::Index u = 0; u < dates_.size(); ++u) {
      if (!(levels(u) > 0)) return std::nullopt;
      found.set(static_cast<double>(dates_(u)), static_cast<double>(std::log(levels(u)) - w_ * dates_(u)));
    }
    return found;
  }

  /// The rates for 1 to L years, or nothing.
  [[nodiscard]] std::optional<YieldCurve<double>> yearly_curve(double alpha) const {
    const std::optional<LogPrices> found = prices(alpha);
    if (!found) return std::nullopt;
    YieldCurve<double> curve(liquid_);
    for (int m = 1; m <= liquid_; ++m) curve.set_log_price(m, found->at(m));
    return curve;
  }

 private:
  using Vector = Eigen::Matrix<long double, Eigen::Dynamic, 1>;
  using Matrix = Eigen::Matrix<long double, Eigen::Dynamic, Eigen::Dynamic>;

  /// P(u) e^(wu). H is badly conditioned, so it is solved in extended precision.
  [[nodiscard]] Vector levels(long double alpha) const {
    const Vector scaled = alpha * dates_, decay = (-scaled).array().exp(), rise = scaled.array().sinh();
    Matrix kernel(dates_.size(), dates_.size());
    for (Eigen::Index t = 0; t < dates_.size(); ++t) {
      for (Eigen::Index u = 0; u <= t; ++u) kernel(t, u) = kernel(u, t) = scaled(u) - decay(t) * rise(u);
    }
    const Matrix responses = kernel.lazyProduct(flows_), system = flows_.transpose().lazyProduct(responses);
    const Vector shortfalls = 1 - flows_.colwise().sum().transpose().array();
    const Vector weights = system.llt().solve(shortfalls);
    return 1 + responses.lazyProduct(weights).array();
  }

  int liquid_;
  long double w_;
  Vector dates_;
  Matrix flows_;
};

}  // namespace

void fit_to_swaps(OpeningCurve& curve, const Extrapolation& method) {
  if (!curve.par_rates || method.rule != Extrapolation::Rule::smith_wilson) return;
  const ParRates::Swap& first = curve.par_rates->swaps.front();
  const int liquid = method.last_liquid_point;
  if (first.maturity > liquid) {
    throw InputError(first.position, "maturity",
                     fmt::format("the shortest swap is past the last liquid point of {} years; add shorter "
                                 "ones, or raise valuation.extrapolation.last_liquid_point",
                                 liquid));
  }
  const SwapFit fit(*curve.par_rates, method);
  const std::optional<double> alpha =
      method.alpha ? method.alpha
                   : SmithWilson::smallest_alpha(
                         liquid, method.ultimate_maturity,
                         [&](double tried) { return fit.yearly_curve(tried); }, method.ultimate_rate);
  const std::optional<LogPrices> prices = alpha ? fit.prices(*alpha) : std::nullopt;
  if (!prices) {
    throw InputError({first.position.file}, "par_rate",
                     alpha ? "Smith-Wilson fits these swaps only with negative prices; check them, or raise "
                             "valuation.extrapolation.alpha"
                           : "no alpha up to 1 converges on these swaps; check them, or give "
                             "valuation.extrapolation an alpha or a later convergence_point");
  }
  curve.spot = curve.par_rates->bootstrap(*prices).spot_rates(static_cast<int>(curve.spot.size()));
}

}  // namespace backbook

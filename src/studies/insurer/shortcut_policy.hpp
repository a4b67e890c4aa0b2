// The studies' best estimate of one savings policy: the last lapse rate persists, and participation follows
// its forecast (Kubitza, Berdin and Gründl 2019, equation 16). For kernels only.
#pragma once

#include "company/company.hpp"
#include "studies/insurer/insurer.hpp"

namespace backbook::company::studies::inline BACKBOOK_ISA {

/// The weights of a payment as year j opens, at_start[j - 1], and as it ends, at_end[j]. Prices P give the
/// value; other weights turn it into a duration or a run-off sum.
struct Weights {
  const Lane *at_start = nullptr, *at_end = nullptr;
  const Lane* prices = nullptr;  ///< Those that a market value adjustment reads.
};

enum WeightsOf : std::size_t { base_curve, curve_up, curve_down, run_off };
enum LapseRate : std::size_t { assumed_rate, more_lapses, fewer_lapses };
enum LifeOf : std::size_t {
  best_estimate_life,
  more_deaths,
  fewer_deaths,
  deadly_year,
  rise_in_expenses,  ///< It values only what the shock adds, which rounding could lose beside the benefits.
  without_premiums,  ///< Future premiums still build up the cash value, but are not deducted.
  life_bases
};

/// One way to value a policy, by its places in the lists of weights, lapse rates and life bases. Cases are
/// known when compiling, so that work which they share is done once.
struct ValueCase {
  WeightsOf weights = base_curve;
  LapseRate lapse = assumed_rate;
  LifeOf life = best_estimate_life;
};

inline constexpr std::array<ValueCase, 1> one_case{};

/// One policy of a model point, as it stands.
struct PolicyInForce {
  const ModelPoint& point;
  int elapsed;  ///< Years since the point entered the book.
  Lane cash_value, guarantee;
  const ParticipationForecast<Lane>& forecast;

  [[nodiscard]] int years_left() const { return point.remaining - elapsed; }
  [[nodiscard]] PolicyInForce with(const ParticipationForecast<Lane>& other) const {
    return {point, elapsed, cash_value, guarantee, other};
  }
};

/// For a policy that is only a cash value with one surrender penalty, as in the studies (section 4.1). With
/// the lapse rate l and the growth g, a unit of cash value that is in force as year j opens is worth
///   V(j) = l payout P(j - 1) + (1 - l) g(j) V(j + 1),
/// back from its maturity. The cases go side by side, and the loop carries V / (l payout), which saves a
/// multiplication in the program's hottest loop.
template <const auto& Cases, std::size_t Rates>
BACKBOOK_INLINE auto plain_values(const Plan& plan, const PolicyInForce& policy, const Weights* weights,
                                  const std::array<Lane, Rates>& lapse) {
  constexpr std::size_t cases = Cases.size();
  const int years = policy.years_left();
  const Lane guarantee = policy.guarantee;
  std::array<Lane, Rates> staying, leaving;
  unrolled<Rates>([&](std::size_t i) {
    staying[i] = 1.0 - lapse[i];
    // The tiny addend keeps the quotient finite without lapses, and is lost in rounding beside any real rate.
    leaving[i] = lapse[i] * plan.segments[policy.point.segment].payout[0] + 1e-60;
  });
  const std::array<Lane, Rates> per_leaver = reciprocals(leaving);
  std::array<Lane, cases> value;
  unrolled<cases>([&](std::size_t k) {
    value[k] = weights[Cases[k].weights].at_end[years] * per_leaver[Cases[k].lapse];
  });
  for (int j = years; j >= 1; --j) {
    const Lane growth = policy.forecast.growth_at(guarantee, j);
    unrolled<cases>([&](std::size_t k) {
      value[k] = weights[Cases[k].weights].at_start[j - 1] + (staying[Cases[k].lapse] * growth) * value[k];
    });
  }
  unrolled<cases>([&](std::size_t k) { value[k] *= leaving[Cases[k].lapse] * policy.cash_value; });
  return value;
}

}  // namespace backbook::company::studies::inline BACKBOOK_ISA

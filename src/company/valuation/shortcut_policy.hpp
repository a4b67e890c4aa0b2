// The studies' best estimate of one savings policy: the last lapse rate persists, and participation follows
// its forecast (Kubitza, Berdin and Gründl 2019, equation 16). For kernels only.
#pragma once

#include "company/company.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

/// The weights of a payment as year j opens, at_start[j - 1], and as it ends, at_end[j]. Prices P give the
/// value; other weights turn it into a duration or a run-off sum.
struct Weights {
  const Lane *at_start = nullptr, *at_end = nullptr;
  std::size_t curve = 0;  ///< Which of the policy's curves a market value adjustment reads.
};

/// What is assumed of deaths, expenses and premiums.
struct LifeBasis {
  LifeStress stress;
  bool benefits_only = false;  ///< Future premiums still build up the cash value, but are not deducted.
  std::vector<double> expense_level;  ///< By years ahead, against year 0's.
};

/// One way to value a policy, by its places in the lists of weights, lapse rates and life bases. Cases are
/// known when compiling, so that work which they share is done once.
struct ValueCase {
  std::size_t weights = 0, lapse = 0, life = 0;
};

/// With the lapse rate l, a policy that is in force as year j opens is worth
///   V(j) = l surrender(j) P(j - 1) + (1 - l) (year_end(j) P(j) + carried(j) V(j + 1)),
/// back from its maturity. The cases go side by side, and the loop carries V / l, which saves a
/// multiplication in the program's hottest loop.
template <const auto& Cases, class Policy, std::size_t Rates>
BACKBOOK_INLINE auto present_values(const Policy& policy, const Weights* weights,
                                    const std::array<Lane, Rates>& lapse, const LifeBasis* life) {
  constexpr std::size_t cases = Cases.size();
  std::array<Lane, Rates> staying, leaving;
  unrolled<Rates>([&](std::size_t i) {
    staying[i] = 1.0 - lapse[i];
    // The tiny addend keeps the quotient finite without lapses, and is lost in rounding beside any real rate.
    leaving[i] = lapse[i] * policy.surrender_scale() + 1e-60;
  });
  const std::array<Lane, Rates> per_leaver = reciprocals(leaving);
  std::array<Lane, cases> value;
  unrolled<cases>([&](std::size_t k) {
    value[k] = policy.at_maturity(weights[Cases[k].weights]) * per_leaver[Cases[k].lapse];
  });
  for (int j = policy.years; j >= 1; --j) {
    unrolled<cases>([&](std::size_t k) {
      const ValueCase c = Cases[k];
      const Lane surrender = policy.on_surrender(j, weights[c.weights]);
      if constexpr (Policy::pays_at_year_ends) {
        value[k] = surrender + staying[c.lapse] * (policy.at_year_end(j, life[c.life]) *
                                                       weights[c.weights].at_end[j] * per_leaver[c.lapse] +
                                                   policy.carried(j, life[c.life]) * value[k]);
      } else {
        value[k] = surrender + (staying[c.lapse] * policy.carried(j)) * value[k];
      }
    });
  }
  unrolled<cases>([&](std::size_t k) { value[k] *= leaving[Cases[k].lapse] * policy.value_scale(); });
  return value;
}

/// One policy of a model point, as it stands.
struct PolicyInForce {
  const ModelPoint& point;
  int elapsed;  ///< Years since the point entered the book.
  Lane cash_value, guarantee;
  const ParticipationForecast<Lane>& forecast;
};

/// The company's running costs, as one policy bears them.
struct CostsPerPolicy {
  Lane overheads = 0.0;  ///< At year 0's prices.
  double share_of_cash_value = 0;
};

/// A policy that is only a cash value with one surrender penalty, as in the studies. It is valued per unit of
/// cash value, so what is carried is its growth (Kubitza, Berdin and Gründl 2019, section 4.1).
class PlainPolicy {
 public:
  static constexpr bool pays_at_year_ends = false;
  int years;

  BACKBOOK_INLINE PlainPolicy(const Plan& plan, const PolicyInForce& policy)
      : years(policy.point.remaining - policy.elapsed),
        payout_(plan.segments[policy.point.segment].payout[0]),
        cash_value_(policy.cash_value),
        guarantee_(policy.guarantee),
        forecast_(policy.forecast) {}

  [[nodiscard]] BACKBOOK_INLINE double surrender_scale() const { return payout_; }
  [[nodiscard]] BACKBOOK_INLINE const Lane& value_scale() const { return cash_value_; }
  [[nodiscard]] BACKBOOK_INLINE Lane at_maturity(const Weights& weights) const {
    return weights.at_end[years];
  }
  [[nodiscard]] BACKBOOK_INLINE static const Lane& on_surrender(int j, const Weights& weights) {
    return weights.at_start[j - 1];
  }
  [[nodiscard]] BACKBOOK_INLINE Lane carried(int j) const { return forecast_.growth_at(guarantee_, j); }

 private:
  double payout_;
  Lane cash_value_, guarantee_;
  const ParticipationForecast<Lane>& forecast_;
};

/// A policy with all that a company's book may add: deaths, expenses, future premiums, a penalty by age and a
/// market value adjustment. Its amounts are projected first, so what is carried is the chance of survival.
class DetailedPolicy {
 public:
  static constexpr bool pays_at_year_ends = true;
  int years;

  /// `prices` are those of the curves that Weights may name.
  BACKBOOK_INLINE DetailedPolicy(const Plan& plan, const PolicyInForce& policy,
                                 std::span<const Lane* const> prices, const CostsPerPolicy* costs)
      : years(policy.point.remaining - policy.elapsed),
        expense_(policy.point.expense),
        premium_(plan.settings.valuation.future_premiums ? policy.point.premium : 0),
        adjusted_(plan.settings.rules.get<MarketValueAdjustment>().has_value()),
        costs_(costs) {
    const ModelPoint& point = policy.point;
    const auto growth_in = [&](int j) { return policy.forecast.growth_at(policy.guarantee, j); };
    Lane value = policy.cash_value, to_maturity = 1.0;
    for (int j = 1; adjusted_ && j <= years; ++j) to_maturity *= growth_in(j);
    for (int j = 1; j <= years; ++j) {
      const double payout = at_age(plan.segments[point.segment].payout, point.age + policy.elapsed + j - 1);
      surrender_[0][j] = payout * value;
      for (std::size_t c = 0; adjusted_ && c < prices.size(); ++c)
        surrender_[c][j] =
            value * MarketValueAdjustment::payout(payout, to_maturity, prices[c][years] / prices[c][j - 1]);
      if (costs != nullptr) on_investments_[j] = costs->share_of_cash_value * value;
      if (adjusted_) to_maturity /= growth_in(j);
      maturity_ = value *= growth_in(j);
      death_benefit_[j] = max(value, point.sum_assured);
      death_rate_[j] = plan.decrements.death_rate(point, policy.elapsed + j - 1);
      value += premium_ * (1 - plan.segments[point.segment].charge);
    }
  }

  [[nodiscard]] BACKBOOK_INLINE static double surrender_scale() { return 1; }
  [[nodiscard]] BACKBOOK_INLINE static double value_scale() { return 1; }
  [[nodiscard]] BACKBOOK_INLINE Lane at_maturity(const Weights& weights) const {
    return maturity_ * weights.at_end[years];
  }
  [[nodiscard]] BACKBOOK_INLINE Lane on_surrender(int j, const Weights& weights) const {
    return surrender_[adjusted_ ? weights.curve : 0][j] * weights.at_start[j - 1];
  }
  [[nodiscard]] BACKBOOK_INLINE Lane at_year_end(int j, const LifeBasis& life) const {
    const double dying = life.stress.death_rate(death_rate_[j], j),
                 premium = j == years || life.benefits_only ? 0 : premium_;
    const Lane own = dying * death_benefit_[j] + (expense_ * life.expense_level[j] - (1 - dying) * premium);
    if (costs_ == nullptr) [[likely]] {
      return own;
    }
    return own + costs_->overheads * life.expense_level[j] + life.stress.expense_factor * on_investments_[j];
  }
  [[nodiscard]] BACKBOOK_INLINE double carried(int j, const LifeBasis& life) const {
    return 1 - life.stress.death_rate(death_rate_[j], j);
  }

 private:
  template <class Value>
  using ByYear = std::array<Value, most_years + 1>;

  double expense_, premium_;
  bool adjusted_;
  const CostsPerPolicy* costs_;  ///< Null if there are none.
  Lane maturity_ = 0.0;
  std::array<ByYear<Lane>, 3> surrender_;
  ByYear<Lane> death_benefit_, on_investments_;
  ByYear<double> death_rate_;
};

}  // namespace backbook::company::inline BACKBOOK_ISA

#include "participating/year/best_estimate.hpp"

namespace backbook::participating::inline BACKBOOK_ISA {
namespace {

/// The cases that are valued side by side. The first three share the assumed lapse rate; the rest, the base
/// curve.
enum ValueCase : std::size_t {
  as_assumed,
  rates_up,
  rates_down,
  more_lapses,
  fewer_lapses,
  lasting_mass_lapse
};

constexpr std::size_t curve_of(std::size_t k) { return k < more_lapses ? k : as_assumed; }
constexpr std::size_t lapse_of(std::size_t k) { return k < more_lapses ? as_assumed : k; }

using CasePrices = std::array<const Lane*, more_lapses>;

/// The best estimate U of one unit of cash value, with the lapse rate l:
///   U = P(m);  for j = m down to 1:  U = l payout P(j - 1) + (1 - l) (1 + max(g, forecast(j))) U.
/// The loop carries U / (l payout), which saves a multiplication in the program's hottest loop.
template <std::size_t Cases>
BACKBOOK_INLINE void find_unit_values(const Cohort& cohort, const Lane* forecast_growth, double payout,
                                      const CasePrices& price, const std::array<Lane, Cases>& lapse,
                                      std::array<Lane, Cases>& unit) {
  // The tiny addend keeps the quotient finite without lapses, and is lost in rounding beside any real rate.
  const auto leaving = [&](std::size_t k) { return lapse[lapse_of(k)] * payout + 1e-100; };
  const Lane least_growth = 1.0 + cohort.guarantee;
  unrolled<Cases>(
      [&](std::size_t k) { unit[k] = price[curve_of(k)][cohort.remaining] * (1.0 / leaving(k)); });
  for (int j = cohort.remaining; j >= 1; --j) {
    const Lane growth = max(least_growth, forecast_growth[j]);
    unrolled<Cases>([&](std::size_t k) {
      unit[k] = price[curve_of(k)][j - 1] + ((1.0 - lapse[lapse_of(k)]) * growth) * unit[k];
    });
  }
  unrolled<Cases>([&](std::size_t k) { unit[k] *= leaving(k); });
}

/// U with no lapses: the value of the maturity benefit alone.
Lane maturity_value(const Cohort& cohort, const Lane* forecast_growth, const Lane* price) {
  std::array<Lane, 1> unit;
  find_unit_values<1>(cohort, forecast_growth, 1, {price}, {0.0}, unit);
  return unit[as_assumed];
}

/// The least-squares line through the last ten rates, against ln 1 .. ln 10.
struct LogTrend {
  static constexpr int points = ValuationSettings::forecast_window;
  std::array<double, points + most_years + 1> log_of{};
  std::array<double, points> slope_weight{};
  double mean_log = 0;

  LogTrend() {
    for (std::size_t t = 1; t < log_of.size(); ++t) log_of[t] = std::log(static_cast<double>(t));
    for (int t = 1; t <= points; ++t) mean_log += log_of[t] / points;
    double squares = 0;
    for (int t = 1; t <= points; ++t) squares += (log_of[t] - mean_log) * (log_of[t] - mean_log);
    for (int t = 1; t <= points; ++t) slope_weight[t - 1] = (log_of[t] - mean_log) / squares;
  }
};

void forecast_participation(Forecast method, SegmentState& segment) {
  static const LogTrend trend;
  Lane total = 0.0, slope = 0.0;
  for (std::size_t i = 0; i < segment.past.size(); ++i) {
    total += segment.past[i];
    slope += trend.slope_weight[i] * segment.past[i];
  }
  if (method != Forecast::log_trend) slope = 0.0;
  segment.trend_slope = slope;
  segment.trend_intercept = total * (1.0 / LogTrend::points) - slope * trend.mean_log;
  const Lane level = method == Forecast::guarantee ? Lane(0.0) : 1.0 + segment.trend_intercept;
  for (std::size_t j = 1; j < segment.growth.size(); ++j)
    segment.growth[j] = level + slope * trend.log_of[LogTrend::points + j];
}

/// Values the book in the first `Cases` cases. `Detailed` policies need `policy_value`.
template <std::size_t Cases, bool Detailed>
[[gnu::flatten]] LiabilityValue value_cases(Book& book, const solvency::StressedCurves<Lane>& curves,
                                            const AssumedLapses& assumed) {
  const solvency::Shocks& shocks = book.plan().settings.solvency.rules.shocks;
  const CasePrices price{curves.base.price.data(), curves.up.price.data(), curves.down.price.data()};
  LiabilityValue total;
  for (const Cohort& cohort : book.cohorts) {
    const Lane rate = assumed(cohort);
    std::array<Lane, Cases> lapse;
    lapse[as_assumed] = rate;
    lapse[more_lapses] = solvency::lapse_shocked_up(shocks, rate);
    lapse[fewer_lapses] = solvency::lapse_shocked_down(shocks, rate);
    if constexpr (Cases > lasting_mass_lapse) lapse[lasting_mass_lapse] = max(rate, shocks.mass_lapse);

    // `value` is per policy or per unit of cash value, and `units` counts those.
    std::array<Lane, Cases> value;
    Lane units = cohort.count,
         surrender_value =
             Detailed ? book.payout(cohort) : Lane(book.plan().segments[cohort.terms->segment].payout[0]);
    if constexpr (Detailed) {
      for (std::size_t k = 0; k < Cases; ++k)
        value[k] = policy_value(book, cohort, {price[curve_of(k)], lapse[lapse_of(k)]});
      surrender_value *= cohort.value;
    } else {
      const std::size_t segment = cohort.terms->segment;
      find_unit_values(cohort, book.segments[segment].growth.data(), book.plan().segments[segment].payout[0],
                       price, lapse, value);
      units *= cohort.value;
    }
    const auto charge = [&](const Lane& stressed) { return units * max(stressed - value[as_assumed], 0.0); };
    total.best_estimate += units * value[as_assumed];
    total.if_up += units * value[rates_up];
    total.if_down += units * value[rates_down];
    total.lapse_up += charge(value[more_lapses]);
    total.lapse_down += charge(value[fewer_lapses]);
    if constexpr (Cases > lasting_mass_lapse) {
      total.mass_lapse += charge(value[lasting_mass_lapse]);
    } else {
      total.mass_lapse += shocks.mass_lapse * charge(surrender_value);
    }
    if (!book.by_cohort.empty()) {
      CohortAccounts<Lane>& own = book.by_cohort[cohort.id];
      own.best_estimate = units * value[as_assumed];
      own.if_rates_up = units * value[rates_up];
      own.if_rates_down = units * value[rates_down];
      own.if_more_lapses = units * value[more_lapses];
      own.if_fewer_lapses = units * value[fewer_lapses];
    }
    if constexpr (Detailed) {
      const auto charge_under = [&](const LifeStress& stress) {
        return charge(policy_value(book, cohort, {price[as_assumed], rate, stress}));
      };
      if (cohort.terms->expense > 0) total.life.expense += charge_under(LifeStress::expenses(shocks));
      if (!book.plan().settings.mortality) continue;
      total.life.mortality += charge_under(LifeStress::more_deaths(shocks));
      total.life.longevity += charge_under(LifeStress::fewer_deaths(shocks));
      total.life.catastrophe += charge_under(LifeStress::catastrophe(shocks));
    }
  }
  return total;
}

}  // namespace

void Book::adjust_payout(Cohort& cohort, const YieldCurve<Lane>& curve) const {
  const std::size_t segment = cohort.terms->segment;
  cohort.adjusted_payout = min(at_age(plan_->segments[segment].payout, cohort.age),
                               maturity_value(cohort, segments[segment].growth.data(), curve.price.data()));
}

void Book::look_ahead(int year, const YieldCurve<Lane>& curve) {
  const Settings& settings = plan_->settings;
  expense_level = power(1 + settings.policies.expense_inflation, year);
  if (plan_->market.risk_neutral && !settings.policies.market_value_adjustment) return;
  for (SegmentState& segment : segments) forecast_participation(settings.valuation.forecast, segment);
  if (!settings.policies.market_value_adjustment) return;
  for (Cohort& cohort : cohorts) adjust_payout(cohort, curve);
}

AssumedLapses::AssumedLapses(const Book& book, const Lane& policies)
    : portfolio_(book.plan().settings.valuation.portfolio_lapse) {
  if (!portfolio_) return;
  for (const Cohort& cohort : book.cohorts) mean_ += cohort.count * cohort.lapse;
  mean_ = ratio(mean_, policies, 0.0);
}

/// The recursion of `find_unit_values`, run forward, so that each year can bring its own penalty, deaths,
/// expenses and premium.
[[gnu::noinline]] Lane policy_value(const Book& book, const Cohort& cohort, const Basis& basis) {
  const Plan& plan = book.plan();
  const PolicySettings& policies = plan.settings.policies;
  const ModelPoint& terms = *cohort.terms;
  const std::vector<double>& payouts = plan.segments[terms.segment].payout;
  const Lane* forecast = book.segments[terms.segment].growth.data();
  const Lane *at_start = basis.at_start != nullptr ? basis.at_start : basis.price,
             *at_end = basis.at_end != nullptr ? basis.at_end : basis.price;
  const Lane least_growth = 1.0 + cohort.guarantee, staying = 1.0 - basis.lapse;
  const auto growth_in = [&](int j) {
    return basis.guarantee_only ? least_growth : max(least_growth, forecast[j]);
  };
  const double premium = plan.settings.valuation.future_premiums ? terms.premium : 0,
               inflation = basis.stress.expense_growth(plan);

  // Under a market value adjustment: the value today of what one unit, held as year j opens, pays at
  // maturity.
  Lane held_to_maturity = basis.price[cohort.remaining];
  for (int j = 1; policies.market_value_adjustment && j <= cohort.remaining; ++j)
    held_to_maturity *= growth_in(j);

  Lane total = 0.0, in_force = 1.0, value = cohort.value;
  double expense = terms.expense * book.expense_level * basis.stress.expense_factor;
  for (int j = 1; j <= cohort.remaining; ++j) {
    const int age = cohort.age + j - 1;
    const Lane growth = growth_in(j);
    Lane payout = at_age(payouts, age);
    if (policies.market_value_adjustment) {
      payout = min(payout, held_to_maturity / basis.price[j - 1]);
      held_to_maturity /= growth;
    }
    const Lane surrendering = basis.lapse * payout * value * at_start[j - 1];
    value *= growth;
    expense *= inflation;
    const double death_rate = basis.stress.death_rate(plan, terms, age, j);
    const Lane to_survivors = j == cohort.remaining ? value : Lane(basis.benefits_only ? 0 : -premium);
    const Lane at_year_end =
        expense + death_rate * max(value, terms.sum_assured) + (1 - death_rate) * to_survivors;
    total += in_force * (surrendering + staying * at_year_end * at_end[j]);
    in_force *= staying * (1 - death_rate);
    value += premium * (1 - policies.charge);
  }
  return total;
}

Lane book_value_on(const Book& book, Basis basis, const Lane& policies) {
  const AssumedLapses assumed(book, policies);
  Lane total = 0.0;
  for (const Cohort& cohort : book.cohorts) {
    basis.lapse = assumed(cohort);
    total += cohort.count * policy_value(book, cohort, basis);
  }
  return total;
}

LiabilityValue value_liabilities(Book& book, const solvency::StressedCurves<Lane>& curves,
                                 const Lane& policies) {
  const AssumedLapses assumed(book, policies);
  const bool lasting = book.plan().settings.solvency.permanent_mass_lapse;
  if (book.plan().detailed_policies) {
    return lasting ? value_cases<6, true>(book, curves, assumed)
                   : value_cases<5, true>(book, curves, assumed);
  }
  return lasting ? value_cases<6, false>(book, curves, assumed)
                 : value_cases<5, false>(book, curves, assumed);
}

}  // namespace backbook::participating::inline BACKBOOK_ISA

// A study's fire sales and its own metrics, on a lane of real-world paths.
#include "studies/insurer/kernels.hpp"
#include "studies/insurer/metrics.hpp"
#include "studies/insurer/surrender_returns.hpp"

namespace backbook::company::studies {
namespace {

constexpr Posting fire_sale_losses{"fire_sale_loss", Posting::outgo, Posting::cash | Posting::profit};

/// Its public members are the `m` of the metrics' formulas.
class MeasuredPath final : public StudyPath {
 public:
  const Shortcut* shortcut = nullptr;  ///< Null in a nested run.
  std::optional<SurrenderReturns> returns;
  Lane fire_sale_cost = 0.0, fire_sale_loss = 0.0, price_impact = 0.0;
  Lane liability_duration = 0.0, duration_to_maturity = 0.0, accumulated_surrenders = 0.0,
       dividends_reinvested = 0.0, dividends_to_equity = 0.0;

  explicit MeasuredPath(const Plan& plan) : plan_(plan) {
    declare_study_metrics([this]<class Formula>(const StudyMetric&, Formula) {
      formulas_.push_back(
          [](const MeasuredPath& path, std::size_t point) -> Lane { return Formula{}(path, point); });
    });
  }

  void meet_shortfall(Company& company) override {
    if (company.year == 1) shortfalls_ = fire_sale_cost = 0.0;
    const Lane shortfall = max(-company.ledger.free_cash_flow, 0.0);
    const FireSales::Sale<Lane> forced = sector_.sale(shortfall, opening_.liabilities);
    shortfalls_ += shortfall;
    fire_sale_cost += forced.cost / power(1 + plan_.market.opening[company.year], company.year);
    price_impact = forced.price_impact;
    if (!sector_.feedback) return;
    fire_sale_loss = forced.cost * (opening_.liabilities / sector_.sector_reserves);
    company.ledger.post(fire_sale_losses, fire_sale_loss);
  }

  void measure(const Company& company, const RealWorld& world, const CohortWatcher* cohorts) override {
    if (company_ == nullptr) shortcut = dynamic_cast<const Shortcut*>(&world.valuer());
    company_ = &company;
    cohorts_ = cohorts;
    if (cohorts == nullptr) return;
    if (settings_of_study(plan_).study_metrics) measure_as_the_paper(company, world);
    if (shortcut == nullptr) return;
    if (!returns) returns.emplace(plan_);
    returns->measure(company, *shortcut, *world.now.curve, *cohorts);
    measure_durations(company, *world.now.curve);
  }

  [[nodiscard]] Lane figure(const Recording::Entry& entry) const override {
    if (entry.metric < formulas_.size()) return formulas_[entry.metric](*this, entry.owner);
    const auto wanted = static_cast<Undeclared>(entry.metric - formulas_.size());
    if (wanted == Undeclared::best_estimate_of_segment) return best_estimate_of_segment(entry.owner);
    const Lane x = returns->earlier(entry.owner),
               y = company_->book.lapse_rate(cohort_of(entry.owner), company_->year);
    return std::array{x, y, x * x, y * y,
                      x * y}[static_cast<std::size_t>(wanted) - static_cast<std::size_t>(Undeclared::x)];
  }

  [[nodiscard]] std::optional<Lane> best_estimate_of(std::size_t point) const override {
    return shortcut != nullptr ? std::optional(of_point(point).base) : std::nullopt;
  }

  [[nodiscard]] TraceColumns trace_columns() const override {
    if (plan_.settings.nested) return {};
    return {{"best_estimate", "best_estimate_rates_up", "best_estimate_rates_down", "best_estimate_lapses_up",
             "best_estimate_lapses_down"},
            {"price_rates_up", "price_rates_down", "duration", "spread_charge"},
            {"participation_forecast"}};
  }

  void trace_accounts(std::size_t place, Sheet& accounts) const override {
    const std::vector<StudyMetric> metrics = study_metrics();
    for (std::size_t i = 0; i < metrics.size(); ++i) {
      if (metrics[i].of == StudyMetric::Of::company && metrics[i].is_shown(plan_, true) &&
          company_->year >= metrics[i].first_year)
        accounts.rows.push_back({std::string(metrics[i].metric.name), static_cast<double>(company_->year),
                                 formulas_[i](*this, 0)[place]});
    }
  }

  void trace_point(std::size_t point, std::size_t place, Row& row) const override {
    if (shortcut == nullptr) return;
    const BestEstimate value = of_point(point);
    for (const Lane& cell :
         {value.base, value.if_rates_up, value.if_rates_down, value.if_more_lapses, value.if_fewer_lapses})
      row.emplace_back(cell[place]);
  }

  void trace_lot(const BondClass& of_class, const Lot* lot, std::size_t place, Row& row) const override {
    if (shortcut == nullptr) return;
    const auto [unit, duration] =
        lot != nullptr ? shortcut->assets.quote(of_class, *lot) : ShockedAssets::Quote{{1.0, 1.0, 1.0}, 0.0};
    for (const Lane& cell : {unit.value_if_up, unit.value_if_down, duration,
                             lot != nullptr ? lot->face * unit.spread_charge : Lane(0.0)})
      row.emplace_back(cell[place]);
  }

  void trace_curve(int maturity, std::size_t place, Row& row) const override {
    if (shortcut == nullptr) return;
    const bool is_forecast =
        maturity <= plan_.longest_policy && plan_.settings.valuation.forecast != Forecast::guarantee;
    row.emplace_back(is_forecast ? shortcut->liabilities.forecasts[0].growth[maturity][place] - 1
                                 : not_applicable);
  }

  [[nodiscard]] Lane fire_sale_cost_to_equity() const {
    return ratio(fire_sale_cost, sector_.sector_equity.value_or(opening_.own_funds * sector_.sector_reserves /
                                                                opening_.liabilities));
  }
  [[nodiscard]] Lane fire_sale_cost_at_once() const {
    return sector_.sale(shortfalls_, opening_.liabilities).cost;
  }

  [[nodiscard]] const Cohort& cohort_of(std::size_t point) const {
    return *cohorts_->closing(plan_.points[point].group);
  }
  [[nodiscard]] BestEstimate of_point(std::size_t point) const {
    return has_matured(point) ? BestEstimate{} : shortcut->liabilities.by_point[point];
  }
  [[nodiscard]] SurrenderReturns::OfPoint returns_of(std::size_t point) const {
    return has_matured(point) ? SurrenderReturns::OfPoint{} : returns->of(point);
  }

 private:
  [[nodiscard]] bool has_matured(std::size_t point) const {
    return company_->year >= plan_.points[point].last_year();
  }

  [[nodiscard]] Lane best_estimate_of_segment(std::size_t segment) const {
    Lane sum = 0.0;
    for (const Cohort& cohort : company_->book.cohorts) {
      if (cohort.segment == segment) sum += shortcut->liabilities.by_group[cohort.group->id];
    }
    return sum;
  }

  /// The second is that of Kubitza, Berdin and Gründl (2019), Table 2.
  void measure_durations(const Company& company, const YieldCurve<Lane>& curve) {
    const ShortcutLiabilities& liabilities = shortcut->liabilities;
    duration_weights_.resize(plan_.longest_policy + 1, 0.0);
    fill_duration_weights(curve, duration_weights_);
    Lane timed = 0.0, value = 0.0, timed_to_maturity = 0.0;
    for (const Cohort& cohort : company.book.cohorts) {
      const Lane lapse = liabilities.assumed_lapse(cohort);
      liabilities.for_each_point(
          cohort, company.year, [&](std::size_t, const Lane& count, const PolicyInForce& policy) {
            timed += count * liabilities.value_of(policy, lapse, duration_weights_.data());
            if (!settings_of_study(plan_).study_metrics) return;
            const Lane own = count * liabilities.value_of(policy, lapse, curve.price.data());
            value += own;
            timed_to_maturity += duration_weight(policy.years_left(), own, curve.spot[policy.years_left()]);
          });
    }
    liability_duration = ratio(timed, shortcut->position.best_estimate);
    duration_to_maturity =
        ratio(timed_to_maturity, value) * ratio(company.assets_market, shortcut->position.liabilities());
  }

  /// Kubitza, Berdin and Gründl (2019): notes 36 and 39, and Figure 15.
  void measure_as_the_paper(const Company& company, const RealWorld& world) {
    Lane staying = 0.0;
    double opening = 0;
    for (const Cohort& cohort : company.book.cohorts) {
      for_each_point_in_force(company, cohort, [&](std::size_t point, const Lane& count) {
        if (plan_.points[point].entry_year > 0) return;
        staying += count;
        opening += plan_.points[point].policies;
      });
    }
    accumulated_surrenders = 1.0 - ratio(staying, Lane(opening));

    const Lane dividend = company.ledger[postings::dividends];
    dividends_reinvested =
        company.year == 0 ? Lane(0.0) : dividends_reinvested * (1.0 + last_short_rate_) + dividend;
    dividends_to_equity = select(last_own_funds_ > 0.0, ratio(dividend, last_own_funds_), undefined);
    last_own_funds_ = world.valuer().position.own_funds;
    last_short_rate_ = world.now.curve->spot[1];
  }

  const Plan& plan_;
  const FireSales& sector_ = settings_of_study(plan_).fire_sales;
  const ShortcutFigures& opening_ = insurer_of(plan_).before_stress;
  std::vector<Lane (*)(const MeasuredPath&, std::size_t)> formulas_;
  const Company* company_ = nullptr;
  const CohortWatcher* cohorts_ = nullptr;
  Lane shortfalls_ = 0.0, last_own_funds_ = 0.0, last_short_rate_ = 0.0;
  std::vector<Lane> duration_weights_;
};

}  // namespace

template <>
std::unique_ptr<Study::OnLanes> make_study_path<this_isa>(const Plan& plan) {
  return std::make_unique<MeasuredPath>(plan);
}

}  // namespace backbook::company::studies

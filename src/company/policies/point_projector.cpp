#include "company/policies/point_projector.hpp"

#include "company/plan.hpp"

namespace backbook::company {
namespace {

void set_floor(Floors<double>& floors, double claims, double least, const Linear<double>& otherwise) {
  floors.each.clear();
  if (claims > 0 && least > 0 && least != otherwise.c)
    floors.each.push_back({claims, otherwise.times(-1).plus(least)});
}

/// It keeps the memory of its floors.
void clear(ScheduleYear<double>& year) {
  year.pays_survivors = year.has_shares_of_costs = false;
  year.policies = year.policy_years = year.early_deaths = year.late_deaths = 0;
  year.reserves = year.held = year.deaths = year.early.amounts = year.late.amounts = {};
  year.premiums = year.expenses = {};
  for (Floors<double>* floors : {&year.death_floors, &year.early.floors, &year.late.floors})
    floors->each.clear();
}

/// What depends on the path is paid month by month, and fixed sums on their own dates.
void add_deaths(ScheduleYear<double>& year, const PolicyYear& due, const Timed<double>& deaths) {
  year.deaths = due.on_death.times(deaths.total());
  year.deaths.c = due.on_death.c * deaths.monthly;
  year.early_deaths = due.on_death.c * deaths.at_start;
  year.late_deaths = due.on_death.c * deaths.at_end;
  set_floor(year.death_floors, deaths.total(), due.least_on_death, due.on_death);
}

/// They fall once `span` of the year has passed.
void add_maturities(ScheduleYear<double>& year, const PolicyYear& due, double policies, double span) {
  year.pays_survivors = true;
  year.early.amounts = due.on_survival.times(1 - span).plus(due.paid_early).times(policies);
  year.late.amounts = due.on_survival.times(span).plus(-due.paid_early).times(policies);
  set_floor(year.early.floors, (1 - span) * policies, due.least_on_survival, due.on_survival);
  set_floor(year.late.floors, span * policies, due.least_on_survival, due.on_survival);
}

}  // namespace

PointProjector::PointProjector(const Plan& plan) : PointProjector(plan, 0, {}, {}) { is_valuation_ = false; }

PointProjector::PointProjector(const Plan& plan, int from_year, const LifeStress& stress,
                               std::string_view risk)
    : plan_(plan),
      from_year_(from_year),
      stress_(stress),
      risk_(risk),
      expense_levels_(plan.settings.years + plan.longest_policy + 1),
      unstressed_levels_(expense_levels_) {
  const double inflation = plan.settings.policies.expense_inflation;
  stress.fill_expense_levels(inflation, from_year, expense_levels_);
  LifeStress{}.fill_expense_levels(inflation, from_year, unstressed_levels_);
  level_of_months_ = std::pow(1 + inflation + stress.extra_inflation, mean_month_start);
}

PointProjector PointProjector::of_run(const Plan& plan) {
  return plan.settings.valuation_mode ? PointProjector(plan, 0, {}, {}) : PointProjector(plan);
}

/// Past its boundary a policy with a cash value is paid up, and cover without one ends.
Basis PointProjector::promise(ModelPoint& point) {
  const Segment& segment = plan_.segments[point.segment];
  const Basis as_agreed = basis_of(plan_, point, risk_);
  const int elapsed = from_year_ - point.entry_year;
  const bool is_paid_up = stress_.paid_up && segment.traits.pays_surrenders && point.premium > 0;
  if (!is_valuation_ || (point.boundary == never && !is_paid_up)) {
    due_ = project_policy(plan_, point, as_agreed, room_);
    return as_agreed;
  }
  const double boundary = is_paid_up ? elapsed : point.boundary_after(elapsed);
  if (!segment.traits.pays_surrenders) {
    due_ = project_policy(plan_, point, as_agreed, room_);
    if (boundary < point.term()) point.set_term(boundary);
    if (boundary == elapsed) point.remaining = elapsed;
    return basis_of(plan_, point, risk_);
  }
  // What has been paid stays so, though it fell on the boundary's own day.
  point.premium_end =
      std::min(point.premium_end, std::max(boundary, elapsed + (point.premium_received ? 2 * same_day : 0)));
  Basis basis = basis_of(plan_, point, risk_);
  basis.premium_years =
      std::min(is_paid_up ? elapsed : most_years,
               plan_.groups[point.group].last_premium_year_in_valuation(from_year_) - point.entry_year);
  std::visit([&](const auto& product) { product.make_paid_up(point, basis, as_agreed); }, segment.product);
  due_ = project_policy(plan_, point, basis, room_);
  return basis;
}

void PointProjector::settle_price(ModelPoint& point) {
  if (!point.purchase || !is_valuation_ || point.entry_year <= from_year_) return;
  ModelPoint origin = plan_.points[point.purchase->origin];
  const Basis basis = promise(origin);
  point.purchase->price = price_of_annuity(origin, basis);
}

PolicyYears PointProjector::promised_to(ModelPoint point) {
  settle_price(point);
  promise(point);
  return due_;
}

const Schedule<double>& PointProjector::project(std::size_t point, std::optional<double> guarantee) {
  // The last point's annuities give up their memory for this one's.
  if (!schedule_.years.empty() && !schedule_.years.back().bought.empty()) {
    spare_ = std::move(schedule_.years.back().bought[0]);
    schedule_.years.back().bought.clear();
  }
  ModelPoint p = plan_.points[point];
  p.guarantee = guarantee.value_or(p.guarantee);
  settle_price(p);
  const Basis basis = promise(p);
  const double maturing = fill(schedule_, p, basis, p.policies);
  const PolicyYear& first = due_[schedule_.first_year - p.entry_year];
  cover_ = {first.cover, first.least_on_death};
  if (p.annuity_bought) buy_annuities(p, basis, maturing);
  return schedule_;
}

void PointProjector::buy_annuities(const ModelPoint& point, const Basis& basis, double maturing) {
  PolicyYear maturity = due_.back();
  ModelPoint annuity = plan_.points[*point.annuity_bought];
  annuity.guarantee = point.guarantee;
  if (point.premium > 0) annuity.purchase->price = price_of_annuity(point, basis);
  Schedule<double>& bought = schedule_.years.back().bought.emplace_back(std::move(spare_));
  const Basis of_annuity = promise(annuity);
  fill(bought, annuity, of_annuity, maturing);
  // Instalments before the year-end are paid with the maturity, as is an endowment's top-up.
  const Growth<double> any{1, 1, 0};
  maturity.on_survival.c -= maturity.top_up;
  add_maturities(bought.years[0], maturity,
                 maturing * ratio(due_[0].reserve.at(any), annuity.purchase->price.at(any), 0),
                 point.last_part);
}

void PointProjector::add_costs(ScheduleYear<double>& year, const ModelPoint& point, int ahead) const {
  const PaymentTerms& shares = plan_.segments[point.segment].payments;
  const double stress = std::sqrt(expense_levels_[ahead - 1] / unstressed_levels_[ahead - 1] *
                                  expense_levels_[ahead] / unstressed_levels_[ahead]);
  year.has_shares_of_costs = true;
  year.costs_of_premiums = year.premiums.times(shares.renewal_commission.value_or(0) +
                                               stress * shares.premium_expense.value_or(0));
  year.costs_of_reserves = year.held.times(stress * shares.reserve_expense.value_or(0));
}

double PointProjector::fill(Schedule<double>& schedule, const ModelPoint& point, const Basis& basis,
                            double entered) {
  const Segment& segment = plan_.segments[point.segment];
  const Calendar& calendar = basis.calendar;
  const LifeYears& lives = plan_.decrements.best_estimate(point);
  const int first = std::max(from_year_ - point.entry_year, 0), last = static_cast<int>(due_.size()) - 1;
  assert(first <= point.remaining);
  schedule.first_year = point.entry_year + first;
  schedule.group = point.group;
  schedule.early_share = plan_.groups[point.group].early_share;
  schedule.years.resize(last - first + 1);
  for (ScheduleYear<double>& year : schedule.years) clear(year);

  const double counted = segment.traits.has_policies ? 1 : 0;
  double alive = entered * plan_.decrements.survival(point, first);
  const auto close = [&](int t) {
    ScheduleYear<double>& year = schedule.years[t - first];
    year.premiums.at_end += alive * due_[t].premium;
    if (t == last || (t == point.remaining && t > first)) return;
    year.policies = counted * (due_[t + 1].outlasts_death ? entered : alive);
    year.reserves = due_[t].reserve.times(alive);
    if (due_[t].outlasts_death) year.reserves.add(entered - alive, due_[t].reserve_after_death);
  };
  close(first);
  if (first == 0 && point.entry_year > 0) {
    // Commission is on the first year's premiums.
    const double premiums =
        schedule.years[0].premiums.at_end + alive * point.premium * (1 - 1.0 / point.frequency);
    schedule.years[0].has_shares_of_costs = true;
    schedule.years[0].costs_of_premiums = {.at_end = segment.commission * premiums};
    schedule.years[0].costs_of_reserves = {};
  }
  for (int t = first + 1; t <= point.remaining; ++t) {
    ScheduleYear<double>& year = schedule.years[t - first];
    const PolicyYear& due = due_[t];
    const int ahead = point.entry_year + t - from_year_;
    const double span = calendar.span(t);
    Deaths deaths = lives.in(t - 1, span);
    if (point.life != 0) deaths.rate = stress_.death_rate(deaths.rate, ahead, span);
    const double survivors = alive * (1 - deaths.rate);
    // Within its guaranteed years an annuity stays in force, and costs, whoever has died.
    const double in_force = due.outlasts_death ? entered : alive;
    const Deaths ending = due.outlasts_death ? Deaths{} : deaths;

    const Timed<double> lived = calendar.time_lived(t).given(ending).times(in_force);
    const double opening_expense = point.expense * expense_levels_[ahead - 1];
    year.policy_years = counted * lived.total();
    year.expenses = {opening_expense * lived.at_start, level_of_months_ * opening_expense * lived.monthly,
                     point.expense * expense_levels_[ahead] * lived.at_end + due.expenses};
    add_deaths(year, due, calendar.deaths(t).given(deaths).times(alive));
    if (due.account) {
      // Those who die in a month cannot surrender at its end.
      year.held = due.account->times(
          basis.timing == Timing::year_end ? alive : alive * span * (1 - mean_month_end * deaths.rate));
      year.premiums = {alive * due.premium_early, 0, survivors * due.premium_late};
    } else if (point.pays_annuity()) {
      const Timed<double> paid = calendar.instalments(t).given(ending).times(in_force);
      year.pays_survivors = true;
      year.early.amounts = due_[t - 1].annuity.times(paid.early());
      year.late.amounts = due.annuity.times(paid.late());
      year.held = schedule.years[t - first - 1].reserves;
      year.held.add(-1.0, year.early.amounts);
    } else {
      year.held = schedule.years[t - first - 1].reserves.times(span);
      year.premiums = calendar.instalments(t).given(deaths).times(alive * point.premium);
    }
    if (due.on_survival != Linear<double>{} || due.least_on_survival > 0)
      add_maturities(year, due, survivors, span);
    alive = survivors;
    close(t);
    if (plan_.has_shares_of_costs) add_costs(year, point, ahead);
  }
  return alive;
}

}  // namespace backbook::company

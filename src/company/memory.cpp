#include "company/memory.hpp"

#include "company/policies/policy_classes.hpp"
#include "company/valuation/components.hpp"

namespace backbook::company {
namespace {

constexpr double lane_bytes = 128;

/// What the groups' schedules come to.
struct Schedules {
  double bytes = 0;  ///< With the annuities that they buy.
  double years = 0;  ///< Those for which a cohort or a pool is on the paths.
  double years_of_pools = 0;
  double class_bytes = 0;  ///< Of the classes of policies, under one case.

  explicit Schedules(const Plan& plan) {
    constexpr std::size_t usual_classes = 20;
    for (const Group& group : plan.groups) {
      const auto own = static_cast<double>(group.schedule.years.size());
      if (group.pool == group.id) years_of_pools += group.last_year;
      if (!group.pool) years += own;
      if (group.is_bought) continue;
      bytes += group.schedule.bytes();
      const auto classes = static_cast<double>(std::min(group.points.size(), usual_classes));
      class_bytes += group.schedule.bytes() + 0.7 * (classes - 1) * own * sizeof(ScheduleYear<double>);
    }
  }
};

double count_of(const auto& items) { return static_cast<double>(items.size()); }

double life_cases(const Plan& plan) { return 2 + (plan.has_mortality ? 3 : 0) + (plan.has_expenses ? 1 : 0); }

double company_bytes(const Plan& plan) {
  constexpr double lanes_of_group = 17, lanes_of_lot = 12;
  return lane_bytes * (lanes_of_group * count_of(plan.groups) + lanes_of_lot * count_of(plan.holdings.lots));
}

}  // namespace

Memory memory_of_projection(const Plan& plan) {
  // A point is read, merged and planned, and may have a life of its own.
  constexpr double point_bytes = 700, lanes_of_point_in_detail = 20;
  const bool in_detail = plan.settings.output.cohorts || plan.settings.output.measures_further;
  return {point_bytes * count_of(plan.points) + Schedules(plan).bytes,
          2 * company_bytes(plan) +
              (in_detail ? lane_bytes * lanes_of_point_in_detail * count_of(plan.points) : 0)};
}

Memory memory_of_valuation(const Plan& plan) {
  const Schedules schedules(plan);
  const double bases = plan.settings.valuation.volatility_adjustment ? 2 : 1,
               of_paths = 6 * lane_bytes * plan.longest_policy * plan.curve_length,
               of_pools =
                   schedules.years_of_pools * sizeof(ScheduleYear<double>) * lane_bytes / sizeof(double);
  // Each shock on bonds keeps a company of its own.
  return {memory_of_projection(plan).shared + life_cases(plan) * (schedules.class_bytes + schedules.bytes) +
              5 * bases * company_bytes(plan),
          4 * company_bytes(plan) + of_paths + of_pools};
}

Memory memory_of_nested_run(const Plan& plan, std::size_t nodes) {
  constexpr double lanes_of_year = 10, trials = 3, node_copies = 12;
  const Memory of_valuation = memory_of_valuation(plan);
  const double node_bytes = 8.0 * static_cast<double>(component::count_in_all(plan.settings)) + 300;
  return {of_valuation.shared + PolicyClasses::most_bytes_of_sums +
              static_cast<double>(nodes) * node_bytes * (plan.years + node_copies),
          of_valuation.of_thread + 12 * company_bytes(plan) +
              trials * lanes_of_year * lane_bytes * Schedules(plan).years};
}

}  // namespace backbook::company

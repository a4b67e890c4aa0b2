// A life shock hits the policies that lose from it. So that a node need not ask each of them, a group's
// policies are summed into a few classes that lose alike, under every life shock, and a node chooses among
// those.
#pragma once

#include <map>
#include <mutex>

#include "company/policies/point_projector.hpp"

namespace backbook::company {

using SharedSchedule = std::shared_ptr<const Schedule<double>>;
struct Segment;

/// What a schedule is projected under. The risk is named only if some product has flows of its own for it.
struct LifeCase {
  LifeStress stress;
  std::string_view risk;

  bool operator==(const LifeCase&) const = default;
  [[nodiscard]] bool reschedules(const Segment& segment) const;
};

/// One model point at a time, under each case. The first case is the unstressed one.
class PointUnderCases {
 public:
  int last_year = 0;
  bool pays_premiums = false;
  Cover cover;  ///< Of all its policies, at the year-end.

  PointUnderCases(const Plan& plan, int year, const std::vector<LifeCase>& cases);

  void project(std::size_t point, std::optional<double> guarantee = {});
  [[nodiscard]] const Schedule<double>& under(std::size_t life_case) const { return *schedules_[life_case]; }
  /// Whether it is a stressed case that has the unstressed schedule.
  [[nodiscard]] bool is_unchanged_by(std::size_t life_case) const {
    return life_case > 0 && schedules_[life_case] == schedules_[0];
  }
  [[nodiscard]] std::size_t cases() const { return schedules_.size(); }

 private:
  const Plan& plan_;
  const std::vector<LifeCase>& cases_;
  std::vector<PointProjector> projectors_;
  std::vector<const Schedule<double>*> schedules_;
};

/// The sum of some points of one group. Either all of them pay premiums, or none does.
struct PolicyClass {
  int last_year = 0;
  bool pays_premiums = false;
  Cover cover;
  /// By case. One that changes nothing shares the unstressed schedule.
  std::vector<std::shared_ptr<Schedule<double>>> schedules;

  /// If it `shares_annuities`, it takes only their first year, and a GroupAnnuities has the rest.
  explicit PolicyClass(const PointUnderCases& first, bool shares_annuities = false);
  void add(const PointUnderCases& point, bool shares_annuities);
  /// Readies it for the paths, once all is added.
  void finish(const Group& group);
  [[nodiscard]] const Schedule<double>& under(std::size_t life_case) const { return *schedules[life_case]; }
};

/// The annuities that a group's maturities buy. They outlast the policies by decades, so each class has a
/// share in them and no copy.
class GroupAnnuities {
 public:
  void add(const PointUnderCases& point);
  /// Once all points are added.
  void give_shares_to(PolicyClass& policies) const;

 private:
  /// By case, and by the year of purchase.
  std::map<std::pair<std::size_t, int>, std::shared_ptr<Schedule<double>>> sums_;
};

/// Of one year-end. Threads may share it.
class PolicyClasses {
 public:
  std::vector<LifeCase> cases;
  std::vector<std::vector<PolicyClass>> by_group;  ///< None for a group that differs by path.

  /// Like nodes choose alike, so recent sums are kept.
  [[nodiscard]] SharedSchedule sum_of(const std::vector<SharedSchedule>& members, const Group& group) const;

  static constexpr double most_bytes_of_sums = 32e6;

 private:
  mutable std::mutex mutex_;
  mutable std::map<std::vector<SharedSchedule>, SharedSchedule> sums_;
  mutable double bytes_of_sums_ = 0;
};

}  // namespace backbook::company

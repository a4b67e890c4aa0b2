// What a life shock does to the cohorts of a book. For kernels only.
#pragma once

#include "company/shocks/shock.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

class BookChange {
 public:
  /// In a mass lapse, points that would rather stop their premiums than leave make two parts.
  enum class Share { all, still_paying, paid_up };
  /// Some or all of a cohort's model points, which go on as a cohort of their own.
  struct Part {
    AnySchedule schedule;
    int remaining;
    Mask present;  ///< The paths on which the cohort holds these points, with this schedule.
    Mask shocked;  ///< Those on which a lapse shock hits them.
    Share share = Share::all;
  };

  explicit BookChange(const PolicyShock& shock) : shock_(shock) {}

  [[nodiscard]] const PolicyShock& shock() const { return shock_; }
  /// The parts of a cohort replace it. They must be added one after the other.
  void add(std::size_t cohort, const Part& part) { parts_.emplace_back(cohort, part); }
  /// Keeps a schedule for as long as the change lasts.
  template <class Number>
  AnySchedule own(std::shared_ptr<const Schedule<Number>> schedule) {
    schedules_.push_back(schedule);
    return schedule.get();
  }

  /// Returns what those who leave at once are paid, beyond the units that they take with them.
  Lane apply(Company& company) const;

 private:
  PolicyShock shock_;
  std::vector<std::pair<std::size_t, Part>> parts_;
  std::vector<std::shared_ptr<const void>> schedules_;
};

}  // namespace backbook::company::inline BACKBOOK_ISA

// The book's schedules as a valuation at some year-end has them, also under a stress. No path changes them,
// so the nodes of a nested run share them.
#pragma once

#include <map>
#include <mutex>
#include <string>

#include "company/policies/point_projector.hpp"

namespace backbook::company {

/// What RestartedBooks have projected of one plan. Threads may share it.
class KeptSchedules {
 public:
  /// It keeps nothing more once it would outgrow this.
  explicit KeptSchedules(double most_bytes) : bytes_left_(most_bytes) {}

 private:
  friend class RestartedBook;

  struct OfPoint {
    Schedule<double> schedule;
    Cover cover;
  };
  struct OfBook {
    std::vector<OfPoint> in_force;    ///< Group by group, as they are asked for.
    std::vector<std::size_t> places;  ///< Each point's among them.
    std::vector<std::shared_ptr<const Schedule<double>>> of_groups;
  };

  std::mutex mutex_;
  std::map<std::tuple<int, LifeStress, std::string>, OfBook> books_;
  double bytes_left_;
};

/// Gives the same schedules whether it finds them in `kept`, which may be null, or projects them anew.
class RestartedBook {
 public:
  RestartedBook(const Plan& plan, KeptSchedules* kept, int year, const LifeStress& stress = {},
                std::string_view risk = {});

  /// As PointProjector::project, for a point that is in force.
  const Schedule<double>& of_point(std::size_t point, std::optional<double> guarantee = {});
  /// Of one policy of the point that was asked for last, at the year-end.
  [[nodiscard]] const Cover& cover() const { return *cover_; }
  /// The group must be in force, and must not differ by path.
  std::shared_ptr<const Schedule<double>> of_group(const Group& group);

 private:
  [[nodiscard]] bool is_in_force(const ModelPoint& point) const {
    return point.entry_year <= year_ && year_ < point.last_year();
  }
  [[nodiscard]] double bytes_to_keep() const;
  void project_all(KeptSchedules::OfBook& book);

  const Plan& plan_;
  int year_;
  PointProjector projector_;
  const KeptSchedules::OfBook* kept_ = nullptr;
  const Cover* cover_ = nullptr;
  /// What the projector holds.
  const Schedule<double>* last_ = nullptr;
  std::pair<std::size_t, std::optional<double>> last_asked_;
  std::vector<std::shared_ptr<const Schedule<double>>>
      of_groups_;  ///< Those summed so far, if none are kept.
};

}  // namespace backbook::company

#include "company/policies/restarted_book.hpp"

#include "company/plan.hpp"

namespace backbook::company {

RestartedBook::RestartedBook(const Plan& plan, KeptSchedules* kept, int year, const LifeStress& stress,
                             std::string_view risk)
    : plan_(plan), year_(year), projector_(plan, year, stress, risk) {
  if (kept == nullptr) return;
  const std::tuple key{year, stress, std::string(plan.shock_read(risk))};
  const std::lock_guard lock(kept->mutex_);
  auto found = kept->books_.find(key);
  if (found == kept->books_.end()) {
    const double bytes = bytes_to_keep();
    if (bytes > kept->bytes_left_) return;
    KeptSchedules::OfBook book;
    project_all(book);
    kept->bytes_left_ -= bytes;
    found = kept->books_.emplace(key, std::move(book)).first;
  }
  kept_ = &found->second;
}

/// Each year of a point may have a floor, once in its own schedule and once in its group's.
double RestartedBook::bytes_to_keep() const {
  std::size_t years = 0;
  for (std::size_t id = 0; id < plan_.points.size(); ++id) {
    const ModelPoint& point = plan_.points[id];
    if (is_in_force(point)) years += plan_.points[point.annuity_bought.value_or(id)].last_year() - year_ + 1;
  }
  for (const Group& group : plan_.groups) {
    if (group.entry_year <= year_) years += std::max(group.last_year - year_ + 1, 0);
  }
  return static_cast<double>(years * (sizeof(ScheduleYear<double>) + 3 * sizeof(Floor<double>)) +
                             plan_.points.size() * sizeof(KeptSchedules::OfPoint));
}

void RestartedBook::project_all(KeptSchedules::OfBook& book) {
  book.places.resize(plan_.points.size());
  book.of_groups.resize(plan_.groups.size());
  for (const Group& group : plan_.groups) {
    if (group.entry_year > year_ || group.schedule.last_year() <= year_) continue;
    for (const std::size_t id : group.points) {
      if (!is_in_force(plan_.points[id])) continue;
      book.places[id] = book.in_force.size();
      book.in_force.push_back({of_point(id), cover()});
    }
    if (!group.differs_by_path) book.of_groups[group.id] = of_group(group);
  }
}

const Schedule<double>& RestartedBook::of_point(std::size_t point, std::optional<double> guarantee) {
  assert(is_in_force(plan_.points[point]));
  if (kept_ == nullptr || guarantee) {
    cover_ = &projector_.cover();
    if (last_ == nullptr || last_asked_ != std::pair(point, guarantee))
      last_ = &projector_.project(point, guarantee);
    last_asked_ = {point, guarantee};
    return *last_;
  }
  const std::span from_here = std::span(kept_->in_force).subspan(kept_->places[point]);
  if (from_here.size() > 8) prefetch(&from_here[8]);
  if (from_here.size() > 4) {
    prefetch(from_here[4].schedule.years.data(), from_here[4].schedule.years.size());
    for (const ScheduleYear<double>& year : from_here[1].schedule.years) year.death_floors.prefetch_terms();
  }
  cover_ = &from_here[0].cover;
  return from_here[0].schedule;
}

std::shared_ptr<const Schedule<double>> RestartedBook::of_group(const Group& group) {
  assert(!group.differs_by_path && group.entry_year <= year_ && year_ < group.schedule.last_year());
  if (kept_ != nullptr) return kept_->of_groups[group.id];
  of_groups_.resize(plan_.groups.size());
  if (of_groups_[group.id]) return of_groups_[group.id];
  const auto schedule = std::make_shared<Schedule<double>>(year_, group.schedule.last_year());
  of_groups_[group.id] = schedule;
  for (const std::size_t id : group.points) {
    if (is_in_force(plan_.points[id])) schedule->add(1, of_point(id));
  }
  schedule->finish(group.entry_year);
  return schedule;
}

}  // namespace backbook::company

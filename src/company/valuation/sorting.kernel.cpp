#include "company/valuation/sorting.hpp"

#include "engine/parallel.hpp"

namespace backbook::company::inline BACKBOOK_ISA {
namespace {

double total(double value) { return value; }
double total(const Lane& value) { return sum(value); }

/// One lane of companies, and how their groups fare under each life shock.
template <class Number>
class Probe {
 public:
  Probe(const Revaluation& revaluation, Revaluation::Workspace& workspace)
      : revaluation_(revaluation), trials_(revaluation.life_shocks.size()) {
    const CertainScenario certain = revaluation.certain_scenario(workspace);
    const auto follow = [&](const PolicyShock& shock, PointValues<Number>& values) {
      values.follow(certain, change_for_all(certain.company, shock));
    };
    follow({}, unstressed_);
    for (std::size_t i = 0; i < trials_.size(); ++i) {
      const LifeShock& life = revaluation.life_shocks[i];
      if (life.shock.moves_lapses()) {
        follow(life.shock, trials_[i].shocked);
      } else {
        trials_[i].shocked = unstressed_;
      }
      if (life.paid_up_case) follow({.life = {.paid_up = true}}, trials_[i].paid_up);
    }
  }

  /// Each amount whose sign decides what becomes of the point, which is in the cohort at this place.
  void add_margins(std::size_t place, const PointUnderCases& point, std::vector<Number>& margins) const {
    const Company& company = revaluation_.opening;
    const Cohort& cohort = company.book.cohorts[place];
    const Number value = unstressed_.of(point.under(0));
    for (std::size_t i = 0; i < trials_.size(); ++i) {
      const LifeShock& life = revaluation_.life_shocks[i];
      if (!life.reaches(cohort, *company.plan, revaluation_.life_cases)) continue;
      const Margins<Number> found = trials_[i].margins(life, company, cohort, point, value);
      margins.push_back(found.loses);
      if (life.paid_up_case) margins.push_back(found.stops);
    }
    const double weight = company.plan->rules_in(company.year).minimum_capital.capital_at_risk;
    const auto [above_sum, on_death] = cover_of<Number>(cohort, point.cover);
    margins.push_back(weight * above_sum);
    margins.push_back(weight * select(on_death > 0.0, on_death - value, -abs(value)));
  }

 private:
  const Revaluation& revaluation_;
  PointValues<Number> unstressed_;
  std::vector<LifeTrial<Number>> trials_;
};

/// The classes of one group. Each goes by the margins of its first point.
template <class Number>
class GroupSorter {
 public:
  GroupSorter(const SortingTerms& terms, std::vector<PolicyClass>& classes)
      : terms_(terms), classes_(classes) {}

  void add(const PointUnderCases& point, const std::vector<Number>& margins) {
    std::optional<std::size_t> nearest;
    double least = 0;
    for (std::size_t i = 0; i < classes_.size() && !(nearest && least == 0); ++i) {
      if (classes_[i].pays_premiums != point.pays_premiums) continue;
      const double wrong = misjudged(margins, leaders_[i]);
      if (nearest && wrong >= least) continue;
      nearest = i;
      least = wrong;
    }
    Number size = 0.0;
    for (const Number& margin : margins) size += abs(margin);
    if (nearest && (least <= terms_.tolerance * total(size) || classes_.size() >= terms_.most_classes))
      return classes_[*nearest].add(point, true);
    classes_.emplace_back(point, true);
    leaders_.push_back(margins);
  }

 private:
  static double misjudged(const std::vector<Number>& margins, const std::vector<Number>& of_class) {
    Number wrong = 0.0;
    for (std::size_t i = 0; i < margins.size(); ++i)
      wrong += max(select(of_class[i] > 0.0, -margins[i], margins[i]), 0.0);
    return total(wrong);
  }

  const SortingTerms& terms_;
  std::vector<PolicyClass>& classes_;
  std::vector<std::vector<Number>> leaders_;
};

template <class Number>
void sort_groups(std::span<const Revaluation> revaluations, const SortingTerms& terms, unsigned threads,
                 Revaluation::Workspace& workspace, PolicyClasses& classes) {
  const Company& company = revaluations[0].opening;
  const Plan& plan = *company.plan;
  const auto is_summed = [&](const Cohort& cohort) {
    return plan.points.size() > terms.small_book && cohort.group->points.size() > 2;
  };
  std::vector<Probe<Number>> probes;
  if (std::any_of(company.book.cohorts.begin(), company.book.cohorts.end(), is_summed)) {
    for (const Revaluation& revaluation : revaluations) probes.emplace_back(revaluation, workspace);
  }
  parallel_for(company.book.cohorts.size(), threads, [&](std::size_t place, unsigned) {
    const Cohort& cohort = company.book.cohorts[place];
    if (cohort.group->differs_by_path) return;
    std::vector<PolicyClass>& own = classes.by_group[cohort.group->id];
    GroupSorter<Number> sorter(terms, own);
    PointUnderCases point(plan, company.year, classes.cases);
    std::vector<Number> margins;
    GroupAnnuities annuities;
    for (const std::size_t id : cohort.group->points) {
      if (plan.points[id].last_year() <= company.year) continue;
      point.project(id);
      if (!is_summed(cohort)) {
        own.emplace_back(point);
        continue;
      }
      margins.clear();
      for (const Probe<Number>& probe : probes) probe.add_margins(place, point, margins);
      sorter.add(point, margins);
      annuities.add(point);
    }
    for (PolicyClass& policies : own) {
      if (is_summed(cohort)) annuities.give_shares_to(policies);
      policies.finish(*cohort.group);
    }
  });
}

}  // namespace

std::shared_ptr<const PolicyClasses> sort_into_classes(std::span<const Revaluation> probes, bool alike,
                                                       const SortingTerms& terms, unsigned threads,
                                                       Revaluation::Workspace& workspace) {
  const auto classes = std::make_shared<PolicyClasses>();
  classes->cases = probes[0].life_cases;
  classes->by_group.resize(probes[0].opening.plan->groups.size());
  (alike ? sort_groups<double> : sort_groups<Lane>)(probes, terms, threads, workspace, *classes);
  return classes;
}

}  // namespace backbook::company::inline BACKBOOK_ISA

// What one model point is worth in the certainty-equivalent scenario, with or without a shock. For kernels
// only.
#pragma once

#include "company/policies/by_path.hpp"
#include "company/valuation/book_change.hpp"
#include "company/valuation/losers.hpp"

namespace backbook::company::inline BACKBOOK_ISA {

/// A lane whose paths are alike, as a double; or else as it is.
template <class Number>
Number narrow(const Lane& value) {
  if constexpr (std::is_same_v<Number, double>) {
    return value[0];
  } else {
    return value;
  }
}
template <class Number>
Growth<Number> narrow(const Growth<Lane>& growth) {
  return {narrow<Number>(growth.of_value), narrow<Number>(growth.of_premiums),
          narrow<Number>(growth.of_latest)};
}

/// Calls visit(the point, its guarantee if the paths set that, 1 on the paths that have it and else 0).
template <class Visit>
void for_each_point(const Company& company, const Cohort& cohort, const Visit& visit) {
  for_each_guarantee(cohort, [&](std::optional<double> guarantee, const Lane& share) {
    for (const std::size_t id : cohort.group->points) {
      if (company.plan->points[id].last_year() > company.year) visit(id, guarantee, share);
    }
  });
}

/// How each group fares in each year. `Number` is a double if the paths are alike, and else a lane.
template <class Number>
class PointValues {
 public:
  /// Runs the policies with the change, which puts the shock on all of them. `runner` is room to work in.
  void follow(const Company& valued, const FittedPath& certain, const Participation& participation,
              const BookChange& change, Company& runner) {
    const Plan& plan = *valued.plan;
    groups_.resize(plan.groups.size());
    for (OfGroup& group : groups_) group.years.clear();
    for (const Cohort& cohort : valued.book.cohorts) {
      OfGroup& group = groups_[cohort.group->id];
      group.opening = narrow<Number>(cohort.growth);
      group.leaving_at_once =
          narrow<Number>((change.shock().leaves_at_once ? plan.segments[cohort.segment].mass_lapse : 0) *
                         cohort.in_force * valued.book.payout(cohort));
    }
    Company& company = runner = valued;
    Book& book = company.book;
    change.apply(company);
    const std::vector<LapseDraws> mean_draws(participation.size() + 1);
    RiskNeutralWorld world(certain, mean_draws, {});
    years_.clear();
    first_year_ = valued.year;
    for (std::size_t u = 0; u < participation.size(); ++u) {
      open_year(company, world);
      decide_surrenders(company, world.now, world.draw());
      world.move();
      watch_market(company, world.now);
      for (std::size_t s = 0; s < book.segments.size(); ++s)
        book.segments[s].participation = participation[u][s];
      credit_policies(company);
      const YearTerms<Number> terms{book.terms.timing, narrow<Number>(book.terms.short_rate),
                                    book.terms.prices};
      years_.push_back({terms, narrow<Number>(certain.market[u + 1].deflator)});
      for (const Cohort& cohort : book.cohorts) {
        std::vector<GroupYear>& years = groups_[cohort.group->id].years;
        years.reserve(years.size() + cohort.remaining);
        years.push_back({{terms, narrow<Number>(cohort.in_force), narrow<Number>(cohort.lapsing),
                          narrow<Number>(book.payout(cohort)),
                          narrow<Number>(book.share_annuitised(cohort, company.rate_10y))},
                         {narrow<Number>(cohort.growth), narrow<Number>(cohort.credited),
                          company.year <= cohort.last_premium_year, terms.timing}});
      }
      pay_claims(company, world.now);
      company.sum_liabilities();
    }
  }

  /// With the annuities that its maturity buys. The schedule starts when its group's cohort does.
  [[nodiscard, gnu::flatten]] Number of(const Schedule<double>& schedule) const {
    Number value = of_own_years(schedule);
    const std::vector<Schedule<double>>& bought = schedule.years.back().bought;
    return bought.empty() ? value : value + of_own_years(bought[0]);
  }

 private:
  struct Year {
    YearTerms<Number> terms;
    Number deflator;
  };
  struct GroupYear {
    Course<Number> course;
    YearOfGrowth<Number> growth;
  };
  struct OfGroup {
    Number leaving_at_once = 0.0;  ///< What they are paid per unit of the schedule's opening reserves.
    Growth<Number> opening;
    std::vector<GroupYear> years;
  };

  [[nodiscard]] Number of_own_years(const Schedule<double>& schedule) const {
    const OfGroup& group = groups_[schedule.group];
    const Year* years = years_.data() + (schedule.first_year - first_year_);
    Number value = group.leaving_at_once * schedule.years[0].reserves.at(group.opening);
    for (std::size_t u = 0; u + 1 < schedule.years.size(); ++u) {
      value +=
          years[u].deflator *
          schedule.years[u + 1].cash_flow(years[u].terms, group.years[u].course, group.years[u].growth).net();
    }
    return value;
  }

  int first_year_ = 0;
  std::vector<Year> years_;
  std::vector<OfGroup> groups_;
};

}  // namespace backbook::company::inline BACKBOOK_ISA

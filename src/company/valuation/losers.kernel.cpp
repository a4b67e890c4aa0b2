#include "company/valuation/losers.hpp"

#include <deque>

#include "company/policies/by_path.hpp"
#include "company/valuation/cohort_parts.hpp"

namespace backbook::company::inline BACKBOOK_ISA {
namespace {

template <class Number>
class Losers {
 public:
  Losers(const CertainScenario& certain, const PolicyClasses& classes, LosersRoom<Number>& room)
      : certain_(certain), company_(certain.company), plan_(*company_.plan), classes_(classes), room_(room) {
    room_.unstressed.follow(certain_, change_for_all(company_, {}));
    for (const Cohort& cohort : company_.book.cohorts) list_members(cohort);
  }

  ShocksOnLosers find(std::span<const LifeShock> shocks) && {
    for (const LifeShock& life : shocks) try_shock(life);
    return std::move(found_);
  }

 private:
  struct Member {
    const PolicyClass* policies;
    Mask held;  ///< The paths on which the cohort has it.
    Number value;
  };

  /// Where each path sets a guarantee that the amounts depend on, each point is a class for each guarantee.
  void list_members(const Cohort& cohort) {
    std::vector<Member>& members = members_.emplace_back();
    const auto add = [&](const PolicyClass& policies, const Lane& share) {
      const Number value = room_.unstressed.of(policies.under(0)),
                   on_death = cover_of<Number>(cohort, policies.cover).second;
      members.push_back({&policies, share > 0.0, value});
      if (any(on_death > 0.0))
        found_.capital_at_risk += share * solvency::capital_at_risk<Number>(on_death, value);
    };
    for (const PolicyClass& policies : classes_.by_group[cohort.group->id]) add(policies, 1.0);
    if (!cohort.group->differs_by_path) return;
    PointUnderCases point(plan_, company_.year, classes_.cases);
    for_each_guarantee(cohort, [&](std::optional<double> guarantee, const Lane& share) {
      for (const std::size_t id : cohort.group->points) {
        if (plan_.points[id].last_year() <= company_.year) continue;
        point.project(id, guarantee);
        add(by_path_.emplace_back(point), share);
      }
    });
  }

  [[nodiscard]] const std::vector<Member>& members_of(const Cohort& cohort) const {
    return members_[&cohort - company_.book.cohorts.data()];
  }

  AnySchedule whole_schedule(const Cohort& cohort, std::size_t life_case, BookChange& owner) const {
    if (cohort.group->differs_by_path) {
      const auto sum = std::make_shared<Schedule<Lane>>(company_.year, company_.year);
      for (const Member& member : members_of(cohort))
        sum->add(select(member.held, 1.0, 0.0), member.policies->under(life_case));
      return owner.own<Lane>(sum);
    }
    std::vector<SharedSchedule> all;
    for (const Member& member : members_of(cohort)) all.emplace_back(member.policies->schedules[life_case]);
    return owner.own(classes_.sum_of(all, *cohort.group));
  }

  /// Amounts reach the rates of lapse and of crediting only through a rule.
  void follow(const PolicyShock& shock, std::size_t life_case, PointValues<Number>& values) {
    const bool amounts_matter = plan_.settings.rules.tie_policies_together();
    if (!amounts_matter && !shock.moves_lapses() && !shock.life.paid_up) {
      values = room_.unstressed;
      return;
    }
    values.follow(certain_, change_for_all(company_, shock, [&](const Cohort& cohort, BookChange& change) {
                    return amounts_matter &&
                                   classes_.cases[life_case].reschedules(plan_.segments[cohort.segment])
                               ? whole_schedule(cohort, life_case, change)
                               : cohort.schedule;
                  }));
  }

  void try_shock(const LifeShock& life) {
    follow(life.shock, life.life_case, room_.trial.shocked);
    if (life.paid_up_case) follow({.life = {.paid_up = true}}, *life.paid_up_case, room_.trial.paid_up);
    const auto change = std::make_shared<BookChange>(life.shock);
    Mask hits = everywhere(life.shock.life.raises_expenses() && plan_.settings.expenses.has_running_costs());
    for (std::size_t c = 0; c < company_.book.cohorts.size(); ++c) {
      const Cohort& cohort = company_.book.cohorts[c];
      if (!life.reaches(cohort, plan_, classes_.cases)) continue;
      CohortParts parts(company_.year);
      Mask hits_it = everywhere(false);
      for (const Member& member : members_[c]) hits_it = hits_it | try_class(life, cohort, member, parts);
      if (any(hits_it)) parts.hand_to(*change, c, cohort, classes_);
      hits = hits | hits_it;
    }
    if (!any(hits)) return;
    const auto apply = [change](Company& company, const YearEnd&) {
      const Lane paid = change->apply(company);
      if (change->shock().leaves_at_once) company.pay_at_once(paid);
    };
    found_.shocks.push_back(
        {.risk = life.risk, .apply = apply, .hits = select(hits, 1.0, 0.0), .spares_bonds = true});
  }

  /// Returns the paths on which the shock hits it.
  Mask try_class(const LifeShock& life, const Cohort& cohort, const Member& member,
                 CohortParts& parts) const {
    const PolicyClass& policies = *member.policies;
    const Margins<Number> margins = room_.trial.margins(life, company_, cohort, policies, member.value);
    const Mask nowhere = everywhere(false), stops = member.held & (Lane(margins.stops) > 0.0),
               goes_on = member.held & !stops, loses = goes_on & (Lane(margins.loses) > 0.0),
               shocked = loses & everywhere(life.shock.moves_lapses());
    if (any(stops)) {
      parts.add(policies, 0, stops, nowhere, BookChange::Share::still_paying);
      parts.add(policies, *life.paid_up_case, stops, nowhere, BookChange::Share::paid_up);
    }
    if (policies.schedules[life.life_case] != policies.schedules[0]) {
      parts.add(policies, life.life_case, loses, shocked);
      parts.add(policies, 0, goes_on & !loses, nowhere);
    } else {
      parts.add(policies, 0, goes_on, shocked);
    }
    return stops | loses;
  }

  const CertainScenario& certain_;
  const Company& company_;
  const Plan& plan_;
  const PolicyClasses& classes_;
  LosersRoom<Number>& room_;
  std::deque<PolicyClass> by_path_;
  std::vector<std::vector<Member>> members_;  ///< By cohort.
  ShocksOnLosers found_;
};

}  // namespace

template <class Number>
ShocksOnLosers find_losers(const CertainScenario& certain, const PolicyClasses& classes,
                           std::span<const LifeShock> shocks, LosersRoom<Number>& room) {
  return Losers<Number>(certain, classes, room).find(shocks);
}
template ShocksOnLosers find_losers(const CertainScenario&, const PolicyClasses&, std::span<const LifeShock>,
                                    LosersRoom<double>&);
template ShocksOnLosers find_losers(const CertainScenario&, const PolicyClasses&, std::span<const LifeShock>,
                                    LosersRoom<Lane>&);

}  // namespace backbook::company::inline BACKBOOK_ISA

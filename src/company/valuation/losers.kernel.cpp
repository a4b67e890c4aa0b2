#include "company/valuation/losers.hpp"

#include "company/policies/by_path.hpp"

namespace backbook::company::inline BACKBOOK_ISA {
namespace {

/// What a shock does to the cohorts of a book. It owns the schedules that they then follow.
struct BookChange {
  struct OfCohort {
    std::size_t cohort;
    AnySchedule hit;
    std::optional<AnySchedule>
        spared;  ///< Those that a lapse shock passes over go on as a cohort of their own.
  };

  PolicyShock shock;
  std::vector<OfCohort> cohorts;
  std::vector<std::shared_ptr<const void>> schedules;

  template <class Kind>
  AnySchedule own(std::shared_ptr<const Schedule<Kind>> schedule) {
    schedules.push_back(schedule);
    return schedule.get();
  }
  template <class Kind>
  AnySchedule own(Schedule<Kind>&& schedule) {
    return own(std::make_shared<const Schedule<Kind>>(std::move(schedule)));
  }

  /// Returns what those who leave at once are paid, beyond the units that they take with them.
  Lane apply(Company& company) const {
    Book& book = company.book;
    book.lapse_shock = shock.lapse;
    for (const OfCohort& change : cohorts) {
      if (change.spared) {
        book.cohorts.push_back(book.cohorts[change.cohort]);
        book.cohorts.back().schedule = *change.spared;
      }
      book.cohorts[change.cohort].schedule = change.hit;
      book.cohorts[change.cohort].shocked = book.cohorts[change.cohort].lapses;
    }
    book.close(company.year);
    company.costs.apply(shock.life);
    const Lane units = book.totals.units, paid = shock.leaves_at_once ? book.leave_at_once() : Lane(0.0);
    book.close(company.year);
    company.sum_liabilities();
    return paid - (units - book.totals.units);
  }
};

/// `Number` is a double if the paths are alike, and else a lane.
template <class Number>
class LosersOn final : public Losers {
 public:
  LosersOn(const Company& company, const FittedPath& certain, const Participation& participation,
           KeptSchedules* kept)
      : company_(company),
        plan_(*company.plan),
        certain_(certain),
        participation_(participation),
        kept_(kept),
        runner_(company),
        weights_(plan_.groups.size()) {
    find_weights_under({}, {});
    RestartedBook book(plan_, kept_, company.year);
    for (const Cohort& cohort : company.book.cohorts) {
      const Number in_force = narrow(cohort.in_force);
      const Growth<Number> growth = narrow(cohort.growth);
      std::vector<Number>& values = values_.emplace_back();
      for_each_point(cohort, [&](const Version& version) {
        const Schedule<double>& schedule = version.in(book);
        values.push_back(value_of(schedule));
        const PolicyYear& today = book.first_due();
        const Number on_death =
            in_force * schedule.years[0].policies * max(today.on_death.at(growth), today.least_on_death);
        if (any(on_death > 0.0))
          at_risk_ += version.share * solvency::capital_at_risk<Number>(on_death, values.back());
      });
    }
  }

  [[nodiscard]] Lane capital_at_risk() const override { return at_risk_; }

  [[nodiscard]] std::optional<Shock> shock_on_them(solvency::ModuleId risk,
                                                   const PolicyShock& shock) override {
    const std::string_view name = solvency::module_tree().modules[risk].name;
    find_weights_under(shock, name);
    const auto change = std::make_shared<BookChange>(BookChange{shock});
    RestartedBook unstressed(plan_, kept_, company_.year),
        stressed(plan_, kept_, company_.year, shock.life, name);
    const bool splits = shock.lapse != nullptr || shock.leaves_at_once;
    Number hits = shock.life.raises_expenses() && plan_.settings.expenses.has_running_costs() ? 1.0 : 0.0;
    std::vector<Number> loses;
    for (std::size_t c = 0; c < company_.book.cohorts.size(); ++c) {
      const Cohort& cohort = company_.book.cohorts[c];
      const bool is_rescheduled = reschedules(cohort, shock, name);
      if (!is_rescheduled && !(splits && cohort.lapses)) continue;
      Number some = 0.0, every = 1.0;
      loses.clear();
      for_each_point(cohort, [&](const Version& version) {
        const Number &before = values_[c][loses.size()], rise = value_of(version.in(stressed)) - before;
        loses.push_back(select(rise > 1e-11 * abs(before), version.share, Number(0.0)));
        some = max(some, loses.back());
        every = min(every, 1.0 - version.share + loses.back());
      });
      hits = max(hits, some);
      if (!any(some > 0.0)) continue;
      if (!is_rescheduled && !any(every < 1.0)) {
        change->cohorts.push_back({c, cohort.schedule});
        continue;
      }
      // Where all lose on all paths, they can still share one schedule.
      if (!any(every < 1.0) && !cohort.group->differs_by_path) {
        change->cohorts.push_back({c, change->own(stressed.of_group(*cohort.group))});
        continue;
      }
      const auto is_alike = [](const Number& share) { return !any(share > 0.0) || !any(share < 1.0); };
      if (!cohort.group->differs_by_path && std::all_of(loses.begin(), loses.end(), is_alike)) {
        part_losers<double>(c, loses, splits, unstressed, stressed, *change);
        continue;
      }
      part_losers<Number>(c, loses, splits, unstressed, stressed, *change);
    }
    if (!any(hits > 0.0)) return std::nullopt;
    const auto apply = [change](Company& company, const YearEnd&) {
      const Lane paid = change->apply(company);
      if (change->shock.leaves_at_once) company.pay_at_once(paid);
    };
    return Shock{.risk = risk, .apply = apply, .hits = hits, .spares_bonds = true};
  }

 private:
  /// What a unit of a group's schedule is worth in one year: of the cash values as it opens, and of the
  /// payments as it ends.
  struct YearWeights {
    Number of_surrenders = 0.0, of_payments = 0.0, annuitised = 0.0;
    Growth<Number> opening, closing;
    double price_level = 1;
  };
  /// A model point, on the paths where it has this guarantee.
  struct Version {
    std::size_t point;
    std::optional<double> guarantee;
    Number share;

    const Schedule<double>& in(RestartedBook& book) const { return book.of_point(point, guarantee); }
  };

  template <class To = Number, class From>
  static To narrow(const From& value) {
    if constexpr (!std::is_same_v<To, From>) {
      return value[0];
    } else {
      return value;
    }
  }
  static Growth<Number> narrow(const Growth<Lane>& growth) {
    return {narrow(growth.of_value), narrow(growth.of_premiums)};
  }

  template <class Visit>
  void for_each_point(const Cohort& cohort, const Visit& visit) const {
    for_each_guarantee(cohort, [&](std::optional<double> guarantee, const Lane& share) {
      const Number own = narrow(share);
      for (const std::size_t id : cohort.group->points) {
        if (plan_.points[id].last_year() > company_.year) visit(Version{id, guarantee, own});
      }
    });
  }

  [[nodiscard]] bool reschedules(const Cohort& cohort, const PolicyShock& shock,
                                 std::string_view risk) const {
    const Segment& segment = plan_.segments[cohort.segment];
    return segment.reads_shock(risk) || (segment.traits.has_policies && shock.life != LifeStress{});
  }

  /// With the annuities that its maturity buys.
  [[nodiscard]] Number value_of(const Schedule<double>& schedule) const {
    Number value = 0.0;
    const YearWeights* w = &weights_[schedule.group][schedule.first_year - company_.year];
    for (std::size_t u = 1; u < schedule.years.size(); ++u, ++w) {
      const ScheduleYear<double>& year = schedule.years[u];
      value += w->of_surrenders * schedule.years[u - 1].reserves.at(w->opening) +
               w->of_payments * year.net_payments(w->closing, w->price_level);
      if (!year.bought.empty())
        value += value_of(year.bought[0]) - w->of_payments * w->annuitised * year.maturities.at(w->closing);
    }
    return value;
  }

  /// Gives a cohort in which some points lose the schedule of those under the shock. The others are added to
  /// it as they were, or go `apart`. `Share` is a double if the same points lose on all paths.
  template <class Share>
  void part_losers(std::size_t c, const std::vector<Number>& loses, bool apart, RestartedBook& unstressed,
                   RestartedBook& stressed, BookChange& change) const {
    const Cohort& cohort = company_.book.cohorts[c];
    Schedule<Share> hit(company_.year, company_.year + cohort.remaining), spared;
    if (apart) spared = {hit.first_year, hit.last_year()};
    hit.reserve_floors(cohort.group->schedule);
    spared.reserve_floors(cohort.group->schedule);
    auto losing = loses.begin();
    for_each_point(cohort, [&](const Version& version) {
      const Share share = narrow<Share>(*losing), rest = narrow<Share>(version.share - *losing++);
      if (any(share > 0.0)) hit.add(share, version.in(stressed));
      if (any(rest > 0.0)) (apart ? spared : hit).add(rest, version.in(unstressed));
    });
    stressed.finish(hit, *cohort.group);
    stressed.finish(spared, *cohort.group);
    change.cohorts.push_back({c, change.own(std::move(hit))});
    if (apart) change.cohorts.back().spared = change.own(std::move(spared));
  }

  [[nodiscard]] BookChange on_all_points(const PolicyShock& shock, std::string_view risk) const {
    BookChange change{shock};
    RestartedBook stressed(plan_, kept_, company_.year, shock.life, risk);
    for (std::size_t c = 0; c < company_.book.cohorts.size(); ++c) {
      const Cohort& cohort = company_.book.cohorts[c];
      change.cohorts.push_back({c, cohort.schedule});
      if (!reschedules(cohort, shock, risk)) continue;
      if (!cohort.group->differs_by_path) {
        change.cohorts.back().hit = change.own(stressed.of_group(*cohort.group));
        continue;
      }
      Schedule<Number> schedule(company_.year, company_.year + cohort.remaining);
      for_each_point(cohort,
                     [&](const Version& version) { schedule.add(version.share, version.in(stressed)); });
      change.cohorts.back().hit = change.own(std::move(schedule));
    }
    return change;
  }

  /// Runs the policies with the shock on all of them.
  void find_weights_under(const PolicyShock& shock, std::string_view risk) {
    for (std::vector<YearWeights>& of_group : weights_) {
      for (YearWeights& w : of_group) w.of_surrenders = 0.0;
    }
    for (const Cohort& cohort : company_.book.cohorts) {
      weights_[cohort.group->id].resize(cohort.remaining);
      weights_[cohort.group->id][0].of_surrenders =
          narrow((shock.leaves_at_once ? plan_.segments[cohort.segment].mass_lapse : 0) * cohort.in_force *
                 company_.book.payout(cohort));
    }
    Company& company = runner_ = company_;
    Book& book = company.book;
    const BookChange change = on_all_points(shock, risk);
    change.apply(company);
    RiskNeutralWorld world(certain_, mean_draws_, {});
    for (std::size_t u = 0; u < participation_.size(); ++u) {
      const Lane deflator = certain_.market[u + 1].deflator, with_interest = world.surrender_interest();
      open_year(company);
      decide_surrenders(company, world.now, world.draw());
      for (const Cohort& cohort : book.cohorts) {
        std::vector<YearWeights>& of_group = weights_[cohort.group->id];
        of_group.resize(std::max(of_group.size(), u + cohort.remaining));
        YearWeights& w = of_group[u];
        w.of_surrenders += narrow(deflator * with_interest * book.payout(cohort) *
                                  book.lapse_rate(cohort, company.year) * cohort.in_force);
        w.opening = narrow(cohort.growth);
      }
      book.surrender(company.year, with_interest, company.ledger);
      world.move();
      watch_market(company, world.now);
      for (std::size_t s = 0; s < book.segments.size(); ++s)
        book.segments[s].participation = participation_[u][s];
      credit_policies(company);
      for (const Cohort& cohort : book.cohorts) {
        YearWeights& w = weights_[cohort.group->id][u];
        w.of_payments = narrow(deflator * cohort.in_force);
        w.annuitised = narrow(book.share_annuitised(cohort, company.rate_10y));
        w.closing = narrow(cohort.growth);
        w.price_level = company.costs.price_level;
      }
      pay_claims(company, world.now);
      company.sum_liabilities();
    }
  }

  const Company& company_;
  const Plan& plan_;
  const FittedPath& certain_;
  const Participation& participation_;
  KeptSchedules* kept_;
  Company runner_;
  std::vector<LapseDraws> mean_draws_ = std::vector<LapseDraws>(participation_.size() + 1);
  /// Under the shock at hand: by group, and by the years from the valuation less 1.
  std::vector<std::vector<YearWeights>> weights_;
  std::vector<std::vector<Number>> values_;  ///< Unstressed, by cohort and in the order of `for_each_point`.
  Number at_risk_ = 0.0;
};

}  // namespace

std::unique_ptr<Losers> Losers::of(const Company& company, const FittedPath& certain,
                                   const Participation& participation, const NodeLane& nodes) {
  if (nodes.alike) return std::make_unique<LosersOn<double>>(company, certain, participation, nodes.kept);
  return std::make_unique<LosersOn<Lane>>(company, certain, participation, nodes.kept);
}

}  // namespace backbook::company::inline BACKBOOK_ISA

// Hull-White parameters by least squares on median spot rates, which are those at x = 0.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

#include "calibration/fit.hpp"
#include "calibration/solver.hpp"
#include "input/table/table.hpp"
#include "market/compounding.hpp"
#include "market/hull_white.hpp"

namespace backbook::calibration {
namespace {

constexpr double slowest = 1e-4, fastest = 50;
constexpr Range target_years = Range::whole_years(0, most_years);
constexpr Range target_maturities = Range::whole_years(1, most_years);

struct RateTarget {
  int year = 0, maturity = 0;
  double value = 0;
};

enum Unknown : std::size_t { short_rate, speed, before, after, steepness, midpoint, price_of_risk, unknowns };
using Values = std::array<double, unknowns>;

struct RateProblem {
  std::vector<RateTarget> targets;
  RateTarget volatility;  ///< Of that spot rate; with maturity 0, the short rate's sigma itself.
  bool logistic = false;
  std::array<std::optional<double>, unknowns> fixed;

  /// With a constant mean level, `after` is that level.
  [[nodiscard]] bool has(std::size_t i) const {
    return logistic || (i != before && i != steepness && i != midpoint);
  }
  [[nodiscard]] std::string name(std::size_t i) const {
    constexpr std::array names{"short_rate",          "speed", "before", "after", "steepness", "midpoint",
                               "market_price_of_risk"};
    return i == after && !logistic ? "mean_level" : names.at(i);
  }
};

/// Speeds must stay positive, so the search moves their logarithms.
bool is_searched_in_logs(std::size_t i) { return i == speed || i == steepness; }

class RateSearch {
 public:
  explicit RateSearch(const RateProblem& problem) : problem_(problem) {
    for (std::size_t i = 0; i < unknowns; ++i) {
      if (problem.has(i) && !problem.fixed[i]) free_.push_back(i);
    }
    for (const RateTarget& target : problem.targets) {
      last_year_ = std::max(last_year_, target.year);
      longest_ = std::max(longest_, target.maturity);
    }
  }

  [[nodiscard]] const std::vector<std::size_t>& free() const { return free_; }

  [[nodiscard]] Values values_at(const Parameters& point) const {
    Values values{};
    for (std::size_t i = 0; i < unknowns; ++i) values[i] = problem_.fixed[i].value_or(0);
    for (std::size_t k = 0; k < free_.size(); ++k)
      values[free_[k]] = is_searched_in_logs(free_[k]) ? std::exp(point[k]) : point[k];
    if (!problem_.logistic) values[before] = values[after];
    return values;
  }

  [[nodiscard]] HullWhite model_at(const Parameters& point) const {
    const Values v = values_at(point);
    HullWhite model{
        v[short_rate], v[speed], 0, {v[before], v[after], v[steepness], v[midpoint]}, v[price_of_risk]};
    model.volatility = volatility_for(model.speed);
    return model;
  }

  [[nodiscard]] std::vector<double> spot_rates(const Parameters& point) const {
    const auto log_prices = mean_log_prices(model_at(point), 1, last_year_, longest_);
    std::vector<double> rates;
    rates.reserve(problem_.targets.size());
    for (const RateTarget& target : problem_.targets)
      rates.push_back(std::expm1(-log_prices[target.year][target.maturity] / target.maturity));
    return rates;
  }

  /// The loss has local minima, so a few steps are taken from each of several starts, and the best goes on.
  [[nodiscard]] Optimum best() const {
    Objective objective{.loss = [this](const Parameters& point) { return loss(point); },
                        .linearise = [this](const Parameters& point) { return linearise(point); },
                        .resolution = 1e-24};
    for (const std::size_t i : free_) objective.names.push_back(problem_.name(i));
    std::optional<Optimum> leader;
    for (const Parameters& start : starts()) {
      const Optimum found = descend(objective, start, 30);
      if (!leader || found.loss < leader->loss) leader = found;
    }
    return descend(objective, leader->values, 1000);
  }

 private:
  /// ln(1 + y(t, m)) moves by x(t) B(m) / m, and x(t) has the variance sigma^2 (1 - e^(-2at)) / 2a.
  [[nodiscard]] double volatility_for(double a) const {
    const auto [t, m, wanted] = problem_.volatility;
    return m == 0 ? wanted : wanted * m / (decayed_time(a, m) * std::sqrt(decayed_time(2 * a, t)));
  }

  [[nodiscard]] double loss(const Parameters& point) const {
    const Values values = values_at(point);
    for (const std::size_t i : free_) {
      if (is_searched_in_logs(i) && !(values[i] > slowest && values[i] < fastest)) return not_applicable;
    }
    const std::vector<double> rates = spot_rates(point);
    double squares = 0;
    for (std::size_t i = 0; i < rates.size(); ++i) squares += power(problem_.targets[i].value - rates[i], 2);
    return squares;
  }

  [[nodiscard]] NormalEquations linearise(const Parameters& point) const {
    const std::vector<double> rates = spot_rates(point);
    std::vector<std::vector<Slope>> slopes(rates.size());
    for (std::size_t k = 0; k < point.size(); ++k) {
      const double step = difference_step(point[k]);
      Parameters up = point, down = point;
      up[k] += step;
      down[k] -= step;
      const std::vector<double> above = spot_rates(up), below = spot_rates(down);
      for (std::size_t i = 0; i < rates.size(); ++i) {
        const double change = above[i] - below[i];
        slopes[i].push_back({k, std::abs(change) < 1e-15 ? 0 : change / (2 * step)});
      }
    }
    NormalEquations equations(point.size());
    for (std::size_t i = 0; i < rates.size(); ++i)
      equations.add(slopes[i], problem_.targets[i].value - rates[i], 1);
    return equations;
  }

  [[nodiscard]] std::set<Parameters> starts() const {
    const double first = problem_.targets.front().value, last = problem_.targets.back().value;
    std::set<Parameters> points;
    for (const double a : {0.05, 0.3, 1.5}) {
      for (const double middle : {0.0, last_year_ / 2.0 + 1}) {
        const Values guess{first, std::log(a), first, last + 0.001, 0, middle, 0};
        Parameters point;
        for (const std::size_t i : free_) point.push_back(guess[i]);
        points.insert(point);
      }
    }
    return points;
  }

  const RateProblem& problem_;
  std::vector<std::size_t> free_;
  int last_year_ = 0, longest_ = 0;
};

std::vector<RateTarget> read_target_table(const TableSource& source, std::optional<Compounding> compounding) {
  TableReader table(source, {"year", "maturity", "spot_rate"});
  if (!compounding)
    require_annual_heading(source, table.position(), table.heading(table.column("spot_rate")));
  std::vector<RateTarget> targets;
  while (table.next()) {
    targets.push_back({static_cast<int>(table.number(table.column("year"), target_years)),
                       static_cast<int>(table.number(table.column("maturity"), target_maturities)),
                       annual_rate(table.number(table.column("spot_rate"), interest_rates),
                                   compounding.value_or(Compounding::annual))});
  }
  table.finish();
  return targets;
}

void sort_targets(std::vector<RateTarget>& targets, const Position& source) {
  const auto place = [](const RateTarget& target) { return std::pair{target.year, target.maturity}; };
  std::sort(targets.begin(), targets.end(),
            [&](const auto& a, const auto& b) { return place(a) < place(b); });
  const auto twice = std::adjacent_find(targets.begin(), targets.end(),
                                        [&](const auto& a, const auto& b) { return place(a) == place(b); });
  if (twice == targets.end()) return;
  throw InputError(
      source, "",
      fmt::format("the {}-year rate of year {} has two targets; give one", twice->maturity, twice->year));
}

/// The price of risk is the gap between what a curve foretells and what then happens.
bool shows_price_of_risk(const RateProblem& problem) {
  const auto varies = [&](int RateTarget::*field) {
    return std::any_of(problem.targets.begin(), problem.targets.end(), [&](const RateTarget& target) {
      return target.*field != problem.targets.front().*field;
    });
  };
  return varies(&RateTarget::year) && varies(&RateTarget::maturity) && problem.volatility.value > 0;
}

void show_misses(const RateProblem& problem, const std::vector<double>& rates, Fit& fit) {
  constexpr std::size_t most_shown = 40;
  std::vector<std::vector<std::string>> rows{{"year", "maturity", "target", "fitted", "miss (bp)"}};
  double squares = 0, worst = 0;
  for (std::size_t i = 0; i < rates.size(); ++i) {
    const RateTarget& target = problem.targets[i];
    const double miss = 1e4 * (rates[i] - target.value);
    squares += miss * miss;
    worst = std::max(worst, std::abs(miss));
    rows.push_back({std::to_string(target.year), std::to_string(target.maturity), percent(target.value, 3),
                    percent(rates[i], 3), grouped(miss, 1)});
  }
  fit.say(fmt::format(
      "Least squares on {} median spot rates: the root mean square miss is {} bp, the largest "
      "{} bp.",
      rates.size(), grouped(std::sqrt(squares / static_cast<double>(rates.size())), 2), grouped(worst, 2)));
  if (rates.size() <= most_shown) fit.show(rows);
}

void set_rates(const RateProblem& problem, const RateSearch& search, const Optimum& optimum, Fit& fit) {
  const Values values = search.values_at(optimum.values);
  const std::vector<std::size_t>& free = search.free();
  const auto spare = static_cast<double>(problem.targets.size() - free.size());
  fit.set({"market", "rates", "model"}, "hull_white");
  for (std::size_t i = 0; i < unknowns; ++i) {
    if (!problem.has(i)) continue;
    std::vector<std::string> key{"market", "rates", problem.name(i)};
    if (problem.logistic && i >= before && i <= midpoint) key.insert(key.end() - 1, "mean_level");
    const std::size_t k = std::find(free.begin(), free.end(), i) - free.begin();
    if (k == free.size() || spare == 0) {
      fit.set(key, values[i], k == free.size() ? "fixed" : "");
    } else {
      const double error = optimum.errors[k] * std::sqrt(optimum.loss / spare);
      fit.estimate(key, values[i], is_searched_in_logs(i) ? error * values[i] : error);
    }
  }
  const auto [year, maturity, wanted] = problem.volatility;
  fit.set({"market", "rates", "volatility"}, search.model_at(optimum.values).volatility,
          maturity == 0 ? "as given"
                        : fmt::format("gives the {}-year rate of year {} a standard deviation of {}",
                                      maturity, year, percent(wanted, 3)));
}

Fit fit_rates(RateProblem problem, const Context& context) {
  sort_targets(problem.targets, context.source);
  const bool price_unseen = !problem.fixed[price_of_risk] && !shows_price_of_risk(problem);
  if (price_unseen) problem.fixed[price_of_risk] = 0;
  const RateSearch search(problem);
  const std::size_t free = search.free().size();
  if (free == 0) throw InputError(context.source, "fixed", "holds every parameter; leave one to be fitted");
  if (problem.targets.size() < free) {
    throw InputError(context.source, "",
                     fmt::format("too little data: {} targets for {} parameters; add targets, or hold "
                                 "parameters under `fixed`",
                                 problem.targets.size(), free));
  }
  const Optimum optimum = search.best();
  optimum.require_sound(context.source,
                        "hold a parameter, as in `fixed: {speed: 0.1}`, add targets at other years and "
                        "maturities, or change `mean_level`");
  Fit fit;
  show_misses(problem, search.spot_rates(optimum.values), fit);
  if (price_unseen)
    fit.say("The price of risk is held at 0: fitting it takes volatility, and several years and maturities.");
  note_opening_curve(context, fit);
  set_rates(problem, search, optimum, fit);
  return fit;
}

RateTarget read_volatility_target(Section& keys) {
  constexpr Key key{"volatility",
                    "The short rate's volatility, or {year, maturity, standard_deviation} for a spot rate."};
  constexpr Range range = Range::rate(0, 0.2);
  if (!keys.is_mapping(key.name)) return {.value = keys.number(key, range)};
  RateTarget target;
  keys.section(key, [&](Section& of) {
    target = {
        of.integer({"year", "The year in which it is measured."}, target_maturities),
        of.integer({"maturity", "The spot rate's maturity."}, target_maturities),
        of.number({"standard_deviation", "Of the continuously compounded rate, over the paths."}, range)};
  });
  return target;
}

}  // namespace

Fitter read_rates(Section& keys) {
  RateProblem problem;
  std::optional<Compounding> compounding;
  const std::optional<TableSource> data = keys.optional_table(
      {"data", "Targets as a table."}, [&](Section& options) { compounding = read_compounding(options); });
  keys.list({"targets", "Median spot rates to aim at."}, [&](Section& item) {
    problem.targets.push_back({item.integer({"year", "Years from now."}, target_years),
                               item.integer({"maturity", "In years."}, target_maturities),
                               item.number({"spot_rate", "Annually compounded."}, interest_rates)});
  });
  if (keys.peek("data") == nullptr && keys.peek("targets") == nullptr)
    keys.problem("targets",
                 "is missing; list them as {year, maturity, spot_rate}, or give a table as `data`");
  problem.volatility = read_volatility_target(keys);
  problem.logistic = keys.choice<bool>({"mean_level", "The form of the mean level over time.", "constant"},
                                       {"constant", "logistic"});
  keys.section({"fixed", "Parameters to hold at a value."}, [&](Section& fixed) {
    for (std::size_t i = 0; i < unknowns; ++i) {
      if (!problem.has(i)) continue;
      const Range range = is_searched_in_logs(i) ? Range::number(slowest, fastest) : Range::number(-150, 150);
      problem.fixed[i] = fixed.optional_number({problem.name(i), ""}, range);
    }
  });
  return [problem, data, compounding](const Context& context) mutable {
    if (data) {
      const std::vector<RateTarget> more = read_target_table(*data, compounding);
      problem.targets.insert(problem.targets.end(), more.begin(), more.end());
    }
    return fit_rates(problem, context);
  };
}

}  // namespace backbook::calibration

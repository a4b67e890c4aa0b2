// `calibrate contagion`: reading the history, judging the fit and its standard errors.
#include <fmt/format.h>

#include <algorithm>

#include "calibration/fit.hpp"
#include "calibration/time_series.hpp"
#include "statistics/moments.hpp"
#include "studies/contagion/calibration/contagion_moments.hpp"

namespace backbook::calibration {
namespace {

using contagion::Process;

constexpr std::size_t fewest_periods = 100, jackknife_blocks = 20;
constexpr double fewest_triggers = 3, most_triggers = 1e5;

struct ContagionKeys {
  TableSource data;
  bool triggers = true;
  double barrier = 0;
  std::optional<double> periods_per_year;
};

double days_between(const DatedRow& from, const DatedRow& to) {
  return static_cast<double>((std::chrono::sys_days(to.date) - std::chrono::sys_days(from.date)).count());
}

/// Each row counts as one period, so rows must be evenly spaced, but for weekends and holidays.
void check_spacing(const std::vector<DatedRow>& rows) {
  std::vector<double> gaps;
  for (std::size_t i = 1; i < rows.size(); ++i) gaps.push_back(days_between(rows[i - 1], rows[i]));
  std::vector<double> sorted = gaps;
  std::sort(sorted.begin(), sorted.end());
  const double usual = sorted[sorted.size() / 2], longest = std::max(1.5 * usual, 7.0);
  Problems problems;
  for (std::size_t i = 0; i < gaps.size(); ++i) {
    if (gaps[i] <= longest && gaps[i] >= usual / 2) continue;
    problems.add(
        rows[i + 1].position, "date",
        fmt::format("{} is {} days after the row before, where {} is usual; give every period one row, "
                    "even if it had no lapses",
                    iso_text(rows[i + 1].date), gaps[i], usual));
  }
  problems.throw_if_any();
}

/// Sets the market's keys, and returns when its triggers may have fired.
std::vector<TriggerTimes> fit_trigger_market(const std::vector<DatedRow>& rows, double barrier, Fit& fit) {
  const Position source{rows.front().position.file};
  std::vector<double> heights{0};
  Moments changes;
  for (std::size_t i = 1; i < rows.size(); ++i) {
    heights.push_back(std::log(rows[i].values[1]) - std::log(rows[0].values[1]));
    changes.add(heights[i] - heights[i - 1]);
  }
  if (changes.variance() < 1e-20) {
    throw InputError(
        source, "market_rate",
        "is constant, or moves with no randomness; set triggers to false to fit imitation alone");
  }
  const contagion::Market market{changes.mean + changes.variance() / 2, std::sqrt(changes.variance()),
                                 barrier};
  const double passed = std::floor(*std::max_element(heights.begin(), heights.end()) / market.log_barrier());
  if (passed < fewest_triggers) {
    throw InputError(source, "market_rate",
                     fmt::format("too little data: it passes {} barriers of {}, and the fit needs {}; lower "
                                 "`barrier`, or set triggers to false to fit imitation alone",
                                 passed, percent(barrier), fewest_triggers));
  }
  if (passed > most_triggers) {
    throw InputError(source, "barrier",
                     fmt::format("gives {} triggers, past the limit of {}; raise it", grouped(passed),
                                 grouped(most_triggers)));
  }
  fit.estimate({"market", "drift"}, market.drift, changes.standard_error());
  fit.estimate({"market", "volatility"}, market.volatility, market.volatility / std::sqrt(2 * changes.count));
  fit.set({"market", "barrier"}, barrier, "chosen, not fitted");
  return likely_trigger_times(heights, market);
}

std::string objection_to(const MomentFit& found, bool with_triggers) {
  switch (found.flaw) {
    case MomentFit::Flaw::no_clustering:
      return "the counts cluster no more than chance would have them; give a longer history, or shorter "
             "periods";
    case MomentFit::Flaw::no_fading:
      return "the clustering does not fade at a rate that these periods can show; remove any trend or "
             "season, or change the length of the periods";
    case MomentFit::Flaw::no_convergence:
      return "the fit does not converge; give a longer history";
    case MomentFit::Flaw::no_imitation:
      return "the market's triggers explain all the clustering and leave none for imitation; give a longer "
             "history, or change `barrier`";
    case MomentFit::Flaw::none:
      break;
  }
  if (with_triggers && found.process.market_jump <= 0)
    return "they do not rise after a trigger; change `barrier`, or set triggers to false";
  if (found.process.floor <= 0)
    return "the fitted floor is not positive; give a longer history, or change `barrier`";
  return "";
}

/// The fit again without each of twenty stretches of time, which are long enough to be nearly independent.
std::vector<Process> replicates_of(const LapseHistory& history, const MomentFit& whole,
                                   const Position& source) {
  std::vector<Process> replicates;
  const std::size_t periods = history.counts.size();
  for (std::size_t block = 0; block < jackknife_blocks; ++block) {
    const Omission omitted{periods * block / jackknife_blocks, periods * (block + 1) / jackknife_blocks};
    const MomentFit found = refit_moments(history, omitted, whole);
    if (found.flaw != MomentFit::Flaw::none) {
      throw InputError(source, "lapses",
                       "too little data: the fit fails once a twentieth of the history is left out; give a "
                       "longer one");
    }
    replicates.push_back(found.process);
  }
  return replicates;
}

void set_intensity(const Process& process, const std::vector<Process>& replicates, Fit& fit) {
  fit.set({"intensity", "initial"}, process.initial, "the mean count; set today's level if you know it");
  for (const auto& [name, field] : {std::pair{"floor", &Process::floor},
                                    {"decay", &Process::decay},
                                    {"imitation_jump", &Process::imitation_jump},
                                    {"market_jump", &Process::market_jump}}) {
    Moments scatter;
    for (const Process& replicate : replicates) scatter.add(replicate.*field);
    const double error = scatter.jackknife_error();
    fit.estimate({"intensity", name}, process.*field, error);
    if (process.*field < 2 * error) fit.warn(fmt::format("{} is within two standard errors of 0", name));
  }
  if (!process.has_triggers()) fit.set({"intensity", "market_jump"}, 0, "triggers are off");
}

void show_persistence(const MomentFit& found, Fit& fit) {
  const std::vector<double>& c = found.autocovariance;
  std::vector<std::vector<std::string>> rows{{"lag", "autocorrelation of residuals", "fitted"}};
  for (const int lag : {1, 2, 3, 4, 6}) {
    rows.push_back({std::to_string(lag), grouped(c[lag] / c[0], 3),
                    grouped(c[1] / c[0] * std::exp(-found.process.net_decay() * (lag - 1)), 3)});
  }
  fit.show(rows);
}

void set_horizon(const ContagionKeys& keys, const std::vector<DatedRow>& rows, double mean_count, Fit& fit) {
  const double counted =
      365.25 * static_cast<double>(rows.size() - 1) / days_between(rows.front(), rows.back());
  const double periods = keys.periods_per_year.value_or(std::max(std::round(counted), 1.0));
  fit.set({"simulation", "periods_per_year"}, periods, keys.periods_per_year ? "as given" : "from the dates");
  if (mean_count * periods > 1e5) fit.set({"simulation", "paths"}, 5000, "to keep within the event budget");
}

Fit fit_contagion(const ContagionKeys& keys) {
  std::vector<std::string> required{"date", "lapses"};
  if (keys.triggers) required.emplace_back("market_rate");
  TableReader table(keys.data, required);
  const Position source{table.position().file};
  std::vector<DatedColumn> columns{{table.column("lapses"), Range::count(0, 1e9)}};
  if (keys.triggers) columns.push_back({table.column("market_rate"), Range::number(0, 1e300).without_low()});
  const std::vector<DatedRow> rows = read_dated_rows(table, columns, fewest_periods + 1);
  check_spacing(rows);

  // The first row only opens the history: the market's move over its period is unknown.
  LapseHistory history;
  for (std::size_t i = 1; i < rows.size(); ++i) history.counts.push_back(rows[i].values[0]);
  if (std::equal(history.counts.begin() + 1, history.counts.end(), history.counts.begin()))
    throw InputError(source, "lapses",
                     "is constant, so there is nothing to fit; give the count of each period");
  Fit fit;
  if (keys.triggers) history.trigger_sets = fit_trigger_market(rows, keys.barrier, fit);
  const MomentFit found = fit_moments(history);
  if (const std::string objection = objection_to(found, keys.triggers); !objection.empty())
    throw InputError(source, "lapses", objection);

  const Process& process = found.process;
  fit.say(fmt::format("Moments of {} periods of {}, from {} to {}, with {} triggers.",
                      grouped(static_cast<double>(history.counts.size())), in_quotes(source.file),
                      iso_text(rows.front().date), iso_text(rows.back().date), grouped(history.triggers())));
  fit.say(
      fmt::format("Each lapse directly provokes {} more. Set shocks.policies to the size of the portfolio.",
                  grouped(process.imitation_jump / process.decay, 3)));
  show_persistence(found, fit);
  set_intensity(process, replicates_of(history, found, source), fit);
  set_horizon(keys, rows, process.initial, fit);
  return fit;
}

Fitter read_contagion(Section& keys) {
  const ContagionKeys given{
      keys.table({"data", "Each period's date, lapses and closing market rate."}),
      keys.flag({"triggers", "Whether the market triggers lapses.", "true"}),
      keys.number({"barrier", "The relative rise in the market rate that fires a trigger.", "10%"},
                  Range::rate(1e-3, 5)),
      keys.optional_number({"periods_per_year", "The rows in a year."}, Range::count(1, 1000))};
  return [given](const Context&) { return fit_contagion(given); };
}

const KindRegistration contagion_kind({"contagion", "contagion", "contagion", read_contagion});

}  // namespace
}  // namespace backbook::calibration

#include "analysis/solve/solve.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "analysis/changes.hpp"
#include "analysis/key_lookup.hpp"
#include "analysis/words.hpp"
#include "engine/fingerprint.hpp"
#include "engine/journal.hpp"
#include "output/csv.hpp"
#include "output/provenance.hpp"
#include "output/run_files.hpp"
#include "output/stopwatch.hpp"
#include "output/terminal.hpp"

namespace backbook::analysis {
namespace {

constexpr double normal_95 = 1.959964;

Sheet search_sheet(const Search& found) {
  Sheet sheet{"search.csv", {"run", "value", "achieved", "std_error"}};
  for (const Trial& trial : found.trials)
    sheet.rows.push_back(
        {static_cast<double>(sheet.rows.size() + 1), trial.value, trial.achieved, trial.std_error});
  return sheet;
}

}  // namespace

ReverseStressTest::ReverseStressTest(Layers base, const std::string& vary, const std::string& until)
    : base_(std::move(base)), unvaried_(load_if_valid(base_).value_or(Scenario{})) {
  read_range(vary);
  read_target(until);
  problem_.most_runs = most_solve_runs - 1;
}

void ReverseStressTest::read_range(const std::string& vary) {
  const Override given = Override::parse(vary, "--vary");
  key_ = given.key;
  const auto refusal = [this](const std::string& message) { return InputError({"--vary"}, key_, message); };
  const std::vector<std::string> ends = split(given.yaml, ':');
  const std::optional<double> low = parse_number(trimmed(ends.front())),
                              high = parse_number(trimmed(ends.back()));
  if (ends.size() != 2 || !low || !high)
    throw refusal(in_quotes(given.yaml) + " is not LOW:HIGH; write two numbers, as in 0%:10%");
  if (*low >= *high) throw refusal("the range is empty; write the lower end first");
  if (key_ == "simulation.seed" || key_ == "simulation.paths")
    throw refusal("changes the draws, which a search holds fixed; vary a key of the model");
  problem_.low = *low;
  problem_.high = *high;
  const Scenario at_low = scenario_at(*low);
  if (!unvaried_.model) unvaried_ = at_low;
  notes_ = scenario_at(*high).configuration.notes;
  require_same_on_all_ranks(at_low);
  const Node& resolved = at_low.configuration.resolved;
  const std::optional<DeclaredKey> declared = find_key(key_, resolved);
  if (resolved.find_dotted(key_) == nullptr)
    throw refusal("does not apply to this scenario; vary a key that does");
  if (declared && declared->type != KeyDescription::Type::number &&
      declared->type != KeyDescription::Type::numbers)
    throw refusal("is not a number; `backbook sweep` varies other keys");
  problem_.whole = declared && declared->range.whole;
  key_unit_ = declared ? declared->range.unit : Unit::number;
}

void ReverseStressTest::read_target(const std::string& until) {
  const std::size_t equals = until.find('=');
  const std::optional<double> target =
      equals != std::string::npos ? parse_number(trimmed(until.substr(equals + 1))) : std::nullopt;
  if (!target) {
    throw InputError({}, "--until",
                     in_quotes(until) + " is not METRIC@YEAR.STAT=VALUE; write it like breach@10.mean=5%");
  }
  if (key_ == "simulation.years") {
    throw InputError(
        {}, "--vary",
        "one run reports every year, so there is no need to search simulation.years; read summary.csv");
  }
  problem_.target = *target;
  const Scenario at_low = scenario_at(problem_.low);
  statistic_ = parse_statistic(trimmed(until.substr(0, equals)), at_low, "--until");
  parse_statistic(statistic_.text(), scenario_at(problem_.high), "--until");
  std::vector<double> levels = at_low.settings.percentiles;
  if (statistic_.percentile && std::count(levels.begin(), levels.end(), *statistic_.percentile) == 0) {
    levels.push_back(*statistic_.percentile);
    std::sort(levels.begin(), levels.end());
    base_.apply({"output.percentiles", fmt::format("[{}]", fmt::join(levels, ", ")), "--until"});
  }
}

std::string ReverseStressTest::typed(double value) const {
  const std::string in_percent = fmt::format("{:.12g}%", 100 * value + 0.0);
  return key_unit_ == Unit::rate && parse_number(in_percent) == value ? in_percent : exact_number(value);
}

Scenario ReverseStressTest::scenario_at(double value) const {
  Layers layers = base_;
  layers.apply({key_, typed(value), "--vary"});
  return load_scenario(layers, &unvaried_);
}

/// A percentile's standard error comes from the order statistics that bound its 95% confidence interval.
Trial ReverseStressTest::run_trial(double value, const Execution& execution) const {
  Scenario scenario = scenario_at(value);
  const double level = statistic_.percentile.value_or(50);
  const double rank_error = std::sqrt(level * (100 - level) / static_cast<double>(scenario.settings.paths));
  const double lower = std::max(0.0, level - normal_95 * rank_error),
               upper = std::min(100.0, level + normal_95 * rank_error);
  scenario.settings.percentiles =
      statistic_.percentile ? std::vector{lower, level, upper} : std::vector{level};
  const Results results = simulate(*scenario.model, scenario.settings, execution);
  const Statistic* row = results.find(statistic_.metric, statistic_.year);
  if (row == nullptr || row->count == 0) {
    throw InputError(
        {"--vary"}, key_,
        fmt::format("at {}, {} is defined on no path; narrow the range", typed(value), statistic_.text()));
  }
  const auto paths = static_cast<double>(row->count);
  if (!statistic_.percentile) return {value, row->mean, row->std_error, paths};
  const double fewer_paths = std::sqrt(static_cast<double>(results.paths) / paths);
  const double slope = (row->percentiles[2] - row->percentiles[0]) / (upper - lower);
  return {value, row->percentiles[1], slope * rank_error * fewer_paths, paths};
}

ReverseStressTest::Outcome ReverseStressTest::run(const std::filesystem::path& out,
                                                  const Execution& execution) const {
  const Stopwatch stopwatch;
  ResultFolder folder(out);
  const Scenario at_low = scenario_at(problem_.low);
  for (const char* name : {"solution.csv", "search.csv"}) folder.check_free(name);
  if (!at_low.settings.path_metrics.empty()) folder.check_free("paths.csv");
  check_tables_free(folder, *at_low.model);
  check_configuration_free(folder, at_low);
  if (execution.journal != nullptr) {
    print_notes(
        execution.journal->begin(out, fmt::format("solve {} {} {} {} {}", fingerprint_of(at_low), key_,
                                                  problem_.high, statistic_.text(), problem_.target)));
  }
  double runs = 0;
  const auto next_run = [&] { return execution.part(runs++ / most_solve_runs, 1.0 / most_solve_runs); };
  Problem problem = problem_;
  problem.run = [&](double value) { return run_trial(value, next_run()); };
  Search found = search(problem);
  folder.write(search_sheet(found));
  Outcome outcome{.solved = found.solution.has_value(), .warnings = warnings(found)};
  const std::vector<std::pair<std::string, std::string>> question{
      {"key", key_},
      {"range", exact_number(problem.low) + ':' + exact_number(problem.high)},
      {"statistic", statistic_.text()},
      {"statistic_unit", std::string(name_of(statistic_.unit))},
      {"target", exact_number(problem.target)},
      {"solution_std_error", csv_number(found.std_error.value_or(not_applicable))}};
  if (found.solution) {
    Scenario scenario = scenario_at(found.solution->value);
    std::vector<std::string>& on_record = scenario.configuration.notes;
    on_record.insert(on_record.end(), outcome.warnings.begin(), outcome.warnings.end());
    const Results results = run_into(folder, scenario, next_run(), "solve", question);
    found.solution->achieved =
        statistic_.percentile ? results.percentile(statistic_.metric, statistic_.year, *statistic_.percentile)
                              : results.mean(statistic_.metric, statistic_.year);
    folder.write({"solution.csv",
                  {"key", "value", "achieved"},
                  {{key_, exact_number(found.solution->value), found.solution->achieved}}});
    outcome.warnings.insert(outcome.warnings.end(), results.notes.begin(), results.notes.end());
    outcome.failed_tests = scenario.model->failed_tests(results);
  } else {
    write_configuration(folder, at_low);
    write_run_record(folder, at_low,
                     {"solve", execution.threads, stopwatch.seconds(), question, outcome.warnings});
  }
  folder.commit();
  if (execution.journal != nullptr) execution.journal->discard();
  outcome.answer = fmt::format("{}\n{} on the same draws.", found.solution ? answer(found) : no_answer(found),
                               counted(static_cast<std::size_t>(runs), "run"));
  return outcome;
}

std::string ReverseStressTest::answer(const Search& found) const {
  const Trial& solution = *found.solution;
  const auto precise = [this](double value) {
    return statistic_.unit == Unit::rate ? fmt::format("{:.7g}%", 100 * value) : fmt::format("{:.7g}", value);
  };
  std::string text = fmt::format("{}={}\ngives {} = {}; the target is {}.\n", key_, typed(solution.value),
                                 statistic_.text(), precise(solution.achieved), precise(problem_.target));
  if (found.before_jump) {
    text += fmt::format(
        "The response steps over the target: it is {} at {}. The value above is the first past it.\n",
        precise(found.before_jump->achieved), typed(found.before_jump->value));
  }
  if (!found.std_error)
    return text + "The sampling error of this value could not be estimated; try another --seed.";
  if (*found.std_error == 0)
    return text + "The response has no sampling error here, so neither has this value.";
  const double margin = normal_95 * *found.std_error;
  return text + fmt::format("Sampling gives this value a standard error of {} (95% interval: {} to {}).",
                            readable(*found.std_error, key_unit_),
                            readable(solution.value - margin, key_unit_),
                            readable(solution.value + margin, key_unit_));
}

std::string ReverseStressTest::no_answer(const Search& found) const {
  const auto [least, most] =
      std::minmax_element(found.trials.begin(), found.trials.end(),
                          [](const Trial& a, const Trial& b) { return a.achieved < b.achieved; });
  const auto shown = [this](double value) { return readable(value, statistic_.unit); };
  const std::string opening = fmt::format("No solution for {} from {} to {}: {} ", key_, typed(problem_.low),
                                          typed(problem_.high), statistic_.text());
  if (least->achieved == most->achieved)
    return opening +
           fmt::format("stays at {}. Widen the range, or vary another key.", shown(least->achieved));
  return opening + fmt::format("runs from {} (at {}) to {} (at {}), and the target is {}. Widen the range.",
                               shown(least->achieved), typed(least->value), shown(most->achieved),
                               typed(most->value), shown(problem_.target));
}

std::vector<std::string> ReverseStressTest::warnings(const Search& found) const {
  if (found.reversal == 0) return {};
  double error = 0;
  for (const Trial& trial : found.trials) error = std::fmax(error, trial.std_error);
  std::string text = fmt::format("the response is not monotone in this range: it turns back by {}{}",
                                 readable(found.reversal, statistic_.unit),
                                 found.reversal < error ? ", which is less than its standard error" : "");
  if (found.crossings > 1)
    text += fmt::format(". It meets the target at least {} times; this is the lowest", found.crossings);
  return {text + ". A solution may lie between the values tried; see search.csv, or narrow the range"};
}

}  // namespace backbook::analysis

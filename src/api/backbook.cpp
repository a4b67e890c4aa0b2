#include "backbook/backbook.hpp"

#include <fmt/format.h>

#include <cmath>

#include "engine/parallel.hpp"
#include "output/run_files.hpp"

namespace backbook {
inline namespace v1 {
namespace {

Results results_of(const Scenario& scenario, const RunOptions& options) {
  const Execution execution{.threads = options.threads > 0 ? options.threads : usable_cores()};
  if (options.out.empty()) return simulate(*scenario.model, scenario.settings, execution);
  ResultFolder folder(options.out);
  Results results = run_into(folder, scenario, execution, "run");
  folder.commit();
  return results;
}

Summary summary_of(const Scenario& scenario, const Results& results) {
  Summary summary{
      results.percentile_levels, {}, scenario.configuration.notes, scenario.model->failed_tests(results)};
  summary.notes.insert(summary.notes.end(), results.notes.begin(), results.notes.end());
  for (const Statistic& row : results.rows) {
    if (row.series.breakdown != Breakdown{}) continue;
    summary.rows.push_back(
        {row.series.metric, row.series.year, row.count, row.mean, row.std_error, row.percentiles});
    summary.rows.back().percentiles.resize(results.percentile_levels.size(), not_applicable);
  }
  return summary;
}

}  // namespace

const SummaryRow& Summary::at(std::string_view metric, double year) const {
  for (const SummaryRow& row : rows) {
    if (row.metric == metric && std::abs(row.year - year) < 1e-9) return row;
  }
  throw std::out_of_range(fmt::format("the summary has no {} in year {}", in_quotes(metric), year));
}

Summary run(const std::string& scenario, const RunOptions& options) {
  try {
    std::vector<Override> overrides(options.set.size());
    for (std::size_t i = 0; i < overrides.size(); ++i) overrides[i] = Override::parse(options.set[i]);
    const Scenario loaded = load_scenario(read_layers(scenario, overrides));
    return summary_of(loaded, results_of(loaded, options));
  } catch (const InputError& error) {
    throw Error(Error::Kind::bad_input, error.what());
  } catch (const OutputError& error) {
    throw Error(Error::Kind::cannot_write, error.what());
  } catch (const std::exception& error) {
    throw Error(Error::Kind::fault, error.what());
  }
}

std::string_view version() { return BACKBOOK_VERSION; }

}  // namespace v1
}  // namespace backbook

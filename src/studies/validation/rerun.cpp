#include "studies/validation/rerun.hpp"

#include <fmt/format.h>

#include <set>

#include "input/yaml.hpp"
#include "output/provenance.hpp"
#include "studies/validation/sample.hpp"

namespace backbook::validation {
namespace {

using SamplesByConfiguration = std::map<std::string, Sample>;
using SamplesByName = std::map<std::string, Sample*>;

SamplesByName load_runs(const Study& study, const std::vector<Override>& changes,
                        SamplesByConfiguration& all) {
  SamplesByName samples;
  for (const StudyRun& run : study.runs) {
    std::vector<Override> settings = run.settings;
    settings.insert(settings.end(), changes.begin(), changes.end());
    Scenario scenario = load_scenario(read_layers(run.scenario, settings));
    Node configuration = with_absolute_paths(scenario);
    configuration.erase("description");
    samples[run.name] = &all.try_emplace(to_flow_yaml(configuration), std::move(scenario)).first->second;
  }
  return samples;
}

Values look_up(const std::map<std::string, double>& filing, const Reference& reference) {
  if (filing.contains(reference.metric)) return {{Estimate::certain(filing.at(reference.metric))}, {0}};
  std::vector<std::string> known;
  known.reserve(filing.size());
  for (const auto& entry : filing) known.push_back(entry.first);
  throw FormulaError(fmt::format("{} does not follow from a filing; {}", in_quotes(reference.metric),
                                 suggest(reference.metric, known)));
}

Values values_of(const Figure& figure, const Study& study, const SamplesByName& samples) {
  return evaluate(figure.formula, study.measure, [&](const Reference& reference) {
    if (samples.contains(reference.run)) return samples.at(reference.run)->look_up(reference);
    if (const auto filing = study.filings.find(reference.run); filing != study.filings.end())
      return look_up(filing->second, reference);
    std::vector<std::string> known;
    for (const auto& entry : study.filings) known.push_back(entry.first);
    for (const auto& entry : samples) known.push_back(entry.first);
    throw FormulaError(
        fmt::format("{} is not under `runs`; {}", in_quotes(reference.run), suggest(reference.run, known)));
  });
}

Finding judge(const Figure& figure, const Values& ours, const RerunStudy& rerun) {
  const double allowance = rerun.study.allowance;
  Finding finding{figure, ours};
  finding.misses_exact = figure.exact && agreement_of(ours, *figure.exact, 0) == Agreement::none;
  const Agreement agreement = figure.published       ? agreement_of(ours, *figure.published, allowance)
                              : finding.misses_exact ? Agreement::none
                                                     : Agreement::clear;
  if (agreement == Agreement::none) finding.outcome = Outcome::missed;
  if (agreement == Agreement::within_sampling && figure.miss) finding.outcome = Outcome::unclear;
  if (!rerun.has_enough_paths() && finding.differs_from_record()) return {figure, ours, Outcome::unclear};
  return finding;
}

std::vector<std::string> notes_on(const Study& study, const std::map<const Study*, SamplesByName>& samples) {
  std::vector<std::string> notes;
  std::set<std::string> given;
  for (const Study* reading : study.readings()) {
    const std::string name = study.name + (reading == &study ? "" : ", alternative");
    for (const StudyRun& run : reading->runs) {
      for (const std::string& note : samples.at(reading).at(run.name)->notes()) {
        if (given.insert(note).second)
          notes.push_back(fmt::format("{}, run {}: {}", name, in_quotes(run.name), note));
      }
    }
  }
  return notes;
}

void run_all(SamplesByConfiguration& samples, const Execution& execution) {
  const double share = 1 / static_cast<double>(samples.size());
  double done = 0;
  for (auto& entry : samples) entry.second.run(execution.part(share * done++, share));
}

}  // namespace

std::vector<RerunStudy> rerun(const std::vector<Study>& studies, const std::vector<Override>& changes,
                              const Execution& execution) {
  SamplesByConfiguration all;
  std::map<const Study*, SamplesByName> samples;
  Problems problems;
  for (const Study& study : studies) {
    for (const Study* reading : study.readings()) {
      samples[reading] = load_runs(*reading, changes, all);
      for (const Figure& figure : reading->figures) {
        try {
          values_of(figure, *reading, samples[reading]);
        } catch (const FormulaError& error) {
          problems.add(figure.position, "ours", error.what());
        }
      }
    }
  }
  problems.throw_if_any();
  run_all(all, execution);

  std::vector<RerunStudy> results;
  for (const Study& study : studies) {
    RerunStudy& result = results.emplace_back(RerunStudy{study});
    for (const auto& entry : samples[&study])
      result.paths = std::max(result.paths, entry.second->settings().paths);
    const auto findings_of = [&](const Study& reading) {
      std::vector<Finding> findings;
      findings.reserve(reading.figures.size());
      for (const Figure& figure : reading.figures)
        findings.push_back(judge(figure, values_of(figure, reading, samples[&reading]), result));
      return findings;
    };
    result.findings = findings_of(study);
    result.notes = notes_on(study, samples);
    if (study.alternative) result.alternative = findings_of(*study.alternative);
  }
  return results;
}

}  // namespace backbook::validation

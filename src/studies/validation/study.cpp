#include "studies/validation/study.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "input/keys.hpp"
#include "input/yaml.hpp"
#include "studies/validation/filing.hpp"

namespace backbook::validation {
namespace fs = std::filesystem;
namespace {

fs::path studies_folder() { return shipped_folder() / "data" / "validation"; }

fs::path study_file(const std::string& study) {
  const std::vector<std::string> shipped = shipped_studies();
  if (std::find(shipped.begin(), shipped.end(), study) != shipped.end())
    return studies_folder() / (study + ".yaml");
  if (std::error_code ignored; fs::is_regular_file(study, ignored)) return study;
  throw InputError(
      fmt::format("{} is neither a shipped study nor a file; {}", in_quotes(study), suggest(study, shipped)));
}

std::vector<Override> read_settings(Section& section) {
  std::vector<Override> settings;
  const Node* written = section.peek("set");
  section.ignore("set");
  if (written == nullptr) return settings;
  if (written->kind != Node::Kind::mapping) {
    section.problem("set", "is not a mapping; write it like {lapse.model: constant}");
    return settings;
  }
  for (const Node& entry : written->children)
    settings.push_back({entry.key, to_flow_yaml(entry), entry.position.text()});
  return settings;
}

StudyRun read_run(const std::string& name, Section& keys, const fs::path& folder,
                  std::vector<Override> common) {
  StudyRun run{name, keys.text({"scenario", "A shipped scenario, or a file."}), std::move(common)};
  if (std::error_code ignored; fs::is_regular_file(folder / run.scenario, ignored))
    run.scenario = (folder / run.scenario).string();
  for (Override& setting : read_settings(keys)) run.settings.push_back(std::move(setting));
  return run;
}

std::optional<Target> read_target(Section& keys, const Key& key) {
  const std::optional<std::string> text = keys.optional_text(key);
  std::optional<Target> target = text ? Target::parse(*text) : std::nullopt;
  if (text && !target) {
    keys.problem(key.name, fmt::format("{} is not a figure; write it like 1.85, 25%, 2% to 3% or below 100%",
                                       in_quotes(*text)));
  }
  return target;
}

std::optional<std::size_t> read_miss(Section& keys, std::string_view name, const std::vector<Cause>& causes) {
  const std::optional<std::string> miss = keys.optional_text({name, "The cause, if it is not reproduced."});
  if (!miss) return std::nullopt;
  std::vector<std::string> known;
  for (const Cause& cause : causes) {
    if (cause.name == *miss) return known.size();
    known.push_back(cause.name);
  }
  keys.problem(name, fmt::format("{} is not under `causes`; {}", in_quotes(*miss),
                                 known.empty() ? "add it there" : suggest(*miss, known)));
  return std::nullopt;
}

Figure read_figure(Section& keys, const std::vector<Cause>& causes) {
  Figure figure{.name = keys.text({"name", "What the figure is, with its unit."}),
                .formula = keys.text({"ours", "How it follows from the runs."}),
                .published = read_target(keys, {"published", "As the paper prints it."}),
                .exact = read_target(keys, {"exact", "From a closed form."}),
                .miss = read_miss(keys, "miss", causes),
                .note = keys.optional_text({"note", "A few words beside the outcome."}).value_or("")};
  if (const Node* formula = keys.peek("ours")) figure.position = formula->position;
  if (keys.peek("published") == nullptr && (keys.peek("exact") == nullptr || figure.miss))
    keys.problem("", "has no `published` figure; give one, or `exact` alone without `miss`");
  if (figure.exact && figure.exact->kind != Target::Kind::point)
    keys.problem("exact", "is not one number; a range or a bound belongs under `published`");
  return figure;
}

void read_causes(Section& root, Study& study) {
  const Node* written = root.peek("causes");
  root.section({"causes", "Why figures are missed."}, [&](Section& causes) {
    if (written == nullptr || written->kind != Node::Kind::mapping) return;
    for (const Node& entry : written->children)
      study.causes.push_back({entry.key, causes.text({entry.key, "A sentence or two."})});
  });
}

/// Its `set` changes every run.
void read_alternative(Section& keys, Study& study) {
  study.title = keys.text({"title", "A few words that label this reading."});
  study.note = keys.text({"note", "How it differs, and which inputs are fitted."});
  const std::vector<Override> common = read_settings(keys);
  for (StudyRun& run : study.runs) run.settings.insert(run.settings.end(), common.begin(), common.end());
}

void read_study_keys(Section& root, Study& study, const fs::path& folder) {
  study.title = root.text({"title", "Authors and year."});
  study.note = root.optional_text({"note", "How the study is rerun."}).value_or("");
  const std::size_t inputs =
      root.choice({"inputs", "Whether the paper gives all."}, {"complete", "incomplete", "rounded"});
  study.allowance = std::array{allowance_with_all_inputs, allowance_with_inputs_missing, 0.0}[inputs];
  study.least_paths = static_cast<std::uint64_t>(
      root.number({"least_paths", "With fewer paths, no figure fails.", "1"}, Range::count(1, most_paths)));
  const std::optional<Measure> measure = Measure::parse(root.text({"statistic", "Over the paths.", "mean"}));
  if (!measure) root.problem("statistic", "expected mean, median, variance or a percentile such as p99.5");
  study.measure = measure.value_or(Measure{});
  const std::vector<Override> common = read_settings(root);
  root.each({"runs", "What is simulated."}, [&](const std::string& name, Section& keys) {
    study.runs.push_back(read_run(name, keys, folder, common));
  });
  root.each({"filings", "What insurers have published."},
            [&](const std::string& name, Section& keys) { study.filings[name] = read_filing(keys); });
  read_causes(root, study);
  Study other = study;
  const bool has_alternative = root.optional_section({"alternative", "Another reading of the paper."},
                                                     [&](Section& keys) { read_alternative(keys, other); });
  std::vector<std::optional<std::size_t>> other_misses;
  root.list({"figures", "What is compared."}, [&](Section& keys) {
    study.figures.push_back(read_figure(keys, study.causes));
    if (has_alternative) other_misses.push_back(read_miss(keys, "alternative_miss", study.causes));
  });
  for (Figure& figure : study.figures) {
    if (study.allowance == 0 && figure.published)
      figure.published->low.rounding = figure.published->high.rounding *= 2 * rounding_of_sums;
  }
  if (study.figures.empty()) root.problem("figures", "none are listed; give at least one");
  if (!has_alternative) return;
  other.figures = study.figures;
  for (std::size_t i = 0; i < other.figures.size(); ++i) other.figures[i].miss = other_misses[i];
  study.alternative = std::make_shared<const Study>(std::move(other));
}

}  // namespace

std::vector<std::string> shipped_studies() {
  std::vector<std::string> names;
  for (const fs::directory_entry& entry : fs::directory_iterator(studies_folder())) {
    if (entry.path().extension() == ".yaml") names.push_back(entry.path().stem().string());
  }
  std::sort(names.begin(), names.end());
  return names;
}

Study read_study(const std::string& study) {
  const fs::path file = study_file(study);
  Study read{.name = file.stem().string()};
  read_keys(read_yaml(file), [&](Section& root) {
    read_study_keys(root, read, file.parent_path());
  }).problems.throw_if_any();
  return read;
}

}  // namespace backbook::validation

#include "engine/scenario.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace backbook {
namespace {

std::vector<ModelKind>& registered_models() {
  static std::vector<ModelKind> kinds;
  return kinds;
}

ModelBuilder read_scenario_keys(Section& root, Scenario& scenario) {
  scenario.description =
      root.optional_text({"description", "One line, shown by `list` and in reports."}).value_or("");
  ModelBuilder builder;
  std::vector<Section::Variant> variants;
  for (const ModelKind& kind : model_kinds()) {
    variants.push_back(
        {kind.name, kind.help, [&](Section& keys) { builder = kind.read(keys, scenario.settings); }});
  }
  root.variant({"model", "The kind of business or process."}, variants);
  return builder;
}

std::shared_ptr<const Layers> with_layers_settled(Layers layers) {
  const Node* model = layers.merged.find("model");
  const auto kind = std::find_if(model_kinds().begin(), model_kinds().end(), [&](const ModelKind& each) {
    return model != nullptr && each.name == model->text;
  });
  if (kind != model_kinds().end() && kind->settle_layers != nullptr) kind->settle_layers(layers);
  return std::make_shared<Layers>(std::move(layers));
}

void check_path_metrics(Scenario& scenario) {
  std::vector<std::string> known;
  for (const Series& series : scenario.model->layout().series) {
    if (series.breakdown == Breakdown{} &&
        std::find(known.begin(), known.end(), series.metric) == known.end()) {
      known.push_back(series.metric);
    }
  }
  for (const std::string& name : scenario.settings.path_metrics) {
    if (std::find(known.begin(), known.end(), name) != known.end()) continue;
    scenario.configuration.problem("output.paths", fmt::format("{} is not a metric of single paths; {}",
                                                               in_quotes(name), suggest(name, known)));
  }
}

void note_few_scrambles(Scenario& scenario) {
  constexpr std::size_t enough = Sampling::scrambles * block_size;
  const RunSettings& settings = scenario.settings;
  if (settings.sampling.method != SamplingMethod::sobol || settings.paths >= enough) return;
  scenario.configuration.notes.push_back(fmt::format(
      "with {} paths, Sobol sampling's standard errors rest on {} of its {} scrambles; use at least {} paths",
      settings.paths, settings.sampling.groups_in(settings.paths), Sampling::scrambles, enough));
}

}  // namespace

ModelRegistration::ModelRegistration(const ModelKind& kind) {
  std::vector<ModelKind>& kinds = registered_models();
  kinds.push_back(kind);
  std::sort(kinds.begin(), kinds.end(),
            [](const ModelKind& a, const ModelKind& b) { return a.name < b.name; });
}

const std::vector<ModelKind>& model_kinds() { return registered_models(); }

const ModelKind& Scenario::kind() const {
  const std::string& chosen = configuration.resolved.find("model")->text;
  return *std::find_if(model_kinds().begin(), model_kinds().end(),
                       [&](const ModelKind& kind) { return kind.name == chosen; });
}

void Scenario::set_paths(std::uint64_t paths) {
  settings.paths = paths;
  configuration.resolved.find_dotted("simulation.paths")->text = std::to_string(paths);
}

KeyDescription describe_scenario_keys() {
  Scenario unused;
  return describe_keys([&](Section& root) {
    root.optional_text({"extends", "A shipped scenario or a file whose keys this one starts from."});
    read_scenario_keys(root, unused);
  });
}

Configuration read_configuration(const Layers& layers) {
  Scenario unused;
  return read_keys(layers.merged, [&](Section& root) { read_scenario_keys(root, unused); });
}

Scenario with_settled_keys(Scenario scenario, const Model& model, const Execution& execution) {
  model.settle_keys(scenario.configuration.resolved, execution);
  // A what-if may be a valuation that chooses its paths where the scenario is none, and keeps its own.
  scenario.settings.paths = model.paths_needed(execution).value_or(scenario.settings.paths);
  if (scenario.model->paths_needed(execution)) scenario.set_paths(scenario.settings.paths);
  return scenario;
}

Scenario load_scenario(const Layers& as_written, const Scenario* base) {
  const std::shared_ptr<const Layers> settled = with_layers_settled(as_written);
  const Layers& layers = *settled;
  Scenario scenario{.name = layers.name, .files = layers.files};
  ModelBuilder build;
  scenario.configuration =
      read_keys(layers.merged, [&](Section& root) { build = read_scenario_keys(root, scenario); });
  Configuration& configuration = scenario.configuration;
  configuration.notes.insert(configuration.notes.begin(), layers.notes.begin(), layers.notes.end());
  configuration.layers = settled;
  configuration.seen_tables = layers.tables;
  if (base != nullptr) configuration.shared_with_what_ifs = base->configuration.shared_with_what_ifs;
  configuration.problems.add(layers.problems);
  configuration.problems.throw_if_any();
  for (const TableSource& table : configuration.tables) layers.tables->before_reading(table.file);
  scenario.model = build(configuration, scenario.settings);
  configuration.problems.throw_if_any();
  for (TableSource& table : configuration.tables) {
    table.sha256 = layers.tables->after_reading(table.file);
    configuration.note(table.log->notes);
  }
  check_path_metrics(scenario);
  configuration.problems.throw_if_any();
  note_few_scrambles(scenario);
  return scenario;
}

std::optional<Scenario> load_if_valid(const Layers& layers, const Scenario* base) {
  try {
    return load_scenario(layers, base);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace backbook

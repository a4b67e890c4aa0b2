#include "calibration/calibrate.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "calibration/fit.hpp"
#include "input/table/table.hpp"
#include "input/yaml.hpp"
#include "output/result_folder.hpp"

namespace backbook::calibration {
namespace {

std::vector<Kind>& kinds() {
  static std::vector<Kind> all{
      {"probit", "participating", "low-rates", read_probit},
      {"logistic", "participating", "low-rates", read_logistic},
      {"double_exponential", "participating", "low-rates", read_double_exponential},
      {"market", "participating", "low-rates", read_market},
      {"rates", "participating", "low-rates", read_rates},
  };
  return all;
}

const Kind& kind_named(const std::string& what) {
  for (const Kind& kind : kinds()) {
    if (kind.name == what) return kind;
  }
  throw InputError(
      fmt::format("{} is not a calibration; {}", in_quotes(what), suggest(what, calibration_names())));
}

Node keys_of(const Request& request) {
  const Position where{request.file.string()};
  if (std::error_code ignored; !std::filesystem::is_regular_file(request.file, ignored))
    throw InputError(where, "", "there is no such file; name a table or a YAML file");
  Layers layers{.merged = {.kind = Node::Kind::mapping, .position = where}};
  const std::string extension = name_key(request.file.extension().string());
  if (extension == name_key(".yaml") || extension == name_key(".yml")) {
    layers.merged = read_yaml(request.file);
    if (layers.merged.kind != Node::Kind::mapping)
      throw InputError(where, "", "holds no keys; give targets, or a table as 'data: FILE'");
  } else {
    layers.merged.set("data", layers.merged)
        .set("file",
             {.kind = Node::Kind::scalar, .text = where.file, .position = where, .from_option = true});
  }
  for (const Override& change : request.overrides) layers.apply(change);
  return layers.merged;
}

Layers base_layers(const Node& name, const Kind& kind) {
  const std::vector<std::string> shipped = shipped_scenarios();
  const bool is_shipped = std::find(shipped.begin(), shipped.end(), name.text) != shipped.end();
  Layers layers = read_layers(is_shipped ? name.text : name.path().string());
  layers.problems.throw_if_any();
  if (const Node* model = layers.merged.find("model"); model != nullptr && model->text != kind.model) {
    throw InputError(name.position, "scenario",
                     fmt::format("{} has the model {}; name one with the model {}", in_quotes(name.text),
                                 in_quotes(model->text), kind.model));
  }
  return layers;
}

void try_on_scenario(const Fit& fit, const Context& context) {
  try {
    load_scenario(pasted_over(context.layers, fit.block));
  } catch (const InputError& error) {
    throw InputError(context.source, "",
                     fmt::format("the fit does not run in the scenario {}; check the input and its units\n{}",
                                 in_quotes(context.layers.name), error.what()));
  }
}

}  // namespace

KindRegistration::KindRegistration(const Kind& kind) { kinds().push_back(kind); }

std::vector<std::string> calibration_names() {
  std::vector<std::string> names;
  names.reserve(kinds().size());
  for (const Kind& kind : kinds()) names.emplace_back(kind.name);
  return names;
}

Calibration calibrate(const Request& request) {
  const Kind& kind = kind_named(request.what);
  Fitter fitter;
  const Configuration keys = read_keys(keys_of(request), [&](Section& root) {
    root.text({"scenario", "The scenario that the result is to be pasted over.", kind.scenario});
    fitter = kind.read(root);
  });
  keys.problems.throw_if_any();
  const Layers layers = base_layers(*keys.resolved.find("scenario"), kind);
  const Context context{{request.file.string()},
                        layers,
                        load_scenario(layers),
                        request.out.value_or("results/calibrate-" + request.what)};
  const Fit fit = fitter(context);
  if (!fit.tables.empty()) {
    ResultFolder folder(context.out);
    for (const Sheet& table : fit.tables) folder.write(table);
    folder.commit();
  }
  try_on_scenario(fit, context);
  if (request.out) {
    ResultFolder folder(context.out);
    folder.append("calibration.yaml", fit.text());
    folder.commit();
  }
  Calibration done{fit.text(), fit.warnings};
  for (const TableSource& table : keys.tables)
    done.warnings.insert(done.warnings.end(), table.log->notes.begin(), table.log->notes.end());
  return done;
}

}  // namespace backbook::calibration

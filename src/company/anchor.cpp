#include "company/anchor.hpp"

#include <fmt/format.h>

#include "company/company_model.hpp"
#include "company/what_ifs.hpp"
#include "engine/simulate.hpp"

namespace backbook::company {
namespace {

void take_over(Node& mapping, std::string_view key, const Node* from) {
  if (from != nullptr) {
    mapping.set(key, *from);
  } else {
    mapping.erase(key);
  }
}

/// Figures are reported under the rules of their date, whatever edition a what-if asks for.
void follow_the_law_of(Date today, Node& root) {
  if (Node* solvency = root.find("solvency")) solvency->erase("rules");
  Node* extrapolation = root.find_dotted("valuation.extrapolation");
  Node* model = extrapolation != nullptr ? extrapolation->find("model") : nullptr;
  if (model == nullptr || model->text != "smoothing_point" || first_year_of_review(today) == 0) return;
  model->text = "by_rules";
  extrapolation->erase("alpha");
}

/// One stage of the base, to be valued by the method and on the paths of the scenario `run`.
Layers as_reported(const Layers& base, std::size_t stage, const Node& run) {
  Layers layers = base;
  layers.merged = base.stage(stage);
  layers.earlier.resize(stage);
  Node& root = layers.merged;
  for (const char* key : {"mode", "simulation", "nested"}) take_over(root, key, run.find(key));
  for (const char* key : {"assumptions", "output"}) root.erase(key);
  if (Node* valuation = root.find("valuation"))
    take_over(*valuation, "method", run.find_dotted("valuation.method"));
  if (Node* solvency = root.find("solvency")) {
    solvency->erase("reported");
    solvency->erase("review");
  }
  if (Node* market = root.find("market")) {
    for (const char* key : {"rate_shift", "spread_shift", "index_shift"}) market->erase(key);
  }
  return layers;
}

}  // namespace

std::size_t stage_of_reported(const Layers& layers) {
  return std::max(layers.stage_of("solvency.reported.own_funds"), layers.stage_of("solvency.reported.scr"));
}

std::shared_ptr<Anchor> Anchor::of(Plan& plan, Configuration& configuration) {
  const Settings& settings = plan.settings;
  if (!settings.solvency.reported) return nullptr;
  const auto base = SharedWithWhatIfs::of(configuration, settings.solvency.reported);
  std::shared_ptr<Anchor>& anchor = base->anchors[{settings.valuation_mode, settings.nested.has_value()}];
  if (!anchor) {
    std::vector<Layers> bases;
    for (std::size_t stage = stage_of_reported(*base->layers); stage <= base->layers->earlier.size(); ++stage)
      bases.push_back(as_reported(*base->layers, stage, configuration.layers->merged));
    if (settings.assets.valuation_date && !settings.study) {
      for (Layers& layers : bases) follow_the_law_of(*settings.assets.valuation_date, layers.merged);
    }
    anchor = std::make_shared<Anchor>(plan, configuration, std::move(bases));
  }
  plan.settings.solvency.gap = {anchor, &anchor->gap_};
  return anchor;
}

Anchor::Anchor(const Plan& plan, const Configuration& configuration, std::vector<Layers> bases)
    : reported_(*plan.settings.solvency.reported),
      position_(configuration.resolved.find_dotted("solvency.reported.own_funds")->position),
      runs_off_(!plan.settings.valuation_mode),
      bases_(std::move(bases)) {}

OwnFigures Anchor::value_base(const Execution& execution) const {
  std::optional<Scenario> base;
  for (std::size_t i = 0; !base; ++i)
    base = i + 1 < bases_.size() ? load_if_valid(bases_[i]) : load_scenario(bases_[i]);
  return static_cast<const CompanyModel&>(*base->model)
      .opening_position(base->settings, execution.part(0, 0));
}

void Anchor::find_gap(const Execution& execution) {
  const std::lock_guard lock(mutex_);
  if (!reported_.base) reported_.base = value_base(execution);
  const OwnFigures& ours = *reported_.base;
  if (!(ours.scr > 0))
    throw InputError(position_, "solvency.reported",
                     "the model finds no SCR to set the reported one against; remove this key");
  gap_ = {reported_.own_funds - ours.own_funds, reported_.scr / ours.scr - 1};
  if (Gap::is_large(gap_.own_funds, reported_.own_funds, reported_.tolerance) ||
      Gap::is_large(reported_.scr - ours.scr, reported_.scr, reported_.tolerance)) {
    throw InputError(
        position_, "solvency.reported",
        fmt::format(
            "the model finds own funds of {} and an SCR of {}, against the reported {} and {}, so it is not "
            "yet this company; "
            "reconcile the inputs, or raise solvency.reported.tolerance from {:g}% if such a gap is meant",
            grouped(ours.own_funds), grouped(ours.scr), grouped(reported_.own_funds), grouped(reported_.scr),
            100 * reported_.tolerance));
  }
}

void Anchor::store_in(Node& resolved) const {
  Node& base = resolved.find_dotted("solvency.reported")->set("base", Node::mapping());
  base.set("own_funds", Node::scalar(fmt::format("{}", reported_.base->own_funds)));
  base.set("scr", Node::scalar(fmt::format("{}", reported_.base->scr)));
}

std::string Anchor::note() const {
  return fmt::format(
      "own funds and the SCR start from the reported {} and {}, where the model finds {} and {} for the "
      "company as reported{}",
      grouped(reported_.own_funds), grouped(reported_.scr), grouped(reported_.base->own_funds),
      grouped(reported_.base->scr),
      runs_off_ ? fmt::format("; the gap runs off in equal steps by year {}", reported_.run_off_years) : "");
}

}  // namespace backbook::company

#include "company/anchor.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace backbook::company {
namespace {

void note_absorbed_changes(Configuration& configuration) {
  std::vector<std::string> keys{"market.opening_curve",
                                "market.spreads",
                                "market.indices",
                                "history",
                                "assets",
                                "policies",
                                "mortality",
                                "expenses.overheads",
                                "expenses.investment",
                                "crediting",
                                "lapse",
                                "valuation",
                                "solvency",
                                "tax",
                                "debt"};
  const int of_figures = configuration.layer_of("solvency.reported");
  std::erase_if(keys, [&](const std::string& key) { return configuration.layer_of(key) <= of_figures; });
  if (keys.empty()) return;
  configuration.notes.push_back(
      fmt::format("year 0 starts from solvency.reported, so the gap absorbs what the change to {} does to "
                  "it; `compare`, `sweep` and `solve` keep the gap of their base, and "
                  "--set solvency.reported=null gives the model's own figures",
                  fmt::join(keys, ", ")));
}

}  // namespace

std::shared_ptr<Anchor> Anchor::of(Plan& plan, Configuration& configuration,
                                   const std::function<FindOwnFigures(const Plan&)>& method) {
  if (!plan.settings.solvency.reported) return nullptr;
  const auto* of_base = std::any_cast<std::shared_ptr<Anchor>>(&configuration.shared_with_what_ifs);
  std::shared_ptr<Anchor> anchor = of_base != nullptr ? *of_base : nullptr;
  if (!anchor || !anchor->serves(plan.settings)) {
    anchor = std::make_shared<Anchor>(plan.settings, method(plan.unstressed ? *plan.unstressed : plan));
    configuration.shared_with_what_ifs = anchor;
    note_absorbed_changes(configuration);
  }
  plan.unstressed.reset();
  plan.settings.solvency.gap = {anchor, &anchor->gap_};
  return anchor;
}

Anchor::Anchor(const Settings& settings, FindOwnFigures find)
    : reported_(*settings.solvency.reported),
      valuation_mode_(settings.valuation_mode),
      is_nested_(settings.nested),
      find_(std::move(find)) {}

bool Anchor::serves(const Settings& settings) const {
  return settings.solvency.reported == reported_ && settings.valuation_mode == valuation_mode_ &&
         settings.nested.has_value() == is_nested_;
}

void Anchor::find_gap(const Execution& execution) {
  const std::lock_guard lock(mutex_);
  if (!find_) return;
  ours_ = find_(execution.part(0, 0));
  if (!(ours_.scr > 0))
    throw InputError({}, "solvency.reported",
                     "the model finds no SCR to set the reported one against; remove this key");
  gap_ = {reported_.own_funds - ours_.own_funds, reported_.scr / ours_.scr - 1};
  find_ = nullptr;
}

std::string Anchor::note() const {
  const bool is_large = Gap::is_large(gap_.own_funds, reported_.own_funds) ||
                        Gap::is_large(reported_.scr - ours_.scr, reported_.scr);
  std::string text = fmt::format(
      "own funds and the SCR start from the reported {} and {}, where the model finds {} and {}",
      grouped(reported_.own_funds), grouped(reported_.scr), grouped(ours_.own_funds), grouped(ours_.scr));
  if (!valuation_mode_)
    text += fmt::format("; the gap runs off in equal steps by year {}", reported_.run_off_years);
  if (!is_large) return text;
  return fmt::format(
      "the gap to the reported figures is over {}, so the model is not yet this company; reconcile the "
      "inputs before you rely on the results: {}",
      percent(Gap::large, 0), text);
}

}  // namespace backbook::company

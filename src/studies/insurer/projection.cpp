#include "studies/insurer/projection.hpp"

#include "company/company_model.hpp"
#include "company/projection/overview.hpp"
#include "engine/means_estimator.hpp"
#include "market/market_model.hpp"
#include "studies/insurer/kernels.hpp"
#include "studies/insurer/metrics.hpp"

namespace backbook::company::studies {
namespace {

class ShortcutProjection final : public CompanyModel {
 public:
  ShortcutProjection(Plan plan, Configuration& configuration, const Sampling& sampling)
      : CompanyModel(std::move(plan), configuration), sampling_(sampling), recording_(plan_recording(plan_)) {
    if (const std::optional<std::string> key = first_beyond_shortcut(plan_))
      refusal_ = configuration.error(*key,
                                     "the studies' shortcut cannot value this; project the company with "
                                     "--nested, or value it today with `backbook value`");
  }

  [[nodiscard]] const Layout& layout() const override { return recording_.layout; }

  [[nodiscard]] OwnFigures opening_position(const RunSettings&, const Execution& execution) const override {
    prepare(execution);
    const ShortcutFigures figures = shortcut_figures_of(plan_);
    return {figures.eligible, figures.scr};
  }

  /// `check` and `scenarios` need no valuation, so the refusal waits until now.
  void prepare(const Execution& execution) const override {
    if (refusal_) throw InputError(*refusal_);
    CompanyModel::prepare(execution);
  }

  [[nodiscard]] std::unique_ptr<Worker> worker() const override {
    return with_isa(
        [this](auto isa) { return make_shortcut_worker<isa.value>(plan_, sampling_, recording_); });
  }

  [[nodiscard]] std::unique_ptr<Estimator> estimator() const override {
    return layout().figures.empty() ? nullptr
                                    : means_estimator(sampling_, layout().ingredients, correlations_from);
  }

  [[nodiscard]] std::vector<Display> headline(const Results& results) const override {
    Display display = year_by_year(results, plan_.years);
    display.title += ", by the studies' shortcut";
    return {display};
  }

  [[nodiscard]] std::vector<std::string> notes(const Results& results) const override {
    std::vector<std::string> notes = notes_on_projection(results, plan_.years);
    for (std::string& note : CompanyModel::notes(results)) notes.push_back(std::move(note));
    return notes;
  }

  [[nodiscard]] std::vector<Display> totals() const override {
    std::vector<Display> displays = opening_totals(plan_);
    if (refusal_) return displays;
    const ShortcutFigures figures = shortcut_figures_of(plan_);
    Display& opening = displays.back();
    opening.title += ", by the studies' shortcut";
    opening.footnote.clear();
    opening.rows.insert(opening.rows.end(), {{"Market liabilities", grouped(figures.liabilities)},
                                             {"Own funds", grouped(figures.own_funds)},
                                             {"SCR", grouped(figures.scr)},
                                             {"Solvency ratio", percent(figures.solvency_ratio)}});
    return displays;
  }

  [[nodiscard]] std::vector<Sheet> trace(std::uint64_t path) const override {
    prepare({});
    return with_isa([&](auto isa) { return trace_by_shortcut<isa.value>(plan_, sampling_, path); });
  }

  [[nodiscard]] std::unique_ptr<Model> market_model() const override {
    return make_market_model(plan_.market, sampling_);
  }

 private:
  Sampling sampling_;
  Recording recording_;
  std::optional<InputError> refusal_;
};

}  // namespace

std::optional<std::string> first_beyond_shortcut(const Plan& plan) {
  const Settings& settings = plan.settings;
  for (const SegmentSettings& segment : settings.policies.segments) {
    if (!std::visit([](const auto& product) { return product.is_plain_savings(); }, segment.product))
      return "policies.segments." + segment.name;
  }
  for (const BondClassSettings& bonds : settings.assets.bonds) {
    if (bonds.kind == solvency::BondKind::mortgage) return "assets.bonds." + bonds.full_name() + ".kind";
  }
  if (plan.timing() != Timing::year_end) return "policies.timing";
  if (plan.has_shares_of_costs ||
      std::any_of(plan.points.begin(), plan.points.end(), [](const ModelPoint& point) {
        return point.premium_end != never || point.boundary != never;
      }))
    return "policies";
  if (settings.solvency.concentration) return "solvency.concentration";
  if (settings.solvency.counterparty) return "solvency.counterparty";
  if (settings.valuation.volatility_adjustment) return "valuation.volatility_adjustment";
  return std::nullopt;
}

ShortcutFigures shortcut_figures_of(const Plan& plan) {
  return with_isa([&](auto isa) { return shortcut_figures<isa.value>(plan); }, narrowest_isa());
}

std::unique_ptr<Model> make_shortcut_projection(Plan plan, Configuration& configuration,
                                                const RunSettings& run) {
  return std::make_unique<ShortcutProjection>(std::move(plan), configuration, run.sampling);
}

}  // namespace backbook::company::studies

// The participating model as the engine sees it, and its registration.
#include "company/anchor.hpp"
#include "company/nested/nested_model.hpp"
#include "company/projection/kernels.hpp"
#include "company/projection/overview.hpp"
#include "company/totals.hpp"
#include "company/valuation/value_model.hpp"
#include "engine/means_estimator.hpp"
#include "engine/scenario.hpp"
#include "market/market_model.hpp"

namespace backbook::company {
namespace {

/// What the user has changed or brought.
struct Provenance {
  bool as_shipped, users_book;
  std::optional<InputError> without_shortcut;
};

std::optional<InputError> beyond_shortcut(const Plan& plan, const Configuration& configuration) {
  if (!plan.beyond_shortcut) return std::nullopt;
  return configuration.error(*plan.beyond_shortcut,
                             "the studies' shortcut cannot value this; project the company with --nested, or "
                             "value it today with `backbook value`");
}

class Projection final : public Model {
 public:
  Projection(Plan plan, const Sampling& sampling, Provenance provenance, std::shared_ptr<Anchor> anchor)
      : plan_(std::move(plan)),
        sampling_(sampling),
        recording_(plan_recording(plan_)),
        provenance_(std::move(provenance)),
        anchor_(std::move(anchor)) {}

  [[nodiscard]] const Layout& layout() const override { return recording_.layout; }
  void prepare(const Execution& execution) const override {
    require_shortcut();
    if (anchor_) anchor_->find_gap(execution);
  }
  [[nodiscard]] std::unique_ptr<Worker> worker() const override {
    return with_isa(
        [this](auto isa) { return make_projection_worker<isa.value>(plan_, sampling_, recording_); });
  }
  [[nodiscard]] std::unique_ptr<Estimator> estimator() const override {
    return layout().figures.empty() ? nullptr
                                    : means_estimator(sampling_, layout().ingredients, correlations_from);
  }
  [[nodiscard]] double worker_bytes() const override { return plan_.worker_bytes(); }
  [[nodiscard]] std::vector<Display> headline(const Results& results) const override {
    return {year_by_year(results, plan_.years)};
  }
  [[nodiscard]] std::vector<std::string> notes(const Results& results) const override {
    std::vector<std::string> notes =
        notes_on_projection(results, recording_, plan_.years, provenance_.as_shipped);
    if (anchor_) notes.push_back(anchor_->note());
    if (provenance_.users_book) {
      notes.emplace_back(
          "own funds and the SCR rest on the studies' shortcut, which prices no options and has no loss "
          "absorption; --nested and `backbook value` give the market-consistent figures, which can be far "
          "from these");
    }
    return notes;
  }
  [[nodiscard]] std::vector<Display> totals() const override { return opening_totals(plan_); }
  [[nodiscard]] std::vector<Sheet> trace(std::uint64_t path) const override {
    prepare({});
    return with_isa([&](auto isa) { return trace_projection<isa.value>(plan_, sampling_, path); });
  }
  [[nodiscard]] std::unique_ptr<Model> market_model() const override {
    return make_market_model(plan_.market, sampling_);
  }

 private:
  /// `check` and `scenarios` need none.
  void require_shortcut() const {
    if (provenance_.without_shortcut) throw InputError(*provenance_.without_shortcut);
  }

  Plan plan_;
  Sampling sampling_;
  Recording recording_;
  Provenance provenance_;
  std::shared_ptr<Anchor> anchor_;
};

ModelBuilder read_participating(Section& root, RunSettings& run_settings) {
  return [settings = read_settings(root, run_settings)](Configuration& configuration,
                                                        RunSettings& run) -> std::unique_ptr<Model> {
    Plan plan = plan_opening(settings, configuration);
    if (settings.valuation_mode) return make_valuation(std::move(plan), configuration, run);
    plan.market = plan_market(std::move(plan.market), configuration, run);
    if (settings.nested) return make_nested_projection(std::move(plan), configuration, run);
    const bool users_book = std::max(configuration.layer_of("policies.file"),
                                     configuration.layer_of("assets.file")) > Node::not_the_users;
    Provenance provenance{configuration.is_as_shipped(), users_book, beyond_shortcut(plan, configuration)};
    std::shared_ptr<Anchor> anchor = Anchor::of(plan, configuration, [](const Plan& company) {
      return [ours = OwnFigures{company.opening.eligible, company.opening.scr}](const Execution&) {
        return ours;
      };
    });
    return std::make_unique<Projection>(std::move(plan), run.sampling, std::move(provenance),
                                        std::move(anchor));
  };
}

std::vector<Metric> participating_metrics() {
  std::vector<Metric> metrics;
  const std::vector<DeclaredMetric> of_company = company_metrics({});
  for (const std::size_t i : listing_order(of_company)) metrics.push_back(of_company[i].metric);
  metrics.push_back({"value_at_risk", Unit::amount,
                     "Nested, in year 0: the 99.5th percentile of year 1's own_funds_loss."});
  for (const auto& declared : cohort_metrics<double>()) metrics.push_back(declared.metric);
  metrics.push_back({"surrender_return_correlation", Unit::number,
                     "Further, by cohort: across paths, the correlation of the market surrender return with "
                     "next year's lapse rate."});
  for (const Metric& metric : valuation_metrics()) metrics.push_back(metric);
  return metrics;
}

const ModelRegistration participating_model(
    {"participating",
     "An insurer's book of savings policies with a guarantee, participation and the right to surrender.",
     read_participating,
     participating_metrics,
     {"breach", "solvency_ratio", "lapse_rate", "liquidity_need", "own_funds", "scr"},
     {"market.scenario_file", "market.rates.model"},
     {"market.spreads", "market.indices", "market.currencies"}});

}  // namespace
}  // namespace backbook::company

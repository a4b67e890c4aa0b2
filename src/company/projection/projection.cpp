// The participating model as the engine sees it, and its registration.
#include <fmt/format.h>

#include "company/projection/kernels.hpp"
#include "company/totals.hpp"
#include "company/valuation/value_model.hpp"
#include "engine/means_estimator.hpp"
#include "engine/scenario.hpp"
#include "market/market_model.hpp"

namespace backbook::company {
namespace {

Display year_by_year(const Results& results, int years) {
  const auto reported = [&](double level) {
    return std::count(results.percentile_levels.begin(), results.percentile_levels.end(), level) > 0;
  };
  const bool medians = reported(50), ranges = reported(5) && reported(95);
  Display display{
      medians ? "Medians over the paths" : "Means over the paths",
      {"Year", "10y rate", "Lapses", "Equity, market", "Equity, book", "Solvency", "5% to 95%", "Breach"},
      {},
      "Equity is over assets. Breach is the chance of having been below the SCR by then.",
      0};
  // A long run shows its first ten years, then every fifth.
  for (int year = 0; year <= years; ++year) {
    if (year > 10 && year % 5 != 0 && year != years) continue;
    const auto centre = [&](std::string_view metric) {
      return medians ? results.percentile(metric, year, 50) : results.mean(metric, year);
    };
    const auto solvency_at = [&](double level) {
      return percent(results.percentile("solvency_ratio", year, level), 0);
    };
    display.rows.push_back({std::to_string(year), percent(centre("rate_10y"), 2),
                            percent(centre("lapse_rate")), percent(centre("equity_ratio_market")),
                            percent(centre("equity_ratio_book")), percent(centre("solvency_ratio"), 0),
                            ranges ? fmt::format("{} to {:>4}", solvency_at(5), solvency_at(95)) : "-",
                            percent(results.mean("breach", year))});
  }
  return display;
}

/// What the user has changed or brought.
struct Provenance {
  bool as_shipped, users_book;
};

std::vector<std::string> notes_on_projection(const Results& results, const Recording& recording, int years,
                                             Provenance provenance) {
  std::vector<std::string> notes;
  for (int year = 1; year <= years; ++year) {
    if (results.mean("participation_rate", year) <= 0.25) continue;
    notes.push_back(
        fmt::format("the mean participation rate passes 25% in year {}, as the income on all assets goes to "
                    "few policies, and figures "
                    "from then on mean little; shorten --years, or value a run-off with `backbook value`",
                    year));
    break;
  }
  if (const double share = results.rows[recording.negative_equity_row].mean;
      share > 0 && !provenance.as_shipped) {
    notes.push_back(
        fmt::format("on {} of the paths a dividend is paid that leaves book equity below 0; "
                    "dividends.limit_to_book_equity: true "
                    "forbids that",
                    percent(share, share < 0.001 ? 4 : 1)));
  }
  if (provenance.users_book) {
    notes.emplace_back(
        "own funds and the SCR rest on the studies' shortcut, which prices no options and has no loss "
        "absorption; "
        "`backbook value` gives the market-consistent figures, which can be far from these");
  }
  return notes;
}

class Projection final : public Model {
 public:
  Projection(Plan plan, const Sampling& sampling, Provenance provenance)
      : plan_(std::move(plan)),
        sampling_(sampling),
        recording_(plan_recording(plan_)),
        provenance_(provenance) {}

  [[nodiscard]] const Layout& layout() const override { return recording_.layout; }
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
    return notes_on_projection(results, recording_, plan_.years, provenance_);
  }
  [[nodiscard]] std::vector<Display> totals() const override { return opening_totals(plan_); }
  [[nodiscard]] std::vector<Sheet> trace(std::uint64_t path) const override {
    return with_isa([&](auto isa) { return trace_projection<isa.value>(plan_, sampling_, path); });
  }
  [[nodiscard]] std::unique_ptr<Model> market_model() const override {
    return make_market_model(plan_.market, sampling_);
  }

 private:
  Plan plan_;
  Sampling sampling_;
  Recording recording_;
  Provenance provenance_;
};

ModelBuilder read_participating(Section& root, RunSettings& run_settings) {
  return [settings = read_settings(root, run_settings)](Configuration& configuration,
                                                        RunSettings& run) -> std::unique_ptr<Model> {
    Plan plan = plan_opening(settings, configuration);
    if (settings.valuation_mode) return make_valuation(std::move(plan), configuration, run);
    plan.market = plan_market(settings.market, plan.market.opening, plan.years, plan.market.longest,
                              configuration, run);
    const bool users_book = std::max(configuration.layer_of("policies.file"),
                                     configuration.layer_of("assets.file")) > Node::not_the_users;
    return std::make_unique<Projection>(std::move(plan), run.sampling,
                                        Provenance{configuration.is_as_shipped(), users_book});
  };
}

std::vector<Metric> participating_metrics() {
  std::vector<Metric> metrics;
  const std::vector<DeclaredMetric> of_company = company_metrics({});
  for (const std::size_t i : listing_order(of_company)) metrics.push_back(of_company[i].metric);
  for (const auto& declared : cohort_metrics<double>()) metrics.push_back(declared.metric);
  metrics.push_back(
      {"surrender_return_correlation", Unit::number,
       "Further, by cohort: across paths, the market surrender return with next year's lapse rate."});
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
     {"market.spreads", "market.indices"}});

}  // namespace
}  // namespace backbook::company

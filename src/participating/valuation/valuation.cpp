#include "participating/valuation/valuation.hpp"

#include <fmt/format.h>

#include "engine/means_estimator.hpp"
#include "market/market_model.hpp"
#include "market/martingales.hpp"
#include "participating/totals.hpp"
#include "participating/valuation/figures.hpp"
#include "participating/year/kernels.hpp"

namespace backbook::participating {
namespace {

/// In the order of `valuation_rows`.
constexpr std::array<Metric, valuation_rows::values> value_metrics{{
    {"best_estimate", Unit::amount,
     "Valuation: the deflated net payments to policyholders and for expenses."},
    {"guaranteed_benefits", Unit::amount,
     "Valuation: the same, had policies earned only their guarantee from year 0."},
    {"fdb", Unit::amount, "Valuation: future discretionary benefits, the difference of the two."},
    {"tvog", Unit::amount,
     "Valuation: the time value of options and guarantees: best estimate less certainty equivalent."},
    {"shareholder_value", Unit::amount, "Valuation: the deflated flows to shareholders."},
    {"leakage", Unit::rate,
     "Valuation: the share of the assets that reaches neither side. Its expectation is 0."},
}};
constexpr std::array<Metric, valuation_rows::flows> flow_metrics{{
    {"premiums", Unit::amount, "Valuation, by year and not deflated: premiums received."},
    {"surrenders", Unit::amount, "Valuation, by year: paid on surrender."},
    {"maturities", Unit::amount, "Valuation, by year: paid at maturity."},
    {"death_benefits", Unit::amount, "Valuation, by year: paid on death."},
    {"expenses", Unit::amount, "Valuation, by year: expenses."},
    {"net_payments", Unit::amount, "Valuation, by year: these payments less premiums."},
    {"shareholder_flow", Unit::amount,
     "Valuation, by year: paid to shareholders; negative where they make good a loss."},
    {"lapse_rate", Unit::rate, "Valuation, by year: the share of policies surrendered."},
    {"crediting_rate", Unit::rate, "Valuation, by year: the rate credited."},
}};

Display beside_the_shortcut(const Results& results, bool shortcut_has_premiums) {
  Display display{"", {"", "Value", "Standard error", "Shortcut of `run`"}};
  const auto add = [&](const std::string& title, const std::string& metric,
                       std::optional<int> decimals = {}) {
    const auto text = [&](double value) { return decimals ? percent(value, *decimals) : grouped(value); };
    const Statistic &found = *results.find(metric), *shortcut = results.find(metric + "_shortcut");
    display.rows.push_back(
        {title, text(found.mean), text(found.std_error), shortcut != nullptr ? text(shortcut->mean) : ""});
  };
  add("Assets at market value", "assets_market");
  add("Best estimate", "best_estimate");
  add("  guaranteed", "guaranteed_benefits");
  add("  discretionary", "fdb");
  add("  certainty equivalent", "certainty_equivalent");
  add("  options and guarantees", "tvog");
  add("Shareholder value", "shareholder_value");
  add("Leakage", "leakage", 3);
  add("Risk margin", "risk_margin");
  add("Own funds", "own_funds");
  add("Basic SCR, gross", "bscr");
  add("Loss absorption", "loss_absorption");
  add("SCR", "scr");
  add("Solvency ratio", "solvency_ratio", 1);
  if (!shortcut_has_premiums)
    display.footnote = "The valuation includes future premiums; the shortcut leaves them out.";
  return display;
}

class Valuation final : public Model {
 public:
  Valuation(ValuationPlan valuation, const Sampling& sampling)
      : valuation_(std::move(valuation)),
        sampling_(sampling),
        martingales_(martingale_checks(plan().market, sampling, plan().settings.valuation.confidence)) {
    for (const Metric& metric : value_metrics) layout_.series.push_back({std::string(metric.name)});
    for (const Metric& metric : flow_metrics) {
      for (int year = 1; year <= plan().years; ++year) {
        layout_.series.push_back(
            {std::string(metric.name), static_cast<double>(year), metric.unit == Unit::rate});
      }
    }
    layout_.ingredients = own_ingredients(valuation_) + martingales_.all.size();
    for (const ValuationFigure& figure :
         valuation_figures(valuation_, std::vector(layout_.ingredients, 0.0))) {
      layout_.figures.push_back({std::string(figure.metric.name), 0, true});
    }
    for (const Series& series : martingales_.figures()) layout_.figures.push_back(series);
  }

  [[nodiscard]] const Layout& layout() const override { return layout_; }
  [[nodiscard]] std::unique_ptr<Worker> worker() const override {
    return with_isa([this](auto isa) { return make_valuation_worker<isa.value>(valuation_, sampling_); });
  }
  [[nodiscard]] std::unique_ptr<Estimator> estimator() const override {
    return means_estimator(sampling_, layout_.ingredients, [this](const std::vector<double>& means) {
      std::vector<double> figures;
      for (const ValuationFigure& figure : valuation_figures(valuation_, means))
        figures.push_back(figure.value);
      figures.insert(figures.end(), means.begin() + static_cast<std::ptrdiff_t>(own_ingredients(valuation_)),
                     means.end());
      return figures;
    });
  }
  [[nodiscard]] double worker_bytes() const override { return insurer_bytes(plan()); }
  [[nodiscard]] std::vector<Display> headline(const Results& results) const override {
    return {beside_the_shortcut(results, plan().settings.valuation.future_premiums),
            martingales_.judge(results).display};
  }
  [[nodiscard]] std::vector<Display> totals() const override { return opening_totals(plan()); }
  [[nodiscard]] std::vector<Sheet> sheets(const Results& results) const override {
    return {martingales_.judge(results).sheet};
  }
  [[nodiscard]] std::vector<std::string> sheet_files() const override { return {martingales_.file}; }
  [[nodiscard]] std::vector<std::string> failed_tests(const Results& results) const override {
    return martingales_.judge(results).failures;
  }
  [[nodiscard]] std::vector<Sheet> trace(std::uint64_t path) const override {
    return with_isa([&](auto isa) { return trace_path<isa.value>(plan(), sampling_, path); });
  }
  [[nodiscard]] std::unique_ptr<Model> market_model() const override {
    return make_market_model(plan().market, sampling_, martingales_.confidence);
  }

 private:
  [[nodiscard]] const Plan& plan() const { return valuation_.plan; }

  ValuationPlan valuation_;
  Sampling sampling_;
  Checks martingales_;
  Layout layout_;
};

}  // namespace

std::unique_ptr<Model> make_valuation(Plan plan, Configuration& configuration, RunSettings& run) {
  ValuationPlan valuation = plan_valuation(std::move(plan), configuration, run);
  return std::make_unique<Valuation>(std::move(valuation), run.sampling);
}

std::vector<Metric> valuation_metrics() {
  std::vector<Metric> metrics(value_metrics.begin(), value_metrics.end());
  for (const ValuationFigure& figure : valuation_figures({}, {0.0, 0.0})) metrics.push_back(figure.metric);
  metrics.insert(metrics.end(), flow_metrics.begin(), flow_metrics.end());
  return metrics;
}

}  // namespace backbook::participating

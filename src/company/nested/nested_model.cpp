#include "company/nested/nested_model.hpp"

#include <fmt/format.h>

#include <mutex>

#include "company/company_model.hpp"
#include "company/nested/export.hpp"
#include "company/nested/fit.hpp"
#include "company/nested/kernels.hpp"
#include "engine/percentile_estimator.hpp"
#include "market/market_model.hpp"

namespace backbook::company {
namespace {

class NestedProjection final : public CompanyModel {
 public:
  NestedProjection(Plan plan, Configuration& configuration, const RunSettings& run)
      : CompanyModel(std::move(plan), configuration),
        design_(design_nested_run(plan_, configuration, run)),
        recording_(plan_recording(plan_)) {}

  [[nodiscard]] const Layout& layout() const override { return recording_.layout; }
  [[nodiscard]] OwnFigures opening_position(const RunSettings&, const Execution& execution) const override {
    const Headline found = NestedFit(design_, execution, NestedFit::Years::opening)
                               .nodes[0][0]
                               .headline(plan_.settings.solvency);
    return {found[key_figure::solvency_ratio] * found[key_figure::scr], found[key_figure::scr]};
  }

  void prepare(const Execution& execution) const override {
    fit(execution);
    if (execution.stage) execution.stage("projecting");
  }
  [[nodiscard]] std::unique_ptr<Worker> worker() const override {
    return with_isa([this](auto isa) { return make_nested_worker<isa.value>(fit(), recording_); });
  }
  [[nodiscard]] std::unique_ptr<Estimator> estimator() const override {
    return percentile_estimator(design_.sampling, 0.995);
  }
  [[nodiscard]] bool keeps_every_value() const override { return true; }

  [[nodiscard]] std::vector<std::string_view> leading_metrics() const override {
    return {"solvency_ratio", plan_.metric_of_own_funds(), "scr"};
  }
  [[nodiscard]] std::vector<Display> headline(const Results& results) const override {
    Display display = year_by_year(results, plan_.years);
    display.title += ", market-consistent";
    const bool has_errors = !fit().check.empty() || design_.has_few_paths();
    const auto place =
        std::find(display.columns.begin(), display.columns.end(), "Solvency") - display.columns.begin() + 1;
    display.columns.insert(display.columns.begin() + place, "Error");
    for (std::vector<std::string>& row : display.rows)
      row.insert(row.begin() + place, in_points(error_in(std::stoi(row[0]))));
    display.footnote += "\nError is in points of the solvency ratio: the inner paths' standard error";
    display.footnote += design_.has_few_paths() ? ". summary.csv has it as solvency_ratio_error."
                        : has_errors            ? " in year 0, and then the check's, on typical nodes."
                                                : " in year 0.";
    const Statistic& at_risk = *results.find("value_at_risk");
    if (results.paths >= 200) {
      display.footnote +=
          fmt::format("\nThe one-year value at risk is {} (standard error {}), against an SCR of {}.",
                      grouped(at_risk.mean), grouped(at_risk.std_error), grouped(results.mean("scr")));
    }
    return {display};
  }

  [[nodiscard]] std::vector<std::string> notes(const Results& results) const override {
    std::vector<std::string> notes = notes_on_projection(results, plan_.years);
    for (std::string& note : CompanyModel::notes(results)) notes.push_back(std::move(note));
    const std::string unsure = account(CheckSet::Result::unsure);
    if (design_.method == NestedMethod::regression && design_.checking_paths == 0) {
      notes.emplace_back("nested.check.nodes is 0, so nothing shows how well the regression fits");
    } else if (design_.method == NestedMethod::direct && design_.paths > 1) {
      notes.push_back(
          fmt::format("each node has the noise of its own {} inner paths, which widens the percentiles; more "
                      "nested.inner_paths lessen that",
                      design_.inner_paths()));
    }
    if (!unsure.empty())
      notes.push_back("the nested check is unsure: " + unsure + "; raise nested.check.inner_paths");
    return notes;
  }

  [[nodiscard]] std::vector<std::string> failed_preparation() const override {
    const std::string failed = account(CheckSet::Result::fail);
    if (failed.empty()) return {};
    return {"the nested regression fails its check: " + failed +
            "; use nested.method=direct, or state more nested.fitting_paths and nested.inner_paths"};
  }

  [[nodiscard]] std::vector<Sheet> sheets(const Results&) const override {
    return design_.checking_paths > 0 ? check_sheets(fit().check, design_.settings().check.tolerance)
                                      : std::vector<Sheet>{};
  }
  [[nodiscard]] std::vector<std::string> sheet_files() const override {
    if (design_.checking_paths == 0) return {};
    return {std::string(check_file), std::string(checked_nodes_file)};
  }
  [[nodiscard]] std::vector<Sheet> trace(std::uint64_t path) const override {
    return with_isa([&](auto isa) { return trace_nested<isa.value>(fit(), path); });
  }
  [[nodiscard]] std::optional<int> last_node_year() const override { return plan_.years; }
  [[nodiscard]] ExportedNode export_node(std::uint64_t path, int year,
                                         const Node& configuration) const override {
    const NodeSnapshot node =
        with_isa([&](auto isa) { return snapshot_of_node<isa.value>(fit(), path, year); });
    return as_scenario(plan_, node, configuration);
  }
  [[nodiscard]] std::unique_ptr<Model> market_model() const override {
    return make_market_model(plan_.market, design_.sampling);
  }

 private:
  [[nodiscard]] Memory memory() const override { return memory_of_nested_run(plan_, design_.valued_paths()); }

  /// Made on first use, because it simulates.
  const NestedFit& fit(const Execution& execution = {}) const {
    const std::lock_guard lock(mutex_);
    CompanyModel::prepare(execution);
    if (!fit_) fit_.emplace(design_, execution);
    return *fit_;
  }

  [[nodiscard]] std::string account(CheckSet::Result result) const {
    return account_of(fit().check, result, design_.settings().check.tolerance);
  }

  [[nodiscard]] double error_in(int year) const {
    if (static_cast<std::size_t>(year) < fit().inner_errors.size()) return fit().inner_errors[year];
    for (const CheckSet& set : fit().check) {
      if (set.year != year) continue;
      const bool is_unsure = set.result(design_.settings().check.tolerance) == CheckSet::Result::unsure;
      return is_unsure ? not_applicable : set.errors_of(key_figure::solvency_ratio).error;
    }
    return not_applicable;
  }

  NestedDesign design_;
  Recording recording_;
  mutable std::mutex mutex_;
  mutable std::optional<NestedFit> fit_;
};

}  // namespace

std::unique_ptr<Model> make_nested_projection(Plan plan, Configuration& configuration,
                                              const RunSettings& run) {
  return std::make_unique<NestedProjection>(std::move(plan), configuration, run);
}

}  // namespace backbook::company

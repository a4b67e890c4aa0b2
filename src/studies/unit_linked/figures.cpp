#include "studies/unit_linked/figures.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace backbook::unit_linked {
namespace {

/// Collects figures for one label of one result file.
struct FigureList {
  std::vector<Figure>& figures;
  Breakdown breakdown = {};
  std::string label = {};

  void add(std::string metric, double value, double year = 0) const {
    figures.push_back({{std::move(metric), year, false, breakdown, label}, value});
  }
  /// Adds `offset` + `sign` × top / bottom, which does not apply if the bottom is 0.
  void add_ratio(std::string metric, double top, double bottom, double offset = 0, double sign = 1) const {
    add(std::move(metric), bottom != 0 ? offset + sign * top / bottom : not_applicable);
    figures.back().series.may_be_undefined = true;
  }
};

std::string of_risk(std::string_view prefix, Risk risk) {
  return fmt::format("{}_{}", prefix, name_of(risk));
}

void add_capital(const FigureList& list, const Plan& plan, const Assessment& result) {
  list.add("pvfp", result.pvfp[Basis::net]);
  list.add("pvfp_gross", result.pvfp[Basis::gross]);
  list.add("fdb", result.discretionary_benefits);
  list.add("bscr", result.charges[Basis::gross].total);
  list.add("nscr", result.charges[Basis::net].total);
  list.add("scr", result.scr);
  list.add_ratio("solvency_ratio", result.pvfp[Basis::net], result.scr);
  for (const Basis basis : {Basis::net, Basis::gross}) {
    const Charges& charges = result.charges[basis];
    for (const Risk risk : plan.settings.formula.risks())
      list.add(on_basis(of_risk("scr", risk), basis), charges.modules[risk]);
    list.add(on_basis("scr_market", basis), charges.market);
    list.add(on_basis("scr_life", basis), charges.life);
  }
  list.add("loss_absorption", result.absorption);
  list.add("scr_operational", result.operational);
}

void add_mitigation(const FigureList& list, const Plan& plan, const Assessment& result) {
  const Charges &net = result.charges[Basis::net], &gross = result.charges[Basis::gross];
  for (const Risk risk : plan.settings.formula.risks()) {
    list.add_ratio(of_risk("mitigation", risk), net.modules[risk], gross.modules[risk], 1, -1);
  }
}

void add_sources(const FigureList& list, std::span<const double> values) {
  auto value = values.begin();
  for (const Basis basis : both_bases) {
    for (const Source source : all_sources)
      list.add(on_basis(fmt::format("pvfp_{}", name_of(source)), basis), *value++);
  }
}

void add_stresses(std::vector<Figure>& figures, const Plan& plan, const Assessment& result) {
  for (const Stress stress : plan.settings.formula.stresses) {
    const FigureList list{figures, by_stress, std::string(name_of(stress))};
    for (const Basis basis : {Basis::net, Basis::gross}) {
      list.add(on_basis("pvfp", basis), result.pvfp[basis] - result.losses[basis][stress]);
      list.add(on_basis("loss", basis), result.losses[basis][stress]);
    }
  }
}

void add_reduction_factors(const FigureList& list, const Plan& plan, const Assessment& result) {
  for (const Risk risk : plan.settings.formula.risks()) {
    list.add(of_risk("reduction_factor", risk), result.charges[Basis::gross].reduction_factors[risk]);
  }
}

void add_joint_scenario(const FigureList& list, const Assessment& result, std::span<const double> values) {
  auto value = values.begin();
  for (const Basis basis : both_bases) {
    const double loss = result.pvfp[basis] - *value++;
    list.add(on_basis("ses_loss", basis), loss);
    list.add_ratio(on_basis("ses_deviation", basis), loss, result.charges[basis].total, -1);
  }
}

void add_average_lapse_rates(const FigureList& list, const Plan& plan, std::span<const double> factors) {
  for (int year = 1; year <= plan.reported_years(); ++year) {
    const int first = 12 * (year - 1), end = std::min(12 * year, plan.months);
    double staying = 1;
    for (int t = first; t < end; ++t) staying *= 1 - std::min(1.0, plan.mean_lapse_rates[t] * factors[t]);
    list.add("average_lapse_rate", 1 - std::pow(staying, 12.0 / (end - first)), year);
  }
}

void add_two_runs(std::vector<Figure>& figures, const Plan& plan, const Assessment& dynamic,
                  const Assessment& averaged) {
  std::vector<Figure> first, second;
  add_capital({first, by_run, "dynamic"}, plan, dynamic);
  add_capital({second, by_run, "average"}, plan, averaged);
  figures.insert(figures.end(), first.begin(), first.end());
  figures.insert(figures.end(), second.begin(), second.end());
  const FigureList changes{figures, by_run, "change"};
  for (std::size_t i = 0; i < first.size(); ++i)
    changes.add_ratio(first[i].series.metric, second[i].value, first[i].value, -1);
}

void add_scan(std::vector<Figure>& figures, const Plan& plan, const Assessment& result,
              std::span<const double> values) {
  const StandardFormula& formula = plan.settings.formula;
  const ByRisk<Stress>& binding = result.charges[Basis::gross].binding;
  const std::size_t per_step = formula.risks().size() + 1;
  const std::span full_shocks = values.subspan((plan.settings.scan_steps - 1) * per_step);
  const double pvfp = result.pvfp[Basis::net];
  for (int step = 1; step <= plan.settings.scan_steps; ++step, values = values.subspan(per_step)) {
    const double intensity = scan_intensity(plan, step);
    const FigureList list{figures, by_intensity, fmt::format("{:.6g}", intensity)};
    ByStress<double> losses{}, chosen{};
    std::size_t run = 0;
    for (const Risk risk : formula.risks()) {
      chosen[binding[risk]] = 1;
      losses[binding[risk]] = pvfp - values[run];
      list.add(of_risk("loss", risk), losses[binding[risk]]);
      list.add(of_risk("linear_loss", risk), intensity * (pvfp - full_shocks[run++]));
    }
    list.add("loss_joint", pvfp - values[run]);
    list.add("loss_aggregated", charges_of(formula, losses, chosen).total);
  }
}

}  // namespace

std::string on_basis(std::string_view metric, Basis basis) {
  return std::string(metric) + (basis == Basis::gross ? "_gross" : "");
}

std::vector<YearlyRow> yearly_rows(const Plan& plan) {
  using enum Yearly;
  std::vector<YearlyRow> rows;
  const auto add = [&](std::initializer_list<Yearly> items, int first_year, int last_year) {
    for (const Yearly item : items) {
      for (int year = first_year; year <= std::min(last_year, plan.reported_years()); ++year)
        rows.push_back({item, year});
    }
  };
  add({fund, policies}, 0, plan.years());
  add({profit, bonus, deaths, lapses}, 1, plan.years());
  add({capital_at_risk, solvency_1}, 0, plan.years() - 1);
  add({unit_price, short_rate}, 0, plan.months / 12);
  return rows;
}

std::vector<Figure> figures_of(const Plan& plan, const std::vector<double>& means) {
  const Design design(plan);
  const auto from = [&](std::size_t first) { return std::span(means).subspan(first); };
  const Assessment result = assess(plan, from(design.standard));
  std::vector<Figure> figures;
  const FigureList summary{figures};
  add_capital(summary, plan, result);
  add_sources(summary, from(design.sources));
  add_mitigation(summary, plan, result);
  add_reduction_factors(summary, plan, result);
  if (design.joint < design.scan) add_joint_scenario(summary, result, from(design.joint));
  if (plan.settings.lapse.dynamic) add_average_lapse_rates(summary, plan, means);
  add_stresses(figures, plan, result);
  if (design.averaged < design.joint)
    add_two_runs(figures, plan, result, assess(plan, from(design.averaged)));
  if (design.scan < design.size) add_scan(figures, plan, result, from(design.scan));
  return figures;
}

}  // namespace backbook::unit_linked

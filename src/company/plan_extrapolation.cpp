#include "company/plan_extrapolation.hpp"

#include "solvency/interest_stress.hpp"

namespace backbook::company {
namespace {

using Method = Extrapolation::Rule;

int longest_extrapolated(const Plan& plan) {
  return plan.settings.valuation_mode || plan.settings.nested ? OpeningMarket::longest : plan.curve_length;
}

bool gives_way(const Extrapolation& stated, const Settings& settings, int year) {
  return stated.rule == Method::smith_wilson && (stated.by_rules || !settings.study) &&
         settings.solvency.rules_in(year).of_extrapolation == solvency::Edition::of_2027;
}

}  // namespace

Extrapolation opening_extrapolation(const Settings& settings) {
  Extrapolation method = settings.valuation.extrapolation.completed_by({});
  if (gives_way(method, settings, 0)) method.rule = Method::smoothing_point;
  return method;
}

void plan_extrapolations(Plan& plan, const OpeningMarket& opening, const Configuration& configuration) {
  const Settings& settings = plan.settings;
  const auto prepared = [&](Extrapolation method) {
    if (const auto wrong = method.prepare(opening.spot, longest_extrapolated(plan), opening.as_read))
      throw configuration.error("valuation.extrapolation", *wrong);
    return method;
  };
  Extrapolation stated = settings.valuation.extrapolation.completed_by(opening.as_read);
  stated.ultimate_rate += settings.assumptions.ultimate_rate;
  const std::optional<Date>& today = settings.assets.valuation_date;
  if (stated.phases_in && !today)
    throw configuration.error("valuation.extrapolation.phase_in",
                              "goes by the calendar year; give assets.valuation_date, as 2026-12-31");
  plan.extrapolations.clear();
  for (int year = 0; year <= (settings.valuation_mode ? 0 : settings.years); ++year) {
    if (gives_way(stated, settings, year)) {
      plan.extrapolations.push_back(
          prepared(stated.as_revised(today ? static_cast<int>(today->year()) + year : 0)));
    } else {
      plan.extrapolations.push_back(year == 0 ? prepared(stated) : plan.extrapolations[0]);
    }
  }
}

void doubt_curve(const Plan& plan, const OpeningMarket& opening, Configuration& configuration) {
  const Extrapolation &first = plan.extrapolations.front(), &last = plan.extrapolations.back();
  const auto doubt = [&](std::string_view topic, std::string_view key,
                         const std::vector<std::string>& findings) {
    for (const std::string& finding : findings) configuration.doubt(topic, configuration.error(key, finding));
  };
  const auto findings_on = [&](const Extrapolation& method) {
    return method.notes_on(opening.spot, longest_extrapolated(plan), opening.as_read);
  };
  doubt("curve_terms", "valuation.extrapolation", terms_that_differ(opening.as_read, first));
  if (opening.as_read.volatility_adjustment.value_or(0) != 0) {
    doubt("adjusted_curve", "market.opening_curve",
          {"includes a volatility adjustment, which would also discount bonds and be shocked with the rates; "
           "give the curve without it, and valuation.volatility_adjustment"});
  }
  if (first.rule != Method::smoothing_point) configuration.note(findings_on(first));
  if (last.rule == Method::smoothing_point)
    doubt("extrapolated_rates", "valuation.extrapolation", findings_on(last));
  doubt("unextrapolated_shocks", "solvency.rules",
        solvency::notes_on_shocks(plan.rules_in(plan.years), last, plan.curve_length));
}

}  // namespace backbook::company

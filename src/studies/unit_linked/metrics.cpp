#include <fmt/format.h>

#include "studies/unit_linked/figures.hpp"

namespace backbook::unit_linked {
namespace {

constexpr EnumArray<Yearly, Metric, yearly_count> yearly_metrics{{{
    {"fund", Unit::amount,
     "All policies' funds at the year's end, with the bonus and before that day's maturities."},
    {"policies", Unit::count, "Policies in force at the year's end, before that day's maturities."},
    {"profit", Unit::amount,
     "The insurer's result of the policy years that end in this year, after the bonus."},
    {"bonus", Unit::amount,
     "The policyholders' share of the results of the policy years that end in this year."},
    {"deaths", Unit::count, "Deaths during the year."},
    {"lapses", Unit::count, "Surrenders during the year."},
    {"capital_at_risk", Unit::amount, "Death benefits less funds, once the next premium is invested."},
    {"solvency_1", Unit::amount,
     "The Solvency I margin once the next premium is invested: 1% of the funds and 0.3% of the capital at "
     "risk."},
    {"unit_price", Unit::number, "The fund's price, from 1 today."},
    {"short_rate", Unit::rate, "The risk-free short rate."},
}}};

struct MetricText {
  std::string name;
  Unit unit;
  std::string help;
};

void describe_capital(std::vector<MetricText>& list) {
  list.insert(
      list.end(),
      {{"pvfp", Unit::amount,
        "The present value of future profits, net of profit sharing; in stresses.csv, under the stress."},
       {"pvfp_gross", Unit::amount, "The present value of future profits without profit sharing."},
       {"fdb", Unit::amount, "Future discretionary benefits: pvfp_gross - pvfp."},
       {"bscr", Unit::amount, "The basic SCR: the gross modules combined."},
       {"nscr", Unit::amount, "The net modules combined."},
       {"scr", Unit::amount, "The solvency capital requirement: bscr - loss_absorption + scr_operational."},
       {"solvency_ratio", Unit::rate, "The present value of future profits over the SCR."},
       {"scr_market", Unit::amount, "The net equity and interest modules combined."},
       {"scr_market_gross", Unit::amount, "The gross equity and interest modules combined."},
       {"scr_life", Unit::amount, "The net life underwriting modules combined."},
       {"scr_life_gross", Unit::amount, "The gross life underwriting modules combined."},
       {"loss_absorption", Unit::amount, "The smaller of bscr - nscr and fdb, and at least 0."},
       {"scr_operational", Unit::amount,
        "The charge for operational risk: a share of one year's expenses."}});
}

void describe_by_risk(std::vector<MetricText>& list, std::string_view name, Unit unit,
                      std::string_view help) {
  using enum Risk;
  for (const Risk risk : {equity, interest, mortality, longevity, catastrophe, lapse, expense}) {
    const bool newer = risk == longevity || risk == catastrophe;
    list.push_back({fmt::format(fmt::runtime(name), name_of(risk)), unit,
                    fmt::format(fmt::runtime(help), name_of(risk)) + (newer ? " Not under QIS4." : "")});
  }
}

void describe_sources(std::vector<MetricText>& list) {
  constexpr BySource<std::string_view> origins{{"risk premiums less the cost of deaths",
                                                "surrender penalties", "the fund manager's kickbacks",
                                                "charges less expenses"}};
  for (const Basis basis : {Basis::net, Basis::gross}) {
    for (const Source source : all_sources) {
      list.push_back({on_basis(fmt::format("pvfp_{}", name_of(source)), basis), Unit::amount,
                      fmt::format("The part of {} from {}.", on_basis("pvfp", basis), origins[source])});
    }
  }
}

std::vector<MetricText> describe_figures() {
  std::vector<MetricText> list;
  describe_capital(list);
  describe_by_risk(list, "scr_{}", Unit::amount, "The net {} module.");
  describe_by_risk(list, "scr_{}_gross", Unit::amount, "The gross {} module.");
  describe_sources(list);
  describe_by_risk(list, "mitigation_{}", Unit::rate,
                   "The share of the gross {} module that profit sharing absorbs: 1 - net / gross.");
  describe_by_risk(list, "reduction_factor_{}", Unit::number,
                   "The share of the {} shock in the single equivalent scenario.");
  list.insert(
      list.end(),
      {{"ses_loss", Unit::amount, "The fall of pvfp in the single equivalent scenario."},
       {"ses_loss_gross", Unit::amount, "The fall of pvfp_gross in the single equivalent scenario."},
       {"ses_deviation", Unit::rate,
        "How far the single equivalent scenario's loss exceeds the net basic SCR: ses_loss / nscr - 1."},
       {"ses_deviation_gross", Unit::rate,
        "How far the single equivalent scenario's gross loss exceeds the basic SCR: ses_loss_gross / bscr - "
        "1."},
       {"average_lapse_rate", Unit::rate,
        "With dynamic lapses: the year's lapse rate at the paths' mean factors."},
       {"loss", Unit::amount, "In stresses.csv: the fall of pvfp under the stress; negative for a gain."},
       {"loss_gross", Unit::amount, "In stresses.csv: the fall of pvfp_gross."},
       {"loss_joint", Unit::amount,
        "In linearity.csv: the net loss in the single equivalent scenario at this intensity."},
       {"loss_aggregated", Unit::amount,
        "In linearity.csv: the separate losses at this intensity, combined as modules."}});
  describe_by_risk(list, "loss_{}", Unit::amount,
                   "In linearity.csv: the net loss from the {} stress at this intensity.");
  describe_by_risk(list, "linear_loss_{}", Unit::amount,
                   "In linearity.csv: the intensity times the full {} loss.");
  list.push_back(
      {"discounted_profits", Unit::amount,
       "One path's profits at today's value. Its mean estimates pvfp, but without control variates."});
  return list;
}

}  // namespace

std::vector<Metric> metrics() {
  static const std::vector<MetricText> texts = describe_figures();
  std::vector<Metric> list;
  list.reserve(texts.size() + yearly_metrics.size());
  for (const MetricText& text : texts) list.push_back({text.name, text.unit, text.help});
  list.insert(list.end(), yearly_metrics.begin(), yearly_metrics.end());
  return list;
}

std::string_view name_of(Source source) {
  return BySource<std::string_view>{{"risk", "penalties", "kickbacks", "other"}}[source];
}

std::string_view name_of(Yearly item) { return yearly_metrics[item].name; }

}  // namespace backbook::unit_linked

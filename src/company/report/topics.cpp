#include "company/report/topics.hpp"

namespace backbook::report {

Topic ratio_topic() {
  return {"solvency_ratio",
          "Solvency ratio",
          "Eligible own funds over the solvency capital requirement (SCR).",
          {"Share of the SCR", Form::percent},
          Threshold{1, "100%: the SCR is just covered"}};
}

Topic breach_topic() {
  return {.metric = "breach",
          .title = "Chance of a breach",
          .caption = "Paths on which own funds have been below the SCR at some year-end so far.",
          .axis = {"Share of paths", Form::percent},
          .mean_only = true};
}

Topic own_funds_topic() {
  return {"own_funds",
          "Own funds",
          "Assets less liabilities at market value, with any subordinated debt.",
          {"Amount", Form::amount},
          Threshold{0, ""}};
}

Topic lapse_topic() {
  return {"lapse_rate",
          "Lapse rate",
          "Policies surrendered during the year.",
          {"Share of policies", Form::percent},
          Threshold{0, ""}};
}

std::vector<Topic> followed_figures() {
  const Quantity amount{"", Form::amount};
  return {{"solvency_ratio", "Solvency ratio", "", {"", Form::percent}},
          {"own_funds", "Own funds", "", amount},
          {"scr", "SCR", "", amount},
          {"dividends", "Dividends", "", amount}};
}

}  // namespace backbook::report

#include "solvency/report/capital.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "solvency/modules.hpp"

namespace backbook::report {

const Quantity value_today{"Amount", Form::amount};

Answer value_answer(const Summary& summary, const std::string& metric, std::string title, std::string detail,
                    Form form) {
  return mean_answer(chart_name(metric), std::move(title), form, summary.first(metric), std::move(detail));
}

std::string value_in(const Run& run, std::string_view metric, Form form) {
  return shown(run.summary.first(metric).mean, form, 3);
}

std::string largest_module(const Run& run) {
  const Item* largest = nullptr;
  for (const Item& module : scr_modules()) {
    if (run.summary.first(module.metric).mean >
        (largest != nullptr ? run.summary.first(largest->metric).mean : 0))
      largest = &module;
  }
  return largest == nullptr ? ""
                            : fmt::format(" {} risk is the largest module, at {}.", largest->label,
                                          value_in(run, largest->metric));
}

BarChart net_and_gross(std::vector<Item> items, Runs runs) {
  std::erase_if(items, [&](const Item& item) {
    return std::all_of(runs.begin(), runs.end(), [&](const Run& run) {
      return run.summary.first(item.metric).mean == 0 && run.summary.first(item.metric + "_gross").mean == 0;
    });
  });
  BarChart chart = bars_of(items, runs, value_today);
  if (runs.size() > 1) {
    chart.axis.title += " net of profit sharing";
    return chart;
  }
  for (Item& item : items) item.metric += "_gross";
  const BarChart gross = bars_of(items, runs, value_today);
  if (gross.categories == chart.categories)
    chart.series = {{"Net of profit sharing", chart.series[0].values}, {"Gross", gross.series[0].values}};
  return chart;
}

void add_capital(Runs runs, Part& part) {
  part.add(draw(
      {"scr-modules", "SCR by module",
       "The loss of value under each stress. Policyholders bear part of it through their share of profits."},
      net_and_gross(scr_modules(), runs)));
  part.add(
      draw({"scr", "From the basic SCR to the SCR",
            "The modules combined, less what profit sharing and any taxes absorb, plus operational risk."},
           bars_of({{"bscr", "Basic SCR"},
                    {"loss_absorption", "Absorbed"},
                    {"tax_absorption", "By taxes"},
                    {"scr_operational", "Operational"},
                    {"scr", "SCR"}},
                   runs, value_today)));
}

const std::vector<Item>& scr_modules() {
  static const std::vector<Item> items = [] {
    const solvency::ModuleTree& tree = solvency::module_tree();
    const std::vector<solvency::ModuleId>& top = tree.modules[tree.basic].parts;
    std::vector<Item> found;
    for (const solvency::ModuleId id : tree.reported) {
      const solvency::Module& module = tree.modules[id];
      if (module.parts.empty() || std::find(top.begin(), top.end(), id) == top.end())
        found.push_back({"scr_" + module.name, as_heading(module.name)});
    }
    return found;
  }();
  return items;
}

}  // namespace backbook::report

// What the reports of all models with an SCR share.
#pragma once

#include "report/run_charts.hpp"

namespace backbook::report {

extern const Quantity value_today;

/// The charges that make up the market and life modules, and any module that has no parts.
const std::vector<Item>& scr_modules();

/// Of a metric's first row.
Answer value_answer(const Summary& summary, const std::string& metric, std::string title, std::string detail,
                    Form form = Form::amount);
std::string value_in(const Run& run, std::string_view metric, Form form = Form::amount);

/// A sentence that starts with a space, or nothing.
std::string largest_module(const Run& run);

/// One run's bars are net and gross of profit sharing; several runs' are net.
BarChart net_and_gross(std::vector<Item> items, Runs runs);

/// The SCR at year 0, by module and from the basic SCR on.
void add_capital(Runs runs, Part& part);

}  // namespace backbook::report

// Charts that any model's runs can have.
#pragma once

#include "report/subject.hpp"

namespace backbook::report {

/// A chart shows no more years than this; more are thinned out.
inline constexpr std::size_t most_points = 151;
/// Likewise for a table.
inline constexpr std::size_t most_columns_of_years = 11;

/// Bands of percentiles for one run; a line for each of several, with one band each if they are few.
LineChart fan_of(const Topic& topic, Runs runs);
Chart fan_chart(const Topic& topic, Runs runs);

/// A metric's means in the given years.
Track means_at(const std::vector<double>& years, const Summary& summary, const std::string& metric,
               std::string label);
std::vector<double> years_of(Runs runs, const std::string& metric);

struct Item {
  std::string metric, label;
};

/// A bar for each run and each item that some run has, at the mean of the item's first row.
BarChart bars_of(const std::vector<Item>& items, Runs runs, Quantity axis);

/// The means and standard errors of the items' first rows.
Table figures_table(const std::vector<Item>& items, Runs runs, Form form);

std::string chart_name(std::string metric);

}  // namespace backbook::report

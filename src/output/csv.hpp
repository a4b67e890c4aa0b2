// Writing CSV.
#pragma once

#include <string>
#include <vector>

#include "engine/results.hpp"
#include "engine/sheet.hpp"

namespace backbook {

/// Twelve significant digits. Empty for NaN and infinity, and never -0.
std::string csv_number(double value);

/// With its line end. Text is quoted where needed, and kept from being a spreadsheet's formula.
std::string csv_row(const std::vector<Cell>& cells);

std::string to_csv(const Sheet& sheet);

/// summary.csv, then a sheet for each other breakdown. Those with no row or no file are left out.
std::vector<Sheet> statistic_sheets(const Results& results);

}  // namespace backbook

// The findings for the terminal, for the manual and for validation.csv.
#pragma once

#include <string>
#include <vector>

#include "engine/sheet.hpp"
#include "studies/validation/rerun.hpp"

namespace backbook::validation {

Display display_of(const RerunStudy& result);

/// How many figures of each study are reproduced.
Display tally_of(const std::vector<RerunStudy>& results);

std::string markdown_of(const std::vector<RerunStudy>& results);

Sheet sheet_of(const std::vector<RerunStudy>& results);

/// A sentence for each outcome that differs from the one on record.
std::vector<std::string> surprises_in(const std::vector<RerunStudy>& results);

}  // namespace backbook::validation

// What the analysis commands share.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "engine/sheet.hpp"
#include "input/table_source.hpp"

namespace backbook {

/// `own`, then --sheet and --decimal, for a table that the command line names.
std::vector<Parameter> with_table_form_options(std::vector<Parameter> own);
TableSource table_form_from(const Arguments& arguments);

/// Replaces the default in the help of --out.
std::vector<Parameter> with_default_out(const std::string& folder, std::vector<Parameter> parameters);

/// Prints the tables and where the results are, unless --quiet; then the failed tests, which set the status.
ExitStatus conclude(const Arguments& arguments, const std::vector<Display>& displays,
                    const std::filesystem::path& results, const std::vector<std::string>& failed_tests = {});

}  // namespace backbook

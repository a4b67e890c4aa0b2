// A report as a workbook: a sheet of its words, and a sheet for each table.
#pragma once

#include "report/page.hpp"

namespace backbook::report {

/// The file's bytes. Throws an OutputError if they cannot be made.
std::string to_xlsx(const Page& page);

}  // namespace backbook::report

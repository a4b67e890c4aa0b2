// Life tables in XTbML, the form in which the Society of Actuaries publishes them.
#pragma once

#include <functional>

#include "input/table/rows.hpp"
#include "input/table_source.hpp"

namespace backbook::tabular {

/// Goes by the file's content, not its name.
bool is_xtbml(const std::filesystem::path& file);

/// Opens the table as rows of `age`, `qx`, `policy_year`, `year` and the file's `content_type`. Where the
/// file has several tables, `source.sheet` is the number of one. Throws an InputError.
std::function<std::unique_ptr<RowStream>()> xtbml_rows(const TableSource& source);

}  // namespace backbook::tabular

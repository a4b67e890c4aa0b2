// The rating of a holding or of a counterparty.
#pragma once

#include "input/table/table.hpp"
#include "solvency/rules.hpp"

namespace backbook::company {

/// The message for text that is none.
std::string not_a_rating(std::string_view text);

/// A missing column or an empty cell gives nothing, and is a problem if it is `needed`. That of a missing
/// column is placed at `beside`.
std::optional<solvency::Rating> read_rating(TableReader& table, std::optional<Column> column, bool needed,
                                            Column beside);

}  // namespace backbook::company

#include "company/input/rating.hpp"

#include <fmt/format.h>

namespace backbook::company {

std::string not_a_rating(std::string_view text) {
  return fmt::format("{} is not a rating; write one like AA- or BBB, a step from 0 to 6, unrated or exempt",
                     in_quotes(text));
}

std::optional<solvency::Rating> read_rating(TableReader& table, std::optional<Column> column, bool needed,
                                            Column beside) {
  if (!column || table.text(*column).empty()) {
    if (needed) {
      table.problem_once(column.value_or(beside),
                         fmt::format("{}the charge for counterparty default needs this row's rating; {}, "
                                     "such as A or unrated, or state `solvency.counterparty: none`",
                                     column ? "is empty, but " : "",
                                     column ? "give one" : "add a column `rating` with one"));
    }
    return std::nullopt;
  }
  const std::optional<solvency::Rating> rating = solvency::parse_rating(table.text(*column));
  if (!rating)
    table.problem_once(
        *column, not_a_rating(table.text(*column)) + table.or_set(*column, "codes", "what each code means"));
  return rating;
}

}  // namespace backbook::company

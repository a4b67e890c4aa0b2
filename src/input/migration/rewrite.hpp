// Rewriting one scenario file in today's keys, for `backbook upgrade`.
#pragma once

#include <string>
#include <vector>

#include "input/node.hpp"
#include "input/table_source.hpp"

namespace backbook::migration {

struct Rewrite {
  Node file;     ///< The file's own keys, which are rewritten.
  Node parents;  ///< What it extends, in today's keys.
  Node merged;   ///< The file as it was written, over those.
  std::vector<std::string> changes, to_review;
};

/// With `as_study`, a company keeps its keys and becomes a study. A file that is current is not changed, but
/// a company's may still get lines to review, on the changed defaults that it relies on.
void rewrite_keys(Rewrite& rewrite, bool as_study);

/// If this is a table of policies with a column `age`, says in its options what earlier releases took that
/// for. The file must be the one that names the table.
void rewrite_age_column(Rewrite& rewrite, const TableSource& table);

}  // namespace backbook::migration

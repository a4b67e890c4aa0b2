// What the user asks of `diff`.
#pragma once

#include <atomic>
#include <string>
#include <vector>

#include "analysis/diff/tolerances.hpp"
#include "input/table_source.hpp"

namespace backbook::analysis {

struct DiffOptions {
  Tolerances tolerances;
  std::vector<std::string> keys;  ///< Empty: chosen for each file.
  bool allow_extra = false;       ///< B may have files, columns and rows that A lacks.
  std::size_t most_listed = 20;
  TableSource form;  ///< How to read the files, where they leave it open.
  const std::atomic<bool>* interrupt = nullptr;
};

}  // namespace backbook::analysis

// Estimates of the memory that a company's runs take, on the widest lanes.
#pragma once

#include "company/plan.hpp"

namespace backbook::company {

struct Memory {
  double shared = 0, of_thread = 0;
};

/// The plan, and a real-world path's company.
Memory memory_of_projection(const Plan& plan);
Memory memory_of_valuation(const Plan& plan);
/// With so many nodes in each year.
Memory memory_of_nested_run(const Plan& plan, std::size_t nodes);

}  // namespace backbook::company

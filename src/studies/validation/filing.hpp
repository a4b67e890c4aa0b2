// An insurer's published solvency figures, put together again by the code that a run uses.
#pragma once

#include <map>
#include <string>

#include "input/keys.hpp"

namespace backbook::validation {

/// What follows from the figures under one entry of `filings`, by name: each module's charge, gross and as
/// NAME_net, and loss_absorption, scr, mcr_linear, mcr, eligible_own_funds and eligible_own_funds_mcr.
std::map<std::string, double> read_filing(Section& keys);

}  // namespace backbook::validation

// The processes of one job under mpirun. Without it there is one process, which is the lead.
#pragma once

#include <string>

namespace backbook {

/// Only the lead rank prints and writes files.
bool is_lead_rank();

/// The lead rank's text, on every rank. All ranks must call it, from their main threads.
std::string share_from_lead(std::string text);

}  // namespace backbook

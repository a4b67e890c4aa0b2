#include "engine/ranks.hpp"

namespace backbook {

bool is_lead_rank() { return true; }

std::string share_from_lead(std::string text) { return text; }

}  // namespace backbook

// A JSON Schema of scenario files, with which an editor completes and checks keys.
#pragma once

#include <string>

namespace backbook::analysis {

/// It requires no key, because `extends` may supply any.
std::string scenario_schema();

}  // namespace backbook::analysis

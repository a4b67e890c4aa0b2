// The reference pages, in Markdown, made from the declarations of keys and metrics.
#pragma once

#include <string>

namespace backbook::analysis {

std::string key_reference();
std::string metric_reference();

}  // namespace backbook::analysis

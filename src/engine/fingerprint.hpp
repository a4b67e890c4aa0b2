// Hashes of all that decides a run's results, to tell whether the work of an earlier run still holds.
#pragma once

#include <string>

#include "engine/scenario.hpp"

namespace backbook {

/// The resolved keys, each layer that led to them, every file that these name, and the shipped rules.
std::string fingerprint_of(const Scenario& scenario);

/// The program's file and the instruction set in use. It reads that file, so it takes some milliseconds.
std::string fingerprint_of_program();

}  // namespace backbook

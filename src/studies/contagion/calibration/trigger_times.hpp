// When the triggers fired, given the market rate at the period ends alone.
#pragma once

#include <vector>

#include "studies/contagion/process.hpp"

namespace backbook::calibration {

using TriggerTimes = std::vector<double>;

/// The rate may touch a barrier within a period and fall back, days before it first closes above it. Taking
/// the closes at face value would understate the market's jump and overstate imitation. So this draws several
/// sets of times, each as likely as the others. The draws are the same on every call.
/// `heights` are the logs of the rate over its first value.
std::vector<TriggerTimes> likely_trigger_times(const std::vector<double>& heights,
                                               const contagion::Market& market);

}  // namespace backbook::calibration

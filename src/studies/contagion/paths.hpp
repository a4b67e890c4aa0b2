// Exact simulation of the process, with no time step.
#pragma once

#include "engine/model.hpp"
#include "numerics/isa.hpp"
#include "studies/contagion/plan.hpp"

namespace backbook::contagion {

struct Event {
  enum class Kind { lapse, trigger, period_end };
  Kind kind;
  double time, jump;
  double intensity, lapses, triggers;  ///< Just after it.
};

/// The plan must outlive the Worker.
template <Isa>
std::unique_ptr<Worker> make_worker(const Plan& plan);

/// All that happens on one path, in order.
template <Isa>
std::vector<Event> events_on_path(const Plan& plan, std::uint64_t path);

}  // namespace backbook::contagion

// Threads, and what the machine offers.
#pragma once

#include <cstddef>
#include <functional>

namespace backbook {

/// The cores that this process may use.
unsigned usable_cores();

/// The memory that this process may use, in bytes.
double usable_memory();

/// Calls task(item, thread) for each item below `items`, handing them out in order. Thread 0 is the caller.
/// After an exception no further item starts, and the first exception is thrown again.
void parallel_for(std::size_t items, unsigned threads,
                  const std::function<void(std::size_t, unsigned)>& task);

}  // namespace backbook

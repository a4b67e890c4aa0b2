// Asking for memory before it is needed, where the processor cannot foresee the address.
#pragma once

#include <cstddef>
#include <cstdint>

namespace backbook {

[[gnu::always_inline]] inline void prefetch_start(const void* object) { __builtin_prefetch(object); }

/// So many objects from `first` on. They need not exist, so their addresses are worked out as numbers.
template <class Object>
[[gnu::always_inline]] inline void prefetch(const Object* first, std::size_t count = 1) {
  constexpr std::size_t cache_line = 64;
  const auto address = reinterpret_cast<std::uintptr_t>(first);
  for (std::size_t byte = 0; byte < count * sizeof(Object); byte += cache_line)
    prefetch_start(reinterpret_cast<const void*>(address + byte));  // NOLINT(performance-no-int-to-ptr)
}

}  // namespace backbook

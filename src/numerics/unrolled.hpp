#pragma once

#include <cstddef>
#include <utility>

namespace backbook {

template <class Body, std::size_t... Index>
[[gnu::always_inline, gnu::flatten]] inline void unrolled(const Body& body,
                                                          std::index_sequence<Index...> /*all*/) {
  (body(Index), ...);
}

/// body(0), ..., body(Count - 1) with no loop, so that the compiler keeps small arrays in registers.
template <std::size_t Count, class Body>
[[gnu::always_inline]] inline void unrolled(const Body& body) {
  unrolled(body, std::make_index_sequence<Count>());
}

}  // namespace backbook

// The instruction sets that kernels are compiled for, and the choice among them at run time.
#pragma once

#include <string_view>
#include <type_traits>
#include <vector>

namespace backbook {

enum class Isa { baseline, avx2, avx512 };

std::string_view name_of(Isa isa);

/// The copies that were built and that this processor can run, slowest first.
std::vector<Isa> usable_isas();

/// The fastest usable copy, or the one that BACKBOOK_ISA names.
/// Throws std::invalid_argument if that one is not usable.
Isa chosen_isa();

/// Calls `call` with the instruction set as a compile-time constant:
///   with_isa([&](auto isa) { return make_worker<isa.value>(plan); })
template <class Call>
decltype(auto) with_isa(Call&& call, [[maybe_unused]] Isa isa = chosen_isa()) {
#ifdef BACKBOOK_HAS_AVX2
  if (isa == Isa::avx2) return call(std::integral_constant<Isa, Isa::avx2>{});
#endif
#if defined(BACKBOOK_HAS_AVX512) && defined(BACKBOOK_HAS_BASELINE)
  if (isa == Isa::avx512) return call(std::integral_constant<Isa, Isa::avx512>{});
#endif
#ifdef BACKBOOK_HAS_BASELINE
  return call(std::integral_constant<Isa, Isa::baseline>{});
#else
  return call(std::integral_constant<Isa, Isa::avx512>{});
#endif
}

}  // namespace backbook

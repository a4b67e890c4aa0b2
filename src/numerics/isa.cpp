#include "numerics/isa.hpp"

#include <cstdlib>
#include <stdexcept>
#include <string>

namespace backbook {

std::string_view name_of(Isa isa) {
  return isa == Isa::avx512 ? "avx512" : isa == Isa::avx2 ? "avx2" : "baseline";
}

std::vector<Isa> usable_isas() {
  std::vector<Isa> usable;
#ifdef BACKBOOK_HAS_BASELINE
  usable.push_back(Isa::baseline);
#endif
#ifdef BACKBOOK_HAS_AVX2
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi2")) {
    usable.push_back(Isa::avx2);
  }
#endif
#ifdef BACKBOOK_HAS_AVX512
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512cd") &&
      __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw") &&
      __builtin_cpu_supports("avx512vl")) {
    usable.push_back(Isa::avx512);
  }
#endif
  return usable;
}

Isa chosen_isa() {
  const std::vector<Isa> usable = usable_isas();
  if (usable.empty()) throw std::invalid_argument("this build holds no kernel that this processor can run");
  const char* wanted = std::getenv("BACKBOOK_ISA");
  if (wanted == nullptr || *wanted == '\0') return usable.back();
  std::string names;
  for (const Isa isa : usable) {
    if (name_of(isa) == wanted) return isa;
    names += (names.empty() ? "" : ", ") + std::string(name_of(isa));
  }
  throw std::invalid_argument("BACKBOOK_ISA: '" + std::string(wanted) +
                              "' cannot run here; unset it or choose one of " + names);
}

}  // namespace backbook

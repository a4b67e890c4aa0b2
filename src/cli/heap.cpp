#include "cli/heap.hpp"

#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>
#include <initializer_list>

namespace backbook {

void prefer_huge_pages() {
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
  constexpr int megabyte = 1 << 20, reserved = 128 * megabyte;
  // The reserve is only address space, but a limit on that is better left to the run itself.
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit limit{}; getrlimit(resource, &limit) != 0 || limit.rlim_cur != RLIM_INFINITY) return;
  }
  mallopt(M_MMAP_THRESHOLD, 32 * megabyte);
  mallopt(M_TOP_PAD, reserved);
  char* const start = static_cast<char*>(sbrk(0));
  void* volatile growth = std::malloc(megabyte);
  std::free(growth);
  char* const first_page = start - reinterpret_cast<std::uintptr_t>(start) % sysconf(_SC_PAGESIZE);
  madvise(first_page, static_cast<char*>(sbrk(0)) - first_page, MADV_HUGEPAGE);
#endif
}

}  // namespace backbook

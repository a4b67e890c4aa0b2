#include "fuzz.hpp"
#include "scratch_file.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace backbook;
  const ScratchFile file(as_text(data, size));
  read_all_cells(file.path(), size % 2 == 0 ? std::vector<std::string>{"x"} : std::vector<std::string>{});
  return 0;
}

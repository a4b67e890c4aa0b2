// Faulty model points, read where the address sanitizer looks on.
#include <gmock/gmock.h>

#include "engine/scenario.hpp"
#include "scratch_file.hpp"

namespace backbook {
namespace {

TEST(ModelPoints, AFaultInTheFirstRowsSegmentIsNamed) {
  const ScratchFile file(
      "segment,policies,cash_value,guarantee,age,remaining_term\n"
      "endowmnt,775,902,0.01,0,25\n");
  const Layers layers = read_layers("example-orsa", {Override::parse("policies.file=" + file.path())});
  EXPECT_THAT([&] { load_scenario(layers); },
              testing::ThrowsMessage<InputError>(testing::HasSubstr(":2: segment: 'endowmnt'")));
}

}  // namespace
}  // namespace backbook

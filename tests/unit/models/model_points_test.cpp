// Faulty model points, read where the address sanitizer looks on.
#include <gmock/gmock.h>

#include "engine/scenario.hpp"
#include "scratch_file.hpp"

namespace backbook {
namespace {

std::string refusal_of(std::string_view policies) {
  const ScratchFile file(policies);
  try {
    load_scenario(read_layers("example-orsa", {Override::parse("policies.file=" + file.path())}));
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

TEST(ModelPoints, AFaultInTheFirstRowsSegmentIsNamed) {
  EXPECT_THAT(refusal_of("segment,policies,cash_value,guarantee,years_in_force,remaining_term\nendowmnt,775,"
                         "902,0.01,0,25\n"),
              testing::HasSubstr(":2: segment: 'endowmnt'"));
}

TEST(ModelPoints, AMissingGuaranteeIsNamed) {
  EXPECT_THAT(
      refusal_of(
          "segment,policies,cash_value,premium,years_in_force,remaining_term\npension,775,902,0,0,25\n"),
      testing::HasSubstr("needs the column guarantee"));
}

}  // namespace
}  // namespace backbook

#include "input/yaml.hpp"

#include "fuzz.hpp"
#include "input/text_file.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace backbook;
  Node tree;
  try {
    tree = parse_yaml(decode_text(std::string(as_text(data, size)), "fuzz"), "fuzz");
  } catch (const InputError&) {
    return 0;
  }
  if (tree.kind != Node::Kind::mapping || tree.children.empty()) return 0;
  require(to_flow_yaml(parse_yaml(to_yaml(tree), "written")) == to_flow_yaml(tree),
          "a written tree reads back");
  return 0;
}

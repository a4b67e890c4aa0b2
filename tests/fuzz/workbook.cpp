// A mutated zip file seldom passes its checksums. So an input that is not one is taken as the XML of a
// workbook's rows, strings, styles and settings, parted by "~".
#include <sstream>

#include "fuzz.hpp"
#include "scratch_file.hpp"
#include "table/workbook_file.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace backbook;
  const std::string text(as_text(data, size));
  const ScratchFile file(text);
  if (!text.starts_with("PK")) {
    WorkbookXml xml;
    std::istringstream parts(text);
    for (std::string* part : {&xml.rows, &xml.strings, &xml.styles, &xml.settings})
      std::getline(parts, *part, '~');
    write_workbook(file.path(), xml);
  }
  read_all_cells(file.path(), {});
  return 0;
}

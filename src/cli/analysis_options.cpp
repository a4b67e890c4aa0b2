#include "cli/analysis_options.hpp"

#include <fmt/format.h>

#include "output/terminal.hpp"

namespace backbook {

std::vector<Parameter> with_table_form_options(std::vector<Parameter> own) {
  own.insert(own.end(),
             {{"--sheet", "NAME", "The sheet to read, if a workbook has several tables"},
              {"--decimal", "point|comma", "The decimal mark, where a table leaves it ambiguous"}});
  return own;
}

TableSource table_form_from(const Arguments& arguments) {
  TableSource source{.sheet = arguments.one("--sheet").value_or(""), .key = "--"};
  if (const std::optional<std::string> mark = arguments.one("--decimal")) {
    if (mark != "point" && mark != "comma")
      throw InputError({}, "--decimal", in_quotes(*mark) + " is not a decimal mark; write point or comma");
    source.decimal = mark == "point" ? TableSource::Decimal::point : TableSource::Decimal::comma;
  }
  return source;
}

std::vector<Parameter> with_default_out(const std::string& folder, std::vector<Parameter> parameters) {
  for (Parameter& parameter : parameters) {
    if (parameter.name == "--out") parameter.help = "The result folder; default: " + folder;
  }
  return parameters;
}

ExitStatus conclude(const Arguments& arguments, const std::vector<Display>& displays,
                    const std::filesystem::path& results, const std::vector<std::string>& failed_tests) {
  if (!arguments.has("--quiet")) {
    for (const Display& display : displays) {
      print(display);
      fmt::print("\n");
    }
    print({.title = "Results are in " + results.string()});
  }
  print_failures(failed_tests);
  return failed_tests.empty() ? ExitStatus::done : ExitStatus::check_failed;
}

}  // namespace backbook

// `validate`: rerun the published studies.
#include <fmt/format.h>

#include "cli/scenario_options.hpp"
#include "output/result_folder.hpp"
#include "studies/validation/tables.hpp"

namespace backbook {
namespace {

std::vector<Parameter> validate_parameters() {
  std::vector<Parameter> parameters = with_simulation_options(
      {{"STUDY", "", "A shipped study or a YAML file of expectations; default: all shipped ones", true, true},
       {"--markdown", "", "Print the tables as Markdown"}});
  // A study fixes its own horizon and mode.
  std::erase_if(parameters, [](const Parameter& p) {
    return p.name == "--years" || p.name == "--value" || p.name == "--nested";
  });
  return parameters;
}

ExitStatus validate_studies(const Arguments& arguments) {
  using namespace validation;
  std::vector<Study> studies;
  for (const std::string& name : arguments.all("STUDY").empty() ? shipped_studies() : arguments.all("STUDY"))
    studies.push_back(read_study(name));
  ProgressBar bar(!arguments.has("--quiet"));
  ResultFolder folder(out_folder(arguments, "validation"));
  folder.check_free("validation.csv");
  const std::vector<RerunStudy> results =
      rerun(studies, overrides_from(arguments), execution_from(arguments, bar));
  folder.write(sheet_of(results));
  folder.commit();
  bar.clear();
  for (const RerunStudy& result : results) {
    print_notes(result.notes);
    if (result.has_enough_paths()) continue;
    print_notes(
        {fmt::format("{} needs {} paths for its figures to be judged; with fewer, a miss fails nothing",
                     result.study.name, grouped(static_cast<double>(result.study.least_paths)))});
  }
  if (arguments.has("--markdown")) {
    fmt::print("{}", markdown_of(results));
  } else if (!arguments.has("--quiet")) {
    for (const RerunStudy& result : results) {
      print(display_of(result));
      fmt::print("\n");
    }
    print(tally_of(results));
    fmt::print("\nResults are in {}\n", (folder.path() / "validation.csv").string());
  }
  const std::vector<std::string> surprises = surprises_in(results);
  print_failures(surprises);
  return surprises.empty() ? ExitStatus::done : ExitStatus::check_failed;
}

const CommandRegistration validate_command({"validate",
                                            "Rerun the published studies and print each figure beside ours",
                                            validate_parameters(), "backbook validate kubitza-2019",
                                            validate_studies});

}  // namespace
}  // namespace backbook

// `report`: an HTML report with its workbook, or one of its charts, from result folders.
#include "report/report.hpp"

#include <fmt/format.h>

#include "cli/scenario_options.hpp"

namespace backbook {
namespace {

ExitStatus report_folders(const Arguments& arguments) {
  const std::vector<std::string> names = arguments.all("DIR");
  const std::vector<std::filesystem::path> folders(names.begin(), names.end());
  const auto out = arguments.has("--out") ? std::optional(out_folder(arguments, "")) : std::nullopt;
  const auto tell = [&](std::string_view what, const std::filesystem::path& file) {
    if (!arguments.has("--quiet")) fmt::print("The {} is in {}\n", what, file.string());
  };
  if (!arguments.has("--chart")) tell("report", write_report(folders, out));
  if (arguments.has("--xlsx")) tell("workbook", write_workbook(folders, out));
  for (const std::string& chart : arguments.all("--chart")) tell("chart", write_chart(folders, chart, out));
  return ExitStatus::done;
}

const CommandRegistration report_command(
    {"report",
     "Write one self-contained HTML report from result folders",
     {{"DIR", "", "A result folder. Those of one company make one paper, and other runs are overlaid", true},
      {"--xlsx", "", "Also write the tables as report.xlsx"},
      {"--chart", "NAME", "Write this chart as NAME.svg instead; repeatable", true},
      {"--out", "DIR", "Where to write; default: the first folder"},
      {"--quiet", "", "Print nothing but errors"}},
     "backbook run sharp-rise --paths 1000\nbackbook report results/sharp-rise",
     report_folders});

}  // namespace
}  // namespace backbook

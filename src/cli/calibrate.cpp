#include "calibration/calibrate.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/scenario_options.hpp"

namespace backbook {
namespace {

ExitStatus calibrate_from_file(const Arguments& arguments) {
  calibration::Request request{*arguments.one("WHAT"), *arguments.one("FILE"), overrides_from(arguments)};
  if (arguments.has("--out")) request.out = out_folder(arguments, "");
  const calibration::Calibration result = calibration::calibrate(request);
  fmt::print("{}", result.yaml);
  print_notes(result.warnings);
  return ExitStatus::done;
}

const CommandRegistration calibrate_command(
    {"calibrate",
     "Fit parameters to data or targets, and print them as YAML to paste",
     {{"WHAT", "", fmt::format("One of {}", fmt::join(calibration::calibration_names(), ", "))},
      {"FILE", "", "A table of data, or a YAML file of targets and options"},
      {"--set", "KEY=VALUE", "Change an option of the fit, as in barrier=20%; repeatable", true},
      {"--out", "DIR", "Also write the fit there; default for market's table: results/calibrate-market"}},
     "printf 'year,maturity,spot_rate\\n0,10,1%%\\n5,10,2.5%%\\n10,10,3%%\\n' > targets.csv\n"
     "backbook calibrate rates targets.csv --set volatility=1%",
     calibrate_from_file});

}  // namespace
}  // namespace backbook

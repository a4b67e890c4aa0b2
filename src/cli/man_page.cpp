#include <fmt/format.h>

#include "cli/command.hpp"

namespace backbook {
namespace {

/// Text that roff prints as it is, on lines of its own.
std::string roff_lines(std::string_view text) {
  std::string lines = "\\&";
  for (const char c : text) {
    lines += c == '\\'   ? "\\e"
             : c == '-'  ? "\\-"
             : c == '\'' ? "\\(aq"
             : c == '\n' ? "\n\\&"
                         : std::string(1, c);
  }
  return lines + '\n';
}

std::string man_section(const Command& command) {
  std::string usage = "backbook " + command.name, parameters;
  for (const Parameter& parameter : command.parameters) {
    if (!parameter.is_option()) {
      const std::string name = parameter.name + (parameter.repeats ? "..." : "");
      usage += parameter.optional ? " [" + name + ']' : ' ' + name;
    }
    parameters +=
        ".TP\n.B " + roff_lines(parameter.name + ' ' + parameter.value) + roff_lines(parameter.help);
  }
  return fmt::format(".SS {}{}{}.PP\nExample:\n.PP\n.RS\n.EX\n{}.EE\n.RE\n", roff_lines(usage),
                     roff_lines(command.summary + '.'), parameters, roff_lines(command.example));
}

ExitStatus print_man_page(const Arguments& /*arguments*/) {
  std::string sections;
  for (const Command& command : commands()) sections += man_section(command);
  fmt::print(R"(.TH BACKBOOK 1 "" "backbook {}" "User Commands"
.nh
.ad l
.SH NAME
backbook \- Monte Carlo projection of a life insurer's balance sheet
.SH SYNOPSIS
.B backbook
.I COMMAND
.RI [ ARGUMENTS ]
.RI [ OPTIONS ]
.SH COMMANDS
{}.SH EXIT STATUS
{}.SH ENVIRONMENT
.TP
.B BACKBOOK_ISA
baseline, avx2 or avx512: the instruction set to use in place of the widest.
.TP
.B BACKBOOK_MPI
If off, copies that mpirun or srun starts work separately.
.TP
.B NO_COLOR
If set, output is plain.
.SH SEE ALSO
The manual in share/doc/backbook, under the prefix of the installation.
)",
             BACKBOOK_VERSION, sections, roff_lines(exit_status_help));
  return ExitStatus::done;
}

const CommandRegistration man_page_command(
    {"man-page", "Print the source of the man page", {}, "backbook man-page > backbook.1", print_man_page});

}  // namespace
}  // namespace backbook

// Taking part in an MPI job. MPI is started only under a launcher, so a plain run pays nothing for it.
#pragma once

#include <string>

#include "cli/command.hpp"

namespace backbook {

/// How a command ended on this rank.
struct Outcome {
  ExitStatus status = ExitStatus::done;
  std::string error;  ///< Empty if the command ran to its end.
};

/// Under mpirun or srun, joins the other ranks and silences all but the lead. Otherwise does nothing.
/// Throws an InputError if the ranks were given different command lines.
void join_launched_job(const std::string& command_line);

/// Prints the job's error, once, and returns this process's exit status. A failure on any rank ends them all.
ExitStatus end_job(const Outcome& outcome);

}  // namespace backbook

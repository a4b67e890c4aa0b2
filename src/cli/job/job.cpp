#include "cli/job/job.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include "cli/job/mpi_ranks.hpp"
#include "engine/simulate.hpp"
#include "input/errors.hpp"
#include "numerics/isa.hpp"

namespace backbook {
namespace {

std::unique_ptr<MpiRanks> launched_ranks;
int error_stream = STDERR_FILENO;

std::string environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

bool launched_with_others() {
  if (environment("BACKBOOK_MPI") == "off") return false;
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"}) {
    if (!environment(name).empty()) return environment(name) != "1";
  }
  return !environment("PMIX_RANK").empty();
}

void silence_this_rank() {
  error_stream = dup(STDERR_FILENO);
  const int nowhere = open("/dev/null", O_WRONLY);
  dup2(nowhere, STDOUT_FILENO);
  dup2(nowhere, STDERR_FILENO);
  close(nowhere);
}

/// The last bits depend on the instruction set, so on a mixed cluster all take the narrowest.
void agree_on_instruction_set(const Ranks& ranks) {
  const std::vector<std::string> each = ranks.gather(std::to_string(static_cast<int>(chosen_isa())));
  const auto narrowest = static_cast<Isa>(std::stoi(*std::min_element(each.begin(), each.end())));
  setenv("BACKBOOK_ISA", std::string(name_of(narrowest)).c_str(), 1);
}

void print_error(const Outcome& outcome) {
  std::fflush(stdout);
  if (outcome.error.empty()) return;
  const std::size_t rank = launched_ranks ? launched_ranks->own() : 0;
  const std::string prefix = rank == 0 ? "" : "Rank " + std::to_string(rank) + ": ";
  dprintf(error_stream, "%s%s\n", prefix.c_str(), without_controls(outcome.error).c_str());
}

/// Bad input usually fails on all ranks alike, so a failed rank waits a moment for the others. Only if they
/// do not come does it end the job by force.
ExitStatus end_with_other_ranks(MpiRanks& ranks, const Outcome& outcome) {
  const bool failed = !outcome.error.empty();
  const std::optional<std::vector<int>> failures =
      ranks.meet(failed ? 1 : 0, failed ? std::optional(std::chrono::seconds(2)) : std::nullopt);
  if (!failures) {
    print_error(outcome);
    ranks.abort(static_cast<int>(outcome.status));
    return outcome.status;
  }
  const std::size_t first_failed = std::find(failures->begin(), failures->end(), 1) - failures->begin();
  const bool speaks = ranks.own() == (first_failed < ranks.count() ? first_failed : 0);
  if (speaks) print_error(outcome);
  ranks.finish();
  return speaks ? outcome.status : ExitStatus::done;
}

}  // namespace

void join_launched_job(const std::string& command_line) {
  // mpirun gives its ranks a terminal even when its own output goes to a file.
  if (!environment("OMPI_COMM_WORLD_SIZE").empty()) setenv("NO_COLOR", "1", 1);
  if (!launched_with_others()) return;
  launched_ranks = MpiRanks::start();
  if (!launched_ranks) {
    throw InputError(
        "this backbook was built without MPI; install Open MPI and build it again, or set BACKBOOK_MPI=off "
        "to run separate copies");
  }
  join_job(*launched_ranks);
  if (!is_lead_rank()) silence_this_rank();
  for (const std::string& other : launched_ranks->gather(command_line)) {
    if (other == command_line) continue;
    throw InputError(
        "the ranks were given different command lines; give all the same, or set BACKBOOK_MPI=off to run "
        "separate copies");
  }
  agree_on_instruction_set(*launched_ranks);
}

ExitStatus end_job(const Outcome& outcome) {
  try {
    if (launched_ranks && outcome.status != ExitStatus::interrupted)
      return end_with_other_ranks(*launched_ranks, outcome);
  } catch (const Interrupted&) {
    // The launcher is ending the job. If that is for this rank's error, the user still needs to read it.
    print_error(outcome);
    return outcome.error.empty() ? ExitStatus::interrupted : outcome.status;
  }
  if (is_lead_rank()) print_error(outcome);
  return outcome.status;
}

}  // namespace backbook

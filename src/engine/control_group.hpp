// The limits that Slurm, systemd or a container set on the process's control group.
#pragma once

#include <filesystem>
#include <limits>

namespace backbook {

struct GroupLimits {
  double cores = std::numeric_limits<double>::infinity(), bytes = cores;
};

/// The tightest on the process's own group and those above it, under cgroups v1 or v2. `root` is for tests.
GroupLimits control_group_limits(const std::filesystem::path& root = "/");

}  // namespace backbook

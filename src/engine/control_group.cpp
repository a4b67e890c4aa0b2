#include "engine/control_group.hpp"

#include <algorithm>
#include <fstream>
#include <string>

namespace backbook {
namespace {

/// A group without a limit has "max" or -1 in its place.
void tighten(GroupLimits& limits, const std::filesystem::path& group) {
  for (const char* file : {"memory.max", "memory.limit_in_bytes"}) {
    if (double bytes = 0; std::ifstream(group / file) >> bytes && bytes > 0)
      limits.bytes = std::min(limits.bytes, bytes);
  }
  double quota = 0, period = 0;
  if (!(std::ifstream(group / "cpu.max") >> quota >> period)) {
    std::ifstream(group / "cpu.cfs_quota_us") >> quota;
    std::ifstream(group / "cpu.cfs_period_us") >> period;
  }
  if (quota > 0 && period > 0) limits.cores = std::min(limits.cores, quota / period);
}

}  // namespace

GroupLimits control_group_limits(const std::filesystem::path& root) {
  const std::filesystem::path mounts = root / "sys/fs/cgroup";
  GroupLimits limits;
  tighten(limits, mounts);
  // Each line is NUMBER:CONTROLLERS:PATH. Under v2 there is one, with no controllers.
  std::ifstream lines(root / "proc/self/cgroup");
  for (std::string number, controllers, path; std::getline(lines, number, ':') &&
                                              std::getline(lines, controllers, ':') &&
                                              std::getline(lines, path);) {
    std::filesystem::path group = mounts / controllers;
    tighten(limits, group);
    for (const std::filesystem::path& part : std::filesystem::path(path).relative_path()) {
      if (part == "..") break;  // It lies outside what this container can see.
      tighten(limits, group /= part);
    }
  }
  return limits;
}

}  // namespace backbook

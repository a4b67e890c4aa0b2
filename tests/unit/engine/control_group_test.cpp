#include "engine/control_group.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <map>

#include "scratch_file.hpp"

namespace backbook {
namespace {

GroupLimits limits_with(const std::map<std::string, std::string>& files) {
  const ScratchFile name("");
  const std::filesystem::path root = name.path() + ".root";
  for (const auto& [path, text] : files) {
    std::filesystem::create_directories((root / path).parent_path());
    std::ofstream(root / path) << text << '\n';
  }
  const GroupLimits limits = control_group_limits(root);
  std::filesystem::remove_all(root);
  return limits;
}

TEST(ControlGroup, TheJobsLimitsHoldForItsSteps) {
  const GroupLimits limits = limits_with({{"proc/self/cgroup", "0::/slurm/job_7/step_0"},
                                          {"sys/fs/cgroup/slurm/job_7/memory.max", "4000000"},
                                          {"sys/fs/cgroup/slurm/job_7/cpu.max", "max 100000"},
                                          {"sys/fs/cgroup/slurm/job_7/step_0/memory.max", "max"},
                                          {"sys/fs/cgroup/slurm/job_7/step_0/cpu.max", "250000 100000"},
                                          {"sys/fs/cgroup/slurm/job_8/memory.max", "1000"}});
  EXPECT_EQ(limits.bytes, 4e6);
  EXPECT_EQ(limits.cores, 2.5);
}

TEST(ControlGroup, VersionOneHasATreeForEachController) {
  const GroupLimits limits = limits_with({{"proc/self/cgroup", "5:memory:/job\n4:cpu,cpuacct:/job"},
                                          {"sys/fs/cgroup/memory/job/memory.limit_in_bytes", "3000000"},
                                          {"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "-1"},
                                          {"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000"},
                                          {"sys/fs/cgroup/cpu,cpuacct/job/cpu.cfs_quota_us", "300000"},
                                          {"sys/fs/cgroup/cpu,cpuacct/job/cpu.cfs_period_us", "100000"}});
  EXPECT_EQ(limits.bytes, 3e6);
  EXPECT_EQ(limits.cores, 3);
}

TEST(ControlGroup, WithoutOneNothingIsLimited) { EXPECT_TRUE(std::isinf(limits_with({}).bytes)); }

}  // namespace
}  // namespace backbook

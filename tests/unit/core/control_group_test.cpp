#include "machine/control_group.hpp"

#include <cstdlib>
#include <fstream>
#include <map>

#include "test.hpp"

namespace hypercheb::test {
namespace {

namespace fs = std::filesystem;

/// A made-up root folder with these files.
class Root {
 public:
  explicit Root(const std::map<std::string, std::string>& files) {
    std::string name = fs::temp_directory_path() / "hypercheb-XXXXXX";
    REQUIRE(mkdtemp(name.data()) != nullptr);
    path_ = name;
    for (const auto& [file, text] : files) {
      fs::create_directories((path_ / file).parent_path());
      std::ofstream(path_ / file) << text << '\n';
    }
  }
  Root(const Root&) = delete;
  Root& operator=(const Root&) = delete;
  ~Root() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
  }

  double memory() const { return control_group_memory(path_); }
  double processors() const { return control_group_processors(path_); }

 private:
  fs::path path_;
};

}  // namespace

TEST_CASE("the limits of a Slurm job hold for its steps, in version 1", "[core]") {
  const Root root({
      {"proc/self/cgroup",
       "5:cpuset:/other\n4:memory:/slurm/job_7/step_0\n3:cpu,cpuacct:/slurm/job_7/step_0\n0::/"},
      {"proc/self/mountinfo",
       "32 31 0:29 / /sys/fs/cgroup/cpu,cpuacct rw shared:9 - cgroup cgroup rw,cpu,cpuacct"},
      {"sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712"},
      {"sys/fs/cgroup/memory/slurm/job_7/memory.limit_in_bytes", "2000000000"},
      {"sys/fs/cgroup/memory/slurm/job_7/step_0/memory.limit_in_bytes", "3000000000"},
      {"sys/fs/cgroup/memory/slurm/job_8/memory.limit_in_bytes", "1000"},
      {"sys/fs/cgroup/cpu,cpuacct/slurm/job_7/cpu.cfs_quota_us", "250000"},
      {"sys/fs/cgroup/cpu,cpuacct/slurm/job_7/cpu.cfs_period_us", "100000"},
      {"sys/fs/cgroup/cpu,cpuacct/slurm/job_7/step_0/cpu.cfs_quota_us", "-1"},
      {"sys/fs/cgroup/cpu,cpuacct/slurm/job_7/step_0/cpu.cfs_period_us", "100000"},
  });
  CHECK(root.memory() == 2e9);
  CHECK(root.processors() == 2.5);
}

TEST_CASE("nested limits are read in version 2", "[core]") {
  const Root root({
      {"proc/self/cgroup", "0::/pod/a:b"},
      {"sys/fs/cgroup/pod/memory.max", "max"},
      {"sys/fs/cgroup/pod/cpu.max", "50000 100000"},
      {"sys/fs/cgroup/pod/a:b/memory.max", "5000000"},
      {"sys/fs/cgroup/pod/a:b/cpu.max", "max 100000"},
  });
  CHECK(root.memory() == 5e6);
  CHECK(root.processors() == 0.5);
}

TEST_CASE("a container's mount starts at its own group", "[core]") {
  const Root root({
      {"proc/self/cgroup", "4:memory:/docker/1f/inner"},
      {"proc/self/mountinfo", "35 31 0:32 /docker/1f /my\\040groups ro - cgroup cgroup rw,memory"},
      {"my groups/memory.limit_in_bytes", "8000000"},
      {"my groups/inner/memory.limit_in_bytes", "7000000"},
  });
  CHECK(root.memory() == 7e6);
  CHECK(std::isinf(root.processors()));
}

}  // namespace hypercheb::test

#include <fmt/format.h>
#include <mpi.h>
#include <omp.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdlib>
#include <thread>

#include "hypercheb/core/error.hpp"
#include "hypercheb/core/limits.hpp"
#include "machine/control_group.hpp"
#include "machine/processors.hpp"
#include "output/terminal.hpp"
#include "process/ranks.hpp"

namespace hypercheb::pipeline {
namespace {

class World : public stochastic::Team {
 public:
  World() {
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  }

  int size() const override { return size_; }
  int rank() const override { return rank_; }

  /// In pieces, which bounds MPI's own buffers and keeps each count within an int.
  void sum(std::span<double> values) const override {
    constexpr std::size_t piece = 1 << 20;
    for (std::size_t first = 0; first < values.size(); first += piece) {
      const auto count = static_cast<int>(std::min(piece, values.size() - first));
      MPI_Allreduce(MPI_IN_PLACE, &values[first], count, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
    }
  }

 private:
  int size_ = 1;
  int rank_ = 0;
};

/// The ranks of one machine divide its memory budget, its quota of processor time, and each
/// processor that several may use.
void share_machine() {
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  int neighbours = 1;
  MPI_Comm_size(machine, &neighbours);
  set_memory_budget(memory_budget() / neighbours);

  const cpu_set_t allowed = allowed_processors();
  std::array<int, CPU_SETSIZE> users{};
  for (int cpu = 0; cpu < CPU_SETSIZE; ++cpu) users[cpu] = CPU_ISSET(cpu, &allowed) ? 1 : 0;
  MPI_Allreduce(MPI_IN_PLACE, users.data(), CPU_SETSIZE, MPI_INT, MPI_SUM, machine);
  MPI_Comm_free(&machine);
  double processors = 0;
  for (int cpu = 0; cpu < CPU_SETSIZE; ++cpu) {
    if (CPU_ISSET(cpu, &allowed)) processors += 1.0 / users[cpu];
  }
  processors = std::min(processors, control_group_processors() / neighbours);
  if (std::getenv("OMP_NUM_THREADS") == nullptr) {
    omp_set_num_threads(std::max(static_cast<int>(processors + 1e-9), 1));
  }
}

/// An MPI below MPI_THREAD_FUNNELED allows no other thread, even one that never calls it.
void obey_thread_level(int provided, const World& world) {
  if (provided >= MPI_THREAD_FUNNELED) return;
  omp_set_num_threads(1);
  if (world.rank() == 0) {
    warn("this MPI does not allow threads, so each rank uses one; start a rank for each core");
  }
}

/// Whether every other rank fails too within a second, as they do on bad input.
bool all_fail(MPI_Comm failures) {
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibarrier(failures, &request);
  int arrived = 0;
  for (int turn = 0; turn < 200 && arrived == 0; ++turn) {
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
    MPI_Test(&request, &arrived, MPI_STATUS_IGNORE);
  }
  return arrived != 0;
}

}  // namespace

void hand_over_to_mpi(char** /*arguments*/) {}

Exit run_on_ranks(std::string_view program,
                  const std::function<Exit(const stochastic::Team&)>& action) {
  const long launched = launched_ranks();
  if (launched == 1) return action(stochastic::Team());
  int threading = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &threading);
  const World world;
  MPI_Comm failures = MPI_COMM_NULL;
  MPI_Comm_dup(MPI_COMM_WORLD, &failures);
  try {
    if (world.size() != launched) {
      throw InputError(fmt::format(
          "{} ranks were started, but MPI joins {}, so they would repeat the work; use the mpirun "
          "of the MPI that hypercheb was built with",
          launched, world.size()));
    }
    share_machine();
    obey_thread_level(threading, world);
    const Exit code = action(world);
    MPI_Barrier(MPI_COMM_WORLD);
    MPI_Finalize();
    return code;
  } catch (const std::exception&) {
    if (!all_fail(failures)) {
      const std::string speaker = fmt::format("{} (rank {})", program, world.rank());
      MPI_Abort(MPI_COMM_WORLD, run_guarded(speaker, []() -> Exit { throw; }));
    }
    // Rank 0 speaks for all. A launcher might kill it first if another rank ended in failure.
    MPI_Finalize();
    if (world.rank() == 0) throw;
    return Exit::done;
  }
}

}  // namespace hypercheb::pipeline

// A command that several processes run together, under mpirun or srun. The front door links either
// ranks_mpi.cpp or ranks_single.cpp; nothing else sees MPI.
#pragma once

#include <algorithm>
#include <cstdlib>
#include <functional>
#include <string_view>

#include "cli/command.hpp"
#include "hypercheb/stochastic/team.hpp"

namespace hypercheb::pipeline {

/// How many copies of this process a launcher started, by its own account.
inline long launched_ranks() {
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}) {
    if (const char* size = std::getenv(name)) return std::max(std::strtol(size, nullptr, 10), 1L);
  }
  return 1;
}

/// Runs `action` on every rank. A lone process does not initialise MPI. If `action` throws on any
/// rank, all of them end, with its message and its exit code.
Exit run_on_ranks(std::string_view program,
                  const std::function<Exit(const stochastic::Team&)>& action);

}  // namespace hypercheb::pipeline

// A command that several processes run together, under mpirun or srun. The front door links either
// ranks_mpi.cpp or ranks_single.cpp; nothing else sees MPI.
#pragma once

#include <functional>
#include <string_view>

#include "hypercheb/stochastic/team.hpp"
#include "process/exit.hpp"

namespace hypercheb::pipeline {

/// How many copies of this process a launcher started as ranks of MPI, by its own account. It warns
/// of copies that were started without MPI.
long launched_ranks();

/// Runs `action` on every rank. A lone process does not initialise MPI. If `action` throws on any
/// rank, all of them end, with its message and its exit code.
Exit run_on_ranks(std::string_view program,
                  const std::function<Exit(const stochastic::Team&)>& action);

}  // namespace hypercheb::pipeline

// A command that several processes run together, under mpirun or srun. MPI is slow to load, so the
// front door links ranks_single.cpp, and only its twin hypercheb-mpi links ranks_mpi.cpp.
#pragma once

#include <functional>
#include <string_view>

#include "hypercheb/stochastic/team.hpp"
#include "process/exit.hpp"

namespace hypercheb::pipeline {

/// How many copies of this process a launcher started as ranks of MPI, by its own account.
long launched_ranks();

/// Warns if Slurm started several copies, but without MPI.
void warn_of_lone_tasks();

/// If this process is one of several ranks, it becomes the program that has MPI, if there is one.
void hand_over_to_mpi(char** arguments);

/// Runs `action` on every rank. A lone process does not initialise MPI. If `action` throws on any
/// rank, all of them end, with its message and its exit code.
Exit run_on_ranks(std::string_view program,
                  const std::function<Exit(const stochastic::Team&)>& action);

}  // namespace hypercheb::pipeline

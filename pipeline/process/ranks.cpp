#include "process/ranks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>

#include "output/terminal.hpp"

namespace hypercheb::pipeline {
namespace {

long count_in(const char* variable) {
  const char* text = std::getenv(variable);
  return text != nullptr ? std::max(std::strtol(text, nullptr, 10), 1L) : 1;
}

bool is_set(const char* variable) { return std::getenv(variable) != nullptr; }

}  // namespace

long launched_ranks() {
  for (const char* size : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"}) {
    if (is_set(size)) return count_in(size);
  }
  // Slurm counts the tasks of every step. They are ranks only if it gave them a way to meet.
  return is_set("PMIX_RANK") || is_set("PMI_RANK") ? count_in("SLURM_STEP_NUM_TASKS") : 1;
}

void warn_of_lone_tasks() {
  const long tasks = count_in("SLURM_STEP_NUM_TASKS");
  if (tasks == 1 || is_set("OMPI_COMM_WORLD_SIZE") || is_set("PMI_SIZE")) return;
  warn(
      fmt::format("the {} tasks of this Slurm step were started without MPI, so each works alone; "
                  "to share one job among them, use srun --mpi=pmix",
                  tasks));
}

}  // namespace hypercheb::pipeline

#include <fmt/format.h>
#include <unistd.h>

#include "hypercheb/core/error.hpp"
#include "process/locations.hpp"
#include "process/ranks.hpp"

namespace hypercheb::pipeline {

void hand_over_to_mpi(char** arguments) {
  if (launched_ranks() > 1) execv(program_path("hypercheb-mpi").c_str(), arguments);
}

Exit run_on_ranks(std::string_view /*program*/,
                  const std::function<Exit(const stochastic::Team&)>& action) {
  if (const long ranks = launched_ranks(); ranks > 1) {
    throw InputError(fmt::format(
        "this hypercheb was built without MPI, so each of the {} ranks would repeat all the work; "
        "start one process, or install Open MPI and build with -Dmpi=enabled",
        ranks));
  }
  warn_of_lone_tasks();
  return action(stochastic::Team());
}

}  // namespace hypercheb::pipeline

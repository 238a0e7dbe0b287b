#include <fmt/format.h>

#include "hypercheb/core/error.hpp"
#include "process/ranks.hpp"

namespace hypercheb::pipeline {

Exit run_on_ranks(std::string_view /*program*/,
                  const std::function<Exit(const stochastic::Team&)>& action) {
  if (const long ranks = launched_ranks(); ranks > 1) {
    throw InputError(fmt::format(
        "this hypercheb was built without MPI, so each of the {} ranks would repeat all the work; "
        "start one process, or install Open MPI and build with -Dmpi=enabled",
        ranks));
  }
  return action(stochastic::Team());
}

}  // namespace hypercheb::pipeline

#pragma once

#include <span>
#include <string>

#include "approximation/model/runs.hpp"
#include "hypercheb/approximation/model.hpp"

namespace hypercheb::model {

/// Runs a command on points, in batches, and adds each answer to `runs` as it comes. After a fault
/// no batch starts; those under way finish, and then it is thrown as an InputError.
void run_program(const ModelCommand& command, std::span<const std::string> points, Runs& runs);

}  // namespace hypercheb::model

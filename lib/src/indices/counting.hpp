#pragma once

#include "hypercheb/indices/shape.hpp"

namespace hypercheb {

/// As count_members(), but above `enough` it may be only a lower bound. With fractional weights the
/// members are counted nearly one by one, so this saves seconds on a set that will be refused.
std::uint64_t count_members_up_to(const SetDefinition& definition, std::uint64_t enough);

}  // namespace hypercheb

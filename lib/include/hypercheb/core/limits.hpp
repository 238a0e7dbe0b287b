// Fixed limits, and the memory budget that each large job is checked against before it allocates.
#pragma once

namespace hypercheb {

inline constexpr int max_dim = 1000;

/// In bytes, for the whole process. The default is 80% of what the process may use: the least of
/// the machine's memory, its control group's limit and its resource limits.
double memory_budget();
void set_memory_budget(double bytes);

}  // namespace hypercheb

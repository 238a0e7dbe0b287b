// The limits that a container or a batch system sets through control groups, of version 1 or 2.
// Each is the least over this process's group and those above it, and infinite if there is none.
// `root` is the folder that holds proc/ and sys/.
#pragma once

#include <filesystem>

namespace hypercheb {

/// In bytes.
double control_group_memory(const std::filesystem::path& root = "/");

/// The quota of processor time, in processors; it need not be whole.
double control_group_processors(const std::filesystem::path& root = "/");

}  // namespace hypercheb

// Other programs, as children of this process. Each failure of the system is a FileError.
#pragma once

#include <sys/types.h>

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "files/descriptor.hpp"

namespace hypercheb {

/// No child inherits an end that it is not given.
struct Pipe {
  Pipe();
  Descriptor reading, writing;
};

/// Starts words[0], with streams[k] as its descriptor k. It stays in this process's group, or joins
/// `group`, where 0 stands for a new one.
pid_t spawn(const std::vector<std::string>& words, const std::array<int, 3>& streams,
            std::optional<pid_t> group = {});

/// The exit code of a child, or 128 plus the signal that ended it.
int wait_for(pid_t child);

/// Children that, with all their descendants, outlive neither this object nor this process.
///
/// A library cannot catch its host's signals, and nothing catches SIGKILL. So the leader of the
/// group is a guard that reads a pipe from this process, and ends the group at a line or its end.
class ProcessGroup {
 public:
  ProcessGroup();
  ProcessGroup(const ProcessGroup&) = delete;
  ProcessGroup& operator=(const ProcessGroup&) = delete;
  ~ProcessGroup();

  pid_t start(const std::vector<std::string>& words, const std::array<int, 3>& streams);

  /// The exit code of a member, once; empty while it runs.
  std::optional<int> collect(pid_t member);

 private:
  Pipe lifeline_;
  pid_t guard_;
  std::vector<pid_t> running_;
};

}  // namespace hypercheb

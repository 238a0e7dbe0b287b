#include "machine/child.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>

#include <cerrno>
#include <csignal>
#include <cstring>

#include "hypercheb/core/error.hpp"

namespace hypercheb {
namespace {

/// SIGTERM comes first, so that a launcher can end its job on another machine.
constexpr const char* guard_script =
    "trap '' HUP INT TERM; read -r line; kill -s TERM 0; sleep 1; kill -s KILL 0";

pid_t wait_past_signals(pid_t child, int* status, int options) {
  pid_t ended = 0;
  while ((ended = waitpid(child, status, options)) < 0 && errno == EINTR) continue;
  return ended;
}

std::optional<int> exit_code(pid_t child, int options) {
  int status = 0;
  const pid_t ended = wait_past_signals(child, &status, options);
  if (ended < 0) {
    throw FileError(fmt::format("cannot learn how a program ended: {}; do not ignore SIGCHLD",
                                std::strerror(errno)));
  }
  if (ended == 0) return {};
  return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

pid_t start_guard(const Pipe& lifeline) {
  const Pipe unread;  // The guard must not keep this process's own streams open.
  const int nowhere = unread.writing.number();
  return spawn({"/bin/sh", "-c", guard_script}, {lifeline.reading.number(), nowhere, nowhere}, 0);
}

}  // namespace

Pipe::Pipe() {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0)
    throw FileError(fmt::format("cannot make a pipe to a program: {}", std::strerror(errno)));
  reading = Descriptor(ends[0]);
  writing = Descriptor(ends[1]);
}

pid_t spawn(const std::vector<std::string>& words, const std::array<int, 3>& streams,
            std::optional<pid_t> group) {
  std::vector<char*> arguments;
  arguments.reserve(words.size() + 1);
  for (const std::string& word : words) arguments.push_back(const_cast<char*>(word.c_str()));
  arguments.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (int k = 0; k < 3; ++k) posix_spawn_file_actions_adddup2(&actions, streams.at(k), k);

  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t usual;  // Python ignores SIGPIPE, and a shell's pipelines rely on it.
  sigemptyset(&usual);
  sigaddset(&usual, SIGPIPE);
  posix_spawnattr_setsigdefault(&attributes, &usual);
  posix_spawnattr_setpgroup(&attributes, group.value_or(0));
  posix_spawnattr_setflags(&attributes, group ? POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETPGROUP : 0);

  pid_t child = 0;
  const int failure =
      posix_spawn(&child, arguments[0], &actions, &attributes, arguments.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0)
    throw FileError(fmt::format("cannot run {}: {}", words[0], std::strerror(failure)));
  return child;
}

int wait_for(pid_t child) { return exit_code(child, 0).value(); }

ProcessGroup::ProcessGroup() : guard_(start_guard(lifeline_)) {}

ProcessGroup::~ProcessGroup() {
  if (running_.empty()) kill(-guard_, SIGKILL);
  lifeline_.writing.write("\n");  // To close it would not do, if the host has forked.
  wait_past_signals(guard_, nullptr, 0);
  for (const pid_t member : running_) {
    if (wait_past_signals(member, nullptr, WNOHANG) != 0) continue;
    kill(member, SIGKILL);  // It may have left the group.
    wait_past_signals(member, nullptr, 0);
  }
}

pid_t ProcessGroup::start(const std::vector<std::string>& words,
                          const std::array<int, 3>& streams) {
  return running_.emplace_back(spawn(words, streams, guard_));
}

std::optional<int> ProcessGroup::collect(pid_t member) {
  const std::optional<int> code = exit_code(member, WNOHANG);
  if (code) std::erase(running_, member);
  return code;
}

}  // namespace hypercheb

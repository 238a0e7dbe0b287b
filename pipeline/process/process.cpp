#include "process/process.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <memory>

#include "base/text.hpp"
#include "files/output_file.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb::pipeline {
namespace {

std::atomic<pid_t> running_child = 0;

void stop(int signal) {
  remove_pending_file();
  if (const pid_t child = running_child; child > 0) {
    kill(child, SIGINT);
    waitpid(child, nullptr, 0);
  }
  constexpr std::string_view message = "\nhypercheb: interrupted; earlier output is intact\n";
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, message.data(), message.size());
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

/// streams[k] becomes the child's descriptor k.
pid_t spawn(const std::vector<std::string>& words, const std::array<int, 3>& streams) {
  std::vector<char*> arguments;
  arguments.reserve(words.size() + 1);
  for (const std::string& word : words) arguments.push_back(const_cast<char*>(word.c_str()));
  arguments.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (int k = 0; k < 3; ++k) posix_spawn_file_actions_adddup2(&actions, streams.at(k), k);
  pid_t child = 0;
  const int failure =
      posix_spawn(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0) {
    throw FileError(fmt::format("cannot run {}: {}", words[0], std::strerror(failure)));
  }
  return running_child = child;
}

int wait_for(pid_t child, const std::string& program) {
  int status = 0;
  pid_t ended = 0;
  while ((ended = waitpid(child, &status, 0)) < 0 && errno == EINTR) continue;
  running_child = 0;
  if (ended < 0) {
    throw FileError(fmt::format("cannot learn how {} ended: {}", program, std::strerror(errno)));
  }
  return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

/// A file with no name. Unlike a pipe, it cannot fill up and block either side.
class Scratch {
 public:
  explicit Scratch(std::string_view text = "") : file_(std::tmpfile()) {
    if (!file_ || std::fwrite(text.data(), 1, text.size(), file_.get()) != text.size() ||
        std::fseek(file_.get(), 0, SEEK_SET) != 0) {
      throw FileError(fmt::format("cannot write a temporary file: {}", std::strerror(errno)));
    }
  }

  int descriptor() const { return fileno(file_.get()); }

  std::string contents() const {
    std::string text(lseek(descriptor(), 0, SEEK_END), '\0');
    text.resize(std::max<ssize_t>(0, pread(descriptor(), text.data(), text.size(), 0)));
    return text;
  }

 private:
  struct Close {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };
  std::unique_ptr<std::FILE, Close> file_;
};

}  // namespace

std::optional<std::filesystem::path> find_on_path(std::string_view program) {
  const char* folders = std::getenv("PATH");
  for (const std::string_view folder : split(folders != nullptr ? folders : "/usr/bin:/bin", ':')) {
    const std::filesystem::path candidate = std::filesystem::path(folder) / program;
    if (access(candidate.c_str(), X_OK) == 0 && std::filesystem::is_regular_file(candidate)) {
      return std::filesystem::absolute(candidate);
    }
  }
  return {};
}

int run_program(const std::vector<std::string>& words,
                const std::function<void(std::string_view)>& read) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) {
    throw FileError(fmt::format("cannot run {}: {}", words[0], std::strerror(errno)));
  }
  const pid_t child = spawn(words, {STDIN_FILENO, ends[1], ends[1]});
  close(ends[1]);
  std::string text;
  std::array<char, 4096> buffer{};
  for (ssize_t count = 0; (count = ::read(ends[0], buffer.data(), buffer.size())) != 0;) {
    if (count < 0 && errno != EINTR) break;
    text.append(buffer.data(), std::max<ssize_t>(count, 0));
    for (std::size_t end = 0; (end = text.find('\n')) != std::string::npos;
         text.erase(0, end + 1)) {
      read(std::string_view(text).substr(0, end));
    }
  }
  close(ends[0]);
  return wait_for(child, words[0]);
}

Filtered run_filter(const std::vector<std::string>& words, std::string_view input) {
  const Scratch in(input), out, errors;
  const int code =
      wait_for(spawn(words, {in.descriptor(), out.descriptor(), errors.descriptor()}), words[0]);
  return {code, out.contents(), errors.contents()};
}

void handle_signals() {
  // A signal that the caller ignores, as nohup does, stays ignored.
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    if (std::signal(signal, stop) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
  std::signal(SIGXFSZ, SIG_IGN);  // A file over its size limit is then an ordinary write error.
  std::signal(SIGCHLD, SIG_DFL);  // If it is ignored, exit codes are lost, to Ninja as well.
}

}  // namespace hypercheb::pipeline

#include "process/process.hpp"

#include <fmt/format.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <memory>

#include "base/text.hpp"
#include "files/output_file.hpp"
#include "hypercheb/core/error.hpp"
#include "machine/child.hpp"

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

/// Waits for the child that a signal would have stopped.
int wait_for_running_child() {
  const int code = wait_for(running_child);
  running_child = 0;
  return code;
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
  Pipe pipe;
  running_child = spawn(words, {STDIN_FILENO, pipe.writing.number(), pipe.writing.number()});
  pipe.writing = Descriptor();
  std::string text;
  pipe.reading.read_to_end([&](std::string_view bytes) {
    text += bytes;
    for (std::size_t end = 0; (end = text.find('\n')) != std::string::npos;
         text.erase(0, end + 1)) {
      read(std::string_view(text).substr(0, end));
    }
  });
  return wait_for_running_child();
}

Filtered run_filter(const std::vector<std::string>& words, std::string_view input) {
  const Scratch in(input), out, errors;
  running_child = spawn(words, {in.descriptor(), out.descriptor(), errors.descriptor()});
  const int code = wait_for_running_child();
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

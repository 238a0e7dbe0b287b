// A batch reads its points from a file in memory, which unlike a pipe cannot fill up. One loop
// reads the output and the errors of all batches, so none of them ever waits for this process.
#include "approximation/model/program.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <poll.h>

#include <algorithm>
#include <cstring>
#include <list>

#include "approximation/model/reply.hpp"
#include "base/report_progress.hpp"
#include "base/text.hpp"
#include "files/delimited.hpp"
#include "hypercheb/core/error.hpp"
#include "machine/child.hpp"

namespace hypercheb::model {
namespace {

using Points = std::span<const std::string>;

constexpr std::size_t kept_error_bytes = 2000;
constexpr int usual_wait_ms = 100, ending_wait_ms = 2;

/// The launcher gets the whole command, even if that is a pipeline.
std::vector<std::string> words_of(const ModelCommand& command) {
  if (command.launcher.empty()) return {"/bin/sh", "-c", command.command};
  return {"/bin/sh", "-c", command.launcher + R"( /bin/sh -c "$1")", "sh", command.command};
}

Descriptor input_table(const Cells& names, Points points) {
  Descriptor file = memory_file();
  if (!file.is_open() ||
      !file.write(fmt::format("{}\n{}\n", csv_header(names), fmt::join(points, "\n"))) ||
      lseek(file.number(), 0, SEEK_SET) != 0) {
    throw FileError(fmt::format("cannot hand the model its points: {}", std::strerror(errno)));
  }
  return file;
}

/// Gives `take` what a pipe holds now. Closes the pipe at its end, or when `take` returns false.
template <class Take>
void drain(Descriptor& pipe, const Take& take) {
  if (!pipe.is_open()) return;
  std::string bytes(std::max(fcntl(pipe.number(), F_GETPIPE_SZ), 1 << 16), '\0');
  const ssize_t length = read(pipe.number(), bytes.data(), bytes.size());
  if (length < 0 && (errno == EAGAIN || errno == EINTR)) return;
  if (length <= 0 || !take(std::string_view(bytes).substr(0, length))) pipe = Descriptor();
}

/// One start of the command.
class Batch {
 public:
  Batch(const ModelCommand& command, Points points, Runs& runs, ProcessGroup& group)
      : reply(points, runs), group_(group) {
    const Descriptor input = input_table(runs.names().inputs, points);
    Pipe output, errors;
    child_ = group.start(words_of(command),
                         {input.number(), output.writing.number(), errors.writing.number()});
    output_ = std::move(output.reading);
    errors_ = std::move(errors.reading);
    for (const Descriptor* pipe : {&output_, &errors_}) fcntl(pipe->number(), F_SETFL, O_NONBLOCK);
  }

  void add_pipes(std::vector<pollfd>& pipes) const {
    for (const Descriptor* pipe : {&output_, &errors_})
      pipes.push_back({pipe->number(), POLLIN, 0});
  }

  bool is_ending() const { return !output_.is_open(); }

  /// Takes what has come, and returns whether the batch is over. A process that the command left
  /// in the background may hold the pipe open, and is waited for only while rows are due.
  bool advance() {
    if (!exit_code_) exit_code_ = group_.collect(child_);
    drain(output_, [&](std::string_view bytes) { return reply.read(bytes); });
    drain(errors_, [&](std::string_view bytes) {
      last_errors_ += bytes;
      last_errors_.erase(0, last_errors_.size() - std::min(last_errors_.size(), kept_error_bytes));
      return true;
    });
    if (!exit_code_ || (exit_code_ == 0 && output_.is_open() && !reply.is_complete())) return false;
    reply.end(*exit_code_);
    return true;
  }

  std::string last_errors() const {
    std::string text;
    for (const std::string_view line : split(last_errors_, '\n')) {
      if (!trim(line).empty()) text += "\n  " + as_utf8(printable(line, line.size()));
    }
    return text.empty() ? "" : ". Its standard error ends with:" + text;
  }

  Reply reply;

 private:
  ProcessGroup& group_;
  pid_t child_;
  std::optional<int> exit_code_;
  Descriptor output_, errors_;
  std::string last_errors_;
};

class Dispatch {
 public:
  Dispatch(const ModelCommand& command, Points points, Runs& runs)
      : command_(command), runs_(runs), waiting_(points) {
    // Whole rounds of equal batches keep every job busy to the end.
    const Index count = std::ssize(points), size = std::min(command.batch_size, count);
    batches_left_ = std::min(count, ((count - 1) / (size * command.jobs) + 1) * command.jobs);
  }

  void run() {
    do {
      start_batches();
      advance();
    } while (!running_.empty() || wants_more());
    if (failed_.empty()) return;
    check_orders();
    const Batch& first = failed_.front();
    throw InputError(first.reply.fault() + first.last_errors());
  }

 private:
  bool wants_more() const {
    return !waiting_.empty() && failed_.empty() &&
           std::ranges::all_of(running_, [](const Batch& b) { return b.reply.fault().empty(); });
  }

  void start_batches() {
    while (std::ssize(running_) < command_.jobs && wants_more()) {
      const Index count = std::ssize(waiting_) / batches_left_;
      try {
        running_.emplace_back(command_, waiting_.first(count), runs_, group_);
      } catch (const FileError&) {
        if (running_.empty()) throw;
        return;  // The system has no room for another yet.
      }
      waiting_ = waiting_.subspan(count);
      --batches_left_;
    }
  }

  void advance() {
    std::vector<pollfd> pipes;
    for (const Batch& batch : running_) batch.add_pipes(pipes);
    poll(pipes.data(), pipes.size(),
         std::ranges::any_of(running_, &Batch::is_ending) ? ending_wait_ms : usual_wait_ms);
    for (auto next = running_.begin(); next != running_.end();) {
      const auto batch = next++;
      if (!batch->advance()) continue;
      if (batch->reply.fault().empty()) {
        running_.erase(batch);
      } else {
        failed_.splice(failed_.end(), running_, batch);
      }
    }
    report_progress("running the model",
                    std::clamp(fraction(runs_.size() - known_, due_), 0.0, 1.0));
  }

  void check_orders() {
    for (Batch& batch : failed_) {
      batch.reply.check_order([&](Points one) {
        running_.emplace_back(command_, one, runs_, group_);
        while (!running_.empty()) advance();
      });
    }
  }

  const ModelCommand& command_;
  Runs& runs_;
  Points waiting_;
  Index known_ = runs_.size(), due_ = std::ssize(waiting_);
  Index batches_left_;
  ProcessGroup group_;
  std::list<Batch> running_, failed_;
};

}  // namespace

void run_program(const ModelCommand& command, Points points, Runs& runs) {
  Dispatch(command, points, runs).run();
}

}  // namespace hypercheb::model

// Every output is written beside its target, synced and renamed, so a reader sees all of it or
// none, even after a crash. Only a stream, such as /dev/stdout, is written to directly.
#pragma once

#include <filesystem>
#include <string_view>

#include "files/descriptor.hpp"

namespace hypercheb {

/// A file under construction, which is removed unless it is committed. There is one at a time.
/// It takes on the owner and the permissions of the file that it replaces.
class PendingFile {
 public:
  explicit PendingFile(std::filesystem::path target);
  PendingFile(const PendingFile&) = delete;
  PendingFile& operator=(const PendingFile&) = delete;
  ~PendingFile();

  void append(std::string_view bytes);

  /// Instead of append(), for a binary format: a descriptor to read and write at any position.
  int random_access();

  void commit();

  /// Throws a FileError for the target, with errno's cause.
  [[noreturn]] void fail() const;

 private:
  void create_temporary();
  void rename_temporary();

  std::filesystem::path target_;
  std::filesystem::path temporary_;  ///< Empty for a stream.
  Descriptor file_;
  Descriptor staged_;  ///< What random_access() holds back from a stream.
};

/// Safe in a signal handler.
void remove_pending_file();

/// The pending files that killed processes left in a folder. Those of living ones are kept.
void remove_abandoned_files(const std::filesystem::path& folder);

void write_file(const std::filesystem::path& path, std::string_view text);

/// With its parents, if it does not exist.
void make_folder(const std::filesystem::path& path);

}  // namespace hypercheb

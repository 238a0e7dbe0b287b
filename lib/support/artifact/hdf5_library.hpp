// Calls into the HDF5 library, which a host program may be using too.
#pragma once

#include <hdf5.h>

#include <mutex>
#include <utility>

namespace hypercheb::hdf5 {

/// A call of HDF5 has failed.
struct Failure {};

template <class Status>
Status check(Status status) {
  if (status < 0) throw Failure();
  return status;
}

/// Owns an identifier of any kind.
class Handle {
 public:
  explicit Handle(hid_t id) : id_(check(id)) {}
  Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, -1)) {}
  ~Handle() {
    if (id_ >= 0) H5Idec_ref(id_);
  }

  operator hid_t() const { return id_; }

  /// Closing flushes, and so can fail.
  void close() { check(H5Idec_ref(std::exchange(id_, -1))); }

 private:
  hid_t id_;
};

/// Spans our calls: they take turns, as the serial library is not thread-safe, and their errors are
/// not printed. Afterwards the host has its own error handler again.
class Visit {
 public:
  Visit();
  Visit(const Visit&) = delete;
  Visit& operator=(const Visit&) = delete;
  ~Visit();

 private:
  std::unique_lock<std::mutex> lock_;
  unsigned handler_is_version_2_ = 1;
  H5E_auto2_t handler_ = nullptr;
  herr_t (*old_handler_)(void*) = nullptr;
  void* handler_data_ = nullptr;
};

}  // namespace hypercheb::hdf5

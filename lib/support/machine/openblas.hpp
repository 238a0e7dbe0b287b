// What it takes to call OpenBLAS safely. It maps a buffer for each thread of its pool when it is
// loaded, and one for each call under way. If a mapping fails, it tries again without end.
#pragma once

namespace hypercheb {

inline constexpr double blas_buffer_bytes = 129 << 20;

/// The most threads that may use the BLAS, which is 0 if not even one may. Under a limit on address
/// space the first call maps their buffers, so that later allocations cannot take the room.
int reserve_blas_threads();

/// Lives as long as one call of BLAS or LAPACK, and holds it to thread_count() threads. Throws a
/// LimitError if the call would hang. Before the call, the work may be cancelled.
class BlasCall {
 public:
  BlasCall();
  BlasCall(const BlasCall&) = delete;
  BlasCall& operator=(const BlasCall&) = delete;
  ~BlasCall();

 private:
  int host_threads_;
};

/// Lives as long as a parallel region. OpenBLAS's OpenMP build uses one thread there by itself, but
/// its pthread build would set its whole pool to work for each of ours, and is told not to.
class SerialBlas {
 public:
  SerialBlas();
  SerialBlas(const SerialBlas&) = delete;
  SerialBlas& operator=(const SerialBlas&) = delete;
  ~SerialBlas();
};

}  // namespace hypercheb

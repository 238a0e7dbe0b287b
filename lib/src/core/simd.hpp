// One kernel source, compiled for each vector width, with the widest chosen at run time.
#pragma once

#include <cstddef>
#include <cstring>
#include <type_traits>

namespace hypercheb::simd {

/// In bytes.
enum class Width { scalar = 0, baseline = 16, avx2 = 32, avx512 = 64 };

Width widest_supported();

/// The width in use. Tests and benchmarks lower it, to compare the paths.
Width width();
void set_width(Width wanted);

template <class T, Width W>
struct PackOf {
  using type [[gnu::vector_size(static_cast<int>(W))]] = T;
};

template <class T>
struct PackOf<T, Width::scalar> {
  using type = T;
};

/// As many T as fit the width, with the arithmetic operators of T.
template <class T, Width W>
using Pack = typename PackOf<T, W>::type;

template <class T, Width W>
inline constexpr std::ptrdiff_t pack_size = sizeof(Pack<T, W>) / sizeof(T);

/// From memory of any alignment.
template <class T, Width W>
void load(Pack<T, W>& pack, const T* from) {
  if constexpr (W == Width::scalar) {
    pack = *from;
  } else {
    std::memcpy(&pack, from, sizeof pack);
  }
}

#if defined(__x86_64__)
template <class Kernel>
[[gnu::target("avx512f"), gnu::flatten]] void run_avx512(const Kernel& kernel) {
  kernel.template run<Width::avx512>();
}

template <class Kernel>
[[gnu::target("avx2,fma"), gnu::flatten]] void run_avx2(const Kernel& kernel) {
  kernel.template run<Width::avx2>();
}
#endif

/// Calls kernel.run<W>(), inlined into code for the width in use. Quad is always scalar.
template <class T, class Kernel>
void dispatch(const Kernel& kernel) {
  if constexpr (std::is_floating_point_v<T>) {
#if defined(__x86_64__)
    if (width() == Width::avx512) return run_avx512(kernel);
    if (width() == Width::avx2) return run_avx2(kernel);
#endif
    if (width() == Width::baseline) return kernel.template run<Width::baseline>();
  }
  kernel.template run<Width::scalar>();
}

}  // namespace hypercheb::simd

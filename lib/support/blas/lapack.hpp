// The C interfaces of BLAS and LAPACK, for sources that call them in float and double.
#pragma once

#include <cblas.h>

#include <algorithm>
#include <complex>
#include <concepts>

// Without these, lapacke.h includes C's <complex.h>, whose macro I breaks C++ headers.
#define lapack_complex_float std::complex<float>
#define lapack_complex_double std::complex<double>
#include <lapacke.h>

#include "machine/openblas.hpp"

namespace hypercheb::dense {

/// A routine as it must be called: guarded(cblas_dsbmv)(...).
template <class Result, class... Arguments>
auto guarded(Result (*function)(Arguments...)) {
  return [function](Arguments... arguments) {
    const BlasCall call;
    return function(arguments...);
  };
}

/// The routine of T's precision: routine<T>(cblas_sgemm, cblas_dgemm)(...).
template <class T, class Single, class Double>
auto routine(Single for_float, Double for_double) {
  if constexpr (std::same_as<T, float>) {
    return guarded(for_float);
  } else {
    return guarded(for_double);
  }
}

template <class M>
int rows(const M& matrix) {
  return static_cast<int>(matrix.rows());
}

template <class M>
int cols(const M& matrix) {
  return static_cast<int>(matrix.cols());
}

/// The leading dimension, which must be positive even for an empty matrix.
template <class M>
int stride(const M& matrix) {
  return std::max(1, static_cast<int>(matrix.outerStride()));
}

}  // namespace hypercheb::dense

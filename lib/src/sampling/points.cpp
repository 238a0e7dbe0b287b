#include "hypercheb/sampling/points.hpp"

#include <fmt/format.h>

#include <array>
#include <boost/random/sobol.hpp>
#include <random>
#include <vector>

#include "base/instantiate.hpp"
#include "base/names.hpp"
#include "base/require.hpp"
#include "hypercheb/core/error.hpp"
#include "sampling/quantization.hpp"

namespace hypercheb {
namespace {

constexpr std::array<std::string_view, 8> kind_names{"halton", "sobol", "random",  "quantized",
                                                     "hybrid", "gauss", "lobatto", "leja"};

constexpr int quantized_rounds = 100;
constexpr int relaxed_rounds = 3;

/// Keeps a radical inverse's denominator within 64 bits.
constexpr std::uint64_t max_start = 1'000'000'000'000;

std::vector<std::uint64_t> first_primes(int count) {
  std::vector<std::uint64_t> primes;
  for (std::uint64_t n = 2; std::ssize(primes) < count; ++n) {
    if (std::all_of(primes.begin(), primes.end(), [&](auto p) { return n % p != 0; })) {
      primes.push_back(n);
    }
  }
  return primes;
}

/// The digits of `index` mirrored about the point: a ratio of integers, rounded once.
template <Real T>
T radical_inverse(std::uint64_t index, std::uint64_t base) {
  std::uint64_t numerator = 0, denominator = 1;
  for (; index > 0; index /= base, denominator *= base) numerator = numerator * base + index % base;
  return T(numerator) / T(denominator);
}

template <Real T>
void fill_halton(Matrix<T>& points, std::uint64_t start) {
  const auto primes = first_primes(static_cast<int>(points.cols()));
  for (Index q = 0; q < points.cols(); ++q) {
    for (Index i = 0; i < points.rows(); ++i) {
      points(i, q) = radical_inverse<T>(start + 1 + i, primes[q]);
    }
  }
}

/// The standard's distributions differ between platforms, so the 64 bits are scaled here.
template <Real T, class Engine>
void fill_from_bits(Matrix<T>& points, Engine& engine) {
  const T scale = 1 / (T(1ULL << 32) * T(1ULL << 32));
  for (Index i = 0; i < points.rows(); ++i) {
    for (Index q = 0; q < points.cols(); ++q) points(i, q) = T(engine()) * scale;
  }
}

}  // namespace

std::string_view name(PointKind kind) { return kind_names.at(static_cast<std::size_t>(kind)); }

PointKind parse_point_kind(std::string_view text) {
  if (text == "relaxed") return PointKind::relaxed;
  return parse_name<PointKind>("kind of points", text, kind_names);
}

template <Real T>
Matrix<T> uniform_points(PointKind kind, int dim, Index count, std::uint64_t seed) {
  require_at_least("the number of points", count, 0);
  if (dim == 0) return Matrix<T>(count, 0);
  require_dim(dim);
  if (kind != PointKind::random && seed > max_start) {
    throw InputError(fmt::format("the seed must be at most {}, not {}", max_start, seed));
  }
  require_memory(static_cast<double>(count) * dim * sizeof(T), fmt::format("{} points", count),
                 "ask for fewer");
  Matrix<T> points(count, dim);
  if (kind == PointKind::halton) {
    fill_halton(points, seed);
  } else if (kind == PointKind::sobol) {
    boost::random::sobol engine(dim);
    engine.seed(seed);
    fill_from_bits(points, engine);
  } else if (kind == PointKind::random) {
    std::mt19937_64 engine(seed);
    fill_from_bits(points, engine);
  } else {
    throw InputError(
        fmt::format("{} points are not uniform; use halton, sobol or random", name(kind)));
  }
  return points;
}

template <Real T>
Matrix<T> chebyshev_points(PointKind kind, int dim, Index count, std::uint64_t seed) {
  if (kind == PointKind::quantized || kind == PointKind::relaxed) {
    const bool full = kind == PointKind::quantized;
    Matrix<double> points =
        chebyshev_points<double>(full ? PointKind::random : PointKind::halton, dim, count, seed);
    quantize(points, full ? quantized_rounds : relaxed_rounds, seed);
    return points.cast<T>();
  }
  Matrix<T> points = uniform_points<T>(kind, dim, count, seed);
  const T half_turn = pi<T>();
  for (Index k = 0; k < points.size(); ++k) points(k) = cos(half_turn * points(k));
  return points;
}

#define INSTANTIATE(T)                                                     \
  template Matrix<T> uniform_points(PointKind, int, Index, std::uint64_t); \
  template Matrix<T> chebyshev_points(PointKind, int, Index, std::uint64_t);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb

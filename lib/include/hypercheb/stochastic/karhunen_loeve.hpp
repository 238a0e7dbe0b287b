// The leading eigenpairs of a covariance on a rectangle D: ∫_D C(|x − x′|) φ(x′) dx′ = λ φ(x).
#pragma once

#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "hypercheb/core/binding.hpp"
#include "hypercheb/core/box.hpp"

namespace hypercheb::stochastic {

enum class Kernel {
  exponential,  ///< C(r) = σ² exp(−r/ℓ)
  gaussian,     ///< C(r) = σ² exp(−r²/ℓ²)
};

std::string_view name(Kernel kernel);
Kernel parse_kernel(std::string_view text);

struct Covariance {
  Kernel kernel = Kernel::exponential;
  double correlation_length = 1;  ///< ℓ
  double variance = 1;            ///< σ²

  /// ℓ₁ and ℓ₂, in place of ℓ: then r/ℓ stands for |((x₁ − x₁′)/ℓ₁, (x₂ − x₂′)/ℓ₂)|.
  std::optional<std::array<double, 2>> correlation_lengths = {};

  double length_along(int axis) const;
};

/// Each φ has unit L² norm, and is even or odd about the centre in each variable. Of a double
/// eigenvalue on a square (in units of ℓ₁ and ℓ₂), the second function is the first with x₁ and x₂
/// swapped. The first is the one of higher order in x₁ (Gaussian), or the one that is odd in x₁
/// (exponential).
class KarhunenLoeve {
 public:
  KarhunenLoeve(const Covariance& covariance, const Box<double>& box, int modes);

  int size() const { return static_cast<int>(eigenvalues_.size()); }

  /// Descending. Those below about 1e-16 of the first are rounding noise, but never negative.
  const Vector<double>& eigenvalues() const { return eigenvalues_; }

  /// φ_mode(x1_i, x2_j), of shape x1.size() × x2.size(). Modes count from 0.
  Matrix<double> eigenfunction(int mode, const Vector<double>& x1, const Vector<double>& x2) const;

  /// max |φ_mode| over D.
  double sup_norm(int mode) const;

  /// Σ λ / (σ² |D|): the part of the field's variance that these modes hold.
  double captured_variance() const { return captured_variance_; }

  /// Whether the first eigenvalue left out equals the last one kept.
  bool splits_pair() const { return splits_pair_; }

 private:
  Box<double> box_;
  Vector<double> eigenvalues_;
  std::vector<Matrix<double>> coefficients_;  ///< In products of orthonormal Legendre polynomials.
  double captured_variance_ = 0;
  bool splits_pair_ = false;
};

using hypercheb::get;

}  // namespace hypercheb::stochastic

template <>
struct hypercheb::detail::Binding<hypercheb::stochastic::Covariance> {
  using Of = stochastic::Covariance;
  static constexpr std::tuple members{&Of::kernel, &Of::correlation_length, &Of::variance};
};

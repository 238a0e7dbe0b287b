#include "papers/paper_problems.hpp"

#include <algorithm>

#include "base/instantiate.hpp"
#include "base/names.hpp"
#include "blas/dense.hpp"

namespace hypercheb {
namespace {

template <Real T>
class CosineSpline {
 public:
  explicit CosineSpline(int knots) : pieces_(knots - 1), heights_(knots), curvatures_(knots) {
    for (int k = 0; k <= pieces_; ++k) heights_[k] = cos((T(k) * width() - 1) / 2);
    // A continuous slope at each inner knot, and no curvature at the ends.
    Matrix<T> equations = Matrix<T>::Identity(pieces_ + 1, pieces_ + 1);
    Vector<T> jumps = Vector<T>::Zero(pieces_ + 1);
    for (int k = 1; k < pieces_; ++k) {
      equations(k, k - 1) = equations(k, k + 1) = 1;
      equations(k, k) = 4;
      jumps[k] = 6 * (heights_[k - 1] - 2 * heights_[k] + heights_[k + 1]) / (width() * width());
    }
    curvatures_ = dense::solve(dense::lu(equations), jumps);
  }

  struct Value {
    T height, curvature;
  };

  Value operator()(const T& x) const {
    const T position = (x + 1) / width();
    const int k = std::clamp(static_cast<int>(position), 0, pieces_ - 1);
    const T right = position - T(k), left = 1 - right;
    const T bend = (left * left - 1) * left * curvatures_[k] +
                   (right * right - 1) * right * curvatures_[k + 1];
    return {left * heights_[k] + right * heights_[k + 1] + bend * width() * width() / 6,
            left * curvatures_[k] + right * curvatures_[k + 1]};
  }

  /// Simpson's rule is exact on each piece.
  T integral() const {
    T sum = 0;
    for (int k = 0; k < pieces_; ++k) {
      sum += heights_[k] + 4 * (*this)((T(2 * k + 1) / 2) * width() - 1).height + heights_[k + 1];
    }
    return sum * width() / 6;
  }

 private:
  T width() const { return T(2) / T(pieces_); }

  int pieces_;
  Vector<T> heights_, curvatures_;
};

template <Real T>
PaperFunction<T> spline_product(int dim, int knots) {
  const CosineSpline<T> spline(knots);
  const auto with_laplacian = [spline](const Vector<T>& x) {
    T product = 1, laplacian = 0;
    for (const T& coordinate : x) {
      const auto [height, curvature] = spline(coordinate);
      laplacian = laplacian * height + product * curvature;
      product *= height;
    }
    return std::pair(product, laplacian);
  };
  using std::pow;
  return {{[=](const Vector<T>& x) { return with_laplacian(x).first; }, Threads::many},
          {[=](const Vector<T>& x) { return -with_laplacian(x).second; }, Threads::many},
          pow(spline.integral(), T(dim)),
          dim};
}

/// exp(rate · Σx).
template <Real T>
PaperFunction<T> exponential(int dim, const T& rate) {
  const auto value = [rate](const Vector<T>& x) { return exp(rate * x.sum()); };
  using std::pow, std::sinh;
  return {{value, Threads::many},
          {[=](const Vector<T>& x) { return -T(dim) * rate * rate * value(x); }, Threads::many},
          pow(2 * sinh(rate) / rate, T(dim)),
          dim};
}

}  // namespace

template <Real T>
PaperFunction<T> paper_function(std::string_view name, int dim, int knots) {
  const std::size_t which = find_name("function", name, paper_function_names);
  if (which == 1) return spline_product<T>(dim, knots);
  return exponential<T>(dim, 1 / T(which == 0 ? dim : 2 * dim));
}

#define INSTANTIATE(T) template PaperFunction<T> paper_function(std::string_view, int, int);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb

#include "poisson/separated/heat_integral.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/clamped.hpp"
#include "base/instantiate.hpp"
#include "expansion/variation.hpp"
#include "hypercheb/core/error.hpp"
#include "poisson/separated/nearest_polynomial.hpp"
#include "tensor/train_evaluation.hpp"

namespace hypercheb::separated {
namespace {

/// In multiplications: about a minute.
template <Real T>
constexpr double most_variance_work = std::is_floating_point_v<T> ? 4e11 : 4e9;

/// A solver slows in proportion to the edges and the factors of its data, so with more it samples.
constexpr Index most_edges = 200'000;
constexpr Index most_piecewise_factors = 2000;

template <Real T>
Box<T> box_of(const tensor::TrainSum<T>& sum) {
  Vector<T> lower(sum.dim()), upper(sum.dim());
  for (int axis = 0; axis < sum.dim(); ++axis) {
    lower[axis] = sum.on(axis).space.nodes.front();
    upper[axis] = sum.on(axis).space.nodes.back();
  }
  return {lower, upper};
}

}  // namespace

template <Real T>
HeatIntegral<T>::HeatIntegral(tensor::TrainSum<T> sum) : sum_(std::move(sum)), box_(box_of(sum_)) {}

template <Real T>
Matrix<T> HeatIntegral<T>::inside(const Matrix<T>& points) const {
  box_.to_reference(points);
  return clamped<T>(points, box_.lower(), box_.upper());
}

template <Real T>
int HeatIntegral<T>::degree() const {
  int highest = 0;
  for (const auto& group : sum_.groups) highest = std::max(highest, group.space.degree);
  return highest;
}

template <Real T>
Vector<T> HeatIntegral<T>::values(const Matrix<T>& points) const {
  return tensor::values(sum_, inside(points));
}

template <Real T>
Matrix<T> HeatIntegral<T>::gradients(const Matrix<T>& points) const {
  return tensor::gradients(sum_, inside(points)).values;
}

template <Real T>
T HeatIntegral<T>::mean() const {
  return tensor::mean(sum_);
}

template <Real T>
T HeatIntegral<T>::mean_slope(int axis, int side) const {
  return tensor::mean_slope(sum_, axis, side).value;
}

template <Real T>
Statistics<T> HeatIntegral<T>::statistics() const {
  if (tensor::variance_work(sum_) > most_variance_work<T>) {
    throw LimitError(
        fmt::format("the variance of this solution is a sum over all pairs of its {} terms, which "
                    "would take too long; fit the solution, and take the statistics of the fit",
                    link_count(sum_.train) * sum_.terms()));
  }
  return statistics_of(mean(), tensor::variance_parts(sum_));
}

template <Real T>
std::optional<tensor::SumOfProducts<T>> HeatIntegral<T>::products() const {
  Index piecewise = 0;
  for (const auto& [space, series, noise] : sum_.groups)
    piecewise += space.elements() > 1 ? series.rows() : 0;
  if (link_count(sum_.train) * sum_.terms() > most_edges || piecewise > most_piecewise_factors) {
    return std::nullopt;
  }
  return tensor::sum_of_products(sum_);
}

template <Real T>
const Expansion<T>& HeatIntegral<T>::polynomial(const T& error) const {
  std::call_once(kept_->once, [&] { kept_->polynomial = nearest_polynomial(*this, error); });
  return *kept_->polynomial;
}

#define INSTANTIATE(T) template class HeatIntegral<T>;
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated

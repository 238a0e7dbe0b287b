#include "poisson/separated/heat_integral.hpp"

#include <algorithm>
#include <map>

#include "base/instantiate.hpp"
#include "base/report_progress.hpp"
#include "base/require.hpp"
#include "blas/dense.hpp"
#include "hypercheb/core/error.hpp"
#include "machine/parallel.hpp"

namespace hypercheb::separated {
namespace {

using dense::Use;
using tensor::lanes;

constexpr Index table_entries = 1 << 19;
constexpr Index largest_batch = 12;
constexpr int most_times = 1 << 16;

/// exp(−this) is about ε^1.44, far below rounding.
template <Real T>
T last_exponent() {
  return T(std::numeric_limits<T>::digits);
}

/// Never subnormal, which would be slow.
template <Real T>
T decay(const T& exponent) {
  return exponent < last_exponent<T>() ? exp(-exponent) : T(0);
}

}  // namespace

template <Real T>
HeatIntegral<T>::HeatIntegral(ModalSystem<T> system, const T& step, const T& node)
    : system_(std::move(system)), step_(step) {
  if (system_.is_singular()) null_load_ = system_.first_load();

  // With t = exp(s − exp(−s)) / greatest, equal steps in s are equal steps in ln t while any mode
  // is decaying, and pass quickly over the earlier times, at which the integrand is constant.
  const auto [least, greatest] = system_.eigenvalue_range();
  using std::ceil;
  const T first = node - step * ceil((node - first_node<T>()) / step);
  // Each axis may start above its slowest exponential, by 4/π between Dirichlet ends.
  const T last = last_exponent<T>() + T(system_.dim());
  const T steps = (log(last) + log(greatest) - log(least) - first) / step;
  if (!(steps > 0 && steps < most_times)) {
    throw LimitError("the step in time of a separated solution is out of range");
  }
  const Index count = (static_cast<Index>(steps) / lanes + 1) * lanes;
  Vector<T> times(count);
  weights_ = Matrix<T>::Zero(count, 2);
  for (Index k = 0; k < count; ++k) {
    const T s = first + T(k) * step;
    times[k] = exp(s - exp(-s) - log(greatest));
    if (T(k) > steps + 1) continue;
    weights_(k, 0) = step * (1 + exp(-s)) * times[k] * decay(system_.reaction * times[k]);
    if (k % 2 == 0) weights_(k, 1) = 2 * weights_(k, 0);
  }

  tabulate_decays(times);
  group_axes();
}

template <Real T>
void HeatIntegral<T>::tabulate_decays(const Vector<T>& times) {
  const Index count = times.size();
  std::map<std::pair<int, T>, int> known;
  for (int axis = 0; axis < system_.dim(); ++axis) {
    const auto [entry, is_new] = known.try_emplace(
        {system_.modes_of_axis[axis], box().half_width(axis)}, static_cast<int>(known.size()));
    decay_of_axis_.push_back(entry->second);
    if (!is_new) continue;
    const Vector<T> eigenvalues = system_.eigenvalues(axis);
    require_memory(static_cast<double>(sizeof(T) * known.size() * count * eigenvalues.size()),
                   "the separated solution", "loosen the tolerance, or give more axes one width");
    Matrix<T>& table = decays_.emplace_back(count, eigenvalues.size());
    for (Index k = 0; k < table.size(); ++k) {
      table(k) = decay<T>(times[k % count] * eigenvalues[k / count]);
    }
  }
}

template <Real T>
void HeatIntegral<T>::group_axes() {
  const std::vector<Matrix<T>>& loads = system_.loads;
  for (int axis = 0; axis < system_.dim(); ++axis) {
    const auto group = std::ranges::find_if(alike_axes_, [&](const std::vector<int>& axes) {
      return decay_of_axis_[axes[0]] == decay_of_axis_[axis] &&
             loads[axes[0]].cols() == loads[axis].cols() && loads[axes[0]] == loads[axis];
    });
    group_of_axis_.push_back(static_cast<int>(group - alike_axes_.begin()));
    (group == alike_axes_.end() ? alike_axes_.emplace_back() : *group).push_back(axis);
  }
}

template <Real T>
Index HeatIntegral<T>::points_per_batch() const {
  Index factors = 1;
  for (const std::vector<int>& axes : alike_axes_) factors += system_.loads[axes[0]].cols();
  return std::clamp<Index>(table_entries / (factors * weights_.rows()), 1, largest_batch);
}

template <Real T>
Matrix<T> HeatIntegral<T>::evolve(int axis, const Matrix<T>& legendre) const {
  const Matrix<T> modes =
      dense::product<T>(system_.shapes(axis), legendre, Use::transposed, Use::transposed);
  const Matrix<T>& loads = system_.loads[axis];
  const Index points = modes.cols();
  Matrix<T> initial(modes.rows(), points * loads.cols());
  for (Index k = 0; k < initial.cols(); ++k) {
    initial.col(k) = modes.col(k % points).cwiseProduct(loads.col(k / points));
  }
  return dense::product<T>(decays_[decay_of_axis_[axis]], initial)
      .reshaped(weights_.rows() * points, loads.cols());
}

/// Probes and slices repeat most of their coordinates, and each is evolved once for all alike axes.
template <Real T>
auto HeatIntegral<T>::tables(const Matrix<T>& reference, Polynomials polynomials) const -> Tables {
  Tables result{.first_rows = Matrix<Index>(reference.rows(), reference.cols())};
  for (const std::vector<int>& axes : alike_axes_) {
    std::map<T, Index> places;
    for (const int axis : axes) {
      for (Index k = 0; k < reference.rows(); ++k) {
        const Index place =
            places.try_emplace(reference(k, axis), std::ssize(places)).first->second;
        result.first_rows(k, axis) = place * weights_.rows();
      }
    }
    Vector<T> distinct(places.size());
    for (const auto& [x, place] : places) distinct[place] = x;
    result.evolved.push_back(
        evolve(axes[0], polynomials(Basis::legendre, distinct, system_.degree())));
  }
  return result;
}

template <Real T>
std::vector<tensor::LaneValues<T>> HeatIntegral<T>::node_values() const {
  std::vector<tensor::LaneValues<T>> values;
  for (const tensor::Layer<T>& layer : system_.train) values.emplace_back(lanes, layer.width);
  values.push_back(tensor::LaneValues<T>::Ones(lanes, 1));
  return values;
}

template <Real T>
void HeatIntegral<T>::carry_across(int axis, tensor::Direction direction, const Tables& factors,
                                   Run run, const tensor::LaneValues<T>& in,
                                   tensor::LaneValues<T>& out) const {
  const Matrix<T>& table = factors.evolved[group_of_axis_[axis]];
  const T* first =
      table.size() == 0 ? nullptr : &table(factors.first_rows(run.point, axis) + run.time, 0);
  carry(system_.train[axis], direction, first, table.rows(), in, out);
}

template <Real T>
void HeatIntegral<T>::sum_paths(const Tables& factors, Run run,
                                std::vector<tensor::LaneValues<T>>& values) const {
  for (int axis = system_.dim() - 1; axis >= 0; --axis) {
    carry_across(axis, tensor::Direction::backward, factors, run, values[axis + 1], values[axis]);
  }
}

template <Real T>
Matrix<T> HeatIntegral<T>::integrate(const Tables& factors) const {
  Matrix<T> integrand(weights_.rows(), factors.first_rows.rows());
  std::vector<tensor::LaneValues<T>> values = node_values();
  for (Index first = 0; first < integrand.size(); first += lanes) {
    sum_paths(factors, {first / weights_.rows(), first % weights_.rows()}, values);
    for (Index k = 0; k < lanes; ++k) integrand(first + k) = values[0](k) - null_load_;
  }
  return dense::product<T>(integrand, weights_, Use::transposed);
}

template <Real T>
Matrix<T> HeatIntegral<T>::values_by_step(const Matrix<T>& points) const {
  const Matrix<T> reference = box().to_reference(points);
  Matrix<T> result(points.rows(), 2);
  parallel_runs(points.rows(), points_per_batch(), true, [&](Index first, Index count) {
    result.middleRows(first, count) =
        integrate(tables(reference.middleRows(first, count), vandermonde<T>));
    if (first > 0) report_progress("evaluating", fraction(first, points.rows()));
  });
  return result;
}

/// ∂_q is the sum over the nodes of layer q of (the paths that arrive) × (those that leave, with
/// the factors of that layer differentiated). So all of them cost about three values.
template <Real T>
Matrix<T> HeatIntegral<T>::batch_gradients(const Matrix<T>& reference) const {
  const Tables factors = tables(reference, vandermonde<T>);
  const Tables slopes = tables(reference, derivative_vandermonde<T>);
  Matrix<T> result = Matrix<T>::Zero(reference.rows(), system_.dim());
  std::vector<tensor::LaneValues<T>> leaving = node_values(), arriving = leaving;
  for (Index first = 0; first < weights_.rows() * reference.rows(); first += lanes) {
    const Run run{first / weights_.rows(), first % weights_.rows()};
    sum_paths(factors, run, leaving);
    arriving[0] = weights_.col(0).segment(run.time, lanes);
    for (int q = 0; q < system_.dim(); ++q) {
      carry_across(q, tensor::Direction::backward, slopes, run, leaving[q + 1], leaving[q]);
      carry_across(q, tensor::Direction::forward, factors, run, arriving[q], arriving[q + 1]);
      result(run.point, q) += arriving[q].cwiseProduct(leaving[q]).sum() / box().half_width(q);
    }
  }
  return result;
}

template <Real T>
Matrix<T> HeatIntegral<T>::gradients(const Matrix<T>& points) const {
  const Matrix<T> reference = box().to_reference(points);
  Matrix<T> result = Matrix<T>::Zero(points.rows(), points.cols());
  parallel_runs(points.rows(), points_per_batch(), true, [&](Index first, Index count) {
    result.middleRows(first, count) = batch_gradients(reference.middleRows(first, count));
    if (first > 0) report_progress("evaluating gradients", fraction(first, points.rows()));
  });
  return result;
}

template <Real T>
T HeatIntegral<T>::mean() const {
  const Matrix<T> means = basis_means<T>(Basis::legendre, system_.degree()).transpose();
  Tables factors{.first_rows = Matrix<Index>::Zero(1, system_.dim())};
  for (const std::vector<int>& axes : alike_axes_) {
    factors.evolved.push_back(evolve(axes[0], means));
  }
  return integrate(factors)(0, 0);
}

template <Real T>
tensor::TrainSum<T> HeatIntegral<T>::train_sum() const {
  tensor::TrainSum<T> sum{
      system_.train, weights_.col(0), -null_load_ * weights_.col(0).sum(), {}, group_of_axis_};
  double entries = 0;
  for (const std::vector<int>& axes : alike_axes_) {
    const Matrix<T>& loads = system_.loads[axes[0]];
    const Matrix<T> decays = decays_[decay_of_axis_[axes[0]]].transpose();
    entries += static_cast<double>(decays.size() * loads.cols());
    require_memory(2 * sizeof(T) * entries, "the terms of the separated solution",
                   "solve with a looser tolerance");
    Matrix<T> modes(decays.rows(), times() * loads.cols());
    for (Index f = 0; f < loads.cols(); ++f) {
      modes.middleCols(f * times(), times()) = loads.col(f).asDiagonal() * decays;
    }
    sum.series.push_back(dense::product<T>(system_.shapes(axes[0]), modes));
  }
  return sum;
}

#define INSTANTIATE(T) template class HeatIntegral<T>;
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated

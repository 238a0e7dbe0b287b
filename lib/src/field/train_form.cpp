#include "field/train_form.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>

#include "base/clamped.hpp"
#include "base/instantiate.hpp"
#include "core/point_text.hpp"
#include "expansion/variation.hpp"
#include "machine/parallel.hpp"
#include "tensor/dense_moments.hpp"

namespace hypercheb {
namespace {

constexpr int cusp_reach = 32;

template <Real T>
Box<T> box_of(const tensor::DenseTrain<T>& train) {
  Vector<T> lower(train.size()), upper(train.size());
  for (const tensor::Core<T>& core : train) {
    lower[core.axis] = core.space.nodes.front();
    upper[core.axis] = core.space.nodes.back();
  }
  return {lower, upper};
}

}  // namespace

template <Real T>
TrainForm<T>::TrainForm(tensor::DenseTrain<T> train, std::vector<Breakpoint<T>> breaks,
                        Measures<T> measures)
    : train_(std::move(train)),
      breaks_(std::move(breaks)),
      measures_(std::move(measures)),
      box_(box_of(train_)),
      mean_(tensor::mean(train_, measures_)) {}

template <Real T>
int TrainForm<T>::degree() const {
  int highest = 0;
  for (const tensor::Core<T>& core : train_) highest = std::max(highest, core.space.degree);
  return highest;
}

/// A copy of the points would cost as much as a small train, so it is made only if some stick out.
template <Real T>
template <class Evaluate>
auto TrainForm<T>::inside(const Matrix<T>& points, const Evaluate& evaluate) const {
  std::atomic<bool> is_inside = points.cols() == box_.dim();
  parallel_for(is_inside ? box_.dim() : 0, points.size() > 100'000, [&](Index q) {
    const auto x = points.col(q).array();
    if (!(x >= box_.lower()[q] && x <= box_.upper()[q]).all()) is_inside = false;
  });
  if (is_inside) return evaluate(train_, points);
  box_.to_reference(points);
  return evaluate(train_, clamped<T>(points, box_.lower(), box_.upper()));
}

template <Real T>
Vector<T> TrainForm<T>::values(const Matrix<T>& points) const {
  return inside(points, [](const auto& train, const auto& x) { return tensor::values(train, x); });
}

template <Real T>
Matrix<T> TrainForm<T>::gradients(const Matrix<T>& points) const {
  return inside(points,
                [](const auto& train, const auto& x) { return tensor::gradients(train, x); });
}

template <Real T>
T TrainForm<T>::mean_slope(int axis, int side) const {
  return tensor::mean_slope(train_, axis, side == 0 ? box_.lower()[axis] : box_.upper()[axis]);
}

template <Real T>
Statistics<T> TrainForm<T>::statistics() const {
  return statistics_of(mean_, tensor::variance_parts(train_, measures_));
}

template <Real T>
Matrix<T> TrainForm<T>::pair_indices() const {
  return tensor::pair_indices(train_, measures_);
}

template <Real T>
std::vector<std::string> TrainForm<T>::break_doubts(const Matrix<T>& points, axis::Order order,
                                                    const T& error) const {
  const bool is_value = order == axis::Order::value;
  for (const Breakpoint<T>& plane : breaks_) {
    const T margin = break_margin(box_, plane);
    std::vector<Index> rows;
    for (Index k = 0; k < points.rows(); ++k) {
      if (abs(points(k, plane.axis) - plane.x) <= margin) rows.push_back(k);
    }
    if (rows.empty()) continue;
    const auto beside = [&](const T& step) -> Matrix<T> {
      Matrix<T> moved = points(rows, Eigen::all);
      moved.col(plane.axis).setConstant(plane.x + step);
      moved = clamped<T>(std::move(moved), box_.lower(), box_.upper());
      return is_value ? Matrix<T>(values(moved)) : gradients(moved);
    };
    // On a cusp the last piece cannot follow f, which shows as a rise towards the plane.
    const Matrix<T> above = beside(margin);
    const Matrix<T> across = (above - beside(-margin)).cwiseAbs();
    const Matrix<T> rise =
        (above - beside(cusp_reach * margin))
            .cwiseAbs()
            .cwiseMax((beside(-margin) - beside(-cusp_reach * margin)).cwiseAbs());
    Index worst = 0;
    const T jump = across.cwiseMax(rise).rowwise().maxCoeff().maxCoeff(&worst);
    if (jump <= std::max<T>(error, sqrt(epsilon<T>()) * above.row(worst).cwiseAbs().maxCoeff()))
      continue;
    return {fmt::format(
        "the {} jumps or is too steep at {}, where x{} = {}, so what is given there is that of a "
        "point just beside it, and may be off by {:.1e} or more",
        is_value ? "function" : "gradient", point_text<T>(points.row(rows[worst]).transpose()),
        plane.axis + 1, to_text(plane.x), static_cast<double>(jump))};
  }
  return {};
}

#define INSTANTIATE(T) template class TrainForm<T>;
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb

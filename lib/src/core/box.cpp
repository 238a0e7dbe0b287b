#include "hypercheb/core/box.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "base/instantiate.hpp"
#include "base/require.hpp"
#include "core/point_text.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb {
namespace {

constexpr Index axes_in_a_message = 12;

template <Real T>
Vector<T> repeated(int dim, const T& value) {
  if (dim != 0) require_dim(dim);
  return Vector<T>::Constant(dim, value);
}

template <Real T>
Vector<T> without(const Vector<T>& vector, int axis) {
  Vector<T> rest(vector.size() - 1);
  for (Index q = 0; q < rest.size(); ++q) rest[q] = vector[q < axis ? q : q + 1];
  return rest;
}

template <Real T>
void require_coordinates(const Box<T>& box, const Matrix<T>& points) {
  if (points.cols() == box.dim()) return;
  throw InputError(fmt::format("a point of the box {} needs {} coordinates, not {}", box.text(),
                               box.dim(), points.cols()));
}

}  // namespace

template <Real T>
Box<T>::Box(int dim, const T& lower, const T& upper)
    : Box(repeated(dim, lower), repeated(dim, upper)) {}

template <Real T>
Box<T>::Box(Vector<T> lower, Vector<T> upper) : lower_(std::move(lower)), upper_(std::move(upper)) {
  if (lower_.size() != upper_.size()) {
    throw InputError("a box needs as many upper ends as lower ends");
  }
  for (int q = 0; q < dim(); ++q) {
    if (!(isfinite(lower_[q]) && isfinite(upper_[q]) && half_width(q) > 0)) {
      throw InputError(fmt::format(
          "axis {} of the box runs from {} to {}; give finite ends, the lower below the upper",
          q + 1, to_text(lower_[q]), to_text(upper_[q])));
    }
  }
}

template <Real T>
T Box<T>::centre(int axis) const {
  require_axis(axis, dim());
  return lower_[axis] / 2 + upper_[axis] / 2;
}

template <Real T>
T Box<T>::half_width(int axis) const {
  require_axis(axis, dim());
  return upper_[axis] / 2 - lower_[axis] / 2;
}

template <Real T>
T Box<T>::times_volume(const T& mean) const {
  using std::frexp, std::ldexp;
  // The powers of two are summed apart, so that no partial product leaves the range.
  int exponent = dim();
  const auto fraction = [&](const T& factor) {
    int power = 0;
    T result = frexp(factor, &power);
    exponent += power;
    return result;
  };
  T product = 1;
  for (int q = 0; q < dim(); ++q) product = fraction(product * fraction(half_width(q)));
  if (!isfinite(mean)) return mean;
  product *= fraction(mean);
  return ldexp(product, exponent);
}

template <Real T>
Box<T> Box<T>::face(int axis) const {
  require_axis(axis, dim());
  return Box(without(lower_, axis), without(upper_, axis));
}

template <Real T>
Matrix<T> Box<T>::from_reference(Matrix<T> points) const {
  require_coordinates(*this, points);
  for (int q = 0; q < dim(); ++q) {
    const T lower = lower_[q], upper = upper_[q], middle = centre(q), half = half_width(q);
    if (lower == -1 && upper == 1) continue;
    for (T& x : points.col(q)) {
      x = x == -1 ? lower : x == 1 ? upper : std::clamp<T>(middle + half * x, lower, upper);
    }
  }
  return points;
}

template <Real T>
Matrix<T> Box<T>::to_reference(Matrix<T> points) const {
  require_coordinates(*this, points);
  if (const Index row = first_outside(points); row < points.rows()) {
    throw InputError(
        fmt::format("the point {} is outside the box {}; ask inside it, or use a larger box",
                    point_text<T>(points.row(row).transpose()), text()));
  }
  for (int q = 0; q < dim(); ++q) {
    auto x = points.col(q).array();
    x = ((x - centre(q)) / half_width(q)).max(T(-1)).min(T(1));
  }
  return points;
}

template <Real T>
Index Box<T>::first_outside(const Matrix<T>& points) const {
  Index first = points.rows();
  for (int q = 0; q < std::min<Index>(dim(), points.cols()); ++q) {
    const T slack = 4 * epsilon<T>() * std::max<T>(abs(lower_[q]), abs(upper_[q]));
    const T least = lower_[q] - slack, most = upper_[q] + slack;
    const T* column = points.col(q).data();
    first = std::find_if_not(column, column + first,
                             [&](const T& x) { return x >= least && x <= most; }) -
            column;
  }
  return first;
}

template <Real T>
std::string Box<T>::text() const {
  std::vector<std::string> intervals;
  intervals.reserve(dim());
  for (int q = 0; q < dim(); ++q) {
    intervals.push_back(fmt::format("[{}, {}]", to_text(lower_[q]), to_text(upper_[q])));
  }
  if (dim() > 1 && std::count(intervals.begin(), intervals.end(), intervals[0]) == dim()) {
    return fmt::format("{}^{}", intervals[0], dim());
  }
  return fmt::format("{}", fmt::join(intervals, " x "));
}

template <Real T>
std::string point_text(const Vector<T>& point) {
  std::vector<std::string> coordinates;
  for (Index q = 0; q < std::min(point.size(), axes_in_a_message); ++q) {
    coordinates.push_back(to_text(point[q]));
  }
  if (point.size() > axes_in_a_message) coordinates.emplace_back("...");
  return fmt::format("({})", fmt::join(coordinates, ", "));
}

template <Real T>
void validate(const Breakpoint<T>& breakpoint, const Box<T>& box) {
  const auto& [axis, x] = breakpoint;
  require_axis(axis, box.dim());
  if (box.lower()[axis] <= x && x <= box.upper()[axis]) return;
  throw InputError(fmt::format("the breakpoint x{} = {} is outside the box {}; move it inside",
                               axis + 1, to_text(x), box.text()));
}

#define INSTANTIATE(T)                                         \
  template void validate(const Breakpoint<T>&, const Box<T>&); \
  template class Box<T>;                                       \
  template std::string point_text(const Vector<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb

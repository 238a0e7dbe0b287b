#include "field/coverage.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

#include "base/instantiate.hpp"
#include "base/names.hpp"
#include "field/law_form.hpp"

namespace hypercheb {
namespace {

constexpr std::array<std::string_view, 2> cover_names{"box", "bulk"};

/// A thousand uniform points reach about this many standard deviations from their mean.
constexpr double bulk_deviations = 3.3;

/// For each point, its row among the check points, if it is one.
template <Real T>
std::vector<std::optional<Index>> check_rows(const Accuracy<T>& accuracy, const Matrix<T>& points) {
  const auto key = [](const auto& row) { return std::vector<T>(row.begin(), row.end()); };
  std::map<std::vector<T>, Index> known;
  for (Index k = 0; k < accuracy.check_points.rows(); ++k) {
    known.emplace(key(accuracy.check_points.row(k)), k);
  }
  std::vector<std::optional<Index>> rows(points.rows());
  for (Index k = 0; k < points.rows() && !known.empty(); ++k) {
    if (const auto found = known.find(key(points.row(k))); found != known.end()) {
      rows[k] = found->second;
    }
  }
  return rows;
}

template <Real T>
auto margins(const Accuracy<T>& accuracy, Quantity quantity) {
  return accuracy.planes.col(2 + static_cast<int>(quantity));
}

/// Coordinates in which typical points are uniform on [−1, 1]^dim.
template <Real T>
Matrix<double> evened(const Field<T>& f, const Matrix<T>& points) {
  const LawForm<T>* form = law_form_of(f);
  if (!form) return f.box().to_reference(points).template cast<double>();
  const Matrix<T> inner = form->law().to_inner(points);
  return Matrix<double>::NullaryExpr(inner.rows(), inner.cols(), [&](Index i, Index q) {
    return 2 * form->law().measures()[q].tail(inner(i, q), 0) - 1;
  });
}

/// Whether the mean of those coordinates, and that of their squares, are as at uniform points.
bool is_typical(const Vector<double>& u) {
  const double limit = bulk_deviations / sqrt(u.size());
  return abs(u.mean()) <= limit * sqrt(1.0 / 3) &&
         abs(u.cwiseAbs2().mean() - 1.0 / 3) <= limit * sqrt(4.0 / 45);
}

template <Real T>
std::vector<std::string> tail_doubts(const Field<T>& f, const LawForm<T>& form,
                                     const Matrix<T>& points) {
  const std::vector<std::optional<Index>> rows = check_rows(f.accuracy(), points);
  const Matrix<T> inner = form.law().to_inner(points), held = form.inside(points);
  const std::vector<bool> is_far = form.law().are_in_a_tail(inner);
  Index count = 0;
  for (Index k = 0; k < points.rows(); ++k)
    count += !rows[k] && (is_far[k] || inner.row(k) != held.row(k));
  if (count == 0) return {};
  return {fmt::format(
      "the error estimate holds only at likely points, and {} of the {} points lie far out in a "
      "tail, where the error may be of any size. Fit again with such a point in `check_points`",
      count, points.rows())};
}

/// In a few dimensions already, no scattered sample comes near a corner.
template <Real T>
std::vector<std::string> corner_doubts(const Field<T>& f, const Matrix<T>& points) {
  const T exact = sqrt(epsilon<T>()) * f.accuracy().magnitude.value_or(T(0));
  if (f.dim() < 4 || f.error_estimate() <= exact) return {};
  const double most = 1.0 / 3 + bulk_deviations * sqrt(4.0 / 45 / f.dim());
  const Index count =
      (evened(f, points).cwiseAbs2().rowwise().mean().array() > std::max(most, 0.8)).count();
  if (count == 0) return {};
  return {fmt::format(
      "{} of the {} points lie in a corner of the box, far from scattered samples, where the error "
      "estimate is only a rule of thumb; add samples there",
      count, points.rows())};
}

template <Real T>
std::vector<std::string> bulk_doubts(const Field<T>& f, const Matrix<T>& points) {
  const std::vector<std::optional<Index>> rows = check_rows(f.accuracy(), points);
  const Matrix<double> even = evened(f, points);
  Index count = 0;
  for (Index k = 0; k < points.rows(); ++k) count += !rows[k] && !is_typical(even.row(k));
  if (count == 0) return {};
  const bool has_box = !law_form_of(f) || law_form_of(f)->law().is_flat();
  const std::optional<T>& seen = f.accuracy().edge_error;
  return {fmt::format(
      "the error estimate holds only at typical points, and {} of the {} points lie towards the "
      "centre or a corner, where the error may be {}. Fit again with {}such a "
      "point in `check_points`",
      count, points.rows(),
      seen ? fmt::format("{:.1e} or more", static_cast<double>(*seen)) : "of any size",
      has_box ? "`cover=box`, or with " : "")};
}

}  // namespace

std::string_view name(Cover cover) { return cover_names.at(static_cast<std::size_t>(cover)); }

Cover parse_cover(std::string_view text) { return parse_name<Cover>("cover", text, cover_names); }

template <Real T>
bool covers(const Field<T>& f, const Vector<T>& lower, const Vector<T>& upper, Quantity quantity) {
  if (f.accuracy().cover) return f.accuracy().cover == Cover::box;
  const Matrix<T>& planes = f.accuracy().planes;
  for (int axis = 0; axis < f.dim() && planes.rows() == 0; ++axis) {
    const T limit = T(covered_part + 1e-6) * f.box().half_width(axis);  // Rounding moves none out.
    const T centre = f.box().centre(axis);
    if (centre - lower[axis] > limit || upper[axis] - centre > limit) return false;
  }
  std::optional<int> near_axis;
  for (Index k = 0; k < planes.rows(); ++k) {
    const auto axis = static_cast<int>(planes(k, 0));
    const T distance = std::max<T>({T(0), lower[axis] - planes(k, 1), planes(k, 1) - upper[axis]});
    if (distance >= margins(f.accuracy(), quantity)[k]) continue;
    if (near_axis && near_axis != axis) return false;
    near_axis = axis;
  }
  return true;
}

template <Real T>
Vector<T> errors_at(const Field<T>& f, const Matrix<T>& points, Quantity quantity) {
  const Accuracy<T>& accuracy = f.accuracy();
  const T unknown = std::numeric_limits<T>::infinity();
  const bool is_value = quantity == Quantity::value;
  const T usual =
      is_value ? f.error_estimate() : accuracy.gradient_error_estimate.value_or(unknown);
  Vector<T> errors = Vector<T>::Constant(points.rows(), usual);
  if (points.rows() > 0) f.box().to_reference(points);  // Refuses a point outside.
  const std::vector<std::optional<Index>> rows = check_rows(accuracy, points);
  for (Index k = 0; k < points.rows(); ++k) {
    if (rows[k] && accuracy.check_errors.rows() > 0) {
      errors[k] = accuracy.check_errors(*rows[k], static_cast<int>(quantity));
    }
  }
  return errors;
}

template <Real T>
std::vector<std::string> coverage_doubts(const Field<T>& f, const Matrix<T>& points,
                                         Quantity quantity) {
  const Accuracy<T>& accuracy = f.accuracy();
  if (points.rows() == 0) return {};
  if (const LawForm<T>* form = law_form_of(f)) {
    if (auto doubts = tail_doubts(f, *form, points); !doubts.empty()) return doubts;
  }
  if (accuracy.cover == Cover::bulk) return bulk_doubts(f, points);
  if (accuracy.limited_by) return corner_doubts(f, points);
  const T tolerated = T(accuracy.tolerance.value_or(0)) * accuracy.magnitude.value_or(T(0));
  const T worst = accuracy.edge_error.value_or(accuracy.boundary_residual.value_or(T(0)));
  const bool has_planes = accuracy.planes.rows() > 0, is_value = quantity == Quantity::value;
  const bool is_exact_there = !(worst > std::max(f.error_estimate(), tolerated));
  if (is_value ? is_exact_there
               : !has_planes && (accuracy.edge_error || !accuracy.boundary_residual))
    return {};
  const std::vector<std::optional<Index>> rows = check_rows(accuracy, points);
  Index count = 0;
  for (Index k = 0; k < points.rows(); ++k) {
    const Vector<T> x = points.row(k);
    if (!rows[k] && !covers(f, x, x, quantity)) ++count;
  }
  if (count == 0) return {};
  const std::string place =
      has_planes ? fmt::format("what is within {:.1e} of an edge, where faces or breakpoints meet",
                               static_cast<double>(margins(accuracy, quantity).maxCoeff()))
                 : "the outer 5% of each half-width";
  const std::string size = is_value ? fmt::format("the error there may be as large as {:.1e}",
                                                  static_cast<double>(worst))
                                    : "the gradient may be singular there";
  return {
      fmt::format("the {}error estimate does not cover {}, which holds {} of the {} points; {}. "
                  "Solve again with such a point in `check_points` to have it covered",
                  is_value ? "" : "gradient's ", place, count, points.rows(), size)};
}

template <Real T>
T error_anywhere(const Accuracy<T>& accuracy) {
  return std::max<T>({accuracy.error_estimate.value_or(T(0)),
                      accuracy.mean_error_estimate.value_or(T(0)),
                      accuracy.edge_error.value_or(accuracy.boundary_residual.value_or(T(0)))});
}

#define INSTANTIATE(T)                                                                            \
  template bool covers(const Field<T>&, const Vector<T>&, const Vector<T>&, Quantity);            \
  template Vector<T> errors_at(const Field<T>&, const Matrix<T>&, Quantity);                      \
  template std::vector<std::string> coverage_doubts(const Field<T>&, const Matrix<T>&, Quantity); \
  template T error_anywhere(const Accuracy<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb

#include "field/joint_law.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "base/clamped.hpp"
#include "base/instantiate.hpp"
#include "base/require.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb {
namespace {

constexpr int strata = 64;

template <Real T>
std::vector<InputLaw<T>> laws_of(const RandomInputs<T>& inputs) {
  std::vector<InputLaw<T>> laws;
  laws.reserve(inputs.size());
  for (const RandomInput<T>& input : inputs) laws.push_back(input.law);
  return laws;
}

template <Real T>
Measures<T> measures_of(const std::vector<InputLaw<T>>& laws) {
  require_dim(std::ssize(laws));
  Measures<T> measures;
  for (const InputLaw<T>& law : laws) measures.push_back(measure_of(law));
  return measures;
}

}  // namespace

template <Real T>
Measure<T> measure_of(const InputLaw<T>& law) {
  const std::vector<T>& p = law.parameters();
  switch (law.kind()) {
    case LawKind::uniform: return Measure<T>::uniform(p[0], p[1]);
    case LawKind::loguniform: return Measure<T>::uniform(log(p[0]), log(p[1]));
    case LawKind::beta: return Measure<T>::beta(p[0], p[1], p[2], p[3]);
    case LawKind::gamma: return Measure<T>::gamma(p[0], p[1]);
    case LawKind::triangular: return Measure<T>::triangular(p[0], p[1], p[2]);
    default:
      const Measure<T> whole = Measure<T>::normal(p[0], p[1]);
      return p.size() == 2 ? whole : whole.within(p[2], p[3]);
  }
}

template <Real T>
std::vector<std::string> names_of(const RandomInputs<T>& inputs) {
  std::vector<std::string> names;
  std::set<std::string> seen;
  for (const RandomInput<T>& input : inputs) {
    require_user_name(input.name, static_cast<int>(names.size()));
    if (!seen.insert(input.name).second) {
      throw InputError(fmt::format("two variables are named {}; rename one", input.name));
    }
    names.push_back(input.name);
  }
  return names;
}

template <Real T>
Box<T> box_of(const Measures<T>& measures) {
  Matrix<T> ends(measures.size(), 2);
  for (Index q = 0; q < ends.rows(); ++q) {
    for (const int side : {0, 1}) {
      const T end = measures[q].end(side);
      ends(q, side) = isfinite(end) ? end : measures[q].reach(side, greatest_depth<T>);
    }
  }
  return {ends.col(0), ends.col(1)};
}

template <Real T>
JointLaw<T>::JointLaw(std::vector<InputLaw<T>> laws)
    : laws_(std::move(laws)), measures_(measures_of(laws_)), box_(outer_box()) {}

template <Real T>
JointLaw<T>::JointLaw(const RandomInputs<T>& inputs) : JointLaw(laws_of(inputs)) {}

template <Real T>
Box<T> JointLaw<T>::outer_box() const {
  const Box<T> inner = box_of(measures_);
  Vector<T> lower = inner.lower(), upper = inner.upper();
  for (const int q : logarithmic_axes()) {
    const bool is_bounded = laws_[q].kind() == LawKind::loguniform;
    lower[q] = is_bounded ? laws_[q].parameters()[0]
                          : std::max<T>(exp(lower[q]), std::numeric_limits<T>::min());
    upper[q] = is_bounded ? laws_[q].parameters()[1]
                          : std::min<T>(exp(upper[q]), std::numeric_limits<T>::max() / 4);
  }
  return {lower, upper};
}

template <Real T>
std::vector<int> JointLaw<T>::logarithmic_axes() const {
  std::vector<int> axes;
  for (int q = 0; q < dim(); ++q) {
    if (is_logarithmic(laws_[q])) axes.push_back(q);
  }
  return axes;
}

template <Real T>
bool JointLaw<T>::is_flat() const {
  return std::ranges::all_of(measures_, &Measure<T>::is_uniform);
}

/// The box forgives the rounding of its larger end, which on these axes may dwarf the smaller.
template <Real T>
Matrix<T> JointLaw<T>::to_inner(Matrix<T> points) const {
  if (points.rows() == 0) return Matrix<T>(0, dim());
  if (points.cols() != dim()) box_.to_reference(points);
  for (int q = 0; q < dim(); ++q) {
    const T lower = box_.lower()[q], upper = box_.upper()[q];
    const T least = lower - 4 * epsilon<T>() * abs(lower),
            most = upper + 4 * epsilon<T>() * abs(upper);
    for (T& x : points.col(q)) {
      if (!(x >= least && x <= most)) {
        throw InputError(fmt::format(
            "variable {} is {}, which is outside its law, {}; ask between {:.6g} and {:.6g}", q + 1,
            to_text(x), laws_[q].text(), static_cast<double>(lower), static_cast<double>(upper)));
      }
      if (is_logarithmic(laws_[q])) x = log(x);
      x = std::clamp(x, measures_[q].end(0), measures_[q].end(1));
    }
  }
  return points;
}

template <Real T>
Matrix<T> JointLaw<T>::from_inner(Matrix<T> points) const {
  if (points.rows() == 0) return Matrix<T>(0, dim());
  for (const int q : logarithmic_axes()) {
    for (T& x : points.col(q)) x = exp(x);
  }
  return clamped<T>(std::move(points), box_.lower(), box_.upper());
}

/// That is so if one coordinate is deep, or if the sum of the depths is 3.3 of its standard
/// deviations above its mean, and a little more for its skew.
template <Real T>
std::vector<bool> JointLaw<T>::are_in_a_tail(const Matrix<T>& inner) const {
  const Vector<double> middles = Vector<double>::LinSpaced(strata, 0.5 / strata, 1 - 0.5 / strata);
  const T deep = T(6 + std::log(dim()));
  T mean = 0, variance = 0;
  Vector<T> sums = Vector<T>::Zero(inner.rows());
  for (int q = 0; q < dim(); ++q) {
    const Measure<T>& measure = measures_[q];
    const Vector<T> usual =
        middles.unaryExpr([&](double p) { return measure.depth(measure.quantile(p)); });
    mean += usual.mean();
    variance += (usual.array() - usual.mean()).square().mean();
    for (Index i = 0; i < inner.rows(); ++i) {
      const T depth = measure.depth(inner(i, q));
      sums[i] += depth <= deep ? depth : std::numeric_limits<T>::infinity();
    }
  }
  std::vector<bool> verdicts(inner.rows());
  for (Index i = 0; i < inner.rows(); ++i)
    verdicts[i] = sums[i] > mean + T(3.3) * sqrt(variance) + 3;
  return verdicts;
}

#define INSTANTIATE(T)                                                \
  template Measure<T> measure_of(const InputLaw<T>&);                 \
  template std::vector<std::string> names_of(const RandomInputs<T>&); \
  template Box<T> box_of(const Measures<T>&);                         \
  template class JointLaw<T>;
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb

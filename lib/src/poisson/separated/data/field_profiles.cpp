#include "poisson/separated/data/field_profiles.hpp"

#include "base/instantiate.hpp"

namespace hypercheb::separated {
namespace {

template <Real T>
Nodes<T> planes_within(const Accuracy<T>& accuracy, int axis, const Interval<T>& part) {
  Nodes<T> found;
  for (const auto& plane : accuracy.planes.rowwise()) {
    if (plane[0] == T(axis) && part.first <= plane[1] && plane[1] <= part.second) {
      found.push_back(plane[1]);
    }
  }
  return found;
}

}  // namespace

template <Real T>
std::vector<const Profile<T>*> profiles_on(const tensor::SumOfProducts<T>& terms,
                                           const Field<T>& field, int axis, const Interval<T>& part,
                                           Profiles<T>& profiles) {
  std::vector<const Profile<T>*> result;
  if (!terms.factors) {
    for (int k = 0; k <= field.expansion()->indices().max_degree(axis); ++k) {
      result.push_back(profiles.legendre(k, interval_of(field.box(), axis), part));
    }
    return result;
  }
  const auto& [space, series, noise] = terms.factors->on(axis);
  for (const auto& row : series.rowwise()) {
    Profile<T> f = axis::polynomial_profile<T>(space, row.transpose(), part.first, part.second);
    if (f.is_term) f.breaks = planes_within(field.accuracy(), axis, part);
    result.push_back(profiles.keep(std::move(f)));
  }
  return result;
}

template <Real T>
void fix_at(tensor::SumOfProducts<T>& terms, const Field<T>& field, int axis, const T& x) {
  const Vector<T> point = Vector<T>::Constant(1, x);
  if (terms.factors) {
    const auto& [space, series, noise] = terms.factors->on(axis);
    return tensor::fix_axis<T>(terms, axis, space.evaluate(series, point));
  }
  const Box<T> interval(1, field.box().lower()[axis], field.box().upper()[axis]);
  const int degree = field.expansion()->indices().max_degree(axis);
  tensor::fix_axis<T>(
      terms, axis,
      vandermonde<T>(Basis::legendre, interval.to_reference(point), degree).transpose());
}

#define INSTANTIATE(T)                                                                          \
  template std::vector<const Profile<T>*> profiles_on(                                          \
      const tensor::SumOfProducts<T>&, const Field<T>&, int, const Interval<T>&, Profiles<T>&); \
  template void fix_at(tensor::SumOfProducts<T>&, const Field<T>&, int, const T&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated

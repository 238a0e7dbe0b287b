#include "field/chaos_form.hpp"

#include "base/instantiate.hpp"
#include "expansion/evaluation.hpp"
#include "expansion/variation.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb {

template <Real T>
ChaosForm<T>::ChaosForm(IndexSet indices, Vector<T> coefficients, std::vector<JacobiMatrix<T>> axes,
                        Box<T> box)
    : indices_(std::move(indices)),
      coefficients_(std::move(coefficients)),
      axes_(std::move(axes)),
      box_(std::move(box)) {
  bool agrees = coefficients_.size() == indices_.size() && box_.dim() == indices_.dim() &&
                std::ssize(axes_) == indices_.dim();
  for (int q = 0; agrees && q < indices_.dim(); ++q) {
    const int degree = indices_.max_degree(q);
    agrees = axes_[q].a.size() >= degree && axes_[q].b.size() >= degree;
    if (!agrees) break;
    axes_[q].a.conservativeResize(degree);
    axes_[q].b.conservativeResize(degree);
    polynomials_.emplace_back(axes_[q].a, axes_[q].b);
  }
  if (!agrees) throw InputError("the coefficients and the polynomials do not go with their set");
}

template <Real T>
Vector<T> ChaosForm<T>::values(const Matrix<T>& points) const {
  return evaluate(indices_, polynomials_, coefficients_, points);
}

template <Real T>
Matrix<T> ChaosForm<T>::gradients(const Matrix<T>& points) const {
  return evaluate_gradients(indices_, polynomials_, coefficients_, points);
}

template <Real T>
Statistics<T> ChaosForm<T>::statistics() const {
  return statistics_of(indices_, orthonormal_shares(coefficients_));
}

template <Real T>
Matrix<T> ChaosForm<T>::pair_indices() const {
  return hypercheb::pair_indices(indices_, orthonormal_shares(coefficients_).shares);
}

#define INSTANTIATE(T) template class ChaosForm<T>;
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb

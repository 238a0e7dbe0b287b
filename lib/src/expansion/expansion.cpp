#include "hypercheb/approximation/expansion.hpp"

#include <fmt/format.h>

#include <utility>

#include "base/instantiate.hpp"
#include "base/report_progress.hpp"
#include "expansion/evaluation.hpp"
#include "expansion/expansion_batch.hpp"
#include "expansion/sweep.hpp"
#include "hypercheb/core/error.hpp"
#include "machine/parallel.hpp"

namespace hypercheb {

template <Real T>
Expansion<T>::Expansion(IndexSet indices, Vector<T> coefficients, Box<T> box, Basis basis)
    : indices_(std::move(indices)),
      coefficients_(std::move(coefficients)),
      box_(std::move(box)),
      basis_(basis) {
  if (coefficients_.size() != indices_.size() || box_.dim() != indices_.dim()) {
    throw InputError(fmt::format(
        "a set of {} members in {} dimensions does not go with {} coefficients on a box in {}",
        indices_.size(), indices_.dim(), coefficients_.size(), box_.dim()));
  }
}

template <Real T>
T Expansion<T>::operator()(const Vector<T>& point) const {
  return values(point.transpose())[0];
}

template <Real T>
Vector<T> Expansion<T>::gradient(const Vector<T>& point) const {
  return gradients(point.transpose()).transpose();
}

template <Real T>
Vector<T> Expansion<T>::values(const Matrix<T>& points) const {
  const Recurrence<T> polynomials(basis_, indices_.max_degree());
  Vector<T> result(points.rows());
  // Each task maps its own points, while they are in the cache.
  parallel_runs(points.rows(), points_per_task<T>(indices_), true, [&](Index first, Index count) {
    result.segment(first, count) = evaluate(indices_, polynomials, coefficients_,
                                            box_.to_reference(points.middleRows(first, count)));
    if (first > 0) report_progress("evaluating", fraction(first, points.rows()));
  });
  return result;
}

template <Real T>
Matrix<T> Expansion<T>::gradients(const Matrix<T>& points) const {
  Matrix<T> result = evaluate_gradients(indices_, Recurrence<T>(basis_, indices_.max_degree()),
                                        coefficients_, box_.to_reference(points));
  for (int axis = 0; axis < dim(); ++axis) result.col(axis) /= box_.half_width(axis);
  return result;
}

template <Real T>
T Expansion<T>::mean() const {
  return coefficients_.dot(
      member_products(indices_, basis_means<T>(basis_, indices_.max_degree())));
}

template <Real T>
Expansion<T> Expansion<T>::in_basis(Basis basis) const {
  Expansion result(indices_, coefficients_, box_, basis);
  if (basis != basis_) {
    sweep(indices_, change_of_basis<T>(basis_, basis, indices_.max_degree()), Sweep::multiply,
          result.coefficients_);
  }
  return result;
}

template <Real T>
Function<T> Expansion<T>::as_function() const {
  return Function<T>::from_batch(ExpansionBatch<T>{std::make_shared<const Expansion>(*this)},
                                 Threads::many);
}

#define INSTANTIATE(T) template class Expansion<T>;
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb

#include "approximation/train/leja_table.hpp"

#include "base/instantiate.hpp"
#include "hypercheb/polynomial/basis.hpp"
#include "hypercheb/polynomial/leja.hpp"

namespace hypercheb::train {

/// The order of the Leja nodes is that of partial pivoting, so no rows are exchanged.
template <Real T>
LejaTable<T>::LejaTable(int count)
    : nodes_(leja_nodes<T>(count)),
      legendre_(vandermonde(Basis::legendre, nodes_, count - 1)),
      factors_(legendre_) {
  for (Index k = 0, rest = count - 1; rest > 0; ++k, --rest) {
    factors_.col(k).tail(rest) /= T(factors_(k, k));
    factors_.bottomRightCorner(rest, rest).noalias() -=
        factors_.col(k).tail(rest) * factors_.row(k).tail(rest);
  }
}

template <Real T>
const LejaTable<T>& LejaTable<T>::of(Index count) {
  constexpr int usual_count = 64;
  static const LejaTable small(usual_count);
  if (count <= usual_count) return small;
  static const LejaTable large(most_leja_nodes);
  return large;
}

template <Real T>
Vector<T> LejaTable<T>::series(Vector<T> values) const {
  const Index n = values.size();
  for (Index k = 0; k < n; ++k) {
    values.tail(n - k - 1) -= T(values[k]) * factors_.col(k).segment(k + 1, n - k - 1);
  }
  for (Index k = n - 1; k >= 0; --k) {
    values[k] /= factors_(k, k);
    values.head(k) -= T(values[k]) * factors_.col(k).head(k);
  }
  return values;
}

#define INSTANTIATE(T) template class LejaTable<T>;
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::train

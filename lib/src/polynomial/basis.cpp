#include "hypercheb/polynomial/basis.hpp"

#include <array>

#include "base/instantiate.hpp"
#include "base/names.hpp"
#include "base/require.hpp"
#include "polynomial/recurrence.hpp"

namespace hypercheb {
namespace {

constexpr std::array<std::string_view, 2> basis_names{"chebyshev", "legendre"};

/// a_k = binom(2k, k) / 4^k, from which both changes of basis are built without cancellation
/// (Alpert and Rokhlin, 1991).
template <Real T>
Vector<T> central_binomials(int degree) {
  Vector<T> a = Vector<T>::Ones(degree + 1);
  for (int k = 1; k <= degree; ++k) a[k] = a[k - 1] * T(2 * k - 1) / T(2 * k);
  return a;
}

/// The coefficient of T_i in P_j, for i ≤ j of equal parity.
template <Real T>
T chebyshev_in_legendre(const Vector<T>& a, int i, int j) {
  return T(i == 0 ? 1 : 2) * a[(j - i) / 2] * a[(j + i) / 2];
}

/// The coefficient of P_i in T_j, for i ≤ j of equal parity.
template <Real T>
T legendre_in_chebyshev(const Vector<T>& a, int i, int j) {
  if (i == j) return i == 0 ? T(1) : 1 / (2 * a[i]);
  return -T(j) * T(2 * i + 1) / (T(j + i + 1) * T(j - i) * T(j + i)) * a[(j - i) / 2 - 1] /
         a[(j + i) / 2];
}

/// For a table of so many rows, with a column for each degree.
template <Real T>
void require_table(double rows, int degree) {
  require_between("the degree", degree, 0, std::numeric_limits<int>::max() - 1);
  require_memory(rows * (degree + 1) * sizeof(T), "a table of polynomials", "lower the degree");
}

}  // namespace

std::string_view name(Basis basis) { return basis_names.at(static_cast<std::size_t>(basis)); }

Basis parse_basis(std::string_view text) { return parse_name<Basis>("basis", text, basis_names); }

template <Real T>
Matrix<T> vandermonde(Basis basis, const Vector<T>& x, int degree) {
  require_table<T>(static_cast<double>(x.size()), degree);
  Matrix<T> values = Matrix<T>::Ones(x.size(), degree + 1);
  Recurrence<T>(basis, degree).values(x.data(), x.size(), degree, values.data() + x.size());
  return values;
}

template <Real T>
Matrix<T> derivative_vandermonde(Basis basis, const Vector<T>& x, int degree) {
  const Matrix<T> values = vandermonde(basis, x, degree);
  Matrix<T> slopes = Matrix<T>::Zero(x.size(), degree + 1);
  Recurrence<T>(basis, degree)
      .slopes(x.data(), x.size(), degree, values.data() + x.size(), slopes.data() + x.size());
  return slopes;
}

template <Real T>
Vector<T> basis_means(Basis basis, int degree) {
  require_table<T>(1, degree);
  Vector<T> means = Vector<T>::Unit(degree + 1, 0);
  if (basis == Basis::chebyshev) {
    for (int k = 2; k <= degree; k += 2) means[k] = 1 / (1 - T(k) * T(k));
  }
  return means;
}

template <Real T>
Matrix<T> change_of_basis(Basis from, Basis to, int degree) {
  require_table<T>(degree + 1.0, degree);
  Matrix<T> change = Matrix<T>::Identity(degree + 1, degree + 1);
  if (from == to) return change;
  const Vector<T> a = central_binomials<T>(degree);
  for (int j = 0; j <= degree; ++j) {
    for (int i = j % 2; i <= j; i += 2) {
      change(i, j) =
          to == Basis::chebyshev ? chebyshev_in_legendre(a, i, j) : legendre_in_chebyshev(a, i, j);
    }
  }
  return change;
}

#define INSTANTIATE(T)                                                     \
  template Matrix<T> vandermonde(Basis, const Vector<T>&, int);            \
  template Matrix<T> derivative_vandermonde(Basis, const Vector<T>&, int); \
  template Vector<T> basis_means(Basis, int);                              \
  template Matrix<T> change_of_basis(Basis, Basis, int);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb

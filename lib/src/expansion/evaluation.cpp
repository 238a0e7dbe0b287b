#include "expansion/evaluation.hpp"

#include <algorithm>
#include <numeric>

#include "base/buffer.hpp"
#include "base/instantiate.hpp"
#include "expansion/tree_kernel.hpp"
#include "machine/parallel.hpp"

namespace hypercheb {
namespace {

/// Differentiation in reverse: a member's factor is multiplied by the product of the factors above
/// it and by the sum of the subtree below it.
template <Real T>
class GradientWalk {
 public:
  static constexpr Index max_points = 32;
  using Batch = Eigen::Array<T, Eigen::Dynamic, 1, 0, max_points, 1>;

  GradientWalk(const IndexSet& indices, Recurrences<T> polynomials, const Vector<T>& coefficients,
               const Matrix<T>& points)
      : first_(indices.first_children()),
        entries_(indices.last_entries()),
        coefficients_(coefficients),
        gradients_(Matrix<T>::Zero(points.rows(), points.cols())) {
    for (int axis = 0; axis < indices.dim(); ++axis) {
      const Index count = points.rows();
      const int degree = indices.max_degree(axis);
      Matrix<T>& values = values_.emplace_back(count, degree);
      Matrix<T>& slopes = slopes_.emplace_back(count, degree);
      polynomials[axis].values(&points(0, axis), count, degree, values.data());
      polynomials[axis].slopes(&points(0, axis), count, degree, values.data(), slopes.data());
    }
    subtree_sum(0, Batch::Ones(points.rows()));
  }

  const Matrix<T>& gradients() const { return gradients_; }

 private:
  Batch subtree_sum(Member k, const Batch& above) {
    Batch sum = Batch::Constant(above.size(), coefficients_[k]);
    for (Member child = first_[k]; child < first_[k + 1]; ++child) {
      const auto [axis, degree] = entries_[child];
      const auto factor = values_[axis].col(degree - 1).array();
      const Batch below = subtree_sum(child, above * factor);
      gradients_.col(axis).array() += above * below * slopes_[axis].col(degree - 1).array();
      sum += factor * below;
    }
    return sum;
  }

  std::span<const Member> first_;
  std::span<const Entry> entries_;
  const Vector<T>& coefficients_;
  std::vector<Matrix<T>> values_, slopes_;
  Matrix<T> gradients_;
};

}  // namespace

template <Real T>
Index points_per_task(const IndexSet& indices) {
  const Index members_per_task = std::is_floating_point_v<T> ? 40'000 : 4'000;
  return lane_count<T> * std::clamp<Index>(members_per_task / indices.size(), 1, 32);
}

template <Real T>
Vector<T> evaluate(const IndexSet& indices, Recurrences<T> polynomials,
                   const Vector<T>& coefficients, const Matrix<T>& points) {
  Vector<T> values(points.rows());
  parallel_runs(points.rows(), points_per_task<T>(indices), true, [&](Index start, Index length) {
    FactorTable<T> table(indices);
    for (Index first = start; first < start + length; first += lane_count<T>) {
      fill_table(table, indices, polynomials, points, first);
      const Lanes<T> sums = tree_sum(indices, coefficients, table);
      std::copy_n(sums.begin(), std::min<Index>(lane_count<T>, start + length - first),
                  &values[first]);
    }
  });
  return values;
}

template <Real T>
Matrix<T> evaluate_gradients(const IndexSet& indices, Recurrences<T> polynomials,
                             const Vector<T>& coefficients, const Matrix<T>& points) {
  Matrix<T> gradients(points.rows(), points.cols());
  parallel_runs(points.rows(), GradientWalk<T>::max_points, true, [&](Index first, Index count) {
    gradients.middleRows(first, count) =
        GradientWalk<T>(indices, polynomials, coefficients, points.middleRows(first, count))
            .gradients();
  });
  return gradients;
}

template <Real T>
Vector<T> moments(const IndexSet& indices, Recurrences<T> polynomials, const Vector<T>& weights,
                  const Matrix<T>& points) {
  // A fixed number of partial sums makes the result the same on any number of threads.
  constexpr Index parts = 8;
  const Index run = lane_count<T> * (points.rows() / (parts * lane_count<T>)+1);
  std::vector<Vector<T>> sums(parts, Vector<T>::Zero(indices.size()));
  const bool threaded = points.rows() > points_per_task<T>(indices);
  parallel_runs(points.rows(), run, threaded, [&](Index start, Index length) {
    FactorTable<T> table(indices);
    for (Index first = start; first < start + length; first += lane_count<T>) {
      Lanes<T> lanes{};
      std::copy_n(&weights[first], std::min<Index>(lane_count<T>, start + length - first),
                  lanes.begin());
      fill_table(table, indices, polynomials, points, first);
      add_tree_moments(indices, lanes, table, sums[start / run]);
    }
  });
  for (Index part = 1; part < parts; ++part) sums[0] += sums[part];
  return sums[0];
}

template <Real T>
void fill_basis_columns(const IndexSet& indices, Basis basis, const Matrix<T>& points,
                        const std::vector<int>& columns, Matrix<T>& matrix) {
  std::vector<Matrix<T>> factors;
  factors.reserve(indices.dim());
  for (int axis = 0; axis < indices.dim(); ++axis) {
    factors.push_back(vandermonde<T>(basis, points.col(axis), indices.max_degree(axis)));
  }
  const auto parents = indices.parents();
  const auto entries = indices.last_entries();
  const auto column = [&](Member k) { return matrix.col(columns[k]).head(points.rows()); };
  column(0).setOnes();
  for (Member k = 1; k < std::ssize(parents); ++k) {
    column(k) = column(parents[k]).cwiseProduct(factors[entries[k].axis].col(entries[k].degree));
  }
}

template <Real T>
Matrix<T> basis_matrix(const IndexSet& indices, Basis basis, const Matrix<T>& points) {
  std::vector<int> columns(indices.size());
  std::iota(columns.begin(), columns.end(), 0);
  Matrix<T> matrix(points.rows(), indices.size());
  fill_basis_columns(indices, basis, points, columns, matrix);
  return matrix;
}

template <Real T>
Vector<T> member_products(const IndexSet& indices, const Vector<T>& factors) {
  const auto parents = indices.parents();
  const auto entries = indices.last_entries();
  Vector<T> products = large_vector<T>(indices.size());
  products[0] = 1;
  for (Index k = 1; k < products.size(); ++k) {
    products[k] = products[parents[k]] * factors[entries[k].degree];
  }
  return products;
}

#define INSTANTIATE(T)                                                                             \
  template Index points_per_task<T>(const IndexSet&);                                              \
  template Vector<T> evaluate(const IndexSet&, Recurrences<T>, const Vector<T>&,                   \
                              const Matrix<T>&);                                                   \
  template Matrix<T> evaluate_gradients(const IndexSet&, Recurrences<T>, const Vector<T>&,         \
                                        const Matrix<T>&);                                         \
  template Vector<T> moments(const IndexSet&, Recurrences<T>, const Vector<T>&, const Matrix<T>&); \
  template void fill_basis_columns(const IndexSet&, Basis, const Matrix<T>&,                       \
                                   const std::vector<int>&, Matrix<T>&);                           \
  template Matrix<T> basis_matrix(const IndexSet&, Basis, const Matrix<T>&);                       \
  template Vector<T> member_products(const IndexSet&, const Vector<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb

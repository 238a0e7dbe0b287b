// Each entry of VᵀV is the mean of a few sample moments Σ_i T_s(x_i), and there are far fewer
// moments than entries. With the axes split in two, s = (left term, right term), the moments are a
// matrix product, of which only a staircase is needed.
#include "approximation/rules/gram.hpp"
#include "base/instantiate.hpp"
#include "base/report_progress.hpp"
#include "blas/dense.hpp"
#include "expansion/evaluation.hpp"
#include "expansion/part_products.hpp"
#include "machine/parallel.hpp"

namespace hypercheb {
namespace {

constexpr Index points_per_panel = 56;
constexpr Index stair_width = 48;

struct Halves {
  Parts left, right;
  PartProducts left_products{left}, right_products{right};
};

/// For each pair of left parts, how many right terms their members' products reach.
Matrix<int> reach_of_pairs(const Halves& halves) {
  const Parts &left = halves.left, &right = halves.right;
  Matrix<int> reach = Matrix<int>::Zero(left.size(), left.size());
  parallel_for(left.size(), true, [&](Index b) {
    for (const Member n : left.members[b]) {
      for (Index m = n; m < std::ssize(left.part_of); ++m) {
        const int top = halves.right_products.terms(right.part_of[m], right.part_of[n])[0];
        int& most = reach(left.part_of[m], b);
        most = std::max(most, top + 1);
      }
    }
  });
  return reach;
}

/// For each left term, how many right terms it meets.
std::vector<Index> staircase(const Halves& halves, const Matrix<int>& reach) {
  std::vector<Index> heights(halves.left_products.ranks().size(), 0);
  for (Index b = 0; b < reach.cols(); ++b) {
    for (Index a = 0; a < reach.rows(); ++a) {
      for (const int term : halves.left_products.terms(a, b)) {
        heights[term] = std::max<Index>(heights[term], reach(a, b));
      }
    }
  }
  return heights;
}

/// The moment of each right term (row) with each left term (column), under the staircase.
template <Real T>
Matrix<T> sample_moments(const Halves& halves, const std::vector<Index>& heights,
                         const Matrix<T>& points) {
  const Index columns = std::ssize(heights);
  Matrix<T> left(points_per_panel, columns),
      right(points_per_panel, halves.right_products.term_set().size());
  Matrix<T> moments = Matrix<T>::Zero(right.cols(), columns);
  parallel_runs(points.rows(), points_per_panel, false, [&](Index first, Index count) {
    report_progress("forming the Gram matrix", fraction(first, points.rows()));
    const auto panel = points.middleRows(first, count);
    fill_basis_columns<T>(halves.left_products.term_set(), Basis::chebyshev,
                          panel.leftCols(halves.left.dim), halves.left_products.ranks(), left);
    fill_basis_columns<T>(halves.right_products.term_set(), Basis::chebyshev,
                          panel.rightCols(halves.right.dim), halves.right_products.ranks(), right);
    parallel_runs(columns, stair_width, true, [&](Index column, Index width) {
      const Index height = *std::max_element(&heights[column], &heights[column] + width);
      dense::add_product<T>(moments.block(0, column, height, width),
                            right.topLeftCorner(count, height), dense::Use::transposed,
                            left.block(0, column, count, width), dense::Use::plain);
    });
  });
  return moments;
}

/// Fills the entries whose row has left part a and whose column has left part b.
template <Real T>
void fill_pair(const Halves& halves, const Matrix<T>& moments, Index a, Index b, Index reach,
               Matrix<T>& gram) {
  const std::span<const int> left_terms = halves.left_products.terms(a, b);
  Vector<T> sums = Vector<T>::Zero(reach);
  for (const int term : left_terms) sums += moments.col(term).head(reach);
  for (const Member n : halves.left.members[b]) {
    for (const Member m : halves.left.members[a]) {
      if (m < n) continue;
      const std::span<const int> right_terms =
          halves.right_products.terms(halves.right.part_of[m], halves.right.part_of[n]);
      T sum = 0;
      for (const int term : right_terms) sum += sums[term];
      gram(m, n) = sum / T(left_terms.size() * right_terms.size());
    }
  }
}

}  // namespace

template <Real T>
std::optional<Matrix<T>> gram_by_moments(const IndexSet& indices, const Matrix<T>& points) {
  const Index size = indices.size();
  if (size < 200 || 2 * indices.max_degree() > degree_limit) return {};
  const int left_dim = indices.dim() / 2;
  Parts left = find_parts(indices, 0, left_dim);
  Parts right = find_parts(indices, left_dim, indices.dim() - left_dim);
  if (4 * right.size() > size || 4 * left.size() > size) return {};
  const Halves halves{std::move(left), std::move(right)};
  const Matrix<int> reach = reach_of_pairs(halves);
  const std::vector<Index> heights = staircase(halves, reach);
  if (std::ssize(heights) * std::ssize(halves.right_products.ranks()) > size * size) return {};

  const Matrix<T> moments = sample_moments(halves, heights, points);
  Matrix<T> gram(size, size);
  advise_huge_pages(gram);
  parallel_for(reach.cols(), true, [&](Index b) {
    for (Index a = 0; a < reach.rows(); ++a) fill_pair(halves, moments, a, b, reach(a, b), gram);
  });
  return gram;
}

#define INSTANTIATE(T) \
  template std::optional<Matrix<T>> gram_by_moments(const IndexSet&, const Matrix<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb

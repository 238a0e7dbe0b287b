#include "graded/facet.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "blas/dense.hpp"

namespace hypercheb::graded {
namespace {

// The sizes are found by trial: with them the solid angles of the facets add up to the sphere's.
int beta_nodes(int steepness) { return 80 + 16 * steepness; }
int law_nodes(int steepness) { return 28 + 4 * steepness; }

/// The Gauss rule with `count` nodes of a larger discrete law, by Lanczos's and then Golub and
/// Welsch's method.
GaussRule<double> compress(const GaussRule<double>& law, int count) {
  Matrix<double> jacobi = Matrix<double>::Zero(count, count);
  Vector<double> current = law.weights.cwiseSqrt();
  Vector<double> before = Vector<double>::Zero(current.size());
  for (int k = 0; k < count; ++k) {
    Vector<double> next = law.nodes.cwiseProduct(current);
    if (k > 0) next -= jacobi(k, k - 1) * before;
    jacobi(k, k) = next.dot(current);
    if (k + 1 == count) break;
    next -= jacobi(k, k) * current;
    jacobi(k + 1, k) = next.norm();
    before = std::exchange(current, next / jacobi(k + 1, k));
  }
  const auto [nodes, vectors] = dense::symmetric_spectrum(jacobi, dense::Want::vectors);
  const Vector<double> weights = vectors.row(0).cwiseAbs2();
  return {nodes, weights / weights.sum()};
}

}  // namespace

Facet::Facet(int dim, Simplex simplex, int opposite, int steepness)
    : steepness_(steepness), gradients_(Matrix<double>::Identity(dim, dim)) {
  const Matrix<double> all = simplex_vertices(dim, simplex);
  Matrix<double> vertices(dim, dim);
  for (int v = 0; v < dim; ++v) vertices.row(v) = all.row(v < opposite ? v : v + 1);
  gram_ = dense::product<double>(vertices, vertices, dense::Use::plain, dense::Use::transposed);
  Matrix<double> factor = gram_;
  dense::cholesky(factor);
  dense::solve_lower<double>(factor, dense::Use::plain, gradients_);
  determinant_ = factor.diagonal().prod();
}

const GaussRule<double>& Facet::distance_law(Exponents alpha) {
  // All vertices but the last are interchangeable.
  std::sort(alpha.begin(), alpha.end() - 1);
  return face_law(alpha);
}

const GaussRule<double>& Facet::face_law(const Exponents& alpha) {
  if (const auto known = face_laws_.find(alpha); known != face_laws_.end()) return known->second;
  const int last = static_cast<int>(alpha.size()) - 1;
  if (last == 0) {
    return face_laws_[alpha] = {Vector<double>::Constant(1, sqrt(gram_(0, 0))),
                                Vector<double>::Ones(1)};
  }
  const Exponents others(alpha.begin(), alpha.end() - 1);
  const GaussRule<double>& inner = face_law(others);
  const GaussRule<double>& outer =
      beta_law(alpha.back(), std::reduce(others.begin(), others.end()) + last - 1);

  const Index size = outer.nodes.size() * inner.nodes.size();
  GaussRule<double> product{Vector<double>(size), Vector<double>(size)};
  for (Index i = 0, n = 0; i < outer.nodes.size(); ++i) {
    const double t = outer.nodes[i];
    const double with_last = t * t * gram_(last, last) + 2 * t * (1 - t) * gram_(last, 0);
    for (Index j = 0; j < inner.nodes.size(); ++j, ++n) {
      const double rest = (1 - t) * inner.nodes[j];
      product.nodes[n] = log(with_last + rest * rest) / 2;
      product.weights[n] = outer.weights[i] * inner.weights[j];
    }
  }
  GaussRule<double> law = compress(product, law_nodes(steepness_));
  for (double& node : law.nodes) node = exp(node);
  return face_laws_[alpha] = std::move(law);
}

const GaussRule<double>& Facet::beta_law(int a, int b) {
  const auto [place, is_new] = beta_laws_.try_emplace({a, b});
  if (is_new) {
    const auto [nodes, weights] = gauss_jacobi<double>(beta_nodes(steepness_), b, a);
    place->second = {(nodes.array() + 1) / 2, weights / weights.sum()};
  }
  return place->second;
}

std::vector<FacetClass> facet_classes(int dim, Simplex simplex, int steepness) {
  std::vector<int> opposites(simplex == Simplex::regular ? dim + 1 : dim);
  std::iota(opposites.begin(), opposites.end(), 0);
  std::vector<FacetClass> classes{{Facet(dim, simplex, 0, steepness), opposites}};
  if (simplex == Simplex::paper) classes.push_back({Facet(dim, simplex, dim, steepness), {dim}});
  return classes;
}

std::vector<Index> boundary_numbers(const Labels& facet, int opposite, const Labels& boundary) {
  std::vector<Index> numbers;
  numbers.reserve(facet.size());
  for (Exponents exponents : facet.list()) {
    exponents.insert(exponents.begin() + opposite, 0);
    numbers.push_back(boundary.at(exponents));
  }
  return numbers;
}

}  // namespace hypercheb::graded

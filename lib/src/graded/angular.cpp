#include "graded/angular.hpp"

#include "base/report_progress.hpp"
#include "graded/facet.hpp"

namespace hypercheb::graded {
namespace {

/// The mean of |y|^power under the weight b^α.
class PowerMeans {
 public:
  PowerMeans(Facet& facet, int power) : facet_(facet), power_(power) {}

  double operator()(const Exponents& alpha) {
    if (power_ == 0) return 1;
    const GaussRule<double>& law = facet_.distance_law(alpha);
    const auto [place, is_new] = means_.try_emplace(&law, 0.0);
    for (Index q = 0; is_new && q < law.nodes.size(); ++q) {
      place->second += law.weights[q] * std::pow(law.nodes[q], power_);
    }
    return place->second;
  }

 private:
  Facet& facet_;
  int power_;
  std::map<const GaussRule<double>*, double> means_;  // Many exponents share each law.
};

/// ∫ B_α B_β |y|^power |det V| db, from ∫ b^γ db = γ!/(|γ| + dim − 1)!.
Matrix<double> gram_matrix(Facet& facet, const Labels& labels, int power) {
  const int k = labels.degree(), dim = static_cast<int>(labels[0].size());
  const double scale =
      facet.determinant() * factorial(k) * factorial(k) / factorial(2 * k + dim - 1);
  PowerMeans mean(facet, power);
  Matrix<double> gram(labels.size(), labels.size());
  Exponents sum(dim);
  for (Index i = 0; i < labels.size(); ++i) {
    report_progress("integrating over a facet", fraction(i + 1, labels.size()));
    for (Index j = 0; j <= i; ++j) {
      double entry = scale;
      for (int v = 0; v < dim; ++v) {
        sum[v] = labels[i][v] + labels[j][v];
        entry *= binomial(sum[v], labels[j][v]);
      }
      gram(i, j) = gram(j, i) = entry * mean(sum);
    }
  }
  return gram;
}

/// The components of g_α, which are polynomials of degree k again.
class AngularGradient {
 public:
  AngularGradient(const Facet& facet, const Labels& labels)
      : gradients_(facet.gradients()),
        labels_(labels),
        lower_(Labels::of_simplex(static_cast<int>(gradients_.cols()), labels.degree() - 1)),
        elevation_(elevation(lower_, labels)) {}

  /// From moments(·, β) = ∫ f·B_β to ∫ f·g_β,q.
  Matrix<double> component(const Matrix<double>& moments, Index q) const {
    const Vector<double> direction = gradients_.row(q);
    const Matrix<double> lower_moments = moments * elevation_;
    Matrix<double> result = lower_moments * differentiation(labels_, lower_, direction);
    result -= labels_.degree() * direction.sum() * moments;
    return result;
  }

 private:
  const Matrix<double>& gradients_;
  const Labels& labels_;
  Labels lower_;
  SparseMatrix elevation_;
};

AngularMatrices facet_matrices(Facet& facet, const Labels& labels, int dim, Shells shells) {
  const bool flat = shells == Shells::flat;
  const Vector<double> a = facet.gradients().rowwise().sum();
  const Matrix<double> mass = gram_matrix(facet, labels, flat ? 0 : -dim);
  AngularMatrices local{.normal = (flat ? a.squaredNorm() : 1) * mass,
                        .tangential = Matrix<double>::Zero(labels.size(), labels.size()),
                        .mass = mass,
                        .coulomb = flat ? gram_matrix(facet, labels, -1) : mass};
  if (flat) local.mixed = local.tangential;

  const AngularGradient gradient(facet, labels);
  const Matrix<double> gram = flat ? mass : gram_matrix(facet, labels, 2 - dim);
  for (int q = 0; q < dim; ++q) {
    const Matrix<double> one_sided = gradient.component(gram, q);
    if (flat) local.mixed += a[q] * one_sided;
    local.tangential += gradient.component(one_sided.transpose(), q);
  }
  return local;
}

void scatter(const Matrix<double>& local, const std::vector<Index>& numbers, Index size,
             Matrix<double>& global) {
  if (local.size() == 0) return;
  if (global.size() == 0) global.setZero(size, size);
  for (Index j = 0; j < local.cols(); ++j) {
    for (Index i = 0; i < local.rows(); ++i) global(numbers[i], numbers[j]) += local(i, j);
  }
}

}  // namespace

AngularMatrices angular_matrices(const PrismaticMesh& mesh, int order) {
  const Labels boundary = Labels::of_boundary(mesh.dim(), order);
  const Labels labels = Labels::of_simplex(mesh.dim(), order);
  const int steepness = mesh.shells() == Shells::flat ? 1 : mesh.dim();
  AngularMatrices global;
  for (auto& [facet, opposites] : facet_classes(mesh.dim(), mesh.simplex(), steepness)) {
    const AngularMatrices local = facet_matrices(facet, labels, mesh.dim(), mesh.shells());
    for (const int opposite : opposites) {
      const std::vector<Index> numbers = boundary_numbers(labels, opposite, boundary);
      using A = AngularMatrices;
      for (const auto part : {&A::normal, &A::mixed, &A::tangential, &A::mass, &A::coulomb}) {
        scatter(local.*part, numbers, boundary.size(), global.*part);
      }
    }
  }
  return global;
}

Matrix<double> angular_loads(const PrismaticMesh& mesh, int order, Index size,
                             const std::function<Vector<double>(double)>& f) {
  const int dim = mesh.dim();
  const Labels boundary = Labels::of_boundary(dim, order);
  const Labels labels = Labels::of_simplex(dim, order);
  const auto integrand = [&, on_sphere = f(1)](double distance) -> Vector<double> {
    if (mesh.shells() == Shells::flat) return f(distance);
    return std::pow(distance, -dim) * on_sphere;
  };

  Matrix<double> loads = Matrix<double>::Zero(size, boundary.size());
  for (auto& [facet, opposites] : facet_classes(dim, mesh.simplex(), dim)) {
    const double integral = facet.determinant() * factorial(order) / factorial(order + dim - 1);
    std::map<const GaussRule<double>*, Vector<double>> means;
    for (const int opposite : opposites) {
      const std::vector<Index> numbers = boundary_numbers(labels, opposite, boundary);
      for (Index label = 0; label < labels.size(); ++label) {
        const GaussRule<double>& law = facet.distance_law(labels[label]);
        const auto [mean, is_new] = means.try_emplace(&law, Vector<double>::Zero(size));
        for (Index q = 0; is_new && q < law.nodes.size(); ++q) {
          mean->second += law.weights[q] * integrand(law.nodes[q]);
        }
        loads.col(numbers[label]) += integral * mean->second;
      }
    }
  }
  return loads;
}

}  // namespace hypercheb::graded

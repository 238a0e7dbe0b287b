#include "poisson/separated/projection.hpp"

#include <algorithm>
#include <limits>

#include "base/instantiate.hpp"
#include "blas/dense.hpp"
#include "hypercheb/polynomial/basis.hpp"

namespace hypercheb::separated {
namespace {

constexpr int first_degree = 48;
constexpr int fewest_panels = 32;
constexpr int degrees_per_panel = 4;
constexpr std::size_t most_split_panels = 2048;

/// Enough for rounding accuracy on a panel that spans two waves of the highest polynomial.
template <Real T>
constexpr int panel_nodes = std::numeric_limits<T>::digits > 53 ? 36 : 24;

/// Adds (2k + 1) Σ_i weighted_i P_k(x_i) to coefficient k.
template <Real T>
void add_moments(const Vector<T>& x, const Vector<T>& weighted, Vector<T>& coefficients) {
  Vector<T> current = weighted, before = Vector<T>::Zero(x.size());
  for (Index k = 0; k < coefficients.size(); ++k) {
    coefficients[k] += T(2 * k + 1) * current.sum();
    const T up = T(2 * k + 1) / T(k + 1), back = T(k) / T(k + 1);
    before = up * x.cwiseProduct(current) - back * before;
    before.swap(current);
  }
}

}  // namespace

template <Real T>
Projector<T>::Projector(int highest_degree)
    : highest_degree_(highest_degree), rule_(gauss_legendre<T>(panel_nodes<T>)) {
  // The last two coefficients of the interpolant, and its misfit at the panel's ends, which are
  // sampled after the nodes. Without the ends, a jump beyond the outer nodes would go unseen.
  constexpr int n = panel_nodes<T>;
  const Matrix<T> legendre = vandermonde(Basis::legendre, rule_.nodes, n - 1);
  defects_ = Matrix<T>::Zero(4, n + 2);
  for (int i = 0; i < n; ++i) {
    for (int k = 0; k < n; ++k) {
      const T entry = T(2 * k + 1) / 2 * rule_.weights[i] * legendre(i, k);
      if (k >= n - 2) defects_(k - n + 2, i) = entry;
      defects_(2, i) += k % 2 == 0 ? entry : -entry;
      defects_(3, i) += entry;
    }
  }
  defects_(2, n) = defects_(3, n + 1) = -1;
}

template <Real T>
Vector<T> Projector<T>::points(const std::vector<Panel>& panels) const {
  Vector<T> x(defects_.cols() * std::ssize(panels));
  T* next = x.data();
  for (const auto& [lower, upper] : panels) {
    for (const T& node : rule_.nodes) *next++ = (lower + upper) / 2 + (upper - lower) / 2 * node;
    *next++ = lower;
    *next++ = upper;
  }
  return x;
}

template <Real T>
Series<T> Projector<T>::project(const Sampler& f, std::vector<T> breaks, int degree) const {
  constexpr int n = panel_nodes<T>;
  const int count = std::max(fewest_panels, degree / degrees_per_panel);
  for (const T& x : chebyshev_lobatto_nodes<T>(count + 1)) breaks.push_back(x);
  std::sort(breaks.begin(), breaks.end());
  std::vector<Panel> panels;
  for (std::size_t k = 1; k < breaks.size(); ++k) {
    if (breaks[k - 1] < breaks[k]) panels.push_back({breaks[k - 1], breaks[k]});
  }

  Series<T> result{Vector<T>::Zero(degree + 1), T(0), T(0), T(0)};
  std::size_t split_panels = 0;
  while (!panels.empty()) {
    const Vector<T> x = points(panels);
    const Matrix<T> values = f(x).reshaped(n + 2, std::ssize(panels));
    const Matrix<T> defects = dense::product<T>(defects_, values);
    if (split_panels == 0) result.magnitude = values.cwiseAbs().maxCoeff();
    Matrix<T> weighted = Matrix<T>::Zero(n + 2, values.cols());
    std::vector<Panel> halves;
    for (Index k = 0; k < values.cols(); ++k) {
      const auto& [lower, upper] = panels[k];
      const T share = (upper - lower) / 2, error = share * defects.col(k).cwiseAbs().maxCoeff();
      result.magnitude = std::max<T>(result.magnitude, share * values.col(k).cwiseAbs().maxCoeff());
      if (error > 16 * epsilon<T>() * result.magnitude) {
        if (share > 4 * epsilon<T>() && ++split_panels <= most_split_panels) {
          halves.insert(halves.end(), {{lower, lower + share}, {lower + share, upper}});
          continue;
        }
        result.error += error;
      }
      weighted.col(k).head(n) = share / 2 * rule_.weights.cwiseProduct(values.col(k).head(n));
    }
    add_moments<T>(x, weighted.reshaped(), result.coefficients);
    result.mean_magnitude += weighted.cwiseAbs().sum();
    panels = std::move(halves);
  }
  return result;
}

template <Real T>
Series<T> Projector<T>::series(const Sampler& f, const std::vector<T>& breaks) const {
  for (int degree = first_degree;; degree = std::min(4 * degree, highest_degree_)) {
    Series<T> result = project(f, breaks, degree);
    // Rounding in the samples and in the recurrence leaves about this much in coefficient k.
    // A narrow peak has small coefficients, which are not noise.
    const T size = std::min<T>(result.magnitude, 1000 * result.mean_magnitude);
    const auto noise = [&](int k) { return 4 * epsilon<T>() * T(k + 4) * size; };
    int last = degree;
    while (last > 0 && abs(result.coefficients[last]) <= noise(last)) --last;
    if (last > degree - degree / 4 && degree < highest_degree_) continue;
    result.coefficients.conservativeResize(std::min(last + last / 8 + 2, degree) + 1);
    return result;
  }
}

#define INSTANTIATE(T) template class Projector<T>;
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated

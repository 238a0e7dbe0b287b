// The rules, polynomials and nodes of a measure. An interval is bisected until the density is tame
// on each panel, and Gauss-Legendre rules there make the measure a finite sum of atoms.
#include <algorithm>
#include <utility>

#include <map>
#include "base/instantiate.hpp"
#include "polynomial/measure.hpp"

namespace hypercheb {
namespace {

/// On a tame panel the density changes by at most e⁶, and so many more nodes integrate it.
constexpr int tame_change = 6;
template <Real T>
constexpr int density_nodes = std::is_floating_point_v<T> ? 16 : 30;

constexpr int leja_candidates = 2048;

/// With at least so many nodes. A search asks for the same few rules in every round.
template <Real T>
const GaussRule<T>& kept_legendre_rule(int count) {
  thread_local std::map<int, GaussRule<T>> rules;
  const auto [place, is_new] = rules.try_emplace((count + 3) / 4 * 4);
  if (is_new) place->second = gauss_legendre<T>(place->first);
  return place->second;
}

/// Whether distance^(shape − 1) is a polynomial that those nodes integrate.
template <Real T>
bool is_low_power(const T& shape) {
  using std::floor;
  return shape == floor(shape) && shape <= 5;
}

}  // namespace

/// Its distances from both ends are kept, since one of them is lost to rounding near the other.
template <Real T>
struct Measure<T>::Panel {
  Wide from_left, width, from_right;
  Wide start;  ///< Within the interval.
};

template <Real T>
struct Measure<T>::Atoms {
  const GaussRule<Wide>& legendre;
  Wide length;
  std::vector<Wide> places = {};  ///< In [−1, 1].
  std::vector<Wide> log_weights = {};

  void add(const Wide& offset, const Wide& log_weight) {
    places.push_back(2 * offset / length - 1);
    log_weights.push_back(log_weight);
  }

  Vector<Wide> nodes() const { return Vector<Wide>::Map(places.data(), std::ssize(places)); }
  Vector<Wide> logs() const { return Vector<Wide>::Map(log_weights.data(), std::ssize(places)); }
};

template <Real T>
bool Measure<T>::is_tame(const Panel& panel) const {
  const Wide &from_left = panel.from_left, &width = panel.width, &from_right = panel.from_right;
  const bool is_polynomial = family_ == Family::beta && is_low_power(alpha_) && is_low_power(beta_);
  if (is_polynomial || family_ == Family::triangular) return true;
  if (!is_low_power(alpha_) && width > 2 * from_left) return false;
  if (!is_low_power(beta_) && width > 2 * from_right) return false;
  const auto at = [&](double share) {
    return log_density(from_left + share * width, from_right + (1 - share) * width, false);
  };
  // Not at the very ends, where a low power vanishes.
  return abs(at(0.1) - at(0.5)) + abs(at(0.5) - at(0.9)) <= 0.8 * tame_change;
}

template <Real T>
void Measure<T>::add_atoms(const Panel& panel, Atoms& atoms) const {
  const auto& [from_left, width, from_right, start] = panel;
  const Wide half = width / 2;
  const bool is_last = width <= epsilon<Wide>() * atoms.length / 1024;
  if (is_last && family_ != Family::normal && (from_left == 0 || from_right == 0)) {
    // ∫ d^(α−1) over 0 < d < width.
    const bool is_left = from_left == 0;
    atoms.add(start,
              log(width / unit_ / (is_left ? alpha_ : beta_)) +
                  log_density(is_left ? width : from_left, is_left ? from_right : width, false));
  } else if (is_last || is_tame(panel)) {
    for (Index i = 0; i < atoms.legendre.nodes.size(); ++i) {
      const Wide before = half * (1 + atoms.legendre.nodes[i]);
      const Wide after = half * (1 - atoms.legendre.nodes[i]);
      atoms.add(start + before, log(atoms.legendre.weights[i] * half / unit_) +
                                    log_density(from_left + before, from_right + after, false));
    }
  } else {
    add_atoms({from_left, half, from_right + half, start}, atoms);
    add_atoms({from_left + half, half, from_right, start + half}, atoms);
  }
}

template <Real T>
auto Measure<T>::atoms_on(const Wide& from, const Wide& to, int degree) const -> Atoms {
  Atoms atoms{kept_legendre_rule<Wide>(degree / 2 + density_nodes<T>), to - from};
  const Wide& start = family_ == Family::normal ? origin_ : left_;
  const Wide top = std::clamp(mode(), from, to);
  if (from < top) add_atoms({from - start, top - from, right_ - top, 0}, atoms);
  if (top < to) add_atoms({top - start, to - top, right_ - to, top - from}, atoms);
  return atoms;
}

template <Real T>
GaussRule<T> Measure<T>::rule_on(const T& from, const T& to, int degree) const {
  const Atoms atoms = atoms_on(from, to, degree);
  const Wide top = family_ == Family::normal ? log_density(mode() - origin_, 0, false) : Wide(0);
  return {atoms.nodes().template cast<T>(),
          atoms.logs().unaryExpr([&](const Wide& own) { return static_cast<T>(exp(own - top)); })};
}

/// In Lanczos' form, on the roots of the weights, which underflow much later.
template <Real T>
auto Measure<T>::stieltjes(int count) const -> JacobiMatrix<Wide> {
  const double depth = 4.0 * count + 200;
  const Wide from = reach(0, depth), to = reach(1, depth), half = (to - from) / 2;
  const Atoms atoms = atoms_on(from, to, 2 * count);
  const Vector<Wide> z = ((from + half - origin_) + half * atoms.nodes().array()) / unit_;
  const Wide top = atoms.logs().maxCoeff();
  Vector<Wide> current =
      atoms.logs().unaryExpr([&](const Wide& own) -> Wide { return exp((own - top) / 2); });
  current.normalize();
  Vector<Wide> before = Vector<Wide>::Zero(z.size());
  JacobiMatrix<Wide> matrix{Vector<Wide>(count), Vector<Wide>(count)};
  for (int k = 0; k < count; ++k) {
    Vector<Wide> next = z.cwiseProduct(current) - before;
    matrix.a[k] = current.dot(next);
    next -= matrix.a[k] * current;
    matrix.b[k] = next.norm();
    before = matrix.b[k] * current;
    current = next / matrix.b[k];
  }
  return matrix;
}

template <Real T>
auto Measure<T>::standard_matrix(int count) const -> JacobiMatrix<Wide> {
  if (!is_whole() || family_ == Family::triangular) return stieltjes(count);
  if (family_ == Family::normal) return hermite_matrix<Wide>(count);
  if (family_ == Family::gamma) return laguerre_matrix(count, alpha_);
  return hypercheb::jacobi_matrix<Wide>(count, beta_ - 1, alpha_ - 1);
}

template <Real T>
JacobiMatrix<T> Measure<T>::jacobi_matrix(int count) const {
  const JacobiMatrix<Wide> in_z = standard_matrix(count);
  return {(origin_ + unit_ * in_z.a.array()).template cast<T>(),
          (unit_ * in_z.b).template cast<T>()};
}

template <Real T>
Recurrence<T> Measure<T>::polynomials(int degree) const {
  const JacobiMatrix<T> matrix = jacobi_matrix(degree);
  return {matrix.a, matrix.b};
}

template <Real T>
GaussRule<T> Measure<T>::gauss_rule(int count) const {
  GaussRule<Wide> in_z =
      is_uniform() ? gauss_legendre<Wide>(count) : hypercheb::gauss_rule(standard_matrix(count));
  if (is_uniform()) in_z.weights /= 2;
  return {(origin_ + unit_ * in_z.nodes.array()).template cast<T>(),
          in_z.weights.template cast<T>()};
}

/// The candidates crowd towards the ends as the nodes do, and none is on one.
template <Real T>
Vector<T> Measure<T>::leja_nodes(int count) const {
  const Wide from = reach(0, greatest_depth<T>), length = reach(1, greatest_depth<T>) - from;
  const Vector<double> shares = (1 + chebyshev_gauss_nodes<double>(leja_candidates).array()) / 2;
  // The last term settles a tie in the same way on every machine.
  Vector<double> heights = shares.unaryExpr([&](double share) {
    return -static_cast<double>(depth_at(from + length * share)) / 2 + 1e-7 * share;
  });
  Vector<T> nodes = Vector<T>::Constant(count, jacobi_matrix(1).a[0]);
  for (int k = 1; k < count; ++k) {
    const auto newest = static_cast<double>((nodes[k - 1] - from) / length);
    heights.array() += (shares.array() - newest).abs().log();
    Index best = 0;
    heights.maxCoeff(&best);
    heights[best] = -std::numeric_limits<double>::infinity();
    nodes[k] = static_cast<T>(from + length * shares[best]);
  }
  return nodes;
}

#define INSTANTIATE(T)                                                      \
  template GaussRule<T> Measure<T>::rule_on(const T&, const T&, int) const; \
  template JacobiMatrix<T> Measure<T>::jacobi_matrix(int) const;            \
  template Recurrence<T> Measure<T>::polynomials(int) const;                \
  template GaussRule<T> Measure<T>::gauss_rule(int) const;                  \
  template Vector<T> Measure<T>::leja_nodes(int) const;
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb

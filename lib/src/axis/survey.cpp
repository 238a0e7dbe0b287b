#include "axis/survey.hpp"

#include <array>
#include <utility>

#include "base/instantiate.hpp"
#include "base/stacked.hpp"
#include "blas/dense.hpp"
#include "hypercheb/polynomial/basis.hpp"

namespace hypercheb::axis {
namespace {

constexpr int even_checks = 512;
constexpr std::size_t most_panels = 1 << 16;
constexpr int most_passes = 3;

/// Off the middle, so that no node falls on a break at a round number and hides it.
constexpr double cut = 0.4837;

/// Over three cuts a defect falls by less than this at a break, and by far more elsewhere.
constexpr int slow_fall = 30'000;

/// The number of [a, b] with the fewest decimals.
template <Real T>
T roundest(const T& a, const T& b) {
  using std::floor;
  if (a <= 0 && 0 <= b) return 0;
  T middle = a + (b - a) / 2;
  for (T power = 1; abs(middle) * power * epsilon<T>() < 1; power *= 10) {
    T x = floor(middle * power + T(0.5)) / power;
    if (a <= x && x <= b) return x;
  }
  return middle;
}

/// From the values at a panel's nodes to its Legendre coefficients: the inverse of V. The Gauss
/// rule misses it by tens of roundings, which would pass for a defect, so A + (I − AV)A refines it.
template <Real T>
const Matrix<T>& analysis() {
  static const Matrix<T> matrix = [] {
    constexpr int n = panel_nodes<T>;
    const auto& [nodes, weights] = panel_rule<T>();
    const Vector<T> norms = Vector<T>::LinSpaced(n, T(0.5), T(n - 0.5));
    const Matrix<T> synthesis = vandermonde(Basis::legendre, nodes, n - 1);
    const Matrix<T> gauss = norms.asDiagonal() * synthesis.transpose() * weights.asDiagonal();
    const Matrix<T> residual = Matrix<T>::Identity(n, n) - dense::product<T>(gauss, synthesis);
    return Matrix<T>(gauss + dense::product<T>(residual, gauss));
  }();
  return matrix;
}

template <Real T>
class Surveyor {
 public:
  Surveyor(Sampler<T> sample, const T& lower, const T& upper, const Hints<T>& hints)
      : hints_(hints), length_(upper - lower), limits_(hints.breaks), checks_(hints.witnesses) {
    found_ = {.sample = std::move(sample), .breaks = hints.breaks};
    limits_.insert(limits_.end(), {lower, upper});
    sort_nodes(limits_);
    for (int k = 0; k < even_checks; ++k) {
      checks_.push_back(lower + length_ * T((k + cut) / even_checks));
    }
    sort_nodes(checks_);
    checked_ = found_.sample(Eigen::Map<const Vector<T>>(checks_.data(), std::ssize(checks_)));
    for (Index k = 1; k < checked_.size(); ++k) {
      const T lesser = std::min<T>(abs(checked_[k]), abs(checked_[k - 1]));
      usual_size_ += lesser * ((checks_[k] - checks_[k - 1]) / length_);
    }
  }

  Profile<T> run() {
    for (int pass = 1;; ++pass) {
      const bool is_complete = cover();
      const std::size_t known = limits_.size();
      if (is_complete) place_breaks();
      if (limits_.size() == known || pass == most_passes) break;
    }
    append_all(found_.panels, limits_);
    sort_nodes(found_.panels);
    sort_nodes(found_.breaks);
    found_.blur = blur();
    return std::move(found_);
  }

 private:
  static constexpr int n = panel_nodes<T>;

  struct Panel {
    T lower, upper;
    std::array<T, 3> defects;  ///< Of its last three ancestors, the oldest first.
  };

  /// Without a peak, the usual allowances for rounding cover some tens of ε.
  T blur() const {
    const T part = found_.mean_magnitude > 0 ? scatter_ / found_.mean_magnitude : T(0);
    const bool is_peaked = 10 * found_.mean_magnitude < found_.magnitude;
    return is_peaked || part > 32 * epsilon<T>() ? part : T(0);
  }

  /// One pass. False if it ran out of panels.
  bool cover() {
    const T unknown = std::numeric_limits<T>::infinity();
    found_.panels.clear();
    found_.least = unknown;
    found_.magnitude = found_.mean_magnitude = found_.error = scatter_ = 0;
    spots_.clear();
    std::vector<Panel> panels;
    for (std::size_t k = 1; k < limits_.size(); ++k) {
      panels.push_back({limits_[k - 1], limits_[k], {unknown, unknown, unknown}});
    }
    std::size_t count = 0;
    while (!panels.empty()) {
      count += panels.size();
      const Matrix<T> values = sample(panels);
      const Matrix<T> series = dense::product<T>(analysis<T>(), values.middleRows(1, n));
      std::vector<Panel> parts;
      for (Index k = 0; k < values.cols(); ++k) {
        examine(panels[k], values.col(k), series.col(k), count < most_panels, parts);
      }
      panels = std::move(parts);
    }
    return count < most_panels;
  }

  /// With the ends, without which a jump beyond the outer nodes would go unseen. Only at a limit
  /// are they moved inwards, so a jump beside any other node shows on one side of it.
  Matrix<T> sample(const std::vector<Panel>& panels) const {
    Vector<T> reference(n + 2);
    reference << T(-1), panel_rule<T>().nodes, T(1);
    Matrix<T> x(n + 2, std::ssize(panels));
    for (Index k = 0; k < x.cols(); ++k) {
      const auto& [lower, upper, defects] = panels[k];
      x.col(k) = points_within(reference, lower, upper, length_);
      if (distance(limits_, lower) > 0) x(0, k) = lower;
      if (distance(limits_, upper) > 0) x(n + 1, k) = upper;
    }
    return found_.sample(x.reshaped()).reshaped(x.rows(), x.cols());
  }

  T noise(const T& x) const { return hints_.noise ? hints_.noise(x) : T(0); }

  /// The last coefficients, and the misfits at the ends.
  static T own_defect(const Vector<T>& values, const Vector<T>& series) {
    T alternating = 0;
    for (Index k = n - 1; k >= 0; --k) alternating = series[k] - alternating;
    return std::max<T>({abs(series[n - 1]), abs(series[n - 2]), abs(alternating - values[0]) / 4,
                        abs(series.sum() - values[n + 1]) / 4});
  }

  /// Just inside a 0/0 at a limit, a formula may have no digit left. That value is then ignored,
  /// and the noise of the nearest node is allowed.
  T defect_without_lost_ends(const Panel& panel, Vector<T> values, const Vector<T>& series,
                             T& allowed) const {
    const T size = values.segment(1, n).cwiseAbs().maxCoeff();
    for (const int side : {0, 1}) {
      if (!hints_.noise || distance(limits_, side == 0 ? panel.lower : panel.upper) > 0) continue;
      const Vector<T> reference = T(2 * side - 1) * Vector<T>{{T(1), panel_rule<T>().nodes[n - 1]}};
      const Vector<T> x = points_within(reference, panel.lower, panel.upper, length_);
      const T limit =
          Space<T>{{T(-1), T(1)}, n - 1}.evaluate(series.transpose(), reference.head(1))(0);
      T& at_end = values[side * (n + 1)];
      const T lost = noise(x[0]), nearest = noise(x[1]);
      if (lost < size || lost < abs(at_end - limit) || nearest > sqrt(epsilon<T>()) * size)
        continue;
      at_end = limit;
      allowed += nearest;
    }
    return own_defect(values, series);
  }

  /// The largest misfit at the checks, beyond their noise.
  T check_defect(const Panel& panel, const Vector<T>& series, const T& allowed) const {
    const T margin = 4 * spacing<T>(abs(panel.lower) + abs(panel.upper), length_);
    const Index first = std::ranges::upper_bound(checks_, panel.lower + margin) - checks_.begin();
    const Index last = std::ranges::lower_bound(checks_, panel.upper - margin) - checks_.begin();
    if (last <= first) return 0;
    const Vector<T> x = Eigen::Map<const Vector<T>>(&checks_[first], last - first);
    const Space<T> space{{panel.lower, panel.upper}, n - 1};
    const Vector<T> misfits =
        space.evaluate(series.transpose(), x).transpose() - checked_.segment(first, x.size());
    T worst = 0;
    for (Index k = 0; k < x.size(); ++k) {
      const T misfit = abs(misfits[k]) / 4;
      if (misfit > std::max(worst, allowed) && misfit > noise(x[k])) worst = misfit;
    }
    return worst;
  }

  /// Towards a pole like x^−α at one end, the mean is 1/(1 − α) of the value at the other.
  T hidden_mean(const Panel& panel, const Vector<T>& values) const {
    const T first = abs(values[0]), last = abs(values[n + 1]), lesser = std::min(first, last);
    const T nearest = 2 * spacing(first > last ? panel.lower : panel.upper, length_);
    const T span = std::max<T>((panel.upper - panel.lower) / nearest, 2);
    if (lesser == 0) return 0;
    const T power = log(std::max(first, last) / lesser) / log(span);
    return lesser * power / std::max<T>(abs(1 - power), T(1e-3));
  }

  /// Accepts a panel, or adds its two parts to `parts`.
  void examine(const Panel& panel, const Vector<T>& values, const Vector<T>& series, bool may_cut,
               std::vector<Panel>& parts) {
    const auto& [lower, upper, earlier] = panel;
    const T width = upper - lower, middle = lower + T(cut) * width;
    const T grain = spacing<T>(std::max<T>(abs(lower), abs(upper)), length_);
    const T size = values.cwiseAbs().maxCoeff();
    const T variation = (values.tail(n + 1) - values.head(n + 1)).cwiseAbs().sum();
    // The rounding of the values, and that of the points.
    const T rounding = 64 * epsilon<T>() * std::max(size, usual_size_);
    T allowed = rounding + 8 * variation * (grain / width) + std::numeric_limits<T>::min();
    T defect = own_defect(values, series);
    if (defect > allowed) defect = defect_without_lost_ends(panel, values, series, allowed);
    if (defect > allowed) allowed += std::min<T>(noise(middle), size / 100);
    if (defect <= allowed) defect = std::max(defect, check_defect(panel, series, allowed));
    if (defect > allowed && may_cut && width > 64 * grain) {
      parts.push_back({lower, middle, {earlier[1], earlier[2], defect}});
      parts.push_back({middle, upper, {earlier[1], earlier[2], defect}});
      return;
    }
    const bool is_spot = 1000 * width < length_ && earlier[0] <= slow_fall * allowed &&
                         (1000 * defect > earlier[2] || defect > allowed) && defect > rounding / 64;
    if (is_spot) spots_.push_back({lower - width, upper + width});
    if (defect > allowed || (is_spot && defect > rounding && width < 1000 * grain)) {
      found_.error += std::max(defect, hidden_mean(panel, values)) * (width / length_);
    }
    // The points round independently. A third of the worst case is about four deviations.
    using std::hypot;
    scatter_ = hypot(scatter_, T(variation * (grain / length_) / 3));
    found_.panels.push_back(lower);
    found_.least = std::min(found_.least, values.minCoeff());
    if (size > found_.magnitude) found_.peak = middle;
    found_.magnitude = std::max(found_.magnitude, size);
    found_.mean_magnitude +=
        panel_rule<T>().weights.dot(values.segment(1, n).cwiseAbs()) * (width / length_ / 2);
  }

  /// A jump is narrowed down to neighbouring numbers. Any other break stays as vague as it is.
  T break_in(T a, T b) const {
    const auto at = [&](const T& x) { return found_.sample(Vector<T>::Constant(1, x))[0]; };
    if (a <= 0 && 0 <= b) return 0;
    T vague = roundest(a, b);
    const T left = at(a), right = at(b);
    if (b - a > 10'000 * spacing(a, length_)) return vague;
    for (T middle = a + (b - a) / 2; a < middle && middle < b; middle = a + (b - a) / 2) {
      const T value = at(middle);
      if (4 * std::min<T>(abs(value - left), abs(value - right)) >= abs(right - left)) return vague;
      (abs(value - left) < abs(value - right) ? a : b) = middle;
    }
    return roundest(a, b);
  }

  /// One for each run of overlapping spots.
  void place_breaks() {
    std::ranges::sort(spots_);
    const Nodes<T> known = limits_;
    for (std::size_t k = 0; k < spots_.size();) {
      auto [a, b] = spots_[k];
      for (; k < spots_.size() && spots_[k].first <= b; ++k) b = std::max(b, spots_[k].second);
      const auto old = std::ranges::lower_bound(known, a - 4 * (b - a));
      const bool is_known = old != known.end() && *old <= b + 4 * (b - a);
      limits_.push_back(found_.breaks.emplace_back(is_known ? *old : break_in(a, b)));
    }
    sort_nodes(limits_);
  }

  const Hints<T>& hints_;
  T length_;
  Nodes<T> limits_;  ///< The ends and the breaks.
  Nodes<T> checks_;
  Vector<T> checked_;
  T usual_size_ = 0;  ///< A lower sum for the mean of |f|.
  T scatter_ = 0;     ///< What the rounding of the points does to the mean of f.
  std::vector<std::pair<T, T>> spots_;
  Profile<T> found_;
};

}  // namespace

template <Real T>
Profile<T> survey(Sampler<T> sample, const T& lower, const T& upper, const Hints<T>& hints) {
  return Surveyor<T>(std::move(sample), lower, upper, hints).run();
}

#define INSTANTIATE(T) template Profile<T> survey(Sampler<T>, const T&, const T&, const Hints<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::axis

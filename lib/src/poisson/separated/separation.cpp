// Each function of one variable is read off a line through one point, the anchor. The form that
// they make is then compared with the coefficients, all over the box and at their features.
#include "poisson/separated/separation.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "axis/jumps.hpp"
#include "base/instantiate.hpp"
#include "base/stacked.hpp"
#include "core/point_text.hpp"
#include "formula/split.hpp"
#include "hypercheb/sampling/points.hpp"
#include "poisson/landmarks.hpp"
#include "poisson/separated/lines.hpp"

namespace hypercheb::separated {
namespace {

constexpr Index random_checks = 512;

template <Real T>
class Separating {
 public:
  Separating(const Problem<T>& problem, Profiles<T>& profiles)
      : problem_(problem),
        box_(problem.box),
        profiles_(profiles),
        allowed_(32 * T(box_.dim() + 4) * epsilon<T>()),
        lines_(problem, profiles) {}

  Separation<T> run() {
    l_.reaction = problem_.reaction;
    for (int q = 0; q < box_.dim(); ++q) {
      naming("diffusion", q, [&] { add_axis(q); });
      naming("drift", q, [&] { l_.axes[q].drift = lines_.along(drift(q), q); });
      if (!l_.axes[q].weight->is_constant() && !l_.weighted_axis) l_.weighted_axis = q;
    }
    for (int q = 0; q < box_.dim(); ++q) {
      naming("diffusion", q, [&] { check(diffusion(q), q, l_.axes[q].diffusion); });
      naming("drift", q, [&] { check(drift(q), q, l_.axes[q].drift); });
    }
    naming("reaction", std::nullopt, [&] {
      if (l_.weighted_axis || !add_reaction_by_terms()) add_reaction_by_lines();
    });
    for (int q = 0; q < box_.dim(); ++q) {
      naming("diffusion", q, [&] { require_visible(*l_.axes[q].diffusion, q); });
      naming("drift", q, [&] { require_visible(*l_.axes[q].drift, q); });
      naming("reaction", std::nullopt, [&] { require_visible(*l_.axes[q].reaction, q); });
    }
    return std::move(l_);
  }

 private:
  template <class Action>
  static void naming(std::string_view coefficient, std::optional<int> axis, const Action& action) {
    try {
      action();
    } catch (const InputError& error) {
      throw InputError(fmt::format("the {}{}: {}", coefficient,
                                   axis ? fmt::format(" of x{}", *axis + 1) : "", error.what()));
    }
  }

  Datum<T> diffusion(int q) const {
    return problem_.diffusion.empty() ? T(1) : problem_.diffusion[q];
  }
  Datum<T> drift(int q) const { return problem_.drift.empty() ? T(0) : problem_.drift[q]; }

  void add_axis(int q) {
    const Profile<T>*a = lines_.along(diffusion(q), q), *w = lines_.constant(1, q);
    require_positive(*a, q);
    if (box_.dim() > 1) {
      const Datum<T> other = diffusion(q == 0 ? 1 : 0);
      const Profile<T>* across = lines_.along(other, q);
      if (!across->is_constant()) {
        require_positive(*across, q);
        w = lines_.quotient(across, 1 / other.values(lines_.anchor())[0], 0, w, q);
      }
    }
    axis::Ends<T> ends{{{T(1), T(0)}, {T(1), T(0)}}};
    for (const int side : {0, 1}) {
      if (problem_.is_periodic(q)) continue;
      ends[side] = {problem_.faces[q][side].alpha, problem_.faces[q][side].beta};
      if (ends[side].alpha != 0) require_reachable(*a, {q, side});
    }
    l_.axes.push_back(
        {a, lines_.constant(0, q), lines_.constant(0, q), w, ends, problem_.is_periodic(q)});
  }

  static void require_positive(const Profile<T>& a, int q) {
    if (a.least > 0) return;
    throw InputError(
        fmt::format("it must be positive inside the box, but along x{} it comes to {:.3g}", q + 1,
                    static_cast<double>(a.least)));
  }

  /// No element can see a peak that has fallen by half at the nearest points that it may have.
  static void require_visible(const Profile<T>& f, int q) {
    if (f.error <= 100 * epsilon<T>() * f.mean_magnitude) return;
    const T top = abs(f.sample(Vector<T>::Constant(1, f.peak))[0]);
    if (top < f.magnitude || 2 * axis::values_beside(f, f.peak).cwiseAbs().minCoeff() > top) return;
    throw InputError(
        fmt::format("it has a layer at x{} = {} that is too thin for this precision; raise that, "
                    "or widen the layer",
                    q + 1, to_text(f.peak)));
  }

  static void require_reachable(const Profile<T>& a, Face face) {
    if (doubling_length(a, face.side) > 0) return;
    throw InputError(
        fmt::format("it vanishes on the face {0}, as on the axis of a cylinder, and there only a "
                    "flux can be prescribed; give that face `neumann={0}:0`",
                    face_name(face.axis, face.side)));
  }

  /// The probes, random points, and the features of f. None is on a face, where f may be singular.
  Matrix<T> check_points(const Datum<T>& f) {
    if (common_points_.rows() == 0) {
      const Matrix<T> draws = uniform_points<T>(PointKind::random, box_.dim(), random_checks);
      const Matrix<T> reference = stacked<Matrix<T>>(box_.to_reference(outer_probes(box_)),
                                                     2 * draws.leftCols(box_.dim()).array() - 1);
      common_points_ = box_.from_reference(T(0.9993) * reference);
    }
    const formula::Witnesses<T> witnesses = witnesses_on<T>(f, box_, std::nullopt);
    std::vector<Index> rows;
    for (Index k = 0; k < witnesses.size(); ++k) {
      if (witnesses.noise[k] <= allowed_ * abs(witnesses.values[k])) rows.push_back(k);
    }
    const Matrix<T> features = box_.to_reference(witnesses.points(rows, Eigen::all));
    const T inner = 1 - 64 * epsilon<T>();
    const Matrix<T> pulled_in = box_.from_reference(features.cwiseMax(-inner).cwiseMin(inner));
    return stacked<Matrix<T>>(
        common_points_,
        (features.array().abs() > inner).select(pulled_in, witnesses.points(rows, Eigen::all)));
  }

  /// W at points, without the weight of one axis.
  Vector<T> weights(const Matrix<T>& points, int omitted = -1) const {
    Vector<T> product = Vector<T>::Ones(points.rows());
    for (int q = 0; q < box_.dim(); ++q) {
      const Profile<T>* w = l_.axes[q].weight;
      if (q != omitted && !w->is_constant()) product.array() *= w->sample(points.col(q)).array();
    }
    return product;
  }

  /// The misfits, once they are known to be no more than the rounding of numbers of these sizes.
  Vector<T> misfits(const Matrix<T>& points, const Vector<T>& values, const Vector<T>& model,
                    const Vector<T>& sizes) const {
    Vector<T> found = (values - model).cwiseAbs();
    for (Index k = 0; k < points.rows(); ++k) {
      if (found[k] <= allowed_ * sizes[k] + std::numeric_limits<T>::min()) continue;
      throw InputError(fmt::format(
          "it couples the axes. At {} it is {:.6g}, which is {:.2g} away from what an operator "
          "that separates would need. Each a_i and b_i must depend on x_i alone and c be a sum of "
          "such terms, perhaps after all are divided by one product of functions of one variable",
          point_text<T>(points.row(k).transpose()), static_cast<double>(values[k]),
          static_cast<double>(found[k])));
    }
    return found;
  }

  void check(const Datum<T>& f, int q, const Profile<T>* own) {
    const std::optional<std::vector<int>> used = variables_of(f);
    const bool is_alone = used && (used->empty() || *used == std::vector{q});
    if (is_alone && (!l_.weighted_axis || own->magnitude == 0)) return;
    const Matrix<T> points = check_points(f);
    const Vector<T> others = weights(points, q), along = own->sample(points.col(q));
    const T floor = own->least > 0 ? T(0) : own->mean_magnitude;
    const Vector<T> sizes = along.cwiseAbs().cwiseMax(floor).cwiseProduct(others);
    const Vector<T> found = misfits(points, f.values(points), along.cwiseProduct(others), sizes);
    const T least = std::numeric_limits<T>::min() / epsilon<T>();
    l_.relative_misfit =
        std::max<T>(l_.relative_misfit, found.cwiseQuotient(sizes.cwiseMax(least)).maxCoeff());
  }

  /// For a formula that is written as a sum. Its terms keep their accuracy and their likeness.
  bool add_reaction_by_terms() {
    const Datum<T>& c = problem_.varying_reaction;
    c.values(lines_.anchor());  // Refuses a formula of another dimension, or with no finite value.
    if (c.constant()) l_.reaction += *c.constant();
    if (!c.formula()) return c.constant().has_value();
    formula::Graph<T> graph;
    const formula::NodeId root = formula::unroll(*c.formula(), graph);
    const std::optional<formula::Sum<T>> sum = formula::split_sum(graph, root, profiles_.factors());
    if (!sum) return false;
    l_.reaction += sum->constant;
    for (const auto& [q, node] : sum->terms)
      l_.axes[q].reaction = profiles_.factor(node, interval_of(box_, q));
    return true;
  }

  /// Each line that varies carries the value at the anchor once.
  void add_reaction_by_lines() {
    const Datum<T>& c = problem_.varying_reaction;
    const Matrix<T> points = check_points(c);
    const T at_anchor = problem_.reaction + c.values(lines_.anchor())[0];
    l_.reaction = at_anchor;
    Vector<T> sum = Vector<T>::Zero(points.rows()), sizes = sum;
    for (int q = 0; q < box_.dim(); ++q) {
      const Profile<T>* own =
          lines_.quotient(lines_.along(c, q), 1, problem_.reaction, l_.axes[q].weight, q);
      if (own->is_constant()) continue;
      l_.axes[q].reaction = own;
      l_.reaction -= at_anchor;
      const Vector<T> values = own->sample(points.col(q));
      sum += values;
      sizes += values.cwiseAbs();
    }
    const Vector<T> w = weights(points);
    const Vector<T> found =
        misfits(points, c.values(points).array() + problem_.reaction,
                (sum.array() + l_.reaction) * w.array(),
                (sizes.array() + abs(l_.reaction) + abs(at_anchor)) * w.array());
    l_.reaction_misfit = found.cwiseQuotient(w.cwiseMax(std::numeric_limits<T>::min())).maxCoeff();
  }

  const Problem<T>& problem_;
  const Box<T>& box_;
  Profiles<T>& profiles_;
  T allowed_;
  Lines<T> lines_;
  Matrix<T> common_points_;
  Separation<T> l_;
};

}  // namespace

template <Real T>
Separation<T> separate(const Problem<T>& problem, Profiles<T>& profiles) {
  return Separating<T>(problem, profiles).run();
}

template <Real T>
void require_unweighted(const Separation<T>& l, std::string_view equation) {
  if (!l.weighted_axis) return;
  throw InputError(
      fmt::format("the diffusion of x{} depends on x{}, which couples the axes in {}; there each "
                  "a_i must depend on x_i alone",
                  *l.weighted_axis == 0 ? 2 : 1, *l.weighted_axis + 1, equation));
}

#define INSTANTIATE(T)                                              \
  template Separation<T> separate(const Problem<T>&, Profiles<T>&); \
  template void require_unweighted(const Separation<T>&, std::string_view);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated

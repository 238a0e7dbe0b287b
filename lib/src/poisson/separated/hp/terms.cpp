#include "poisson/separated/hp/terms.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/instantiate.hpp"
#include "base/require.hpp"
#include "poisson/separated/hp/history.hpp"
#include "poisson/separated/hp/indefinite.hpp"
#include "tensor/train_evaluation.hpp"

namespace hypercheb::separated {
namespace {

/// A lower bound on the second eigenvalue of an axis that keeps constants: one more condition puts
/// the first below it.
template <Real T>
T second_rate(const axis::Elements<T>& elements) {
  T rate = 0;
  for (const int side : {0, 1}) {
    axis::Operator<T> pinned = elements.equation();
    pinned.is_periodic = false;
    pinned.ends[side] = {T(1), T(0)};
    rate = std::max(rate, axis::decay(axis::Elements<T>(pinned, elements.space()), 2).rate);
  }
  return std::min(rate, elements.diffusion_rate());
}

template <Real T>
class Integrator {
 public:
  Integrator(const Task<T>& task, const Layout<T>& layout, const std::vector<Nodes<T>>& meshes,
             const Resolution& resolution)
      : task_(task), layout_(layout), resolution_(resolution), exponent_(T(resolution.exponent)) {
    for (std::size_t g = 0; g < meshes.size(); ++g) {
      elements_.emplace_back(layout.groups[g].l, axis::Space<T>{meshes[g], resolution.degree});
    }
    // A negative reaction may need more of a drifting axis's eigenvalue than is usually safe.
    for (const double reach : {2.0, 8.0, 32.0}) {
      find_decays(reach);
      if (task.time || 4 * rate_ >= -layout.reaction ||
          std::ranges::all_of(decays_, &axis::Decay<T>::is_sharp)) {
        break;
      }
    }
  }

  Terms<T> run() {
    if (task_.time) return transient(*task_.time);
    if (layout_.reaction == 0 &&
        std::ranges::all_of(task_.l.axes, &axis::Operator<T>::keeps_constants)) {
      return singular();
    }
    if (std::ranges::all_of(decays_, &axis::Decay<T>::is_sharp)) require_no_resonance(rate_);
    if (task_.dim() == 1) return on_a_line();
    return rate_ > 0 ? definite(rate_) : indefinite();
  }

 private:
  void find_decays(double reach) {
    // Only where a negative part cancels them must the rates be exact.
    const auto is_negative = [](const Group<T>& group) { return group.l.reaction->least < 0; };
    const bool may_cancel =
        layout_.reaction < 0 || std::ranges::any_of(layout_.groups, is_negative);
    const double precision = may_cancel ? 0 : 1e-5;
    decays_.clear();
    sigmas_.resize(std::ssize(elements_));
    for (Index g = 0; g < sigmas_.size(); ++g)
      sigmas_[g] = decays_.emplace_back(axis::decay(elements_[g], reach, precision)).rate;
    rate_ = layout_.reaction + sigmas_(layout_.group_of_axis).sum();
    spread_ = abs(layout_.reaction) + sigmas_(layout_.group_of_axis).cwiseAbs().sum();
  }

  void require_no_resonance(const T& eigenvalue) const {
    if (abs(eigenvalue) > 256 * epsilon<T>() * spread_) return;
    throw InputError(
        fmt::format("the reaction is at a resonance: L has the eigenvalue {:.1e}, which is 0 to "
                    "rounding, so the problem has no solution or many; change the reaction",
                    static_cast<double>(eigenvalue)));
  }

  /// The first step is far shorter than the time of any mode, and far more so beside the data's.
  T first_time(const T& last) const {
    T greatest = abs(layout_.reaction), usual = greatest + 1 / last;
    for (const int g : layout_.group_of_axis) {
      greatest = std::max(greatest, elements_[g].greatest_rate());
      usual += elements_[g].diffusion_rate();
    }
    const T of_modes = task_.side.has_face_data ? exp(-exponent_ / 2) / 10 : T(1e-3);
    T first = std::min<T>(of_modes / greatest, exp(-exponent_) / usual / 10);
    if (isfinite(1000 * exponent_ / first)) return first;
    throw InputError(
        "the box or a coefficient is too large or too small for this precision; rescale");
  }

  /// On a periodic axis a front lasts until it has spread, and not until it has crossed.
  Pace pace() const {
    T rate = 0, peclet = 0;
    for (const Group<T>& group : layout_.groups) {
      const T& own = group.scales.peclet;
      rate = std::max(rate, group.scales.drift_rate);
      peclet = std::max<T>(peclet, group.l.is_periodic ? own * (own + 1) : own);
    }
    return pace_for(resolution_.exponent, task_.dim(), static_cast<double>(log(rate)),
                    static_cast<double>(peclet));
  }

  int gauss_points() const {
    return static_cast<int>(0.4 * resolution_.exponent) + 1 + 2 * resolution_.level;
  }

  /// Up to `last`. Over each the integrand grows by a factor of exp(4) at most.
  Nodes<T> panels(const T& last) const {
    Nodes<T> ends = panel_ends(first_time(last), last, pace(), gauss_points());
    for (int k = 1; 4 * T(k) < -rate_ * last; ++k) ends.push_back(-4 * T(k) / rate_);
    axis::sort_nodes(ends);
    return ends;
  }

  /// The decay exp(−rate·t) is shared out so that neither the factors nor the weights overflow.
  tensor::TrainSum<T> evolve(const TimeRule<T>& rule, Index more_terms = 0) const {
    const Index count = rule.times.size(), terms = tensor::padded_terms(1 + count + more_terms);
    double entries = 0;
    for (std::size_t g = 0; g < elements_.size(); ++g) {
      entries += static_cast<double>(terms * elements_[g].space().size() *
                                     std::ssize(layout_.groups[g].factors));
    }
    require_memory((more_terms > 0 ? 5 : 2) * sizeof(T) * entries, "the solution",
                   "loosen the tolerance");
    const Vector<T> shares = sigmas_.cwiseMax(T(0));
    const T whole = shares(layout_.group_of_axis).sum();
    const T part = whole > 0 ? std::clamp<T>(rate_ / whole, 0, 1) : T(0);
    tensor::TrainSum<T> sum{
        task_.side.train, Vector<T>::Zero(terms), T(0), {}, layout_.group_of_axis};
    sum.weights[0] = rule.rest;
    sum.weights.segment(1, count) =
        rule.weights.cwiseProduct(decayed(rate_ - part * whole, rule.times));
    for (Index g = 0; g < sigmas_.size(); ++g) {
      sum.groups.push_back(
          {elements_[g].space(),
           evolved_factors(elements_[g], layout_.groups[g], sigmas_[g], rule,
                           decayed(part * shares[g], rule.times), terms, resolution_),
           end_noise(layout_.groups[g])});
    }
    return sum;
  }

  /// The contour leaves its error in every factor, in proportion to the largest of the data.
  std::array<T, 2> end_noise(const Group<T>& group) const {
    std::array<T, 2> noise{};
    for (const Factor<T>& factor : group.factors) {
      if (factor.profile || group.l.ends[factor.side].beta != 0) continue;
      noise[factor.side] =
          task_.side.given_magnitude * (16 * exp(-exponent_) + T(task_.dim() + 8) * epsilon<T>());
    }
    return noise;
  }

  static Vector<T> decayed(const T& rate, const Vector<T>& times) {
    return times.unaryExpr([&](const T& t) -> T { return exp(-rate * t); });
  }

  /// Without the maximum principle, the norm of L⁻¹ is that of its worst mode, which in many
  /// dimensions is far from constant.
  Response<T> response(const T& gap) const {
    Response<T> found{4 * sqrt(T(task_.dim())) / gap};
    const bool has_principle = layout_.reaction >= 0 && sigmas_.minCoeff() >= 0;
    if (has_principle) {
      found.reaction = layout_.reaction;
      found.to_source = std::min<T>(found.to_source, 1 / layout_.reaction);
      for (const auto& own : decays_)
        found.to_source = std::min(found.to_source, own.largest_response);
    } else {
      found.growth = 1 + spread_ * found.to_source;
    }
    for (const int g : layout_.group_of_axis)
      found.to_source /= layout_.groups[g].scales.least_weight;
    return found;
  }

  /// Each axis may start above its slowest exponential: by 4/π between Dirichlet ends.
  Terms<T> definite(const T& gap) const {
    T exponent = exponent_ + 3;
    for (const int g : layout_.group_of_axis)
      exponent += elements_[g].equation().has_drift() ? T(2) : T(0.25);
    const T last = exponent / gap;
    return {evolve(trapezoidal_rule(first_time(last), last, pace())), response(gap),
            std::max<T>(1, spread_ / gap)};
  }

  Terms<T> singular() const {
    T gap = std::numeric_limits<T>::infinity();
    for (const axis::Elements<T>& elements : elements_) gap = std::min(gap, second_rate(elements));
    Terms<T> terms = definite(gap);
    tensor::TrainSum<T>& sum = terms.sum;
    Matrix<T> last = Matrix<T>::Zero(sum.terms(), 1);
    last((sum.weights.array() > 0).count() - 1) = 1;
    terms.defect = weighted_values<T>(sum, probes(task_.box()).topRows(1), last)(0);
    sum.constant = -mean(sum);
    return terms;
  }

  /// One axis needs no integral, but one solve.
  Terms<T> on_a_line() const {
    const axis::Elements<T>& elements = elements_[0];
    const T gap = rate_ > 0 ? rate_ : axis::distance_to_spectrum(elements, T(-layout_.reaction));
    require_no_resonance(gap);
    std::vector<axis::Load<T>> loads;
    for (const Factor<T>& factor : layout_.groups[0].factors)
      loads.push_back(load_of(elements, factor));
    Matrix<T> series = Matrix<T>::Zero(tensor::lanes * std::ssize(loads), elements.space().size());
    if (!loads.empty())
      series(Eigen::seqN(0, std::ssize(loads), tensor::lanes), Eigen::all) =
          elements.solve(layout_.reaction, loads);
    return {{task_.side.train,
             Vector<T>::Unit(tensor::lanes, 0),
             T(0),
             {{elements.space(), series}},
             {0}},
            response(gap),
            std::max<T>(1, spread_ / gap)};
  }

  Terms<T> indefinite() const {
    if (task_.dim() > most_indefinite_dim) {
      throw InputError(
          fmt::format("the reaction makes the problem indefinite, which is solved in up to {} "
                      "dimensions; raise it by more than {:.6g}",
                      most_indefinite_dim, static_cast<double>(-rate_)));
    }
    const T last = 4 / (elements_[0].diffusion_rate() - rate_ + spread_ / 4);
    const ModalPart<T> modal(layout_, elements_, sigmas_, last, resolution_.exponent);
    require_no_resonance(modal.nearest_eigenvalue());
    const TimeRule<T> rule = gauss_panels(panels(last), gauss_points());
    const T gap = abs(modal.nearest_eigenvalue());
    Terms<T> terms{evolve(rule, modal.terms()), response(gap), std::max<T>(1, spread_ / gap)};
    modal.add_to(terms.sum, 1 + rule.times.size());
    return terms;
  }

  Terms<T> transient(const T& time) const {
    if (-rate_ * time > log(std::numeric_limits<T>::max())) {
      throw InputError(
          fmt::format("the solution grows like exp({:.3g} t), and overflows in this precision; "
                      "choose an earlier time",
                      static_cast<double>(-rate_)));
    }
    const std::vector<Factor<T>>& factors = task_.side.factors.back();
    const History<T> history = history_of(factors, panels(time), gauss_points());
    Terms<T> terms{evolve(history.rule), response(std::max<T>(rate_, 1 / time))};
    fold_history(terms.sum, factors, history);
    const T growth = exp(std::max<T>(-rate_ * time, 0));
    terms.response.growth *= growth;
    terms.response.to_source =
        std::min<T>(terms.response.to_source * growth, time * terms.response.growth);
    terms.condition = 1 + std::min<T>(spread_ * time, rate_ > 0 ? spread_ / rate_ : spread_ * time);
    return terms;
  }

  const Task<T>& task_;
  const Layout<T>& layout_;
  Resolution resolution_;
  T exponent_;
  std::vector<axis::Elements<T>> elements_;
  std::vector<axis::Decay<T>> decays_;
  Vector<T> sigmas_;
  T rate_ = 0;    ///< The reaction plus the σ of all axes.
  T spread_ = 0;  ///< The sum of their sizes.
};

}  // namespace

template <Real T>
Terms<T> solution_terms(const Task<T>& task, const Layout<T>& layout,
                        const std::vector<Nodes<T>>& meshes, const Resolution& resolution) {
  return Integrator<T>(task, layout, meshes, resolution).run();
}

#define INSTANTIATE(T)                                                                             \
  template Terms<T> solution_terms(const Task<T>&, const Layout<T>&, const std::vector<Nodes<T>>&, \
                                   const Resolution&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated

#include "poisson/separated/right_side.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "approximation/doubts.hpp"
#include "base/instantiate.hpp"
#include "base/report_progress.hpp"
#include "hypercheb/core/error.hpp"
#include "poisson/separated/data_fit.hpp"
#include "poisson/separated/sensitivity.hpp"
#include "poisson/separated/separator.hpp"

namespace hypercheb::separated {
namespace {

template <class Action>
auto naming_datum(std::optional<Face> face, const Action& action) {
  try {
    return action();
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", datum_name(face), error.what()));
  }
}

template <Real T>
class Builder {
 public:
  Builder(const Problem<T>& problem, const Matrix<T>& features, const DataLimits& limits)
      : problem_(problem),
        limits_(limits),
        separator_(problem.box, features, limits.highest_degree),
        places_(problem.dim()) {
    side_.train = tensor::empty_train<T>(problem.dim());
    side_.factors.resize(problem.dim());
  }

  RightSide<T> build() {
    // All the splitting comes first, so that the budget is shared among those that need it.
    add_split(problem_.source, std::nullopt);
    for (int axis = 0; axis < problem_.dim(); ++axis) {
      for (const int side : {0, 1}) add_split(problem_.faces[axis][side].data, Face{axis, side});
      report_progress("splitting the data", fraction(axis, problem_.dim()));
    }
    compress(side_.train);
    for (std::size_t k = 0; k < rests_.size(); ++k) add_fit(rests_[k], std::ssize(rests_) - k);
    side_.data_effect += dirichlet_effect_;
    if (!separator_.has_searched_all()) side_.doubts.emplace_back(unfinished_search);
    return std::move(side_);
  }

 private:
  struct Rest {
    Function<T> function;
    std::optional<Face> face;
    T other_error;
    bool is_whole;
  };

  bool is_dirichlet(std::optional<Face> face) const {
    return face && problem_.faces[face->axis][face->side].is_dirichlet();
  }

  void add_split(const Datum<T>& datum, std::optional<Face> face) {
    const auto earlier = limits_.fits.find(datum_number(face));
    if (earlier != limits_.fits.end() && earlier->second.is_whole) {
      return rests_.push_back({datum, face, T(0), true});
    }
    const T inherited = naming_datum(face, [&] { return inheritance_of(problem_, face).error; });
    if (inherited * sensitivity(problem_, face) > side_.inherited_effect) {
      side_.inherited_effect = inherited * sensitivity(problem_, face);
      side_.inherited_cause = inherited_cause(datum_name(face), inherited);
    }
    const SplitDatum<T> split =
        naming_datum(face, [&] { return separator_.split(datum, face, T(limits_.tolerance)); });
    add_products(split.products, face);
    // The rounding of a narrow peak of the source moves u only by ε of what the peak itself does.
    const T error =
        inherited + split.error + epsilon<T>() * (face ? split.magnitude : split.usual_magnitude);
    if (split.rest) {
      rests_.push_back({*split.rest, face, error, split.products.term.weight == 0});
    } else {
      add_error(error, face);
    }
    if (is_dirichlet(face)) {
      side_.boundary_magnitude =
          std::max<T>(side_.boundary_magnitude, split.magnitude * sensitivity(problem_, face));
    }
  }

  /// The source may take half of the budget, and the faces share what is left.
  void add_fit(const Rest& rest, Index waiting) {
    const std::optional<Face> face = rest.face;
    if (const auto earlier = limits_.fits.find(datum_number(face)); earlier != limits_.fits.end()) {
      const Expansion<T> again = fit_datum_as(rest.function, problem_.box, face, earlier->second);
      return add_products(separator_.products(again, face), face);
    }
    const Index left = limits_.max_samples - side_.samples;
    // Beside the Dirichlet data, another datum may be too small to need any relative accuracy.
    const T harmless = T(limits_.tolerance) * side_.boundary_magnitude /
                       sensitivity(problem_, face) / T(is_dirichlet(face) ? 1 : waiting);
    const AdaptiveOptions<T> options{limits_.tolerance, static_cast<double>(harmless),
                                     left / (face ? waiting : std::min<Index>(waiting, 2))};
    const Adapted<T> found =
        naming_datum(face, [&] { return fit_datum(rest.function, problem_, face, options); });
    const AdaptiveFit<T>& fitted = found.fit;
    const T& error = found.felt_error;
    side_.samples += fitted.samples;
    side_.fits.insert(
        {datum_number(face), {fitted.expansion.indices(), fitted.points, rest.is_whole}});
    add_products(separator_.products(fitted.expansion, face), face);
    if (side_.doubts.empty() && !fitted.doubts.empty()) {
      side_.doubts.push_back(fmt::format("in {}, {}", datum_name(face), fitted.doubts[0]));
    }
    add_error(error + rest.other_error, face);
    if (fitted.converged) {
      side_.fit_effect = std::max<T>(side_.fit_effect, error * sensitivity(problem_, face));
    } else {
      side_.warnings.push_back(fmt::format(
          "{} does not split into products, and {} samples resolve it only to {:.1e}; {}",
          datum_name(face), fitted.samples, static_cast<double>(fitted.error_estimate),
          fitted.cause));
    }
  }

  /// The mean of a datum enters the compatibility defect with this weight.
  T defect_weight(std::optional<Face> face) const {
    if (!face || !problem_.is_pure_neumann()) return 1;
    return 1 / abs(2 * problem_.box.half_width(face->axis) *
                   problem_.faces[face->axis][face->side].beta);
  }

  void add_error(const T& error, std::optional<Face> face) {
    const T effect = error * sensitivity(problem_, face);
    // The Dirichlet faces together can do no more than the worst of them.
    if (is_dirichlet(face)) {
      dirichlet_effect_ = std::max(dirichlet_effect_, effect);
    } else {
      side_.data_effect += effect;
    }
    side_.defect_allowance += error * defect_weight(face);
  }

  void add_products(const Products<T>& products, std::optional<Face> face) {
    if (products.term.weight == 0) return;
    tensor::Term<T> term = products.term;
    if (face) {
      const T h = problem_.box.half_width(face->axis);
      term.weight /= end_scale(problem_, *face) * h * h;
    }
    tensor::append<T>(side_.train, products.diagram, term, [&](int axis, int factor) {
      if (face && axis == face->axis) return place(axis, nullptr, face->side);
      const bool is_unit = factor == tensor::unit_factor;
      return place(axis, is_unit ? &separator_.legendre(0) : products.series.at({axis, factor}), 0);
    });
    if (!face) add_tails(products);
    if (problem_.is_pure_neumann()) {
      const T relative = std::max<T>(T(limits_.tolerance), 64 * T(problem_.dim()) * epsilon<T>());
      side_.defect_allowance +=
          relative * products.largest(&Series<T>::mean_magnitude) * defect_weight(face);
    }
  }

  /// The number of a series, or else of an end's load, among the factors of an axis.
  int place(int axis, const Series<T>* series, int side) {
    const auto [entry, is_new] =
        places_[axis].try_emplace({series, side}, static_cast<int>(places_[axis].size()));
    if (is_new) side_.factors[axis].push_back({series ? series->coefficients : Vector<T>(), side});
    if (is_new && series) {
      auto last = static_cast<int>(series->coefficients.size()) - 1;
      const T negligible = T(limits_.tolerance) * series->magnitude;
      while (last > side_.degree && abs(series->coefficients[last]) <= negligible) --last;
      side_.degree = std::max(side_.degree, last);
    }
    return entry->second;
  }

  /// Inside the interval P_k has size k^(−1/2) and frequency k.
  void add_tails(const Products<T>& source) {
    const T size = source.largest(&Series<T>::magnitude);
    Vector<T>& effects = side_.tail_effects;
    for (const auto& [key, series] : source.series) {
      const Index length = series->coefficients.size();
      if (length > effects.size()) effects.conservativeResizeLike(Vector<T>::Zero(length));
      for (Index k = 1; k < length && series->magnitude > 0; ++k) {
        const T frequency = T(k) / problem_.box.half_width(key.first);
        effects[k] += size * abs(series->coefficients[k]) / series->magnitude / sqrt(T(k)) /
                      (problem_.reaction + frequency * frequency);
      }
    }
  }

  const Problem<T>& problem_;
  DataLimits limits_;
  Separator<T> separator_;
  RightSide<T> side_;
  std::vector<std::map<std::pair<const Series<T>*, int>, int>> places_;
  std::vector<Rest> rests_;
  T dirichlet_effect_ = 0;
};

}  // namespace

template <Real T>
RightSide<T> right_side(const Problem<T>& problem, const Matrix<T>& features,
                        const DataLimits& limits) {
  return Builder<T>(problem, features, limits).build();
}

#define INSTANTIATE(T) \
  template RightSide<T> right_side(const Problem<T>&, const Matrix<T>&, const DataLimits&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated

#include "poisson/separated/data/right_side.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "approximation/doubts.hpp"
#include "base/instantiate.hpp"
#include "base/report_progress.hpp"
#include "poisson/separated/data/data_fit.hpp"
#include "poisson/separated/data/separator.hpp"
#include "poisson/separated/sensitivity.hpp"

namespace hypercheb::separated {
namespace {

template <Real T, class Action>
auto naming(const Input<T>& input, const Action& action) {
  try {
    return action();
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", input.name(), error.what()));
  }
}

template <Real T>
class Builder {
 public:
  Builder(const Inputs<T>& inputs, Profiles<T>& profiles, const Matrix<T>& features,
          const DataLimits& limits)
      : inputs_(inputs),
        problem_(inputs.problem()),
        profiles_(profiles),
        limits_(limits),
        response_(classical_response(problem_)),
        separator_(profiles, inputs.widest_box(), features),
        places_(problem_.dim() + (inputs.end() ? 1 : 0)) {
    side_.train = tensor::empty_train<T>(static_cast<int>(places_.size()));
    side_.factors.resize(places_.size());
  }

  RightSide<T> build() {
    // All the splitting comes first, so that the budget is shared among those that need it.
    for (const Input<T>& input : inputs_.all()) {
      report_progress("splitting the data",
                      fraction(std::ssize(side_.errors), std::ssize(inputs_.all())));
      naming(input, [&] { add_split(input); });
    }
    compress(side_.train);
    for (std::size_t k = 0; k < rests_.size(); ++k) {
      naming(*side_.errors[rests_[k].number].input,
             [&] { add_rest(rests_[k], std::ssize(rests_) - k); });
    }
    for (const DataError<T>& error : side_.errors) {
      side_.defect_allowance += (error.total + error.rounding) * defect_weight(*error.input);
    }
    if (!profiles_.has_searched_all()) side_.doubts.emplace_back(unfinished_search);
    return std::move(side_);
  }

 private:
  struct Rest {
    std::size_t number;  ///< Among the errors.
    Function<T> function;
    std::vector<Box<T>> cells;
    bool is_whole;
  };

  void add_split(const Input<T>& input) {
    SplitDatum<T> split{.rest = input.datum};
    const auto earlier = limits_.fits.find(input.number());
    const T inherited = input.inheritance().error;
    if (earlier == limits_.fits.end() || !earlier->second.is_whole || input.datum.formula()) {
      split = separator_.split(input, T(limits_.tolerance));
    }
    if (earlier != limits_.fits.end() && earlier->second.is_whole) {
      split.products = {};
      split.rest = input.datum;
    }
    add_products(split.products, input);
    if (split.rest) {
      rests_.push_back({side_.errors.size(), *split.rest,
                        cells_of(input, problem_.breakpoints, split.rest_breaks),
                        split.products.term.weight == 0});
    }
    // The rounding of a narrow peak of the source moves u only by ε of what the peak itself does.
    const T rounding = epsilon<T>() * (input.is_source() ? split.usual_magnitude : split.magnitude);
    side_.errors.push_back({&input, inherited + split.error, inherited, T(0), rounding});
    if (inputs_.is_dirichlet(input) || input.is_initial) {
      side_.given_magnitude = std::max<T>(
          side_.given_magnitude, split.magnitude * sensitivity(problem_, response_, input));
    }
  }

  /// The source may take half of the budget, and the faces share what is left.
  void add_rest(const Rest& rest, Index waiting) {
    DataError<T>& error = side_.errors[rest.number];
    const Input<T>& input = *error.input;
    const auto earlier = limits_.fits.find(input.number());
    const bool is_repeated =
        earlier != limits_.fits.end() && earlier->second.cells.size() == rest.cells.size();
    const Index share = input.face ? waiting : std::min<Index>(waiting, 2);
    const Index last_sample = side_.samples + (limits_.max_samples - side_.samples) / share;
    // Beside the Dirichlet data, another datum may be too small to need any relative accuracy.
    const T harmless = T(limits_.tolerance) * side_.given_magnitude /
                       sensitivity(problem_, response_, input) /
                       T(inputs_.is_dirichlet(input) ? 1 : waiting);
    side_.fits[input.number()].is_whole = rest.is_whole;
    T worst = 0;
    for (Index k = 0; k < std::ssize(rest.cells); ++k) {
      const Box<T>& cell = rest.cells[k];
      if (is_repeated) {
        const Expansion<T> again =
            fit_datum_as(rest.function, input, cell, earlier->second.cells[k]);
        add_products(separator_.products(again, input, cell), input);
        continue;
      }
      const Index budget = (last_sample - side_.samples) / (std::ssize(rest.cells) - k);
      const Adapted<T> found = add_fit(rest.function, input, cell,
                                       {limits_.tolerance, static_cast<double>(harmless), budget});
      worst = std::max(worst, found.felt_error);
      if (found.fit.converged) error.fitted = std::max(error.fitted, found.felt_error);
    }
    error.total += worst;
  }

  Adapted<T> add_fit(const Function<T>& f, const Input<T>& input, const Box<T>& cell,
                     AdaptiveOptions<T> options) {
    const T reach = is_classical(problem_) && !inputs_.end() ? sqrt(response_.to_source) : T(0);
    Adapted<T> found = fit_datum(f, input, cell, reach, options);
    for (side_.samples += found.fit.samples;
         found.fit.expansion.indices().max_degree() > limits_.highest_degree;
         side_.samples += found.fit.samples) {
      options.max_samples = found.fit.samples / 3;
      found = fit_datum(f, input, cell, reach, options);
    }
    const AdaptiveFit<T>& fitted = found.fit;
    side_.fits[input.number()].cells.push_back({fitted.expansion.indices(), fitted.points});
    add_products(separator_.products(fitted.expansion, input, cell), input);
    if (side_.doubts.empty() && !fitted.doubts.empty()) {
      side_.doubts.push_back(fmt::format("in {}, {}", input.name(), fitted.doubts[0]));
    }
    if (!fitted.converged) {
      side_.warnings.push_back(fmt::format(
          "{} does not split into products, and {} samples resolve it only to {:.1e}; {}",
          input.name(), fitted.samples, static_cast<double>(fitted.error_estimate), fitted.cause));
    }
    return found;
  }

  /// The mean of a datum enters the compatibility defect with this weight.
  T defect_weight(const Input<T>& input) const {
    if (!input.face || inputs_.is_dirichlet(input)) return 1;
    const auto [axis, side] = *input.face;
    return 1 / abs(2 * problem_.box.half_width(axis) * problem_.faces[axis][side].beta);
  }

  void add_products(const Products<T>& products, const Input<T>& input) {
    if (products.term.weight == 0) return;
    tensor::append<T>(side_.train, products.diagram, products.term, [&](int axis, int factor) {
      const auto [entry, is_new] = places_[axis].try_emplace(
          factor_of(products, input, axis, factor), static_cast<int>(places_[axis].size()));
      if (is_new) side_.factors[axis].push_back(entry->first);
      return entry->second;
    });
    side_.has_face_data = side_.has_face_data || input.face;
    const T size = input.is_source() ? products.largest(&Profile<T>::magnitude) : T(0);
    for (const auto& [key, profile] : products.profiles) {
      side_.fitted_degree = std::max(side_.fitted_degree, profile->degree);
      if (input.is_source()) side_.source_sizes[{key.first, profile}] += size;
      if (input.face && key.first < problem_.dim() && !profile->breaks.empty())
        side_.has_broken_faces = true;
    }
    const T relative = std::max<T>(T(limits_.tolerance), 64 * T(problem_.dim()) * epsilon<T>());
    side_.defect_allowance +=
        relative * products.largest(&Profile<T>::mean_magnitude) * defect_weight(input);
  }

  Factor<T> factor_of(const Products<T>& products, const Input<T>& input, int axis, int factor) {
    const bool is_time = axis == problem_.dim();
    if (is_time && input.is_initial) return {nullptr};
    if (input.face && axis == input.face->axis) return {nullptr, input.face->side};
    const auto known = products.profiles.find({axis, factor});
    const Profile<T>* profile =
        known != products.profiles.end()
            ? known->second
            : profiles_.constant(
                  1, is_time ? Interval<T>{T(0), *inputs_.end()} : interval_of(problem_.box, axis));
    if (is_time) return {profile};
    return {profile, 0, limits_.is_weighted && input.is_source(),
            inputs_.is_dirichlet(input) && axis > input.face->axis};
  }

  const Inputs<T>& inputs_;
  const Problem<T>& problem_;
  Profiles<T>& profiles_;
  DataLimits limits_;
  Response<T> response_;
  Separator<T> separator_;
  RightSide<T> side_;
  std::vector<std::map<Factor<T>, int>> places_;
  std::vector<Rest> rests_;
};

}  // namespace

template <Real T>
RightSide<T> right_side(const Inputs<T>& inputs, Profiles<T>& profiles, const Matrix<T>& features,
                        const DataLimits& limits) {
  return Builder<T>(inputs, profiles, features, limits).build();
}

#define INSTANTIATE(T)                                                               \
  template RightSide<T> right_side(const Inputs<T>&, Profiles<T>&, const Matrix<T>&, \
                                   const DataLimits&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated

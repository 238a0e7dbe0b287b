#include "poisson/separated/data/rests.hpp"

#include <algorithm>
#include <utility>

#include "base/instantiate.hpp"
#include "base/stacked.hpp"
#include "field/witnesses.hpp"
#include "poisson/separated/data/data_fit.hpp"
#include "poisson/separated/data/train_terms.hpp"
#include "poisson/separated/data/whole_fit.hpp"
#include "poisson/separated/sensitivity.hpp"

namespace hypercheb::separated {
namespace {

/// A smaller budget is left to interpolation, which needs fewer samples to check itself.
constexpr Index least_whole_budget = 5'000;

template <Real T>
class RestFitter {
 public:
  using Rest = separated::Rest<T>;

  RestFitter(std::vector<Rest> rests, const Inputs<T>& inputs, const DataLimits& limits,
             Separator<T>& separator, Assembler<T>& assembler, RightSide<T>& side)
      : rests_(std::move(rests)),
        inputs_(inputs),
        problem_(inputs.problem()),
        limits_(limits),
        response_(classical_response(problem_)),
        separator_(separator),
        assembler_(assembler),
        side_(side) {}

  void run() {
    add_given_trains();
    add_shared_fit();
    for (std::size_t k = 0; k < rests_.size(); ++k) {
      naming(input_of(rests_[k]), [&] { add_rest(rests_[k], std::ssize(rests_) - k); });
    }
  }

 private:
  const Input<T>& input_of(const Rest& rest) const { return *side_.errors[rest.number].input; }

  const DataFits* earlier_fits(const Input<T>& input) const {
    return limits_.fits_of(input.number());
  }

  /// Removes the rests that are chosen, and returns them.
  template <class Predicate>
  std::vector<Rest> take(const Predicate& is_chosen) {
    std::vector<Rest> taken;
    for (Rest& rest : std::exchange(rests_, {}))
      (is_chosen(rest) ? taken : rests_).push_back(std::move(rest));
    return taken;
  }

  /// Beside the Dirichlet data, another datum may be too small to need any relative accuracy.
  T harmless_error(const Input<T>& input, Index waiting) const {
    return T(limits_.tolerance) * side_.given_magnitude / sensitivity(problem_, response_, input) /
           T(inputs_.is_dirichlet(input) ? 1 : waiting);
  }

  /// f is what these rests are, on their faces or in the box.
  void add_field(const Field<T>& f, const T& size, const std::vector<Rest>& rests) {
    std::vector<const Input<T>*> inputs;
    inputs.reserve(rests.size());
    for (const Rest& rest : rests) inputs.push_back(&input_of(rest));
    if (const TrainForm<T>* form = ordered_train_of(f))
      return assembler_.add_train(*form, size, inputs);
    const Datum<T> datum(f.function());
    for (const Input<T>* input : inputs) {
      const Input<T> fitted{datum, input->box, input->face, input->is_initial};
      assembler_.add_products(separator_.split(fitted, T(0)).products, *input);
    }
  }

  /// Data that is a train already needs no sample.
  void add_given_trains() {
    const auto train_of = [](const Rest& rest) {
      const std::optional<Field<T>> field = field_of(rest.function);
      return field ? ordered_train_of(*field) : nullptr;
    };
    while (std::ranges::any_of(rests_, train_of)) {
      const Rest own = *std::ranges::find_if(rests_, train_of);
      const auto is_alike = [&](const Rest& rest) {
        return rest.number == own.number ||
               (input_of(rest).face && input_of(own).face && train_of(rest) == train_of(own));
      };
      add_field(field_of(own.function).value(), own.magnitude, take(is_alike));
    }
  }

  train::Target<T> target_of(const Function<T>& f, formula::Witnesses<T> witnesses,
                             const std::vector<Rest>& rests, Index waiting) const {
    train::Target<T> target{.f = f,
                            .box = input_of(rests[0]).box,
                            .tolerance = limits_.tolerance,
                            .witnesses = std::move(witnesses),
                            .breakpoints = problem_.breakpoints,
                            .absolute_tolerance = std::numeric_limits<double>::infinity(),
                            .is_datum = true};
    for (const Rest& rest : rests) {
      append_all(target.breakpoints, rest.breaks);
      target.absolute_tolerance = std::min(
          target.absolute_tolerance, static_cast<double>(harmless_error(input_of(rest), waiting)));
    }
    return target;
  }

  bool is_usable(const Field<T>& fit) const {
    return !fit.expansion() || fit.degree() <= limits_.highest_degree;
  }

  void accept(const WholeFit<T>& found, const std::vector<Rest>& rests, bool is_shared) {
    const Accuracy<T>& accuracy = found.field.accuracy();
    add_field(found.field, accuracy.magnitude.value(), rests);
    const std::optional<Field<double>> whole = kept(found.field);
    for (const Rest& rest : rests) {
      DataError<T>& error = side_.errors[rest.number];
      error.total += found.field.error_estimate();
      if (accuracy.converged()) error.fitted = found.field.error_estimate();
      side_.fits[error.input->number()].whole = whole;
      side_.fits[error.input->number()].is_shared = is_shared;
    }
    report(input_of(rests[0]), accuracy.warnings, found.field, found.cause);
  }

  /// One fit inside the box serves all the faces that have the same data, unless that data is
  /// singular there, or far larger than on the faces.
  void add_shared_fit() {
    const auto is_face = [&](const Rest& rest) { return input_of(rest).face.has_value(); };
    if (std::ranges::count_if(rests_, is_face) < 2 || problem_.dim() < many_variables) return;
    const Input<T>& last = input_of(*std::find_if(rests_.rbegin(), rests_.rend(), is_face));
    const Function<T> g = rest_inside(last);
    if (!limits_.fits.empty()) return add_shared_fit_again(g, last.box);
    std::vector<Rest> sharing;
    try {
      std::ranges::copy_if(rests_, std::back_inserter(sharing), [&](const Rest& rest) {
        return is_face(rest) && &input_of(rest).box == &last.box &&
               agree_on_face(g, rest.function, input_of(rest));
      });
      const Index budget = (limits_.max_samples - side_.samples) / 2;
      if (sharing.size() < 2 || budget < least_whole_budget) return;
      const auto target = target_of(g, witnesses_of(g, last.box.lower(), last.box.upper()), sharing,
                                    std::ssize(rests_));
      const WholeFit<T> found = fit_whole(target, g, budget);
      side_.samples += found.field.accuracy().samples.value();
      const T size = std::ranges::max(sharing, {}, &Rest::magnitude).magnitude;
      const T allowed = std::max<T>(4 * T(target.tolerance) * size, T(target.absolute_tolerance));
      if (!found.field.accuracy().converged() || found.field.error_estimate() > allowed ||
          !is_usable(found.field))
        return;
      accept(found, sharing, true);
    } catch (const Cancelled&) {
      throw;
    } catch (const std::exception&) {
      return;  // The data of a face need not exist anywhere else.
    }
    take([&](const Rest& rest) {
      return std::ranges::count(sharing, rest.number, &Rest::number) > 0;
    });
  }

  void add_shared_fit_again(const Function<T>& g, const Box<T>& box) {
    const std::vector<Rest> sharing = take([&](const Rest& rest) {
      return earlier_fits(input_of(rest)) && earlier_fits(input_of(rest))->is_shared;
    });
    if (sharing.empty()) return;
    add_field(fit_whole_as(g, box, earlier_fits(input_of(sharing[0]))->whole.value()), T(0),
              sharing);
  }

  /// False if it is left to the cells, which is so for few variables, and for a failure among
  /// breaks.
  bool add_whole_fit(const Rest& rest, Index budget, Index waiting) {
    const Input<T>& input = input_of(rest);
    const Function<T> f = rest_across(rest.function, input);
    if (const DataFits* earlier = earlier_fits(input)) {
      if (earlier->whole)
        add_field(fit_whole_as(f, input.box, *earlier->whole), rest.magnitude, {rest});
      return earlier->whole.has_value();
    }
    if (input.box.dim() - (input.face ? 1 : 0) < many_variables || budget < least_whole_budget)
      return false;
    const auto target =
        target_of(f, datum_witnesses(rest.function, input, input.box, reach()), {rest}, waiting);
    const bool has_cells = !target.breakpoints.empty();
    const WholeFit<T> found = fit_whole(target, rest.function, has_cells ? budget / 2 : budget);
    side_.samples += found.field.accuracy().samples.value();
    if (!is_usable(found.field) || (has_cells && found.field.accuracy().missed())) return false;
    accept(found, {rest}, false);
    return true;
  }

  /// The source may take half of the budget, and the faces share what is left.
  void add_rest(const Rest& rest, Index waiting) {
    DataError<T>& error = side_.errors[rest.number];
    const Input<T>& input = *error.input;
    const Index share = input.face ? waiting : std::min<Index>(waiting, 2);
    const Index last_sample = side_.samples + (limits_.max_samples - side_.samples) / share;
    if (add_whole_fit(rest, last_sample - side_.samples, waiting)) return;
    const std::vector<Box<T>> cells = cells_of(input, problem_.breakpoints, rest.breaks);
    const DataFits* earlier = earlier_fits(input);
    const auto harmless = static_cast<double>(harmless_error(input, waiting));
    T worst = 0;
    for (Index k = 0; k < std::ssize(cells); ++k) {
      if (earlier && earlier->cells.size() == cells.size()) {
        const Expansion<T> again = fit_datum_as(rest.function, input, cells[k], earlier->cells[k]);
        assembler_.add_products(separator_.products(again, input, cells[k]), input);
        continue;
      }
      const Index budget = (last_sample - side_.samples) / (std::ssize(cells) - k);
      const Adapted<T> found =
          add_fit(rest.function, input, cells[k], {limits_.tolerance, harmless, budget});
      worst = std::max(worst, found.felt_error);
      if (found.fit.converged) error.fitted = std::max(error.fitted, found.felt_error);
    }
    error.total += worst;
  }

  T reach() const {
    return is_classical(problem_) && !inputs_.end() ? sqrt(response_.to_source) : T(0);
  }

  Adapted<T> add_fit(const Function<T>& f, const Input<T>& input, const Box<T>& cell,
                     AdaptiveOptions<T> options) {
    Adapted<T> found = fit_datum(f, input, cell, reach(), options);
    for (side_.samples += found.fit.samples;
         found.fit.expansion.indices().max_degree() > limits_.highest_degree;
         side_.samples += found.fit.samples) {
      options.max_samples = found.fit.samples / 3;
      found = fit_datum(f, input, cell, reach(), options);
      found.fit.cause =
          fmt::format("graded elements take a fit only up to degree {}; raise the tolerance",
                      limits_.highest_degree);
    }
    const AdaptiveFit<T>& fitted = found.fit;
    side_.fits[input.number()].cells.push_back({fitted.expansion.indices(), fitted.points});
    assembler_.add_products(separator_.products(fitted.expansion, input, cell), input);
    report(input, fitted.doubts, fitted.field(), fitted.cause);
    return found;
  }

  void report(const Input<T>& input, const std::vector<std::string>& doubts, const Field<T>& fit,
              const std::string& cause) {
    if (side_.doubts.empty() && !doubts.empty()) {
      side_.doubts.push_back(fmt::format("in {}, {}", input.name(), doubts[0]));
    }
    if (fit.accuracy().converged()) return;
    side_.warnings.push_back(
        fmt::format("{} does not split into products, and {} samples resolve it only to {:.1e}; {}",
                    input.name(), fit.accuracy().samples.value(),
                    static_cast<double>(fit.error_estimate()), cause));
  }

  std::vector<Rest> rests_;
  const Inputs<T>& inputs_;
  const Problem<T>& problem_;
  const DataLimits& limits_;
  Response<T> response_;
  Separator<T>& separator_;
  Assembler<T>& assembler_;
  RightSide<T>& side_;
};

}  // namespace

template <Real T>
void add_rests(std::vector<Rest<T>> rests, const Inputs<T>& inputs, const DataLimits& limits,
               Separator<T>& separator, Assembler<T>& assembler, RightSide<T>& side) {
  RestFitter<T>(std::move(rests), inputs, limits, separator, assembler, side).run();
}

#define INSTANTIATE(T)                                                               \
  template void add_rests(std::vector<Rest<T>>, const Inputs<T>&, const DataLimits&, \
                          Separator<T>&, Assembler<T>&, RightSide<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated

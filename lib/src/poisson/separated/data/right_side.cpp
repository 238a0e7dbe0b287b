#include "poisson/separated/data/right_side.hpp"

#include <algorithm>
#include <utility>

#include "approximation/doubts.hpp"
#include "base/instantiate.hpp"
#include "base/report_progress.hpp"
#include "field/witnesses.hpp"
#include "poisson/separated/data/rests.hpp"
#include "poisson/separated/sensitivity.hpp"

namespace hypercheb::separated {
namespace {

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
        assembler_(inputs, profiles, limits_, side_) {}

  RightSide<T> build() {
    // All the splitting comes first, so that the budget is shared among those that need it.
    for (const Input<T>& input : inputs_.all()) {
      report_progress("splitting the data",
                      fraction(std::ssize(side_.errors), std::ssize(inputs_.all())));
      naming(input, [&] { add_split(input); });
    }
    compress(side_.train);
    add_rests(std::move(rests_), inputs_, limits_, separator_, assembler_, side_);
    for (const DataError<T>& error : side_.errors) {
      side_.defect_allowance +=
          (error.total + error.rounding) * assembler_.defect_weight(*error.input);
    }
    if (!profiles_.has_searched_all()) side_.doubts.emplace_back(unfinished_search);
    return std::move(side_);
  }

 private:
  void add_split(const Input<T>& input) {
    SplitDatum<T> split{.rest = input.datum};
    const DataFits* earlier = limits_.fits_of(input.number());
    const bool was_unsplit = earlier && earlier->is_unsplit;
    const T inherited = input.inheritance().error;
    if (!was_unsplit || input.datum.formula())
      split = separator_.split(input, T(limits_.tolerance));
    if (was_unsplit) {
      split.products = {};
      split.rest = input.datum;
    }
    assembler_.add_products(split.products, input);
    if (split.rest) {
      rests_.push_back({side_.errors.size(), *split.rest, split.rest_breaks, split.magnitude});
      side_.fits[input.number()].is_unsplit = split.products.term.weight == 0;
    }
    // The rounding of a narrow peak of the source moves u only by ε of what the peak itself does.
    const T rounding = epsilon<T>() * (input.is_source() ? split.usual_magnitude : split.magnitude);
    side_.errors.push_back({&input, inherited + split.error, inherited, T(0), rounding});
    if (inputs_.is_dirichlet(input) || input.is_initial) {
      side_.given_magnitude = std::max<T>(
          side_.given_magnitude, split.magnitude * sensitivity(problem_, response_, input));
    }
  }

  const Inputs<T>& inputs_;
  const Problem<T>& problem_;
  Profiles<T>& profiles_;
  DataLimits limits_;
  Response<T> response_;
  Separator<T> separator_;
  RightSide<T> side_;
  Assembler<T> assembler_;
  std::vector<Rest<T>> rests_;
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

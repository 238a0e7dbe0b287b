#include "poisson/rounding_doubts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <set>

#include "approximation/validation.hpp"
#include "base/instantiate.hpp"
#include "base/stacked.hpp"
#include "field/converted.hpp"
#include "field/rounding.hpp"
#include "poisson/landmarks.hpp"

namespace hypercheb {
namespace {

/// The bound on a formula's noise adds up worst cases, so it can be this far above the truth.
constexpr double slack_of_bound = 1000;

template <Real T>
double largest_finite(const Vector<T>& values) {
  double size = 0;
  for (const T& value : values) {
    if (isfinite(value)) size = std::max(size, static_cast<double>(abs(value)));
  }
  return size;
}

/// The formula is judged on the whole box: on one face it is often noise, and rightly so.
template <Real T>
std::optional<std::string> cancellation(const Function<T>& f, const Box<T>& box, double tolerance) {
  const double noise = formula::usual_noise(f, box.lower(), box.upper());
  if (noise == 0) return {};
  const double allowed = std::min(0.1, slack_of_bound * tolerance);
  const Matrix<T> points = box.from_reference(validation_points<T>(box.dim(), 0, 16));
  double size = largest_finite((*formula::formula_of(f))(points));
  if (noise <= allowed * size) return {};
  size = std::max(size, largest_finite(witnesses_on(f, box, std::nullopt).values));
  if (noise <= allowed * size) return {};
  return fmt::format(
      "the formula's own rounding noise may be {:.1e}, where its values are up to {:.1e}, and the "
      "estimate leaves that out; raise the precision, or write it without cancellation",
      noise, size);
}

/// How far the ends are from the decimals that they stand for, as a share of the width.
template <Real T>
double shift_of_ends(const Box<T>& box) {
  using W = Wider<T>;
  const Box<W> meant = converted<W>(box);
  const Vector<W> shifts = (meant.lower() - box.lower().template cast<W>()).cwiseAbs() +
                           (meant.upper() - box.upper().template cast<W>()).cwiseAbs();
  return static_cast<double>(shifts.cwiseQuotient(meant.upper() - meant.lower()).maxCoeff());
}

}  // namespace

template <Real T>
std::vector<std::string> rounding_doubts(const Inputs<T>& inputs, double tolerance) {
  tolerance = std::max(tolerance, 100 * static_cast<double>(epsilon<T>()));
  std::vector<std::string> doubts;
  std::set<std::string> judged;
  const auto judge = [&](const Datum<T>& datum, const Box<T>& box, std::string_view name) {
    if (!datum.formula() || !judged.insert(datum.formula()->text()).second) return;
    if (const auto doubt = cancellation<T>(datum, box, tolerance)) {
      doubts.push_back(fmt::format("in {}, {}", name, *doubt));
    }
  };
  const Problem<T>& problem = inputs.problem();
  for (const Input<T>& input : inputs.all()) judge(input.datum, input.box, input.name());
  for (const Datum<T>& a : problem.diffusion) judge(a, problem.box, "the diffusion");
  for (const Datum<T>& b : problem.drift) judge(b, problem.box, "the drift");
  judge(problem.varying_reaction, problem.box, "the reaction");
  if (const double shift = shift_of_ends(problem.box); shift > tolerance) {
    doubts.push_back(
        fmt::format("rounding moves the ends of the box by {:.1e} of its width, and the estimate "
                    "leaves that out; move the box nearer to 0, or raise the precision",
                    shift));
  }
  return doubts;
}

#define INSTANTIATE(T) template std::vector<std::string> rounding_doubts(const Inputs<T>&, double);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb

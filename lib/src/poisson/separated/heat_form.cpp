#include "poisson/separated/heat_form.hpp"

#include <fmt/format.h>

#include <cmath>

#include "base/instantiate.hpp"
#include "expansion/variation.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb::separated {
namespace {

/// In multiplications: about a minute.
template <Real T>
constexpr double most_variance_work = std::is_floating_point_v<T> ? 4e11 : 4e9;

/// What one coefficient of the full tensor costs, in the same unit, and the bytes that it takes.
template <Real T>
constexpr double work_per_coefficient = std::is_floating_point_v<T> ? 3000 : 300;
constexpr double words_per_coefficient = 16;

/// A solver slows in proportion to the edges of its data, so with more it samples.
constexpr Index most_edges = 200'000;

}  // namespace

template <Real T>
Statistics<T> HeatForm<T>::statistics() const {
  const ModalSystem<T>& system = u_.system();
  const double by_pairs = tensor::variance_work(system.train, u_.times());
  const double size = std::pow(system.degree() + 1, system.dim());
  const bool tensor_fits = size * words_per_coefficient * sizeof(T) < memory_budget();
  if (tensor_fits && size * work_per_coefficient<T> < std::min(by_pairs, most_variance_work<T>)) {
    return hypercheb::statistics(tensor_solution(system));
  }
  if (by_pairs > most_variance_work<T>) {
    throw LimitError(fmt::format(
        "the variance of this solution is a sum over all pairs of its {} terms, which would take "
        "too long; fit the solution, and take the statistics of the fit",
        system.link_count() * u_.times()));
  }
  return statistics_of(mean(), tensor::variance_parts(u_.train_sum()));
}

template <Real T>
std::optional<tensor::SumOfProducts<T>> HeatForm<T>::products() const {
  if (u_.system().link_count() * u_.times() > most_edges) return std::nullopt;
  return tensor::sum_of_products(u_.train_sum());
}

#define INSTANTIATE(T) template class HeatForm<T>;
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated

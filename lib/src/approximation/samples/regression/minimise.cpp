#include "approximation/samples/regression/minimise.hpp"

#include <nlopt.h>

#include <exception>
#include <memory>
#include <new>

namespace hypercheb::regression {
namespace {

struct Descent {
  const Cost& cost;
  nlopt_opt optimiser;
  Vector<double> best;
  double least = HUGE_VAL;
  std::exception_ptr failure = {};  ///< An exception cannot pass through C.
};

double evaluate(unsigned size, const double* x, double* slopes, void* data) {
  Descent& search = *static_cast<Descent*>(data);
  try {
    const Vector<double> point = Eigen::Map<const Vector<double>>(x, size);
    Vector<double> gradient = Vector<double>::Zero(size);
    double value = search.cost(point, gradient);
    if (!std::isfinite(value) || !gradient.allFinite()) {
      // The line search backs away from a higher value, but not from an infinite one.
      value = search.least + 1;
      gradient.setZero();
    }
    if (value < search.least) std::tie(search.least, search.best) = std::tie(value, point);
    if (slopes != nullptr) std::copy(gradient.begin(), gradient.end(), slopes);
    return value;
  } catch (...) {
    search.failure = std::current_exception();
    nlopt_force_stop(search.optimiser);
    return HUGE_VAL;
  }
}

}  // namespace

Vector<double> minimise(const Cost& cost, Vector<double> start, const Vector<double>& lower,
                        const Vector<double>& upper, int most_evaluations) {
  const std::unique_ptr<nlopt_opt_s, void (*)(nlopt_opt)> optimiser(
      nlopt_create(NLOPT_LD_LBFGS, static_cast<unsigned>(start.size())), nlopt_destroy);
  if (!optimiser) throw std::bad_alloc();
  Descent search{cost, optimiser.get(), start};
  nlopt_set_min_objective(optimiser.get(), evaluate, &search);
  nlopt_set_lower_bounds(optimiser.get(), lower.data());
  nlopt_set_upper_bounds(optimiser.get(), upper.data());
  nlopt_set_maxeval(optimiser.get(), most_evaluations);
  nlopt_set_vector_storage(optimiser.get(), 30);
  nlopt_set_ftol_abs(optimiser.get(), 1e-4);
  double least = 0;
  const nlopt_result outcome = nlopt_optimize(optimiser.get(), start.data(), &least);
  if (search.failure) std::rethrow_exception(search.failure);
  if (outcome == NLOPT_OUT_OF_MEMORY) throw std::bad_alloc();
  return search.best;
}

}  // namespace hypercheb::regression

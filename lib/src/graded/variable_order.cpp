#include "hypercheb/graded/variable_order.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/require.hpp"
#include "graded/checks.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb::graded {
namespace {

constexpr int order_limit = 100'000;
constexpr int work_limit = 1'000'000;

double log_factorial(int k) { return std::lgamma(k + 1.0); }

double log_model_error(double x, double width, int order) {
  return order * log(width) - x - log_factorial(order);
}

/// The end of the longest interval from x that meets the tolerance. It increases with x, so no
/// mesh gains by a shorter step.
double step(double x, int order, double log_tolerance) {
  return x + exp((log_tolerance + log_factorial(order) + x) / order);
}

VariableOrderMesh with_errors(Vector<double> points, std::vector<int> orders) {
  Vector<double> errors(std::ssize(orders));
  for (Index i = 0; i < errors.size(); ++i) {
    errors[i] = exp(log_model_error(points[i], points[i + 1] - points[i], orders[i]));
  }
  return {std::move(points), std::move(orders), std::move(errors)};
}

/// Longest steps of the given orders, the last of them cut at ln(1/tolerance).
VariableOrderMesh march(std::vector<int> orders, double log_tolerance) {
  Vector<double> points = Vector<double>::Zero(std::ssize(orders) + 1);
  for (Index i = 0; i + 1 < points.size(); ++i) {
    points[i + 1] = std::min(step(points[i], orders[i], log_tolerance), -log_tolerance);
  }
  return with_errors(std::move(points), std::move(orders));
}

void require_max_order(int max_order) {
  require_at_least("the highest order", max_order, 1);
  if (max_order <= order_limit) return;
  throw LimitError(fmt::format("the highest order is at most {}, not {}", order_limit, max_order));
}

/// The number of longest steps that reach ln(1/tolerance), or most + 1 if `most` do not.
Index steps_to_cover(double log_tolerance, int order, int most) {
  Index steps = 0;
  for (double x = 0; x < -log_tolerance && steps <= most; ++steps) {
    x = step(x, order, log_tolerance);
  }
  return steps;
}

}  // namespace

VariableOrderMesh least_orders(const Vector<double>& mesh, double tolerance) {
  require_ascending("the points of a mesh", mesh);
  require_positive("the tolerance", tolerance);
  std::vector<int> orders(mesh.size() - 1, 0);
  for (Index i = 0; i + 1 < mesh.size(); ++i) {
    while (log_model_error(mesh[i], mesh[i + 1] - mesh[i], orders[i]) > log(tolerance)) {
      if (++orders[i] <= order_limit) continue;
      throw LimitError(
          fmt::format("interval {} needs an order over {}; split it", i + 1, order_limit));
    }
  }
  return with_errors(mesh, std::move(orders));
}

VariableOrderMesh least_work(double tolerance, const std::function<int(int)>& cost, int max_order) {
  if (!(tolerance > 0 && tolerance < 1)) {
    throw InputError(fmt::format("the tolerance must lie between 0 and 1, not {}", tolerance));
  }
  require_max_order(max_order);
  if (!cost) throw InputError("the cost must be a function that can be called, not an empty one");
  std::vector<int> costs(max_order + 1, 1);  // Order 0 stands for a unit of work left unspent.
  for (int k = 1; k <= max_order; ++k) {
    costs[k] = cost(k);
    require_at_least(fmt::format("the cost of order {}", k), costs[k], 1);
  }

  // best[w] is the farthest point that work w reaches, and the order of its last step.
  struct Reach {
    double x;
    int order;
  };
  const double log_tolerance = log(tolerance);
  std::vector<Reach> best{{0, 0}};
  for (int work = 1; best.back().x < -log_tolerance; ++work) {
    if (work > work_limit) {
      throw LimitError(fmt::format(
          "the least work is over {}; allow higher orders, or scale the costs down", work_limit));
    }
    Reach reach{best.back().x, 0};
    for (int k = 1; k <= max_order; ++k) {
      if (costs[k] > work) continue;
      const double x = step(best[work - costs[k]].x, k, log_tolerance);
      if (x > reach.x) reach = {x, k};
    }
    best.push_back(reach);
  }

  std::vector<int> orders;
  for (Index work = std::ssize(best) - 1; work > 0; work -= costs[best[work].order]) {
    if (best[work].order > 0) orders.push_back(best[work].order);
  }
  std::ranges::reverse(orders);
  return march(std::move(orders), log_tolerance);
}

VariableOrderMesh least_error(int intervals, int max_order) {
  require_between("the number of intervals", intervals, 1, work_limit);
  require_max_order(max_order);
  // Wherever e^(−x) is over the tolerance, a higher order makes a longer step.
  const auto steps = [&](double log_tolerance) {
    return steps_to_cover(log_tolerance, max_order, intervals);
  };
  double missed = log(std::numeric_limits<double>::min()), met = 0;
  if (steps(missed) <= intervals) {
    throw LimitError("the least error underflows; take fewer intervals or a lower order");
  }
  while (met - missed > -2 * epsilon<double>() * missed) {
    const double middle = (met + missed) / 2;
    (steps(middle) <= intervals ? met : missed) = middle;
  }
  return march(std::vector<int>(steps(met), max_order), met);
}

}  // namespace hypercheb::graded

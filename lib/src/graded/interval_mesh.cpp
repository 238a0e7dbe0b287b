#include "hypercheb/graded/interval_mesh.hpp"

#include <fmt/format.h>

#include <boost/math/special_functions/lambert_w.hpp>
#include <boost/math/tools/minima.hpp>
#include <vector>

#include "base/require.hpp"
#include "graded/checks.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb::graded {
namespace {

void require_geometric(double step, double growth) {
  require_positive("the first step", step);
  if (growth >= 1 && isfinite(growth)) return;
  throw InputError(fmt::format("the growth must be finite and at least 1, not {}", growth));
}

/// 1 + growth + … + growth^(terms − 1), without cancellation near growth = 1.
double geometric_sum(double growth, Index terms) {
  const auto n = static_cast<double>(terms);
  if (growth == 1) return n;
  const double power = std::pow(growth, n);
  return (power < 2 ? std::expm1(n * log(growth)) : power - 1) / (growth - 1);
}

}  // namespace

Vector<double> geometric_mesh(double step, double growth, Index intervals) {
  require_geometric(step, growth);
  require_at_least("the number of intervals", intervals, 1);
  if (!isfinite(step * geometric_sum(growth, intervals))) {
    throw LimitError(fmt::format("{} steps of growth {} overflow; take fewer, or a lower growth",
                                 intervals, growth));
  }
  require_memory(8 * static_cast<double>(intervals), "the mesh", "take fewer intervals");
  Vector<double> mesh(intervals + 1);
  for (Index i = 0; i <= intervals; ++i) mesh[i] = step * geometric_sum(growth, i);
  return mesh;
}

double geometric_index(double step, double growth, double end) {
  require_geometric(step, growth);
  require_positive("the end of the mesh", end);
  return growth == 1 ? end / step : std::log1p(end * (growth - 1) / step) / log(growth);
}

Vector<double> best_geometric_mesh(Index intervals, double end) {
  require_at_least("the number of intervals", intervals, 1);
  require_positive("the end of the mesh", end);
  // The variable is ln growth^intervals, which stays of order 1 as the mesh is refined.
  const auto mesh = [&](double stretch) {
    const double growth = exp(stretch / static_cast<double>(intervals));
    return geometric_mesh(end / geometric_sum(growth, intervals), growth, intervals);
  };
  const auto error = [&](double stretch) { return interpolation_errors(mesh(stretch)).maxCoeff(); };
  const double most_stretch = 4 * std::log1p(end);
  const int bits = std::numeric_limits<double>::digits / 2;
  return mesh(boost::math::tools::brent_find_minima(error, 0.0, most_stretch, bits).first);
}

Vector<double> exponential_mesh(double h, double c) {
  require_positive("the resolution h", h);
  require_positive("the constant c", c);
  require_memory(24 * 2 / (c * h), "the exponential mesh", "take a larger h");
  std::vector<double> points{0};
  while (true) {
    // Δ = 4z·e^(Δ/4) has the root −4·W₀(−z) for as long as z ≤ 1/e.
    const double z = c * h * exp(points.back() / 2) / 4;
    if (z >= exp(-1.0)) break;
    points.push_back(points.back() - 4 * boost::math::lambert_w0(-z));
  }
  if (points.size() == 1) {
    throw InputError(fmt::format("an exponential mesh needs c*h < 4/e, not {}", c * h));
  }
  return Vector<double>::Map(points.data(), std::ssize(points));
}

Vector<double> interpolation_errors(const Vector<double>& mesh) {
  require_ascending("the points of a mesh", mesh);
  Vector<double> errors(mesh.size() - 1);
  for (Index i = 0; i < errors.size(); ++i) {
    const double width = mesh[i + 1] - mesh[i];
    const double slope = -std::expm1(-width) / width;
    errors[i] = exp(-mesh[i]) * (1 - slope + slope * log(slope));
  }
  return errors;
}

}  // namespace hypercheb::graded

#include "commands/sample_file.hpp"

#include <fmt/format.h>

#include "cli/options.hpp"
#include "core/instantiate.hpp"
#include "hypercheb/core/error.hpp"
#include "io/point_table.hpp"

namespace hypercheb::pipeline {
namespace {

/// Rounding to a few digits can take an end of the box, such as π, just outside it.
template <Real T>
void pull_inside(Matrix<T>& numbers, const Box<T>& box) {
  for (int q = 0; q < box.dim(); ++q) {
    const T slack = box.half_width(q) / 1000;
    for (T& x : numbers.col(q)) {
      const T inside = std::clamp(x, box.lower()[q], box.upper()[q]);
      if (abs(x - inside) <= slack) x = inside;
    }
  }
}

}  // namespace

template <Real T>
Samples<T> read_samples(const Settings& settings) {
  const std::string& path = settings.text("data");
  PointTable<T> table = read_point_table<T>(path);
  const Index columns = table.numbers.cols();
  // `points` names the coordinates x1, x2, …, and may add weights. The values must follow those.
  const bool is_ours = std::ranges::count(table.header, "x1") > 0;
  const bool weighted = is_ours && columns > 2 && table.header[columns - 2] == "weight";
  const std::string last = table.header.empty() ? "" : table.header.back();
  const Index dim = columns - (weighted ? 2 : 1);
  if (dim < 1 || dim != settings.count("dim", dim) || (is_ours && last == "weight") ||
      last == fmt::format("x{}", columns)) {
    throw InputError(fmt::format("{} has {} columns{}; it needs {} coordinates and then the value",
                                 path, columns, last.empty() ? "" : ", the last named " + last,
                                 settings.text("dim", "the")));
  }
  const Box<T> box = read_box<T>(settings, static_cast<int>(dim));
  put_coordinates_first(table, dim, path);
  pull_inside(table.numbers, box);
  require_inside(table, box, path);
  return {table.numbers.leftCols(dim), table.numbers.rightCols(1), box};
}

template <Real T>
std::vector<std::string> sample_warnings(const Samples<T>& samples, const SampleFit<T>& fit) {
  std::vector<std::string> warnings;
  for (int q = 0; q < samples.box.dim() && !fit.interpolates && warnings.empty(); ++q) {
    const T least = samples.points.col(q).minCoeff(), most = samples.points.col(q).maxCoeff();
    if (most - least > 3 * samples.box.half_width(q) / 2) continue;
    warnings.push_back(fmt::format(
        "on axis {} the samples span only {:.3g} to {:.3g} of the box {}, so the integral and the "
        "statistics extrapolate; set --box",
        q + 1, static_cast<double>(least), static_cast<double>(most), samples.box.text()));
  }
  if (!fit.interpolates && warnings.empty() && fit.error_estimate > 10 * fit.error_at_samples &&
      fit.error_estimate > sqrt(epsilon<T>()) * samples.values.cwiseAbs().maxCoeff()) {
    warnings.push_back(fmt::format(
        "the samples leave part of the box empty: the error is about {:.1e} among them, but {:.1e} "
        "or far more in that part, which the integral and the statistics include; add samples "
        "there",
        static_cast<double>(fit.error_at_samples), static_cast<double>(fit.error_estimate)));
  }
  return warnings;
}

#define INSTANTIATE(T)                               \
  template Samples<T> read_samples(const Settings&); \
  template std::vector<std::string> sample_warnings(const Samples<T>&, const SampleFit<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::pipeline

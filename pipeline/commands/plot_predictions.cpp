#include "commands/plot_predictions.hpp"

#include <fmt/format.h>

#include "base/instantiate.hpp"

namespace hypercheb::pipeline {
namespace {

constexpr Index most_dots = 2000;

}  // namespace

template <Real T>
Figure figure_of_predictions(const Settings& settings, const Accuracy<T>& accuracy,
                             const std::string& label) {
  settings.refuse_any({"axes", "at", "sobol"}, "has no use with --predicted, which shows samples");
  if (accuracy.held_out.rows() == 0) {
    settings.refuse("predicted",
                    "needs a regression from fit --data; this result has no held-out samples");
  }
  const Matrix<double> held_out = accuracy.held_out.template cast<double>();
  const auto rms_error = static_cast<double>(accuracy.rms_error.value_or(T(0)));
  const double least = held_out.minCoeff(), most = held_out.maxCoeff();
  Series dots{fmt::format("held out, RMS error {:.2g}", rms_error), Series::dots, 1};
  // Of very many, some stand for the rest, but every outlier is drawn.
  const Index stride = (held_out.rows() - 1) / most_dots + 1;
  for (Index i = 0; i < held_out.rows(); ++i) {
    const double given = held_out(i, 0), predicted = held_out(i, 1);
    if (i % stride == 0 || std::abs(predicted - given) > 3 * rms_error) {
      dots.points.push_back({given, predicted});
    }
  }
  return {.title = settings.text("title", "Predicted against given " + label),
          .x_label = "given " + label,
          .y_label = "predicted " + label,
          .square = true,
          .series = {{"exact", Series::dashed, 7, {{least, least}, {most, most}}}, dots}};
}

#define INSTANTIATE(T) \
  template Figure figure_of_predictions(const Settings&, const Accuracy<T>&, const std::string&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::pipeline

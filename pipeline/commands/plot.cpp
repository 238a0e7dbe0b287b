#include <fmt/format.h>

#include "base/stacked.hpp"
#include "base/text.hpp"
#include "cli/options.hpp"
#include "commands/commands.hpp"
#include "commands/plot_predictions.hpp"
#include "drawing/figure.hpp"
#include "files/output_file.hpp"
#include "files/places.hpp"
#include "output/sobol.hpp"
#include "output/terminal.hpp"

namespace hypercheb::pipeline {
namespace {

constexpr Index curve_points = 801;
constexpr Index slice_points = 101;
constexpr std::size_t longest_label = 32;

template <Real T>
std::vector<int> read_axes(const Settings& settings, const Field<T>& f) {
  if (!settings.has("axes")) return f.dim() == 1 ? std::vector{0} : std::vector{0, 1};
  std::vector<int> axes;
  for (const std::string& word : settings.list("axes")) {
    axes.push_back(at_place("--axes", [&] { return f.axis(word); }));
  }
  return axes;
}

template <Real T>
std::optional<Vector<T>> read_anchor(const Settings& settings, const Box<T>& box) {
  if (settings.all("at").size() > 1) {
    settings.refuse("at", "is given twice; a plot passes through one point");
  }
  if (!settings.has("at")) return std::nullopt;
  return read_at(settings, box).transpose();
}

/// Such as "value of f.h5".
std::string subject(const Settings& settings, const std::string& label) {
  return label + " of " + std::filesystem::path(settings.text("input")).filename().string();
}

template <Real T>
Figure figure_of_indices(const Settings& settings, const Field<T>& f, const std::string& label) {
  settings.refuse_any({"axes", "at"}, "has no use with --sobol, which shows every variable");
  const Statistics<T> found = statistics(f);
  if (!found.sobol_total.allFinite() || f.accuracy().is_unbounded)
    settings.refuse("sobol", "needs a variance, and this function has none");
  std::vector<std::string> warnings = f.accuracy().warnings;
  append_new(warnings, found.warnings);
  for (const std::string& warning : warnings) warn(warning);

  const std::vector<int> axes = shown_axes(found);
  Figure figure{settings.text("title", "Sobol indices, " + subject(settings, label)),
                "share of the variance"};
  if (std::ssize(axes) < f.dim())
    figure.x_label += fmt::format(" (the largest {} of {})", axes.size(), f.dim());
  figure.series = {{"first order"}, {"total"}};
  for (const int q : axes) {
    const auto row = static_cast<double>(figure.categories.size());
    figure.categories.push_back(printable(f.names().input(q), longest_label));
    figure.series[0].points.push_back({row, static_cast<double>(found.sobol_first[q])});
    figure.series[1].points.push_back({row, static_cast<double>(found.sobol_total[q])});
  }
  return figure;
}

template <Real T>
Figure figure_of_slice(const Settings& settings, const Field<T>& f, const std::string& label) {
  const VariableNames& names = f.names();
  const std::vector<int> axes = read_axes(settings, f);
  const auto [points, values, warnings] = slice(
      f, axes, axes.size() == 1 ? curve_points : slice_points, read_anchor(settings, f.box()));
  for (const std::string& warning : warnings) warn(warning);

  const bool curve = axes.size() == 1;
  const std::string through =
      f.dim() == std::ssize(axes) ? "" : ", through " + settings.text("at", "the centre");
  Figure figure{settings.text("title", subject(settings, label) + through), names.input(axes[0]),
                curve ? label : names.input(axes[1])};
  if (curve) figure.series.push_back({.style = Series::line});
  for (Index i = 0; i < points.rows(); ++i) {
    const auto x = static_cast<double>(points(i, axes[0])), value = static_cast<double>(values(i));
    if (curve) {
      figure.series[0].points.push_back({x, value});
    } else {
      figure.grid.push_back({x, static_cast<double>(points(i, axes[1])), value});
    }
  }
  return figure;
}

template <Real T>
Figure figure_of_field(const Settings& settings, const Field<T>& whole) {
  const Field<T> f = settings.has("field") ? read_output(settings, whole) : whole.output(0);
  const std::string label = f.names().outputs.empty() ? "value" : f.names().outputs[0];
  if (settings.has("predicted")) return figure_of_predictions(settings, f.accuracy(), label);
  return settings.has("sobol") ? figure_of_indices(settings, f, label)
                               : figure_of_slice(settings, f, label);
}

Exit plot(const Settings& settings) {
  const std::string& output = settings.text("output");
  for (const char* ending : {".png", ".pdf", ".jpg", ".jpeg", ".eps", ".gif"}) {
    if (lower_case(output).ends_with(ending)) {
      settings.refuse("output", "gets SVG; end its name with .svg");
    }
  }
  const Figure figure = std::visit([&](const auto& f) { return figure_of_field(settings, f); },
                                   load(settings.text("input")));
  write_file(output, draw(figure, "plot"));
  return Exit::done;
}

}  // namespace

Command plot_command() {
  return {
      "plot",
      "Draw a curve, a slice or the Sobol indices of a saved fit or solution, as SVG",
      "hypercheb plot solution.h5 --axes 1,3 --at 0.5 -o slice.svg",
      {{"input", "FILE", "A fit or a solution", Option::positional},
       {"axes", "I[,J]",
        "One axis for a curve, or two for a slice, by number or name (default 1,2)"},
       {"at", "X", "A point that the plot passes through (default: the centre)", Option::repeated},
       {"field", "NAME",
        "The output, by name or number: t=0.5, mode2, variance (default: the first)"},
       {"sobol", "", "Instead, a bar chart of the Sobol indices", Option::flag},
       {"predicted", "", "Instead, a regression's held-out predictions against the given values",
        Option::flag},
       {"title", "TEXT", "The title of the figure"},
       option::output},
      plot};
}

}  // namespace hypercheb::pipeline

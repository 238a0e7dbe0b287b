#include <fmt/format.h>

#include <algorithm>

#include "base/names.hpp"
#include "base/precision.hpp"
#include "base/text.hpp"
#include "cli/options.hpp"
#include "commands/commands.hpp"
#include "commands/field.hpp"
#include "core/column_names.hpp"
#include "drawing/figure.hpp"
#include "files/output_file.hpp"
#include "output/terminal.hpp"

namespace hypercheb::pipeline {
namespace {

constexpr Index curve_points = 801;
constexpr Index slice_points = 101;

/// From its name or its number; it is counted from 0.
int read_axis(const Settings& settings, const std::string& word, const VariableNames& names,
              int dim) {
  std::vector<std::string> known;
  for (int axis = 0; axis < dim; ++axis) {
    const std::string& name = known.emplace_back(names.input(axis));
    if (word == name) return axis;
  }
  const std::optional<double> number = parse_real<double>(word);
  if (!number) {
    const auto is_meant = [&](const std::string& name) {
      return parse_heading(name).key == parse_heading(word).key;
    };
    if (std::ranges::count_if(known, is_meant) == 1) {
      return static_cast<int>(std::ranges::find_if(known, is_meant) - known.begin());
    }
    const std::vector<std::string_view> candidates(known.begin(), known.end());
    settings.refuse("axes", "has an " + unknown_name_message("axis", word, candidates));
  }
  if (*number < 1 || *number > dim || *number != std::floor(*number)) {
    settings.refuse("axes", fmt::format("has {}, but the axes are numbered 1 to {}", word, dim));
  }
  return static_cast<int>(*number) - 1;
}

/// One or two axes.
std::vector<int> read_axes(const Settings& settings, const VariableNames& names, int dim) {
  if (!settings.has("axes")) return dim == 1 ? std::vector{0} : std::vector{0, 1};
  std::vector<int> axes;
  for (const std::string& word : settings.list("axes")) {
    axes.push_back(read_axis(settings, word, names, dim));
  }
  if (axes.size() > 2 || (axes.size() == 2 && axes[0] == axes[1])) {
    settings.refuse("axes", "needs one axis for a curve, or two different ones for a slice");
  }
  return axes;
}

/// A grid over `axes`, the last varying fastest; the other coordinates are those of --at.
template <Real T>
Matrix<T> plot_points(const Settings& settings, const Box<T>& box, const std::vector<int>& axes) {
  if (settings.all("at").size() > 1) {
    settings.refuse("at", "is given twice; a plot passes through one point");
  }
  const Matrix<T> anchor =
      settings.has("at") ? box.to_reference(read_at(settings, box)) : Matrix<T>::Zero(1, box.dim());
  const Index side = axes.size() == 1 ? curve_points : slice_points;
  Matrix<T> points = anchor.replicate(axes.size() == 1 ? side : side * side, 1);
  for (Index i = 0; i < points.rows(); ++i) {
    const Index slow = i / side, fast = i % side;
    points(i, axes.front()) = T(2 * slow) / T(side - 1) - 1;
    points(i, axes.back()) = T(2 * fast) / T(side - 1) - 1;
  }
  return box.from_reference(points);
}

template <Real T>
Figure figure_of_field(const Settings& settings, const Field<T>& field) {
  std::vector<std::string_view> labels;
  for (const auto& component : field.components) labels.emplace_back(component.label);
  const auto& shown =
      field.components[find_name("field", settings.text("field", labels[0]), labels)];
  const std::vector<int> axes = read_axes(settings, field.names, field.box.dim());
  const Matrix<T> points = plot_points(settings, field.box, axes);
  const Vector<T> values = shown.values(points);
  for (const std::string& warning : field.warnings(points)) warn(warning);

  const bool curve = axes.size() == 1;
  const std::string through =
      field.box.dim() == std::ssize(axes) ? "" : ", through " + settings.text("at", "the centre");
  const std::string file = std::filesystem::path(settings.text("input")).filename();
  const std::string& label = field.names.output.empty() ? shown.label : field.names.output;
  Figure figure{settings.text("title", fmt::format("{} of {}{}", label, file, through)),
                field.names.input(axes[0]), curve ? label : field.names.input(axes[1])};
  if (curve) figure.series.push_back({.style = Series::line});
  for (Index i = 0; i < points.rows(); ++i) {
    const auto x = static_cast<double>(points(i, axes[0])), value = static_cast<double>(values[i]);
    if (curve) {
      figure.series[0].points.push_back({x, value});
    } else {
      figure.grid.push_back({x, static_cast<double>(points(i, axes[1])), value});
    }
  }
  return figure;
}

Exit plot(const Settings& settings) {
  const std::string& output = settings.text("output");
  for (const char* ending : {".png", ".pdf", ".jpg", ".jpeg", ".eps", ".gif"}) {
    if (lower_case(output).ends_with(ending)) {
      settings.refuse("output", "gets SVG; end its name with .svg");
    }
  }
  const Artifact artifact = Artifact::read(settings.text("input"));
  const Figure figure = with_precision(artifact.precision(), [&]<Real T>() {
    return figure_of_field(settings, load_field<T>(artifact));
  });
  write_file(output, draw(figure, "plot"));
  return Exit::done;
}

}  // namespace

Command plot_command() {
  return {
      "plot",
      "Draw a curve or a two-dimensional slice of a saved fit or solution, as SVG",
      "hypercheb plot solution.h5 --axes 1,3 --at 0.5 -o slice.svg",
      {{"input", "FILE", "A fit or a solution", Option::positional},
       {"axes", "I[,J]",
        "One axis for a curve, or two for a slice, by number or name (default 1,2)"},
       {"at", "X", "A point that the plot passes through (default: the centre)", Option::repeated},
       {"field", "NAME", "For a stochastic result: mean (default) or variance"},
       {"title", "TEXT", "The title of the figure"},
       option::output},
      plot};
}

}  // namespace hypercheb::pipeline

// Figures as SVG, drawn by gnuplot.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace hypercheb::pipeline {

struct Series {
  enum Style { joined, line, dashed, dots, open_points };

  std::string label;  ///< Empty for no entry in the key.
  Style style = joined;
  int colour = 0;  ///< From 1; 0 takes the next one. It chooses the marker too.
  std::vector<std::array<double, 2>> points;  ///< One that the axes cannot show leaves a gap.
};

struct Figure {
  std::string title, x_label, y_label;
  bool log_x = false, log_y = false;
  bool square = false;  ///< The same scale on both axes.
  std::vector<Series> series;
  std::vector<std::array<double, 3>> grid;  ///< For a contour plot instead: x, y, z.

  /// For a bar chart instead: the labels, from the top. A point is a label's number and a length.
  std::vector<std::string> categories;
};

bool can_draw();
inline constexpr std::string_view install_gnuplot = "figures need gnuplot; install gnuplot-nox";

/// `id` keeps the identifiers apart when several figures share a page.
std::string draw(const Figure& figure, std::string_view id);

}  // namespace hypercheb::pipeline

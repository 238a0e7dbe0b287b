#include "drawing/figure.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "base/text.hpp"
#include "drawing/xml.hpp"
#include "hypercheb/core/error.hpp"
#include "process/process.hpp"

namespace hypercheb::pipeline {
namespace {

/// Okabe and Ito's colours, which readers with colour blindness can tell apart.
constexpr std::array colours{"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                             "#e69f00", "#56b4e9", "#444444", "#8c6d31"};

/// gnuplot's filled circle, square, triangles and diamond; each open one is one less.
constexpr std::array filled_markers{7, 5, 9, 11, 13};

/// A user's text never reaches gnuplot, which could run it. A plain stand-in of the same length
/// holds its place, and is exchanged for it in the SVG.
class StandIns {
 public:
  std::string quoted(const std::string& bytes) {
    const std::string text = as_utf8(bytes);
    if (text.empty()) return "''";
    std::string token = fmt::format("Z{}Z", texts_.size());
    const auto letters =
        std::count_if(text.begin(), text.end(), [](char c) { return (c & 0xC0) != 0x80; });
    token.resize(std::clamp<std::size_t>(letters, token.size(), 70), 'x');
    texts_.emplace(token, text);
    return "'" + token + "'";
  }

  /// In one pass, so that restored text is never searched again.
  std::string restore(std::string_view svg) const {
    std::string restored;
    for (const std::string_view piece : split(svg, '<')) {
      const std::size_t start = piece.find('>') + 1;
      const auto found = texts_.find(std::string(piece.substr(start)));
      if (piece.data() != svg.data()) restored += '<';
      restored += piece.substr(0, start);
      restored +=
          found == texts_.end() ? std::string(piece.substr(start)) : escape_xml(found->second);
    }
    return restored;
  }

 private:
  std::map<std::string, std::string> texts_;
};

bool can_show(const Figure& figure, const std::array<double, 2>& point) {
  const auto fits = [](double value, bool log) {
    return std::abs(value) < 1e300 && (!log || value > 1e-300);
  };
  return fits(point[0], figure.log_x) && fits(point[1], figure.log_y);
}

std::string style_of(const Series& series, int colour) {
  const int marker = filled_markers.at(colour % filled_markers.size());
  const std::string ink = fmt::format("lc rgb '{}'", colours.at(colour % colours.size()));
  switch (series.style) {
    case Series::line: return fmt::format("lines lw 1.8 {}", ink);
    case Series::dashed: return fmt::format("lines lw 1.6 dt 2 {}", ink);
    case Series::dots: return fmt::format("points pt {} ps 0.6 {}", marker, ink);
    case Series::open_points: return fmt::format("points pt {} ps 1.3 lw 1.4 {}", marker - 1, ink);
    case Series::joined: break;
  }
  return fmt::format("linespoints lw 1.8 pt {} ps 0.6 {}", marker, ink);
}

std::string plot_curves(const Figure& figure, StandIns& stand_ins) {
  std::string data;
  std::vector<std::string> curves;
  unsigned next_colour = 0;
  for (const Series& series : figure.series) {
    const auto colour =
        static_cast<int>((series.colour > 0 ? series.colour - 1 : next_colour++) % 40);
    const auto shown = [&](const auto& point) { return can_show(figure, point); };
    if (std::none_of(series.points.begin(), series.points.end(), shown)) continue;
    data += fmt::format("$d{} << END\n", curves.size());
    for (const auto& point : series.points) {
      data += shown(point) ? fmt::format("{} {}\n", point[0], point[1]) : "\n";
    }
    data += "END\n";
    curves.push_back(fmt::format("$d{} with {} title {}", curves.size(), style_of(series, colour),
                                 stand_ins.quoted(series.label)));
  }
  if (curves.empty()) return "plot [1:10] [1:10] NaN title 'no value can be shown on these axes'\n";
  return fmt::format(
      "{}set grid lt 1 lc rgb '#e4e4e4'\nset key below Left reverse samplen 2 maxcols 3 height "
      "1\nplot {}\n",
      data, fmt::join(curves, ", "));
}

std::string plot_bars(const Figure& figure, StandIns& stand_ins) {
  std::string data;
  std::vector<std::string> labels, bars;
  labels.reserve(figure.categories.size());
  for (const std::string& category : figure.categories)
    labels.push_back(fmt::format("{} {}", stand_ins.quoted(category), labels.size()));
  const double thickness = 0.7 / static_cast<double>(figure.series.size());
  for (const Series& series : figure.series) {
    const std::size_t k = bars.size();
    data += fmt::format("$d{} << END\n", k);
    for (const auto& [number, length] : series.points) {
      const double top = number - 0.35 + static_cast<double>(k) * thickness;
      data += fmt::format("0 {0} 0 {1} {0} {2}\n", top, length, top + thickness);
    }
    data += "END\n";
    bars.push_back(fmt::format("$d{} using 1:2:3:4:5:6 with boxxyerror lc rgb '{}' title {}", k,
                               colours.at(k % colours.size()), stand_ins.quoted(series.label)));
  }
  return fmt::format(
      "{}set ytics ({}) scale 0\nset grid xtics lt 1 lc rgb '#e4e4e4'\n"
      "set style fill solid noborder\nset key below Left reverse samplen 2 height 1\n"
      "plot [0:*] [{}:-0.6] {}\n",
      data, fmt::join(labels, ", "), static_cast<double>(labels.size()) - 0.4,
      fmt::join(bars, ", "));
}

/// Where a level is the value on a face, its contour would trace the rounding noise there. So each
/// value on the frame moves a little towards its inner neighbour. The grid is in runs of one x.
void tilt_frame(std::vector<std::array<double, 3>>& grid) {
  const auto run = std::ranges::count_if(grid, [&](const auto& p) { return p[0] == grid[0][0]; });
  if (run < 3 || std::ssize(grid) % run != 0 || std::ssize(grid) < 3 * run) return;
  for (long k = 0; k < std::ssize(grid); ++k) {
    const long inner = std::clamp(k / run, 1L, std::ssize(grid) / run - 2) * run +
                       std::clamp(k % run, 1L, run - 2);
    if (std::isfinite(grid[inner][2])) grid[k][2] += (grid[inner][2] - grid[k][2]) / 1000;
  }
}

std::string plot_contours(std::vector<std::array<double, 3>> grid) {
  // gnuplot takes a grid as runs of one x, with a blank line between them.
  std::erase_if(grid, [](const auto& point) { return std::isnan(point[0] + point[1]); });
  std::sort(grid.begin(), grid.end(), [](const auto& a, const auto& b) {
    return std::pair(a[0], a[1]) < std::pair(b[0], b[1]);
  });
  tilt_frame(grid);
  std::string script = "$grid << END\n";
  bool is_flat = true;
  for (std::size_t k = 0; k < grid.size(); ++k) {
    if (k > 0 && grid[k][0] != grid[k - 1][0]) script += '\n';
    script += fmt::format("{}\n", fmt::join(grid[k], " "));
    is_flat = is_flat && grid[k][2] == grid[0][2];
  }
  // The palette follows viridis, whose lightness rises evenly.
  return script +
         "END\nset contour base\nset cntrparam levels auto 10\nunset surface\n"
         "set table $levels\nsplot $grid\nunset table\nunset key\nset autoscale fix\n"
         "set palette defined (0 '#440154', 1 '#3b528b', 2 '#21918c', 3 '#5ec962', 4 '#fde725')\n"
         "set format cb '%g'\nplot $grid with image" +
         (is_flat ? "\n" : ", $levels using 1:2 with lines lc rgb 'white' lw 0.8\n");
}

std::string log_axis(char axis, const Figure& figure) {
  double least = HUGE_VAL, most = 0;
  for (const Series& series : figure.series) {
    for (const auto& point : series.points) {
      if (!can_show(figure, point)) continue;
      least = std::min(least, point.at(axis - 'x'));
      most = std::max(most, point.at(axis - 'x'));
    }
  }
  // Over less than two decades, powers of 2 give enough ticks and powers of 10 do not.
  if (most < 100 * least && least >= 0.01 && most <= 1e5) {
    return fmt::format("set logscale {} 2\n", axis);
  }
  return fmt::format("set logscale {0}\nunset m{0}tics\nset format {0} '10^{{%T}}'\n", axis);
}

/// Drops what gnuplot adds for its own purposes, and makes the identifiers this figure's own.
std::string tidy(std::string svg, std::string_view id) {
  svg.erase(0, svg.find("<svg"));
  for (std::size_t at = 0; (at = svg.find("<title>", at)) != std::string::npos;) {
    svg.erase(at, svg.find("</title>", at) + 8 - at);
  }
  for (const std::string_view use : {"id='", "id=\"", "href='#", "href=\"#", "url(#"}) {
    svg = replace_all(std::move(svg), use, fmt::format("{}{}-", use, id));
  }
  return svg;
}

}  // namespace

bool can_draw() { return find_on_path("gnuplot").has_value(); }

std::string draw(const Figure& figure, std::string_view id) {
  const auto gnuplot = find_on_path("gnuplot");
  if (!gnuplot) throw InputError(std::string(install_gnuplot));
  StandIns stand_ins;
  const bool has_bars = !figure.categories.empty();
  std::string script = fmt::format(
      "set terminal svg size 640,{} dynamic enhanced font 'sans-serif,14' background '#ffffff'\n"
      "set encoding utf8\nset border lc rgb '#555555'\nset format '%g'\n",
      has_bars ? 220 + 24 * figure.categories.size()
               : 440 + 10 * std::min<std::size_t>(figure.series.size(), 12));
  script += fmt::format("set title {}\n", stand_ins.quoted(figure.title));
  script += fmt::format("set xlabel {} offset 0,0.7\n", stand_ins.quoted(figure.x_label));
  script += fmt::format("set ylabel {}\n", stand_ins.quoted(figure.y_label));
  if (figure.square) script += "set size ratio -1\n";
  if (figure.log_x) script += log_axis('x', figure);
  if (figure.log_y) script += log_axis('y', figure);
  script += has_bars              ? plot_bars(figure, stand_ins)
            : figure.grid.empty() ? plot_curves(figure, stand_ins)
                                  : plot_contours(figure.grid);

  const Filtered drawn = run_filter({gnuplot->string(), "--default-settings"}, script);
  if (drawn.exit_code != 0 || drawn.output.find("</svg>") == std::string::npos) {
    throw InputError(
        fmt::format("gnuplot could not draw the figure {}: {}", id, trim(drawn.errors)));
  }
  return stand_ins.restore(tidy(drawn.output, id));
}

}  // namespace hypercheb::pipeline

#include "study/study_parts.hpp"

namespace hypercheb::pipeline {
namespace {

/// A series takes table, quantity, where, x and y from its figure unless it has its own.
SeriesSource read_series(const TomlValue& section, const TomlValue& figure) {
  section.allow_only(
      {"table", "quantity", "where", "x", "y", "printed", "label", "style", "colour"});
  const auto optional = [&](std::string_view key) {
    return section.text(key, figure.text(key, ""));
  };
  const auto required = [&](std::string_view key) {
    return (section.find(key) == nullptr && figure.find(key) != nullptr ? figure : section)[key]
        .text();
  };
  SeriesSource source{required("table"), required("quantity"), optional("where"), required("x"),
                      optional("y")};
  source.place = section.place;
  source.printed = section.is_true("printed");
  source.look.label = section.text("label", source.quantity);
  const auto usual = source.printed ? Series::open_points : Series::joined;
  source.look.style = static_cast<Series::Style>(
      read_choice(section, "style", {"joined", "line", "dashed", "points", "open"}, usual));
  if (const TomlValue* colour = section.find("colour")) source.look.colour = colour->integer();
  return source;
}

}  // namespace

StudyFigure read_figure(const TomlValue& section) {
  section.allow_only({"name", "title", "caption", "kind", "x_label", "y_label", "log", "series",
                      "table", "quantity", "where", "x", "y", "square"});
  StudyFigure figure{read_file_name(section), section.text("caption", "")};
  const std::size_t log = read_choice(section, "log", {"none", "x", "y", "xy"});
  figure.look = {.title = section.text("title", figure.name),
                 .x_label = section.text("x_label", section.text("x", "")),
                 .y_label = section.text("y_label", section.text("y", "")),
                 .log_x = log % 2 == 1,
                 .log_y = log >= 2,
                 .square = section.is_true("square")};
  figure.contour = read_choice(section, "kind", {"curves", "contour"}) == 1;
  for (const TomlValue& series : section.list("series")) {
    figure.series.push_back(read_series(series, section));
  }
  if (figure.series.empty()) {
    figure.series.push_back(read_series({.place = section.place}, section));
  }
  if (figure.contour && (figure.series.size() != 1 || figure.series[0].y.empty())) {
    section.refuse("a contour plot needs one series, with both x and y");
  }
  return figure;
}

}  // namespace hypercheb::pipeline

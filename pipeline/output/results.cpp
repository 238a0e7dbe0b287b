#include "output/results.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/instantiate.hpp"
#include "base/stacked.hpp"
#include "base/text.hpp"
#include "files/delimited.hpp"
#include "machine/parallel.hpp"
#include "output/spelling.hpp"
#include "output/terminal.hpp"

namespace hypercheb::pipeline {
namespace {

std::string label_of(std::string_view key) { return replace_all(std::string(key), "_", " "); }

template <class Item>
std::string joined(Index count, std::string_view separator, const Item& item) {
  std::string text;
  for (Index k = 0; k < count; ++k) text.append(k > 0 ? separator : "").append(item(k));
  return text;
}

}  // namespace

void Results::add(std::string_view key, std::string json, std::vector<Line> lines) {
  members_.emplace_back(key, std::move(json));
  std::move(lines.begin(), lines.end(), std::back_inserter(lines_));
}

void Results::add_count(std::string_view key, long long value) {
  add(key, std::to_string(value), {{label_of(key), std::to_string(value)}});
}

void Results::add_flag(std::string_view key, bool value) {
  add(key, value ? "true" : "false", {{label_of(key), value ? "yes" : "no"}});
}

void Results::add_text(std::string_view key, std::string_view value) {
  add(key, json_text(value), {{label_of(key), std::string(value)}});
}

void Results::add_texts(std::string_view key, const std::vector<std::string>& texts,
                        bool with_line) {
  const Index count = std::ssize(texts);
  add(key, '[' + joined(count, ", ", [&](Index k) { return json_text(texts[k]); }) + ']', {});
  if (with_line)
    add_remark({label_of(key), joined(count, ", ", [&](Index k) { return texts[k]; })});
}

template <Real T>
void Results::add_number(std::string_view key, const T& value) {
  add(key, json_number(value), {{label_of(key), to_text(value)}});
}

template <Real T>
void Results::add_estimate(std::string_view key, const T& value) {
  add(key, json_number(value),
      {{label_of(key), fmt::format("{:.3g}", static_cast<double>(value))}});
}

template <Real T>
void Results::add_box(const Box<T>& box) {
  Matrix<T> ends(box.dim(), 2);
  ends << box.lower(), box.upper();
  add("box", json_rows(ends), {{"box", box.text()}});
}

template <Real T>
void Results::add_integral(const T& mean, const Box<T>& box) {
  add_number("integral", box.times_volume(mean));
  add_number("mean", mean);
}

template <Real T>
void Results::add_at(std::string_view key, std::string_view noun, const Settings& settings,
                     const Vector<T>& values) {
  std::vector<Line> lines;
  for (const std::string& point : settings.all("at")) {
    lines.push_back({fmt::format("{} at {}", noun, point), to_text(values[std::ssize(lines)])});
  }
  if (!lines.empty()) add(key, json_list(values), lines);
}

template <Real T>
void Results::add_gradients(const Settings& settings, const Matrix<T>& gradients) {
  std::vector<Line> lines;
  for (const std::string& point : settings.all("at")) {
    const auto component = [&](Index q) { return to_text(gradients(std::ssize(lines), q)); };
    lines.push_back({"gradient at " + point, joined(gradients.cols(), "  ", component)});
  }
  add("gradients", json_rows(gradients), lines);
}

void Results::add_each(const std::vector<Results>& parts, const std::vector<std::string>& names) {
  const Index count = std::ssize(parts);
  for (std::size_t m = 0; m < parts[0].members_.size(); ++m) {
    const std::string items =
        joined(count, ", ", [&](Index k) { return parts[k].members_.at(m).second; });
    add(parts[0].members_[m].first, count == 1 ? items : '[' + items + ']', {});
  }
  for (Index k = 0; k < count; ++k) {
    for (const auto& [label, text] : parts[k].lines_) {
      lines_.push_back({count == 1 ? label : fmt::format("{}, {}", label, names[k]), text});
    }
    add_warnings(parts[k].warnings_);
  }
}

void Results::add_outputs(const std::vector<Results>& parts,
                          const std::vector<std::string>& names) {
  const auto member = [&](Index k) { return json_text(names[k]) + ": " + parts[k].json_object(); };
  add("outputs", '{' + joined(std::ssize(parts), ", ", member) + '}', {});
  for (std::size_t k = 0; k < parts.size(); ++k) {
    if (!lines_.empty()) lines_.emplace_back();
    lines_.push_back({"output", names[k]});
    append_all(lines_, parts[k].lines_);
    for (const std::string& warning : parts[k].warnings_)
      warnings_.push_back(fmt::format("{}: {}", names[k], warning));
  }
}

void Results::add_warnings(const std::vector<std::string>& warnings) {
  append_new(warnings_, warnings);
}

std::string Results::json_object() const {
  std::string members;
  for (const auto& [key, json] : members_) members += fmt::format("{}: {}, ", json_text(key), json);
  const auto warning = [&](Index k) { return json_text(with_flags(warnings_[k])); };
  return fmt::format(R"({{{}"warnings": [{}]}})", members,
                     joined(std::ssize(warnings_), ", ", warning));
}

void Results::print(const Settings& settings) const {
  if (settings.has("json")) {
    pipeline::print(json_object() + '\n');
  } else {
    std::size_t width = 0;
    for (const Line& line : lines_) {
      width = std::max(width, std::min<std::size_t>(line.label.size(), 32));
    }
    for (const Line& line : lines_) {
      const bool is_blank = line.label.empty() && line.text.empty();
      pipeline::print(is_blank ? "\n" : fmt::format("{:{}}  {}\n", line.label, width, line.text));
    }
  }
  for (const std::string& warning : warnings_) warn(warning);
}

template <Real T>
void write_rows(const Matrix<T>& rows, char delimiter,
                const std::function<void(std::string_view)>& write) {
  constexpr Index run = 4096;
  std::vector<std::string> texts(rows.rows() / run + 1);
  parallel_runs(rows.rows(), run, true, [&](Index first, Index count) {
    append_rows<T>(texts[first / run], rows.middleRows(first, count), delimiter);
  });
  for (const std::string& text : texts) write(text);
}

template <Real T>
std::string json_number(const T& value) {
  return isfinite(value) ? to_text(value) : json_text(to_text(value));
}

template <Real T>
std::string json_list(const Vector<T>& values) {
  return '[' + joined(values.size(), ", ", [&](Index k) { return json_number(values[k]); }) + ']';
}

template <Real T>
std::string json_rows(const Matrix<T>& values) {
  const auto row = [&](Index i) { return json_list<T>(values.row(i).transpose()); };
  return '[' + joined(values.rows(), ", ", row) + ']';
}

#define INSTANTIATE(T)                                                                            \
  template void Results::add_number(std::string_view, const T&);                                  \
  template void Results::add_estimate(std::string_view, const T&);                                \
  template void Results::add_box(const Box<T>&);                                                  \
  template void Results::add_integral(const T&, const Box<T>&);                                   \
  template void Results::add_at(std::string_view, std::string_view, const Settings&,              \
                                const Vector<T>&);                                                \
  template void Results::add_gradients(const Settings&, const Matrix<T>&);                        \
  template void write_rows(const Matrix<T>&, char, const std::function<void(std::string_view)>&); \
  template std::string json_number(const T&);                                                     \
  template std::string json_list(const Vector<T>&);                                               \
  template std::string json_rows(const Matrix<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::pipeline

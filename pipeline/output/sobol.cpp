#include "output/sobol.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>

#include "base/instantiate.hpp"

namespace hypercheb::pipeline {
namespace {

constexpr std::size_t most_shown = 20;

template <Real T>
std::vector<Results::Line> table(const VariableNames& names, const Statistics<T>& found) {
  Vector<double> first = found.sobol_first.template cast<double>();
  Vector<double> total = found.sobol_total.template cast<double>();
  std::vector<Results::Line> lines{{"Sobol indices", "first     total"}};
  const std::vector<int> axes = shown_axes(found);
  for (const int q : axes) {
    lines.push_back({"  " + names.input(q), fmt::format("{:.6f}  {:.6f}", first[q], total[q])});
    first[q] = total[q] = 0;
  }
  if (const Index others = first.size() - std::ssize(axes); others > 0) {
    lines.push_back({fmt::format("  {} more", others),
                     fmt::format("{:.6f}  {:.6f}  at most, each; --json has all", first.maxCoeff(),
                                 total.maxCoeff())});
  }
  return lines;
}

}  // namespace

template <Real T>
std::vector<int> shown_axes(const Statistics<T>& found) {
  std::vector<int> axes(found.sobol_total.size());
  std::iota(axes.begin(), axes.end(), 0);
  if (axes.size() <= most_shown) return axes;
  // Indices that differ only by rounding keep their order.
  const auto size = [&](int q) { return static_cast<float>(found.sobol_total[q]); };
  std::stable_sort(axes.begin(), axes.end(), [&](int a, int b) { return size(a) > size(b); });
  axes.resize(most_shown);
  return axes;
}

template <Real T>
void describe_sobol(const VariableNames& names, const Statistics<T>& found, Results& results) {
  results.add("sobol_first", json_list(found.sobol_first), table(names, found));
  results.add("sobol_total", json_list(found.sobol_total), {});
  if (names.inputs.empty()) return;
  std::vector<std::string> members;
  for (Index q = 0; q < found.sobol_first.size(); ++q) {
    members.push_back(fmt::format(R"({}: {{"first": {}, "total": {}}})", json_text(names.inputs[q]),
                                  json_number(found.sobol_first[q]),
                                  json_number(found.sobol_total[q])));
  }
  results.add("sobol_by_name", fmt::format("{{{}}}", fmt::join(members, ", ")), {});
}

template <Real T>
void describe_pairs(const VariableNames& names, const SobolPairs<T>& found, Results& results) {
  std::vector<std::string> items;
  std::vector<std::tuple<double, Index, Index>> visible;
  for (Index i = 0; i < found.indices.rows(); ++i) {
    for (Index j = i + 1; j < found.indices.cols(); ++j) {
      items.push_back(fmt::format("[{}, {}, {}]", i + 1, j + 1, json_number(found.indices(i, j))));
      const auto index = static_cast<double>(found.indices(i, j));
      if (index >= 5e-7) visible.emplace_back(-index, i, j);
    }
  }
  std::sort(visible.begin(), visible.end());
  visible.resize(std::min(visible.size(), most_shown));
  std::vector<Results::Line> lines{
      {"Sobol pairs", visible.empty() ? "all are below 5e-7" : "the largest; --json has all"}};
  for (const auto& [minus, i, j] : visible) {
    lines.push_back(
        {fmt::format("  {}, {}", names.input(i), names.input(j)), fmt::format("{:.6f}", -minus)});
  }
  results.add("sobol_second", fmt::format("[{}]", fmt::join(items, ", ")), lines);
  results.add("sobol_second_error", json_number(found.error), {});
}

#define INSTANTIATE(T)                                                                \
  template void describe_pairs(const VariableNames&, const SobolPairs<T>&, Results&); \
  template std::vector<int> shown_axes(const Statistics<T>&);                         \
  template void describe_sobol(const VariableNames&, const Statistics<T>&, Results&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::pipeline

// Each member of an Accuracy that is not empty is an array.
#include <algorithm>
#include <array>
#include <climits>

#include "base/instantiate.hpp"
#include "io/stored/stored.hpp"

namespace hypercheb {
namespace {

template <Real T, class Value>
using Named = std::pair<const char*, std::optional<Value> Accuracy<T>::*>;

template <Real T>
constexpr std::array<Named<T, T>, 12> sizes{
    {{"error_estimate", &Accuracy<T>::error_estimate},
     {"magnitude", &Accuracy<T>::magnitude},
     {"mean_error_estimate", &Accuracy<T>::mean_error_estimate},
     {"gradient_error_estimate", &Accuracy<T>::gradient_error_estimate},
     {"flux_error_estimate", &Accuracy<T>::flux_error_estimate},
     {"edge_error", &Accuracy<T>::edge_error},
     {"typical_error", &Accuracy<T>::typical_error},
     {"rms_error", &Accuracy<T>::rms_error},
     {"relative_l2_error", &Accuracy<T>::relative_l2_error},
     {"boundary_residual", &Accuracy<T>::boundary_residual},
     {"true_error", &Accuracy<T>::true_error},
     {"rounding_error", &Accuracy<T>::rounding_error}}};

template <Real T>
constexpr std::array<Named<T, Index>, 2> counts{
    {{"samples", &Accuracy<T>::samples}, {"validation_samples", &Accuracy<T>::validation_samples}}};

template <Real T>
constexpr std::array<std::pair<const char*, Matrix<T> Accuracy<T>::*>, 5> tables{
    {{"check_points", &Accuracy<T>::check_points},
     {"features", &Accuracy<T>::features},
     {"check_errors", &Accuracy<T>::check_errors},
     {"held_out", &Accuracy<T>::held_out},
     {"planes", &Accuracy<T>::planes}}};

/// Whether a file of quad numbers cannot hold x alone. That must not keep a result from being
/// saved, if x only describes it.
template <Real T>
bool is_too_small(const T& x) {
  return !std::is_floating_point_v<T> && x != 0 && abs(x) < T(Artifact::least_quad);
}

}  // namespace

template <Real T>
void put_accuracy(Artifact& artifact, const Accuracy<T>& accuracy) {
  for (const auto& [name, member] : sizes<T>) {
    const std::optional<T>& size = accuracy.*member;
    if (size) artifact.put_scalar(name, is_too_small(*size) ? T(Artifact::least_quad) : *size);
  }
  for (const auto& [name, member] : counts<T>) {
    const std::optional<Index>& count = accuracy.*member;
    if (count) artifact.put_integer(name, static_cast<int>(std::min<Index>(*count, INT_MAX)));
  }
  if (accuracy.tolerance) artifact.put_scalar("tolerance", *accuracy.tolerance);
  if (accuracy.tolerance_met) artifact.put_integer("converged", accuracy.converged() ? 1 : 0);
  for (const auto& [name, member] : tables<T>) {
    if ((accuracy.*member).rows() == 0) continue;
    artifact.put_matrix<T>(
        name, (accuracy.*member).unaryExpr([](const T& x) { return is_too_small(x) ? T(0) : x; }));
  }
  if (accuracy.cover) artifact.put_text("cover", name(*accuracy.cover));
  if (accuracy.limited_by) artifact.put_text("limited_by", name(*accuracy.limited_by));
  if (accuracy.is_unbounded) artifact.put_integer("unbounded", 1);
  artifact.put_lines("warnings", accuracy.warnings);
}

template <Real T>
Accuracy<T> stored_accuracy(const Artifact& artifact) {
  Accuracy<T> accuracy{.warnings = artifact.lines("warnings")};
  for (const auto& [name, member] : sizes<T>) {
    if (artifact.has(name)) accuracy.*member = artifact.scalar<T>(name);
  }
  for (const auto& [name, member] : counts<T>) {
    if (artifact.has(name)) accuracy.*member = artifact.integer(name);
  }
  if (artifact.has("tolerance")) {
    accuracy.tolerance = artifact.scalar<double>("tolerance");
  } else if (artifact.parameters().contains("tolerance")) {  // Release 1.0 has it only there.
    accuracy.tolerance = parse_real<double>(artifact.parameter("tolerance"));
  }
  if (artifact.has("converged")) accuracy.tolerance_met = artifact.integer("converged") != 0;
  for (const auto& [name, member] : tables<T>) {
    if (artifact.has(name)) accuracy.*member = artifact.matrix<T>(name);
  }
  if (artifact.has("cover")) accuracy.cover = parse_cover(artifact.text("cover"));
  if (accuracy.held_out.rows() > 0 && accuracy.held_out.cols() != 2) {
    artifact.refuse_contents("its held-out samples are not pairs of a value and a prediction");
  }
  for (const Limit limit :
       {Limit::tolerance, Limit::rounding, Limit::noise, Limit::samples, Limit::terms}) {
    if (artifact.has("limited_by") && artifact.text("limited_by") == name(limit))
      accuracy.limited_by = limit;
  }
  accuracy.is_unbounded = artifact.has("unbounded");
  return accuracy;
}

#define INSTANTIATE(T)                                       \
  template void put_accuracy(Artifact&, const Accuracy<T>&); \
  template Accuracy<T> stored_accuracy(const Artifact&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb

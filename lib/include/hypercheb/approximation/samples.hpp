// Fits to values that were computed elsewhere.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "hypercheb/core/binding.hpp"
#include "hypercheb/field/field.hpp"

namespace hypercheb {

struct SampleOptions {
  /// The basis. Without one, it is that of the grid if the points are one, and otherwise the
  /// regression chooses it.
  std::optional<IndexSet> indices;
  Shape shape = Shape::total;  ///< That of the whole sets which the regression tries first.

  /// The error, relative to the largest |value|, at which the regression stops its search.
  std::optional<double> tolerance = {};
};

/// A reason to distrust a fit to samples.
struct SampleDoubt {
  enum class Cause {
    no_spare_sample,   ///< The basis has a term that only one point determines.
    few_levels,        ///< A coordinate takes too few values to show what lies between them.
    tied_coordinates,  ///< The points lie on a line, a curve or a surface.
    narrow_span,       ///< The points span only part of an axis.
    empty_part,        ///< The points span every axis, but leave part of the box empty.
    unresolved,        ///< The error is over a tenth of the largest value.
    statistics,        ///< The variance is out of range, or the error is large beside its root.
  };

  Cause cause;
  std::string finding, remedy;

  std::string text() const { return finding + "; " + remedy; }
};

template <Real T>
struct SampleFit {
  Expansion<T> expansion;

  /// The estimate is for the whole box. In a regression it is the larger of `error_at_samples` and
  /// the standard error of the fit where the samples support it least. An interpolant has no spare
  /// sample, and it is the size of the highest terms, plus the misfit. Either is raised to what may
  /// lie between the levels of a grid, or off a curve that holds all the points.
  T error_estimate;

  /// The largest error at a point that is left out with its repeats, or an interpolant's misfit.
  T error_at_samples;
  bool interpolates;
  std::optional<int> level;  ///< If a whole set of `shape` predicted best.
  std::vector<SampleDoubt> doubts = {};

  /// These are as in Accuracy. An interpolant has none, and a given basis has no limit.
  Matrix<T> held_out = {};
  std::optional<T> rms_error = {};
  std::optional<Limit> limited_by = {};
  std::optional<T> typical_error = {};  ///< The estimate away from the corners, if that is less.

  /// Returns what the samples cannot support, and what to try; empty if there is no doubt.
  std::vector<std::string> warnings() const {
    std::vector<std::string> texts;
    texts.reserve(doubts.size());
    for (const SampleDoubt& doubt : doubts) texts.push_back(doubt.text());
    return texts;
  }

  /// The expansion with its estimate and its warnings.
  Field<T> field() const {
    return Field<T>(expansion, {.error_estimate = error_estimate,
                                .typical_error = typical_error,
                                .warnings = warnings(),
                                .held_out = held_out,
                                .rms_error = rms_error,
                                .limited_by = limited_by});
  }
};

/// Points (count × dim) that are the Leja, Gauss or Lobatto grid of a set, in any order and to
/// three decimals or more, are interpolated. Any others get a regression, which is checked on
/// samples that it has not seen. Rows at one point, or nearly so, count as one point.
template <Real T>
SampleFit<T> fit_samples(const Matrix<T>& points, const Vector<T>& values, const Box<T>& box,
                         const SampleOptions& options = {});

template <Real T>
struct detail::Binding<SampleFit<T>> {
  using Of = SampleFit<T>;
  static constexpr std::tuple members{&Of::expansion, &Of::error_estimate, &Of::error_at_samples,
                                      &Of::interpolates, &Of::level};
};

}  // namespace hypercheb

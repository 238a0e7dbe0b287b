// Writes the source and the data of each face as sums of products of Legendre series: by splitting
// a formula or taking the terms of a field where that works, and by interpolation otherwise.
#pragma once

#include <map>
#include <optional>
#include <tuple>
#include <vector>

#include "formula/split.hpp"
#include "hypercheb/field/field.hpp"
#include "poisson/probes.hpp"
#include "poisson/separated/field_series.hpp"
#include "poisson/separated/projection.hpp"

namespace hypercheb::separated {

template <Real T>
struct Products {
  tensor::Diagram<T> diagram;
  tensor::Term<T> term;
  std::map<std::pair<int, int>, const Series<T>*> series;  ///< Of each (axis, factor).

  /// The largest single product, where `size` measures each factor.
  T largest(T Series<T>::*size) const;
};

/// A datum is its products, plus the rest, which has no known structure.
template <Real T>
struct SplitDatum {
  Products<T> products;
  std::optional<Function<T>> rest;
  T magnitude = 0;        ///< The largest |datum| at the probes and features.
  T usual_magnitude = 0;  ///< The size that sets the rounding error of a source.
  T error = 0;            ///< Of the products.
};

/// It owns the series that its results point to.
template <Real T>
class Separator {
 public:
  /// A split must hold at the probes, and at `features`.
  Separator(Box<T> box, const Matrix<T>& features, int highest_degree);

  /// `face` is empty for the source. A split that is off by more than `tolerance` is not used.
  SplitDatum<T> split(const Datum<T>& datum, std::optional<Face> face, const T& tolerance);

  /// `f` is on the box, or on a face of it.
  Products<T> products(const Expansion<T>& f, std::optional<Face> face);

  const Series<T>& legendre(int degree);

  /// False if a factor had more narrow features than could be listed.
  bool has_searched_all() const { return has_searched_all_; }

 private:
  bool split_formula(const Datum<T>& datum, std::optional<Face> face, const Matrix<T>& points,
                     const T& tolerance, SplitDatum<T>& result);

  bool split_field(const Field<T>& field, std::optional<Face> face, SplitDatum<T>& result);

  /// Null if the factor is not finite somewhere, although the datum is finite there.
  const Series<T>* series(formula::NodeId factor, int axis, const Datum<T>& datum, Matrix<T> point);

  Box<T> box_;
  Matrix<T> probes_;  ///< And then the features.
  Index feature_count_;
  Projector<T> projector_;
  formula::Graph<T> factors_;
  std::map<std::tuple<formula::NodeId, T, T>, Series<T>> projected_;
  std::map<int, Series<T>> polynomials_;
  std::map<std::pair<const void*, int>, std::vector<Series<T>>> of_fields_;  ///< By form and axis.
  bool has_searched_all_ = true;
};

}  // namespace hypercheb::separated

#pragma once

#include <memory>
#include <optional>

#include "approximation/samples/regression/folds.hpp"

namespace hypercheb::regression {

/// A method that makes one fit after another from the rows that a fold sees. The rows that are held
/// out then choose among the methods and their steps.
template <Real T>
class Learner {
 public:
  virtual ~Learner() = default;
  virtual std::unique_ptr<Learner> copy() const = 0;

  /// Makes the next fit, which is the first at the first call. False if there is none.
  virtual bool advance() = 0;
  virtual const Polynomial<T>& fit() const = 0;

  /// The variance of this fit at points (count × dim), over that of the noise.
  virtual Vector<double> leverage(const Matrix<T>& points) const = 0;

  /// The fit of this step from all the rows.
  virtual Polynomial<T> completed(const Rows<T>& all, const Rows<T>& held_out) const = 0;

  /// If its terms are a whole set of some shape.
  virtual std::optional<int> level() const { return {}; }
};

/// Least squares on the sets of a shape, by rising level. It is exact for a polynomial from the
/// fewest samples. The families and the rows must outlive a learner.
template <Real T>
std::unique_ptr<Learner<T>> make_ladder(const Families<T>& families, const Rows<T>& rows,
                                        Shape shape, Index most_terms);

/// Least squares on terms that are chosen by the residual, at a cost linear in the rows. It
/// starts from `first_terms`, of which the first is the constant.
template <Real T>
std::unique_ptr<Learner<T>> make_pursuit(const Families<T>& families, const Rows<T>& rows,
                                         const Terms& first_terms, Index most_terms);

/// Ridge regression with a learned prior, which each later step makes sparser. It does most with
/// few samples, at a cost cubic in the rows, and to about half the digits of a double.
std::unique_ptr<Learner<double>> make_ridge(const Families<double>& families,
                                            const Rows<double>& rows);

}  // namespace hypercheb::regression

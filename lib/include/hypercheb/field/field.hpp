// The one type of function that every method returns, and that every other part takes.
#pragma once

#include <any>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "hypercheb/approximation/expansion.hpp"
#include "hypercheb/approximation/statistics.hpp"
#include "hypercheb/core/provenance.hpp"
#include "hypercheb/field/accuracy.hpp"

namespace hypercheb {

/// The names of a function's variables and of its values.
struct VariableNames {
  std::vector<std::string> inputs = {};   ///< One for each axis, all different; or none.
  std::vector<std::string> outputs = {};  ///< One for each output; a single one may have none.

  /// The name of an axis, or else x1, x2, ….
  std::string input(std::size_t axis) const {
    return inputs.empty() ? 'x' + std::to_string(axis + 1) : inputs.at(axis);
  }
};

/// A function on a box, with its accuracy. It never changes, so copies are cheap and threads may
/// share one. Asking at a point outside the box is an InputError.
///
/// Most fields have one output. Of a field with several, ask output(k) for numbers; asking the
/// whole is an InputError.
template <Real T>
class Field {
 public:
  /// How a function is held, such as an expansion, a train or values on a mesh.
  class Form;

  explicit Field(Expansion<T> expansion, Accuracy<T> accuracy = {});
  explicit Field(std::shared_ptr<const Form> form, Accuracy<T> accuracy = {});

  /// Joins fields of one output each, on one box, under these names.
  Field(const std::vector<Field>& outputs, std::vector<std::string> names);

  const Box<T>& box() const;
  int dim() const { return box().dim(); }
  const VariableNames& names() const;

  /// The axis, counted from 0, that a person means by a name or by a number counted from 1.
  int axis(std::string_view word) const;

  /// The number of outputs, and one of them as a field of its own.
  int outputs() const;
  Field output(int number) const;
  Field output(std::string_view name) const;

  /// The value and the gradient at one point. For many points, values() is far faster.
  T operator()(const Vector<T>& point) const { return values(point.transpose())[0]; }
  Vector<T> gradient(const Vector<T>& point) const {
    return gradients(point.transpose()).transpose();
  }

  /// The values (count) and gradients (count × dim) at points (count × dim). See also evaluate().
  Vector<T> values(const Matrix<T>& points) const;
  Matrix<T> gradients(const Matrix<T>& points) const;

  /// The mean under the laws of the inputs, or else under the uniform measure on the box.
  T mean() const;

  /// The integral over the box. For inputs with laws it is an InputError, as a flux is.
  T integral() const;

  /// The integral of the outward derivative over the lower (0) or upper (1) face of an axis.
  T flux(int axis, int side) const;

  const Accuracy<T>& accuracy() const;

  /// The estimate of the largest error, or infinity if there is none.
  T error_estimate() const {
    return accuracy().error_estimate.value_or(std::numeric_limits<T>::infinity());
  }

  /// All that a user must know before trusting the function and its integral, for every output.
  std::vector<std::string> warnings() const;

  /// The highest degree in any one variable; on a mesh, within a cell.
  int degree() const;

  /// The coefficients, or null if the function is held in another form.
  const Expansion<T>* expansion() const;
  const Form& form() const;

  const Provenance& provenance() const;

  /// What one method knows besides, or null: the Conditioning<T> of a hybrid solution, the
  /// Eigenvalues<T> of modes, or the RandomDiffusionSolution behind a mean and a variance.
  template <class Details>
  const Details* details() const {
    return std::any_cast<Details>(&any_details());
  }

  /// Each of these returns the same function with one part replaced.
  [[nodiscard]] Field with_accuracy(Accuracy<T> accuracy) const;
  [[nodiscard]] Field with_names(VariableNames names) const;
  [[nodiscard]] Field with_provenance(Provenance provenance) const;
  [[nodiscard]] Field with_details(std::any details) const;

  /// This function as the data of a fit or a problem; it converts so by itself. The result takes on
  /// its error and its warnings. Without an estimate, it counts as exact.
  template <std::same_as<T> = T>
  Function<T> function() const {
    return as_function();
  }

 private:
  struct Output;
  struct State;

  explicit Field(State state);
  const Output& single() const;
  const std::any& any_details() const;
  Function<T> as_function() const;

  std::shared_ptr<const State> state_;
};

/// A method's own result, such as an AdaptiveFit or a PoissonResult, whose field() is the function.
template <class Result>
concept HasField = requires(const Result& result) {
  result.field().accuracy();
};

/// Values, with all that a user must know before trusting them.
template <Real T>
struct Evaluation {
  Matrix<T> values;  ///< A row for each point, and a column for each output.
  std::vector<std::string> warnings;
};

/// Evaluates at points (count × dim). Besides the warnings of the accuracy, it tells of points that
/// the estimate does not cover, and of values that are below it.
template <Real T>
Evaluation<T> evaluate(const Field<T>& f, const std::type_identity_t<Matrix<T>>& points);

/// The largest of each error and size over the outputs, the sum of their samples, and all warnings.
template <Real T>
Accuracy<T> worst_accuracy(const Field<T>& f);

/// Gradients, with all that a user must know before trusting them.
template <Real T>
struct Gradients {
  Matrix<T> values;                 ///< count × dim
  std::optional<T> error_estimate;  ///< For every entry; empty if the method has none.
  std::vector<std::string> warnings;
};

/// Differentiates at points (count × dim), and tells of those that the estimate does not cover.
template <Real T>
Gradients<T> differentiate(const Field<T>& f, const std::type_identity_t<Matrix<T>>& points);

/// The estimate of the error of the value at each point (count × dim): a check point's own, and
/// elsewhere that of the whole.
template <Real T>
Vector<T> value_errors(const Field<T>& f, const std::type_identity_t<Matrix<T>>& points);

/// The numbers of a plot: a field on an even grid over one axis or two.
template <Real T>
struct Slice {
  Matrix<T> points;  ///< count × dim; the last of the axes varies fastest.
  Matrix<T> values;  ///< count × outputs
  std::vector<std::string> warnings;
};

/// Takes `side` points along each of `axes`. The other coordinates are those of `through`, by
/// default the centre, or the medians of inputs with laws. An unbounded axis spans 99.8% of its
/// law.
template <Real T>
Slice<T> slice(const Field<T>& f, const std::vector<int>& axes, Index side,
               const std::type_identity_t<std::optional<Vector<T>>>& through = {});

/// The mean, variance and Sobol indices, with the errors that the field's accuracy implies. They
/// are exact sums, and not samples. A separated solution with thousands of terms is a LimitError.
/// An unbounded function has only its mean; the rest is NaN.
template <Real T>
Statistics<T> statistics(const Field<T>& f);

template <HasField Result>
auto statistics(const Result& result) {
  return statistics(result.field());
}

}  // namespace hypercheb

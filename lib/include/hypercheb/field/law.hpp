// Inputs that are random: each has a name and a law, and all are independent.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "hypercheb/field/field.hpp"
#include "hypercheb/formula/formula.hpp"

namespace hypercheb {

/// The families of laws, each with its parameters in order.
enum class LawKind {
  uniform,     ///< a, b
  normal,      ///< mean, sd; or mean, sd, a, b if it is truncated, where an end may be infinite.
  lognormal,   ///< mu, sigma: the mean and the standard deviation of the logarithm.
  loguniform,  ///< a, b
  beta,        ///< alpha, beta, a, b
  gamma,       ///< shape, scale
  triangular,  ///< a, mode, b
};

std::string_view name(LawKind kind);

/// The probability law of one input.
template <Real T>
class InputLaw {
 public:
  /// Throws an InputError that names a parameter which is missing or out of range.
  InputLaw(LawKind kind, std::vector<T> parameters);

  /// Reads text such as "normal(210, 10)". Each parameter is a formula with no variable.
  explicit InputLaw(std::string_view text, const NamedConstants& constants = {});

  LawKind kind() const { return kind_; }
  const std::vector<T>& parameters() const { return parameters_; }

  /// Text that reads back as this law.
  std::string text() const;

  /// The value with this probability below it, for 0 < p < 1, to about the precision of double.
  T quantile(double p) const;

  bool operator==(const InputLaw& other) const = default;

 private:
  LawKind kind_;
  std::vector<T> parameters_;
};

/// An input with its name and its law.
template <Real T>
struct RandomInput {
  std::string name;
  InputLaw<T> law;
};

template <Real T>
using RandomInputs = std::vector<RandomInput<T>>;

/// Reads text such as "E=normal(210, 10)".
template <Real T>
RandomInput<T> parse_input(std::string_view text, const NamedConstants& constants = {});

/// The scope in which a formula may use the names of these inputs.
template <Real T>
FormulaScope scope_of(const RandomInputs<T>& inputs, NamedConstants constants = {});

/// The box of a function of these inputs. An unbounded axis ends far out in its tail.
template <Real T>
Box<T> box_of(const RandomInputs<T>& inputs);

/// The inputs under whose laws the statistics of f are taken. Those of a function on a box are
/// uniform.
template <Real T>
RandomInputs<T> inputs_of(const Field<T>& f);

/// Whether some input of f is not uniform. It then has a mean, but no integral and no flux.
template <Real T>
bool has_laws(const Field<T>& f);

}  // namespace hypercheb

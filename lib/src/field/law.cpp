#include "hypercheb/field/law.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "base/instantiate.hpp"
#include "base/names.hpp"
#include "base/settings.hpp"
#include "base/text.hpp"
#include "field/law_form.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb {
namespace {

constexpr std::array<std::string_view, 7> kind_names{"uniform", "normal", "lognormal", "loguniform",
                                                     "beta",    "gamma",  "triangular"};

constexpr std::array<std::string_view, 7> parameter_names{
    "a,b", "mean,sd", "mu,sigma", "a,b", "alpha,beta,a,b", "shape,scale", "a,mode,b"};

/// Outside these a shape puts its mass within rounding of one point.
constexpr double least_shape = 1e-2, greatest_shape = 1e6;

std::string usage(LawKind kind) {
  return fmt::format("{}({}){}", name(kind), parameter_names.at(static_cast<std::size_t>(kind)),
                     kind == LawKind::normal ? " or normal(mean,sd,a,b)" : "");
}

/// The condition that the parameters violate, or "".
template <Real T>
std::string_view violated(LawKind kind, const std::vector<T>& p) {
  const auto is_shape = [](const T& x) { return x >= T(least_shape) && x <= T(greatest_shape); };
  switch (kind) {
    case LawKind::uniform: return p[0] < p[1] ? "" : "a < b";
    case LawKind::normal:
      return !(p[1] > 0) ? "sd > 0" : p.size() == 2 || p[2] < p[3] ? "" : "a < b";
    case LawKind::lognormal:
      if (!(p[1] > 0)) return "sigma > 0";
      return isfinite(exp(abs(p[0]) + 10 * p[1]))
                 ? ""
                 : "the mean and the standard deviation of the logarithm, and these overflow";
    case LawKind::loguniform: return 0 < p[0] && p[0] < p[1] ? "" : "0 < a < b";
    case LawKind::beta:
      return !is_shape(p[0]) || !is_shape(p[1]) ? "alpha and beta from 0.01 to 1e6"
             : p[2] < p[3]                      ? ""
                                                : "a < b";
    case LawKind::gamma:
      return !is_shape(p[0]) ? "a shape from 0.01 to 1e6" : p[1] > 0 ? "" : "scale > 0";
    default: return p[0] <= p[1] && p[1] <= p[2] && p[0] < p[2] ? "" : "a <= mode <= b, and a < b";
  }
}

template <Real T>
InputLaw<T> parsed(std::string_view text, const NamedConstants& constants) {
  text = trim(text);
  const std::size_t open = std::min(text.find('('), text.size());
  const auto kind =
      parse_name<LawKind>("law", lower_case(std::string(trim(text.substr(0, open)))), kind_names);
  if (open == text.size() || text.back() != ')') {
    throw InputError(fmt::format("'{}' is not a law; write {}", printable(text, 80), usage(kind)));
  }
  std::vector<T> parameters;
  for (const std::string& part : split_list(text.substr(open + 1, text.size() - open - 2))) {
    const std::optional<T> plain = parse_real<T>(part);
    if (!part.empty()) parameters.push_back(plain ? *plain : evaluate_constant<T>(part, constants));
  }
  return {kind, std::move(parameters)};
}

}  // namespace

std::string_view name(LawKind kind) { return kind_names.at(static_cast<std::size_t>(kind)); }

template <Real T>
InputLaw<T>::InputLaw(LawKind kind, std::vector<T> parameters)
    : kind_(kind), parameters_(std::move(parameters)) {
  const auto refuse = [&](std::string_view need) {
    throw InputError(fmt::format("the law {} needs {}; its form is {}", text(), need, usage(kind)));
  };
  const std::size_t count = split_list(parameter_names.at(static_cast<std::size_t>(kind))).size();
  const bool is_truncated = kind == LawKind::normal && parameters_.size() == 4;
  if (parameters_.size() != count && !is_truncated) refuse(fmt::format("{} parameters", count));
  for (std::size_t k = 0; k < count; ++k) {
    if (!isfinite(parameters_[k])) refuse("finite parameters");
  }
  if (const std::string_view need = violated(kind, parameters_); !need.empty()) refuse(need);
  const Measure<T> measure = measure_of(*this);
  if (!(measure.kept() > 1e-200)) refuse("ends that keep some of its probability");
  const auto require_spread = [&](const T& mean, const T& deviation) {
    const T size = std::max<T>(abs(mean), T(is_logarithmic(*this) ? 1 : 0));
    if (!(deviation > 16 * epsilon<T>() * size) || !isfinite(size + 1000 * deviation))
      refuse("a spread that this precision can resolve");
  };
  // Without one, the quadrature for these moments would bisect for ever.
  if (is_truncated) require_spread(parameters_[0], parameters_[1]);
  const JacobiMatrix<T> moments = measure.jacobi_matrix(1);
  require_spread(moments.a[0], moments.b[0]);
}

template <Real T>
InputLaw<T>::InputLaw(std::string_view text, const NamedConstants& constants)
    : InputLaw(parsed<T>(text, constants)) {}

template <Real T>
std::string InputLaw<T>::text() const {
  std::vector<std::string> numbers(parameters_.size());
  std::ranges::transform(parameters_, numbers.begin(), [](const T& x) { return to_text(x); });
  return fmt::format("{}({})", name(kind_), fmt::join(numbers, ","));
}

template <Real T>
T InputLaw<T>::quantile(double p) const {
  if (!(p > 0 && p < 1)) {
    throw InputError(fmt::format("a quantile needs a probability between 0 and 1, not {}", p));
  }
  const T x = measure_of(*this).quantile(p);
  return is_logarithmic(*this) ? exp(x) : x;
}

template <Real T>
RandomInput<T> parse_input(std::string_view text, const NamedConstants& constants) {
  const std::size_t sign = text.find_first_of("=~");
  if (sign == std::string_view::npos) {
    throw InputError(
        fmt::format("'{}' needs a name and a law, such as E=normal(210,10)", printable(text, 80)));
  }
  return {std::string(trim(text.substr(0, sign))), InputLaw<T>(text.substr(sign + 1), constants)};
}

template <Real T>
FormulaScope scope_of(const RandomInputs<T>& inputs, NamedConstants constants) {
  FormulaScope scope{.constants = std::move(constants)};
  scope.variables = names_of(inputs);
  return scope;
}

template <Real T>
Box<T> box_of(const RandomInputs<T>& inputs) {
  return JointLaw<T>(inputs).box();
}

template <Real T>
RandomInputs<T> inputs_of(const Field<T>& f) {
  const LawForm<T>* form = law_form_of(f.output(0));
  RandomInputs<T> inputs;
  for (int q = 0; q < f.dim(); ++q) {
    inputs.push_back(
        {f.names().input(q),
         form ? form->law().laws()[q]
              : InputLaw<T>(LawKind::uniform, {f.box().lower()[q], f.box().upper()[q]})});
  }
  return inputs;
}

template <Real T>
bool has_laws(const Field<T>& f) {
  return law_form_of(f.output(0)) != nullptr;
}

#define INSTANTIATE(T)                                                          \
  template class InputLaw<T>;                                                   \
  template RandomInput<T> parse_input(std::string_view, const NamedConstants&); \
  template FormulaScope scope_of(const RandomInputs<T>&, NamedConstants);       \
  template Box<T> box_of(const RandomInputs<T>&);                               \
  template RandomInputs<T> inputs_of(const Field<T>&);                          \
  template bool has_laws(const Field<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb

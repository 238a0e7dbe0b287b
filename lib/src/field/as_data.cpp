#include "field/as_data.hpp"

#include <fmt/format.h>

#include "base/instantiate.hpp"
#include "core/point_text.hpp"
#include "expansion/expansion_batch.hpp"
#include "field/coverage.hpp"
#include "field/expansion_form.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb {

template <Real T>
std::optional<Field<T>> field_of(const Function<T>& f) {
  if (const auto* batch = f.template target<FieldBatch<T>>()) return batch->field;
  if (const auto* batch = f.template target<ExpansionBatch<T>>()) {
    return Field<T>(std::make_shared<const ExpansionForm<T>>(batch->expansion));
  }
  return std::nullopt;
}

template <Real T>
Inheritance<T> inheritance(const Function<T>& f, const Vector<T>& lower, const Vector<T>& upper) {
  const std::optional<Field<T>> field = field_of(f);
  if (!field) return {};
  Matrix<T> corners(2, lower.size());
  corners << lower.transpose(), upper.transpose();
  if (field->dim() != lower.size() || field->box().first_outside(corners) < 2) {
    throw InputError(fmt::format(
        "the function is known on {}, but is needed from {} to {}; give one that reaches there",
        field->box().text(), point_text<T>(lower), point_text<T>(upper)));
  }
  const Accuracy<T>& accuracy = field->accuracy();
  const bool is_covered = covers(*field, lower, upper, Quantity::value);
  Inheritance<T> result{is_covered ? accuracy.error_estimate.value_or(T(0))
                                   : error_anywhere(accuracy)};
  for (const std::string& warning : accuracy.warnings) {
    result.warnings.push_back("the given function came with a warning: " + warning);
  }
  if (accuracy.cover == Cover::bulk && !accuracy.edge_error) {
    result.warnings.emplace_back(
        "the given function was fitted at typical points only, and the estimate leaves out its "
        "error elsewhere; fit it with `cover=box`");
  }
  if (accuracy.error_estimate || !accuracy.relative_l2_error) return result;
  if (!isfinite(*accuracy.relative_l2_error)) {
    result.warnings.emplace_back(
        "the error of the given function is unknown, and the estimate leaves it out; refine its "
        "mesh");
  } else {
    result.warnings.push_back(
        fmt::format("the given function has a relative error of about {:.1e} in the L2 norm, which "
                    "the estimate leaves out; refine its mesh if that matters",
                    static_cast<double>(*accuracy.relative_l2_error)));
  }
  return result;
}

template <Real T>
std::string inherited_cause(std::string_view datum, const T& error) {
  return fmt::format(
      "{} is itself only known to {:.1e}; compute it more closely, or raise the tolerance", datum,
      static_cast<double>(error));
}

template <Real T>
std::string uncounted_error(const T& error) {
  return fmt::format(
      "a given function is itself only known to {:.1e}, which the estimates leave out; compute it "
      "more closely",
      static_cast<double>(error));
}

#define INSTANTIATE(T)                                              \
  template std::string uncounted_error(const T&);                   \
  template std::string inherited_cause(std::string_view, const T&); \
  template std::optional<Field<T>> field_of(const Function<T>&);    \
  template Inheritance<T> inheritance(const Function<T>&, const Vector<T>&, const Vector<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb

// The same objects in another precision.
#pragma once

#include "core/constant_batch.hpp"
#include "field/as_data.hpp"
#include "formula/compiled.hpp"
#include "hypercheb/formula/formula.hpp"
#include "tensor/dense_train.hpp"

namespace hypercheb {

/// A wider coordinate is the decimal that x stands for, so that its 0.1 is still a formula's 0.1.
template <Real To, Real From>
To meant(const From& x) {
  return sizeof(To) > sizeof(From) ? parse_real<To>(to_text(x)).value() : static_cast<To>(x);
}

template <Real To, Real From>
Box<To> converted(const Box<From>& box) {
  return {box.lower().unaryExpr(&meant<To, From>), box.upper().unaryExpr(&meant<To, From>)};
}

template <Real To, Real From>
Expansion<To> converted(const Expansion<From>& f) {
  return {f.indices(), f.coefficients().template cast<To>(), converted<To>(f.box()), f.basis()};
}

template <Real To, Real From>
tensor::DenseTrain<To> converted(const tensor::DenseTrain<From>& train) {
  tensor::DenseTrain<To> result;
  for (const auto& [axis, space, series, weights] : train) {
    result.push_back({axis,
                      {axis::Nodes<To>(space.nodes.begin(), space.nodes.end()), space.degree},
                      series.template cast<To>(),
                      weights.template cast<To>()});
  }
  return result;
}

/// A formula or a polynomial is evaluated in the new precision. Any other function keeps its own.
template <Real To, Real From>
Function<To> converted(const Function<From>& f) {
  if (const auto* constant = f.template target<ConstantBatch<From>>()) return To(constant->value);
  if (const auto* compiled = formula::formula_of(f); compiled && compiled->source) {
    if (!compiled->domain) return *compiled->source;
    return formula::with_limits<To>(*compiled->source, converted<To>(*compiled->domain));
  }
  if (const auto field = field_of(f); field && field->expansion()) {
    return converted<To>(*field->expansion());
  }
  const auto batch = [f](const Matrix<To>& points) -> Vector<To> {
    return f.values(points.template cast<From>()).template cast<To>();
  };
  return Function<To>::from_batch(batch, f.threads());
}

}  // namespace hypercheb

// A function of inputs with laws is those laws and the function of their inner coordinates.
#include "base/instantiate.hpp"
#include "base/stacked.hpp"
#include "io/stored/stored.hpp"

namespace hypercheb {

template <Real T>
void put_law(Artifact& artifact, const JointLaw<T>& law) {
  std::vector<std::string> texts;
  for (const InputLaw<T>& own : law.laws()) texts.push_back(own.text());
  artifact.put_lines("laws", texts);
}

template <Real T>
JointLaw<T> stored_law(const Artifact& artifact) {
  std::vector<InputLaw<T>> laws;
  for (const std::string& text : artifact.lines("laws")) laws.emplace_back(text);
  require_shape(artifact, !laws.empty());
  return JointLaw<T>(std::move(laws));
}

template <Real T>
void put_chaos(Artifact& artifact, const ChaosForm<T>& form) {
  put_indices(artifact, form.indices());
  put_box(artifact, form.box());
  artifact.put_vector("coefficients", form.coefficients());
  Vector<T> a, b;
  for (const JacobiMatrix<T>& axis : form.axes()) {
    a = stacked(std::move(a), axis.a);
    b = stacked(std::move(b), axis.b);
  }
  if (a.size() == 0) return;
  artifact.put_vector("recurrence/a", a);
  artifact.put_vector("recurrence/b", b);
}

template <Real T>
Field<T> stored_chaos(const Artifact& artifact) {
  const IndexSet indices = stored_indices(artifact);
  const auto numbers = [&](const char* name) {
    return indices.size() > 1 ? artifact.vector<T>(name) : Vector<T>();
  };
  const Vector<T> a = numbers("recurrence/a"), b = numbers("recurrence/b");
  std::vector<JacobiMatrix<T>> axes;
  Index first = 0;
  for (int q = 0; q < indices.dim(); first += indices.max_degree(q++)) {
    const int degree = indices.max_degree(q);
    require_shape(artifact, first + degree <= std::min(a.size(), b.size()));
    axes.push_back({a.segment(first, degree), b.segment(first, degree)});
  }
  return Field<T>(std::make_shared<const ChaosForm<T>>(indices, artifact.vector<T>("coefficients"),
                                                       std::move(axes), stored_box<T>(artifact)));
}

#define INSTANTIATE(T)                                     \
  template void put_law(Artifact&, const JointLaw<T>&);    \
  template JointLaw<T> stored_law(const Artifact&);        \
  template void put_chaos(Artifact&, const ChaosForm<T>&); \
  template Field<T> stored_chaos(const Artifact&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb

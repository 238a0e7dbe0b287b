#include "field/expansion_form.hpp"

#include "base/instantiate.hpp"

namespace hypercheb {

/// A member of the set's tree stands for its coefficient plus, for each child, the child's factor
/// times what the child stands for. Children come after their parents, and ascend by axis.
template <Real T>
tensor::SumOfProducts<T> sum_of_products(const Expansion<T>& f, int skipped_axis) {
  const Vector<T> coefficients = f.in_basis(Basis::legendre).coefficients();
  const auto first_children = f.indices().first_children();
  const auto entries = f.indices().last_entries();
  tensor::SumOfProducts<T> result;
  std::vector<tensor::Term<T>> terms(coefficients.size());
  for (Member k = f.indices().size() - 1; k >= 0; --k) {
    terms[k] = {coefficients[k]};
    for (Member child = first_children[k + 1] - 1; child >= first_children[k];) {
      const int axis = entries[child].axis;
      std::vector<typename tensor::Diagram<T>::Edge> edges;
      edges.reserve(entries[child].degree + 1);
      edges.push_back({tensor::unit_factor, terms[k]});
      for (; child >= first_children[k] && entries[child].axis == axis; --child) {
        edges.push_back({entries[child].degree, terms[child]});
      }
      terms[k] = result.diagram.node(axis < skipped_axis ? axis : axis + 1, std::move(edges));
    }
  }
  result.term = terms[0];
  return result;
}

#define INSTANTIATE(T) template tensor::SumOfProducts<T> sum_of_products(const Expansion<T>&, int);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb

#include "hypercheb/field/size.hpp"

#include "base/instantiate.hpp"
#include "field/chaos_form.hpp"
#include "field/law_form.hpp"
#include "field/train_form.hpp"

namespace hypercheb {

template <Real T>
std::optional<Index> size_of(const Field<T>& f) {
  if (const auto* outer = law_form_of(f)) return size_of(outer->inner());
  if (const auto* train = train_form_of(f)) return stored_numbers(train->train());
  if (const auto* chaos = chaos_form_of(f)) return chaos->indices().size();
  // A solution would make its polynomial just for this.
  if (!f.accuracy().boundary_residual && f.expansion()) return f.expansion()->indices().size();
  return std::nullopt;
}

#define INSTANTIATE(T) template std::optional<Index> size_of(const Field<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb

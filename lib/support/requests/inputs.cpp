#include "requests/inputs.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/instantiate.hpp"
#include "base/text.hpp"
#include "files/places.hpp"

namespace hypercheb {

template <Real T>
RandomInputs<T> read_inputs(const Settings& settings) {
  RandomInputs<T> inputs;
  if (!settings.has("variable")) return inputs;
  settings.refuse_any({"dim", "box"}, "follows from the laws of `variable`; drop it");
  const NamedConstants constants = read_constants(settings);
  for (const std::string& text : settings.all("variable")) {
    inputs.push_back(at_place(fmt::format("{} {}", settings.label("variable"),
                                          printable(text.substr(0, text.find('=')), 40)),
                              [&] { return parse_input<T>(text, constants); }));
  }
  at_place(settings.label("variable"), [&] {
    return Formula("0", static_cast<int>(inputs.size()), scope_of(inputs, constants));
  });
  return inputs;
}

template <Real T>
Box<T> read_domain(const Settings& settings, const RandomInputs<T>& inputs) {
  return inputs.empty() ? read_box<T>(settings, read_dim(settings)) : box_of(inputs);
}

#define INSTANTIATE(T)                                      \
  template RandomInputs<T> read_inputs<T>(const Settings&); \
  template Box<T> read_domain(const Settings&, const RandomInputs<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb

#include "indices/parity.hpp"

#include <map>
#include <utility>

namespace hypercheb {

std::vector<std::vector<Member>> parity_classes(const IndexSet& indices,
                                                const std::vector<bool>& split) {
  // A class is a list of odd axes: its parent's list, perhaps with one more axis.
  std::map<std::pair<int, int>, int> extended;
  std::vector<int> class_of(indices.size(), 0);
  std::vector<std::vector<Member>> classes{{0}};
  const auto parents = indices.parents();
  const auto entries = indices.last_entries();
  for (Member k = 1; k < indices.size(); ++k) {
    class_of[k] = class_of[parents[k]];
    if (entries[k].degree % 2 == 1 && split.at(entries[k].axis)) {
      const auto [place, is_new] =
          extended.try_emplace({class_of[k], entries[k].axis}, static_cast<int>(classes.size()));
      if (is_new) classes.emplace_back();
      class_of[k] = place->second;
    }
    classes[class_of[k]].push_back(k);
  }
  return classes;
}

}  // namespace hypercheb

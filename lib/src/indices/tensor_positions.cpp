#include "indices/tensor_positions.hpp"

namespace hypercheb {

std::vector<std::ptrdiff_t> tensor_positions(const IndexSet& indices, Fastest fastest) {
  std::vector<std::ptrdiff_t> strides(indices.dim()), positions(indices.size(), 0);
  std::ptrdiff_t stride = 1;
  for (int turn = 0; turn < indices.dim(); ++turn) {
    const int axis = fastest == Fastest::first_axis ? turn : indices.dim() - 1 - turn;
    strides[axis] = stride;
    stride *= indices.max_degree(axis) + 1;
  }
  const auto parents = indices.parents();
  const auto entries = indices.last_entries();
  for (std::size_t k = 1; k < positions.size(); ++k) {
    positions[k] = positions[parents[k]] + entries[k].degree * strides[entries[k].axis];
  }
  return positions;
}

}  // namespace hypercheb

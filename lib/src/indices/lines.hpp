#pragma once

#include <vector>

#include "hypercheb/indices/index_set.hpp"

namespace hypercheb {

/// The lines of a set along one axis: the runs m_axis = 0, 1, …, n − 1 with the other entries
/// fixed. Only those with n ≥ 2 are listed, which in high dimension is a small part of the set.
struct Lines {
  std::vector<Member> members;
  std::vector<std::uint32_t> starts{0};

  std::ptrdiff_t size() const { return std::ssize(starts) - 1; }
  std::span<const Member> operator[](std::ptrdiff_t line) const {
    return {members.data() + starts[line], members.data() + starts[line + 1]};
  }
};

/// The lines of every axis. Throws an InputError if the tree is not a lower set.
std::vector<Lines> find_lines(const IndexSet& indices);

}  // namespace hypercheb

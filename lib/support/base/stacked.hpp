#pragma once

#include <vector>

#include "hypercheb/core/real.hpp"

namespace hypercheb {

/// `top` with the rows of `bottom` below it.
template <class Rows>
Rows stacked(Rows top, const Rows& bottom) {
  if (bottom.rows() == 0) return top;
  top.conservativeResize(top.rows() + bottom.rows(), bottom.cols());
  if (bottom.size() > 0) top.bottomRows(bottom.rows()) = bottom;
  return top;
}

template <class Item>
void append_all(std::vector<Item>& items, const std::vector<Item>& more) {
  items.insert(items.end(), more.begin(), more.end());
}

}  // namespace hypercheb

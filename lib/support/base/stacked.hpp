#pragma once

#include <algorithm>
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

/// Appends those of `more` that `items` does not have yet.
template <class Item>
void append_new(std::vector<Item>& items, const std::vector<Item>& more) {
  for (const Item& item : more) {
    if (std::ranges::find(items, item) == items.end()) items.push_back(item);
  }
}

}  // namespace hypercheb

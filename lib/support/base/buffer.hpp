#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "hypercheb/core/real.hpp"

namespace hypercheb {

/// Asks for huge pages under a large array that is not yet touched. With small ones, the page
/// faults can take longer than the arithmetic.
void advise_huge_pages(void* start, std::size_t bytes);

template <class Dense>
void advise_huge_pages(Dense& array) {
  advise_huge_pages(array.data(), array.size() * sizeof(*array.data()));
}

template <class Item>
void reserve_large(std::vector<Item>& items, std::size_t count) {
  items.reserve(count);
  advise_huge_pages(items.data(), count * sizeof(Item));
}

/// With its entries unset.
template <Real T>
Vector<T> large_vector(Index size) {
  Vector<T> vector(size);
  advise_huge_pages(vector);
  return vector;
}

/// An array whose copies share their storage, so a large factor passes between a rule and an
/// artifact without being copied. Its entries start unset.
template <class T>
class Buffer {
 public:
  Buffer() = default;
  explicit Buffer(Index size) : data_(new T[size]), size_(size) { advise_huge_pages(*this); }
  Buffer(std::shared_ptr<T[]> data, Index size) : data_(std::move(data)), size_(size) {}

  T* data() const { return data_.get(); }
  Index size() const { return size_; }

  template <class Other>
  Buffer<Other> reinterpreted() const {
    return {std::reinterpret_pointer_cast<Other[]>(data_),
            static_cast<Index>(size_ * sizeof(T) / sizeof(Other))};
  }

 private:
  std::shared_ptr<T[]> data_;
  Index size_ = 0;
};

}  // namespace hypercheb

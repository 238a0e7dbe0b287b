// The little of HDF5 that artifacts use: named arrays, and attributes of the root.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "base/buffer.hpp"

namespace hypercheb::hdf5 {

enum class Element { byte, int32, float32, float64 };

/// In C order.
struct Array {
  Array() = default;
  Array(Element type, std::vector<Index> extents);

  template <class Value>
  Value* data() const {
    return reinterpret_cast<Value*>(bytes.data());
  }

  Element element = Element::byte;
  std::vector<Index> shape;
  Buffer<char> bytes;
};

using Attributes = std::map<std::string, std::string>;
using Arrays = std::map<std::string, Array>;  ///< A '/' in a name makes a group.

struct Contents {
  int format_version = 0;  ///< The one attribute that is a number; 0 if there is none.
  Attributes attributes;
  Arrays arrays;
};

/// With checksums on metadata and data, and no times, so equal contents give equal bytes.
void write(const std::filesystem::path& path, int format_version, const Attributes& attributes,
           const Arrays& arrays);

/// The arrays are read only if the format version is from 1 to `newest_version`.
Contents read(const std::filesystem::path& path, int newest_version);

}  // namespace hypercheb::hdf5

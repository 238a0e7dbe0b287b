// Everything written here is covered by a checksum: hence the 1.10 format, whose chunk indices have
// one, and strings of fixed length, which stay out of the global heap, which has none.
#include "artifact/hdf5.hpp"

#include <fmt/format.h>
#include <hdf5.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <set>
#include <utility>

#include "artifact/hdf5_driver.hpp"
#include "base/require.hpp"
#include "files/binary_input.hpp"
#include "files/output_file.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb::hdf5 {
namespace {

constexpr const char* version_attribute = "format_version";
constexpr Index chunk_bytes = 1 << 19;
constexpr std::array<Index, 4> element_bytes{1, 4, 4, 8};

hid_t native_type(Element element) {
  return std::array{H5T_NATIVE_UINT8, H5T_NATIVE_INT32, H5T_NATIVE_FLOAT, H5T_NATIVE_DOUBLE}.at(
      static_cast<std::size_t>(element));
}

Handle untimed_properties(hid_t property_class) {
  Handle properties(H5Pcreate(property_class));
  check(H5Pset_obj_track_times(properties, false));
  return properties;
}

Handle access_properties(Storage& storage) {
  Handle properties(H5Pcreate(H5P_FILE_ACCESS));
  check(H5Pset_libver_bounds(properties, H5F_LIBVER_V110, H5F_LIBVER_V110));
  use_storage(properties, storage);
  return properties;
}

void write_attribute(hid_t file, const char* name, hid_t type, const void* value) {
  const Handle attribute(
      H5Acreate2(file, name, type, Handle(H5Screate(H5S_SCALAR)), H5P_DEFAULT, H5P_DEFAULT));
  check(H5Awrite(attribute, type, value));
}

void write_text_attribute(hid_t file, const std::string& name, const std::string& text) {
  const Handle type(H5Tcopy(H5T_C_S1));
  check(H5Tset_size(type, text.size() + 1));
  check(H5Tset_cset(type, H5T_CSET_UTF8));
  write_attribute(file, name.c_str(), type, text.c_str());
}

void write_groups(hid_t file, const Arrays& arrays) {
  std::set<std::string> groups;
  for (const auto& [name, array] : arrays) {
    for (auto slash = name.find('/'); slash != std::string::npos;
         slash = name.find('/', slash + 1)) {
      groups.insert(name.substr(0, slash));
    }
  }
  for (const std::string& group : groups) {
    Handle(H5Gcreate2(file, group.c_str(), H5P_DEFAULT, untimed_properties(H5P_GROUP_CREATE),
                      H5P_DEFAULT))
        .close();
  }
}

void write_array(hid_t file, const std::string& name, const Array& array) {
  const std::vector<hsize_t> shape(array.shape.begin(), array.shape.end());
  const auto rank = static_cast<int>(shape.size());
  const Handle properties = untimed_properties(H5P_DATASET_CREATE);
  if (array.bytes.size() > 0) {
    std::vector<hsize_t> chunk = shape;
    const Index chunks = std::min(array.bytes.size() / chunk_bytes + 1, array.shape[0]);
    chunk[0] = (array.shape[0] + chunks - 1) / chunks;
    check(H5Pset_chunk(properties, rank, chunk.data()));
    check(H5Pset_fletcher32(properties));
  }
  const hid_t type = native_type(array.element);
  Handle dataset(H5Dcreate2(file, name.c_str(), type,
                            Handle(H5Screate_simple(rank, shape.data(), nullptr)), H5P_DEFAULT,
                            properties, H5P_DEFAULT));
  if (array.bytes.size() > 0) {
    check(H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, array.bytes.data()));
  }
  dataset.close();
}

template <class Info>
herr_t collect_name(hid_t /*object*/, const char* name, const Info* /*info*/, void* names) {
  static_cast<std::vector<std::string>*>(names)->emplace_back(name);
  return 0;
}

void read_attributes(hid_t file, Contents& contents) {
  std::vector<std::string> names;
  check(
      H5Aiterate2(file, H5_INDEX_NAME, H5_ITER_NATIVE, nullptr, collect_name<H5A_info_t>, &names));
  for (const std::string& name : names) {
    const Handle attribute(H5Aopen(file, name.c_str(), H5P_DEFAULT));
    const Handle type(H5Aget_type(attribute));
    if (H5Sget_simple_extent_npoints(Handle(H5Aget_space(attribute))) != 1) continue;
    if (name == version_attribute) {
      check(H5Aread(attribute, H5T_NATIVE_INT, &contents.format_version));
    } else if (H5Tget_class(type) == H5T_STRING && H5Tis_variable_str(type) == 0) {
      std::vector<char> text(H5Tget_size(type) + 1);
      check(H5Aread(attribute, type, text.data()));
      contents.attributes[name] = text.data();
    }
  }
}

Array read_array(hid_t dataset) {
  const Handle type(H5Dget_type(dataset)), space(H5Dget_space(dataset));
  const bool real = H5Tget_class(type) == H5T_FLOAT;
  const Element element = real ? (H5Tget_size(type) == 4 ? Element::float32 : Element::float64)
                               : (H5Tget_size(type) == 1 ? Element::byte : Element::int32);
  std::vector<hsize_t> shape(check(H5Sget_simple_extent_ndims(space)));
  check(H5Sget_simple_extent_dims(space, shape.data(), nullptr));
  Array array(element, {shape.begin(), shape.end()});
  if (array.bytes.size() > 0) {
    check(
        H5Dread(dataset, native_type(element), H5S_ALL, H5S_ALL, H5P_DEFAULT, array.bytes.data()));
  }
  return array;
}

void read_arrays(hid_t file, Contents& contents) {
  std::vector<std::string> names;
  check(H5Lvisit(file, H5_INDEX_NAME, H5_ITER_NATIVE, collect_name<H5L_info_t>, &names));
  for (const std::string& name : names) {
    const Handle object(H5Oopen(file, name.c_str(), H5P_DEFAULT));
    if (H5Iget_type(object) == H5I_DATASET) contents.arrays[name] = read_array(object);
  }
}

}  // namespace

Array::Array(Element type, std::vector<Index> extents) : element(type), shape(std::move(extents)) {
  auto size = static_cast<double>(element_bytes.at(static_cast<std::size_t>(element)));
  for (const Index extent : shape) size *= static_cast<double>(extent);
  require_memory(size, "an array of an artifact", "raise the limit, or use a smaller set");
  bytes = Buffer<char>(static_cast<Index>(size));
}

void write(const std::filesystem::path& path, int format_version, const Attributes& attributes,
           const Arrays& arrays) {
  PendingFile pending(path);
  Storage storage{pending.random_access()};
  try {
    const Visit visit;
    Handle file(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, untimed_properties(H5P_FILE_CREATE),
                          access_properties(storage)));
    write_attribute(file, version_attribute, H5T_NATIVE_INT, &format_version);
    for (const auto& [name, text] : attributes) write_text_attribute(file, name, text);
    write_groups(file, arrays);
    for (const auto& [name, array] : arrays) write_array(file, name, array);
    file.close();
  } catch (const Failure&) {
    if (storage.error == 0) storage.error = EIO;
  }
  errno = storage.error;
  if (storage.error != 0) pending.fail();
  pending.commit();
}

Contents read(const std::filesystem::path& path, int newest_version) {
  const Descriptor input = open_for_random_access(path);
  Storage storage{input.number()};
  try {
    const Visit visit;
    const Handle file(H5Fopen(path.c_str(), H5F_ACC_RDONLY, access_properties(storage)));
    Contents contents;
    read_attributes(file, contents);
    if (contents.format_version >= 1 && contents.format_version <= newest_version) {
      read_arrays(file, contents);
    }
    return contents;
  } catch (const Failure&) {
    if (storage.error != 0) refuse_to_read(path, storage.error);
    throw FileError(
        fmt::format("{} is damaged, or is not an HDF5 artifact; run the command that made it again",
                    path.string()));
  }
}

}  // namespace hypercheb::hdf5

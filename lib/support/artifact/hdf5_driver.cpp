#include "artifact/hdf5_driver.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <iterator>
#include <limits>
#include <new>

#if __has_include(<H5FDdevelop.h>)
#include <H5FDdevelop.h>
#endif

namespace hypercheb::hdf5 {
namespace {

struct File : H5FD_t {
  Storage* storage;
  haddr_t end_of_file;
  haddr_t end_of_addresses;  ///< Of the space that HDF5 has allotted.
};

File& own(H5FD_t* file) { return *static_cast<File*>(file); }
const File& own(const H5FD_t* file) { return *static_cast<const File*>(file); }

H5FD_t* open_file(const char* /*name*/, unsigned /*flags*/, hid_t properties, haddr_t /*limit*/) {
  Storage* storage = *static_cast<Storage* const*>(H5Pget_driver_info(properties));
  struct stat status {};
  if (fstat(storage->descriptor, &status) != 0) return nullptr;
  return new (std::nothrow) File{{}, storage, static_cast<haddr_t>(status.st_size), 0};
}

herr_t close_file(H5FD_t* file) {
  delete &own(file);
  return 0;
}

/// Those of the default driver that decide the layout, so that the bytes are the same.
herr_t features(const H5FD_t* /*file*/, unsigned long* flags) {
  *flags = H5FD_FEAT_AGGREGATE_METADATA | H5FD_FEAT_ACCUMULATE_METADATA | H5FD_FEAT_DATA_SIEVE |
           H5FD_FEAT_AGGREGATE_SMALLDATA;
  return 0;
}

/// Repeats pread or pwrite to the end of the bytes or of the file, and returns the count done.
template <class Transfer, class Byte>
std::size_t transfer(Transfer call, Storage& storage, Byte* bytes, std::size_t size, haddr_t at) {
  std::size_t done = 0;
  while (done < size) {
    const ssize_t count =
        call(storage.descriptor, bytes + done, size - done, static_cast<off_t>(at + done));
    if (count < 0 && errno == EINTR) continue;
    if (count < 0 && storage.error == 0) storage.error = errno;
    if (count <= 0) break;
    done += count;
  }
  return done;
}

herr_t read_bytes(H5FD_t* file, H5FD_mem_t /*type*/, hid_t /*properties*/, haddr_t at,
                  std::size_t size, void* buffer) {
  auto* bytes = static_cast<char*>(buffer);
  Storage& storage = *own(file).storage;
  std::fill(bytes + transfer(pread, storage, bytes, size, at), bytes + size, 0);
  return storage.error == 0 ? 0 : -1;
}

herr_t write_bytes(H5FD_t* file, H5FD_mem_t /*type*/, hid_t /*properties*/, haddr_t at,
                   std::size_t size, const void* buffer) {
  Storage& storage = *own(file).storage;
  const auto* bytes = static_cast<const char*>(buffer);
  if (storage.error == 0 && transfer(pwrite, storage, bytes, size, at) < size) {
    storage.error = storage.error != 0 ? storage.error : EIO;
  }
  own(file).end_of_file = std::max(own(file).end_of_file, at + size);
  return 0;
}

herr_t truncate_file(H5FD_t* base, hid_t /*properties*/, hbool_t /*closing*/) {
  File& file = own(base);
  if (file.end_of_file == file.end_of_addresses || file.storage->error != 0) return 0;
  file.end_of_file = file.end_of_addresses;
  if (ftruncate(file.storage->descriptor, static_cast<off_t>(file.end_of_file)) != 0) {
    file.storage->error = errno;
  }
  return 0;
}

H5FD_class_t driver_class() {
  H5FD_class_t driver{};
#ifdef H5FD_CLASS_VERSION
  driver.version = H5FD_CLASS_VERSION;
  driver.value = 511;  // From 256 to 511 are the drivers that The HDF Group does not list.
#endif
  driver.name = "hypercheb";
  driver.maxaddr = std::numeric_limits<off_t>::max();
  driver.fc_degree = H5F_CLOSE_WEAK;
  driver.fapl_size = sizeof(void*);  // The address of the Storage.
  driver.open = open_file;
  driver.close = close_file;
  driver.query = features;
  driver.get_eof = [](const H5FD_t* file, H5FD_mem_t) { return own(file).end_of_file; };
  driver.get_eoa = [](const H5FD_t* file, H5FD_mem_t) { return own(file).end_of_addresses; };
  driver.set_eoa = [](H5FD_t* file, H5FD_mem_t, haddr_t end) {
    own(file).end_of_addresses = end;
    return herr_t{0};
  };
  driver.read = read_bytes;
  driver.write = write_bytes;
  driver.truncate = truncate_file;
  const H5FD_mem_t free_lists[] = H5FD_FLMAP_DICHOTOMY;
  std::ranges::copy(free_lists, std::begin(driver.fl_map));
  return driver;
}

/// The driver must outlive its files, since HDF5 releases it before it calls its `close`. So it is
/// registered once, and again if a host's H5close() has ended it.
hid_t registered_driver() {
  static hid_t id = H5I_INVALID_HID;
  if (id != H5I_INVALID_HID) return id;
  H5FD_class_t driver = driver_class();
  driver.terminate = [] {
    id = H5I_INVALID_HID;
    return herr_t{0};
  };
  return id = H5FDregister(&driver);
}

}  // namespace

void use_storage(hid_t access_properties, Storage& storage) {
  const Storage* address = &storage;
  check(H5Pset_driver(access_properties, registered_driver(), &address));
}

}  // namespace hypercheb::hdf5

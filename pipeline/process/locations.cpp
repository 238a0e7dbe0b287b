#include "process/locations.hpp"

#include <dlfcn.h>

#include "base/text.hpp"
#include "files/text_file.hpp"
#include "hypercheb/core/error.hpp"
#include "layout.hpp"

namespace hypercheb::pipeline {
namespace {

namespace fs = std::filesystem;

fs::path own_path() { return fs::canonical("/proc/self/exe"); }

/// A build folder has this file, which names the checkout.
fs::path checkout_pointer() { return own_path().parent_path() / "checkout.txt"; }

fs::path installed_prefix() {
  const bool front_door = own_path().filename() == "hypercheb";
  fs::path prefix = own_path().parent_path();
  for ([[maybe_unused]] const auto& step :
       fs::path(front_door ? HYPERCHEB_BINDIR : HYPERCHEB_STAGEDIR)) {
    prefix = prefix.parent_path();
  }
  return prefix;
}

}  // namespace

fs::path program_path(std::string_view name) {
  if (fs::exists(checkout_pointer())) return own_path().parent_path() / name;
  return installed_prefix() / (name == "hypercheb" ? HYPERCHEB_BINDIR : HYPERCHEB_STAGEDIR) / name;
}

fs::path library_path() {
  Dl_info info{};
  const bool found = dladdr(reinterpret_cast<void*>(&read_text), &info) != 0;
  return found && fs::exists(info.dli_fname) ? fs::canonical(info.dli_fname) : own_path();
}

fs::path data_folder() {
  fs::path folder = fs::exists(checkout_pointer()) ? fs::path(trim(read_text(checkout_pointer())))
                                                   : installed_prefix() / HYPERCHEB_DATADIR;
  if (!fs::is_directory(folder / "reference-data")) {
    throw FileError("the studies and reference data are not in " + folder.string() +
                    "; build or install hypercheb again");
  }
  return folder;
}

}  // namespace hypercheb::pipeline

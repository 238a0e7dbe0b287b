#include "artifact/hdf5_library.hpp"

#include "artifact/hdf5_exit.hpp"

namespace hypercheb::hdf5 {
namespace {

std::mutex library_mutex;

}  // namespace

void skip_clean_up_at_exit() { H5dont_atexit(); }

Visit::Visit() : lock_(library_mutex) {
  H5Eauto_is_v2(H5E_DEFAULT, &handler_is_version_2_);
  if (handler_is_version_2_ != 0) H5Eget_auto2(H5E_DEFAULT, &handler_, &handler_data_);
#ifndef H5_NO_DEPRECATED_SYMBOLS
  if (handler_is_version_2_ == 0) H5Eget_auto1(&old_handler_, &handler_data_);
#endif
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
}

Visit::~Visit() {
  if (handler_is_version_2_ != 0) H5Eset_auto2(H5E_DEFAULT, handler_, handler_data_);
#ifndef H5_NO_DEPRECATED_SYMBOLS
  if (handler_is_version_2_ == 0) H5Eset_auto1(old_handler_, handler_data_);
#endif
}

}  // namespace hypercheb::hdf5

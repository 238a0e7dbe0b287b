#include "machine/build_info.hpp"

#include <cblas.h>

namespace hypercheb {

std::string compiler_description() {
#if defined(__clang__)
  return "Clang " __clang_version__;
#else
  return "GCC " __VERSION__;
#endif
}

std::string blas_description() { return openblas_get_config(); }

}  // namespace hypercheb

// What a result may depend on in its last bits, for the provenance of a report.
#pragma once

#include <string>

namespace hypercheb {

std::string compiler_description();

/// With the kernels that were chosen for this processor.
std::string blas_description();

}  // namespace hypercheb

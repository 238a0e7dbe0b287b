// A regression in single precision works in double, since its normal equations square the
// condition.
#pragma once

#include "hypercheb/core/quad.hpp"

#if HYPERCHEB_HAS_QUAD
#define HYPERCHEB_FOR_EACH_WORKING_REAL(MACRO) MACRO(double) MACRO(quad)
#else
#define HYPERCHEB_FOR_EACH_WORKING_REAL(MACRO) MACRO(double)
#endif

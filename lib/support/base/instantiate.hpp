// HYPERCHEB_FOR_EACH_REAL(MACRO) expands MACRO(T) for each scalar type of this build. A source of
// templates ends with it.
#pragma once

#include "hypercheb/core/quad.hpp"

#if HYPERCHEB_HAS_QUAD
#define HYPERCHEB_FOR_EACH_REAL(MACRO) MACRO(float) MACRO(double) MACRO(quad)
#else
#define HYPERCHEB_FOR_EACH_REAL(MACRO) MACRO(float) MACRO(double)
#endif

#pragma once

namespace hypercheb {

/// The bytes that `ulimit -v` and `ulimit -d` still let this process map; infinite without either.
/// It may be called before any library is initialised.
double address_space_left();

}  // namespace hypercheb

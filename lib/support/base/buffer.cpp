#include "base/buffer.hpp"

#include <sys/mman.h>

namespace hypercheb {

void advise_huge_pages(void* start, std::size_t bytes) {
  constexpr std::size_t huge_page = 2 << 20;
  if (std::align(huge_page, 2 * huge_page, start, bytes) != nullptr) {
    madvise(start, bytes - bytes % huge_page, MADV_HUGEPAGE);
  }
}

}  // namespace hypercheb

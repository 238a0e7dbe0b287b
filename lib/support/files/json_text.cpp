#include "files/json_text.hpp"

#include <nlohmann/json.hpp>

#include "base/text.hpp"

namespace hypercheb {

std::string json_text(std::string_view text) {
  return nlohmann::json(as_utf8(text))
      .dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

}  // namespace hypercheb

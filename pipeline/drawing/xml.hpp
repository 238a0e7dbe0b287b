#pragma once

#include <string>
#include <string_view>

#include "base/text.hpp"

namespace hypercheb::pipeline {

/// For HTML and SVG, in text or in an attribute. What XML forbids is replaced.
inline std::string escape_xml(std::string_view bytes) {
  std::string text = as_utf8(bytes);
  for (const char* forbidden : {"\uFFFE", "\uFFFF"}) text = replace_all(text, forbidden, "\uFFFD");
  std::string escaped;
  for (const char c : text) {
    switch (c) {
      case '&': escaped += "&amp;"; break;
      case '<': escaped += "&lt;"; break;
      case '>': escaped += "&gt;"; break;
      case '"': escaped += "&quot;"; break;
      case '\'': escaped += "&#39;"; break;
      default: escaped += static_cast<unsigned char>(c) < ' ' ? ' ' : c;
    }
  }
  return escaped;
}

}  // namespace hypercheb::pipeline

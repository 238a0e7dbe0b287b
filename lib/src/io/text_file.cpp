#include "io/text_file.hpp"

#include <fmt/format.h>
#include <iconv.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <fstream>
#include <optional>

#include "core/require.hpp"
#include "core/text.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb {
namespace {

using namespace std::string_view_literals;

/// Nothing if the bytes are not valid in that encoding.
std::optional<std::string> to_utf8(std::string& bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return {};
  std::string text(3 * bytes.size(), '\0');
  char *in = bytes.data(), *out = text.data();
  std::size_t in_left = bytes.size(), out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left > 0) return {};
  text.resize(text.size() - out_left);
  return text;
}

/// From the byte-order mark, or else from the zero bytes of a first character in ASCII.
const char* likely_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFE\xFF") || bytes.starts_with('\0')) return "UTF-16BE";
  if (bytes.starts_with("\xFF\xFE") || (bytes.size() > 1 && bytes[1] == '\0')) return "UTF-16LE";
  return "UTF-8";
}

}  // namespace

std::string decode_text(std::string bytes) {
  if (!std::all_of(bytes.begin(), bytes.end(), [](unsigned char c) { return c > 0 && c < 128; })) {
    for (const char* encoding : {likely_encoding(bytes), "CP1252", "ISO-8859-1"}) {
      if (std::optional<std::string> text = to_utf8(bytes, encoding)) {
        bytes = replace_all(std::move(*text), "\uFEFF", "");
        break;
      }
    }
  }
  if (bytes.ends_with('\x1A')) bytes.pop_back();  // The end-of-file mark of DOS.
  if (bytes.find('\r') == std::string::npos) return bytes;
  bytes = replace_all(replace_all(std::move(bytes), "\r\r\n", "\n"), "\r\n", "\n");
  std::replace(bytes.begin(), bytes.end(), '\r', '\n');
  return bytes;
}

void require_readable(const std::filesystem::path& path) {
  std::error_code ignored;
  const bool folder = std::filesystem::is_directory(path, ignored);
  if (folder || access(path.c_str(), R_OK) != 0) {
    throw FileError(fmt::format("cannot read {}: {}; check the path", path.string(),
                                std::strerror(folder ? EISDIR : errno)));
  }
}

std::string read_text(const std::filesystem::path& path) {
  require_readable(path);
  std::ifstream file(path, std::ios::binary);
  const auto require_room = [&](std::size_t size) {
    require_memory(4 * static_cast<double>(size), "reading " + path.string(), "split the file");
  };
  std::string bytes;
  std::error_code not_regular;
  if (const auto size = std::filesystem::file_size(path, not_regular); !not_regular) {
    require_room(size);
    bytes.reserve(size);
  }
  for (std::array<char, 65536> chunk{}; file.read(chunk.data(), chunk.size()).gcount() > 0;) {
    bytes.append(chunk.data(), file.gcount());
    if (not_regular) require_room(bytes.size());
  }
  if (file.bad()) throw FileError(fmt::format("cannot read {} to its end", path.string()));
  return decode_text(std::move(bytes));
}

}  // namespace hypercheb

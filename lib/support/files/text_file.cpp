#include "files/text_file.hpp"

#include <iconv.h>

#include <algorithm>
#include <cstdint>
#include <optional>

#include "base/text.hpp"
#include "files/input_bytes.hpp"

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

bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }
bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
bool is_accented(char c) { return static_cast<unsigned char>(c) >= 0xC0; }

/// Whether a run of bytes over 127, between two ASCII characters, may be Windows-1252. Its accented
/// letters come singly or in pairs within a word; other alphabets make whole words of them, UTF-8
/// follows them with signs, and Central European letters stand where it has £, ¥, ¯, ¹ and ¿.
bool may_be_western(char before, std::string run, char after) {
  const auto letters = std::ranges::count_if(run, is_accented);
  if (run.size() > (letters > 0 ? 3 : 2) ||
      letters > (is_letter(before) || is_letter(after) ? 2 : 1))
    return false;
  if (is_letter(before) && is_letter(after) && run.find_first_of("\xA3\xA5\xAF\xB3\xB9\xBF") == 0) {
    return false;
  }
  const bool starts_as_utf8 = run[0] == '\xC2' || run[0] == '\xC3' || run.size() == 3;
  return !(starts_as_utf8 && to_utf8(run, "UTF-8"));
}

bool may_be_western(std::string_view bytes) {
  for (auto end = bytes.begin(); end != bytes.end();) {
    const auto start = std::find_if_not(end, bytes.end(), is_ascii);
    end = std::find_if(start, bytes.end(), is_ascii);
    if (start != end && !may_be_western(start == bytes.begin() ? ' ' : start[-1], {start, end},
                                        end == bytes.end() ? ' ' : *end)) {
      return false;
    }
  }
  return true;
}

std::string with_marks(std::string_view bytes) {
  std::string text;
  for (const char& c : bytes) text += is_ascii(c) ? std::string_view(&c, 1) : "\uFFFD";
  return text;
}

std::string in_utf8(std::string bytes, UnknownBytes unknown) {
  if (std::optional<std::string> text = to_utf8(bytes, likely_encoding(bytes))) {
    return replace_all(std::move(*text), "\uFEFF", "");
  }
  if (bytes.starts_with("\uFEFF")) bytes.erase(0, 3);
  if (unknown == UnknownBytes::respell || may_be_western(bytes)) {
    for (const char* encoding : {"CP1252", "ISO-8859-1"}) {
      if (std::optional<std::string> text = to_utf8(bytes, encoding)) return std::move(*text);
    }
  }
  return with_marks(bytes);
}

}  // namespace

std::string decode_text(std::string bytes, UnknownBytes unknown) {
  if (!std::ranges::all_of(bytes, [](char c) { return c != '\0' && is_ascii(c); })) {
    bytes = in_utf8(std::move(bytes), unknown);
  }
  if (bytes.ends_with('\x1A')) bytes.pop_back();  // The end-of-file mark of DOS.
  if (bytes.find('\r') == std::string::npos) return bytes;
  bytes = replace_all(replace_all(std::move(bytes), "\r\r\n", "\n"), "\r\n", "\n");
  std::replace(bytes.begin(), bytes.end(), '\r', '\n');
  return bytes;
}

std::string read_text(const std::filesystem::path& path) {
  std::string bytes = read_input(path);
  refuse_binary_format(bytes, input_name(path));
  return decode_text(std::move(bytes));
}

}  // namespace hypercheb

#include "files/input_bytes.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <memory>

#include "base/require.hpp"
#include "files/binary_input.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t chunk_size = 65536;
constexpr std::string_view gzip_mark = "\x1F\x8B";

struct BinaryFormat {
  std::string_view mark, name, remedy;
};

constexpr auto binary_formats = std::to_array<BinaryFormat>({
    {"PK\x03\x04", "a zip archive, such as a spreadsheet (.xlsx, .ods) or NumPy's .npz",
     "save it as CSV"},
    {"\xD0\xCF\x11\xE0", "an Excel workbook (.xls) or another Office file", "save it as CSV"},
    {"\x89HDF", "an HDF5 file", "give a text file here"},
    {"\x93NUMPY", "a NumPy array (.npy)", "give a text file here"},
    {"PAR1\x15", "a Parquet table", "save it as CSV"},
    {"ARROW1\0"sv, "an Arrow or Feather table", "save it as CSV"},
    {"MATLAB 5.0 MAT", "a MATLAB file (.mat)", "save it as CSV"},
    {"MATLAB 7.3 MAT", "a MATLAB file (.mat)", "save it as CSV"},
    {"\x80\x04\x95", "a Python pickle", "save it as CSV"},
    {"\x80\x05\x95", "a Python pickle", "save it as CSV"},
    {"%PDF-", "a PDF document", "give a text file here"},
    {"BZh91AY", "compressed with bzip2", "unpack it, or use gzip"},
    {"\xFD\x37zXZ", "compressed with xz", "unpack it, or use gzip"},
    {"\x28\xB5\x2F\xFD", "compressed with zstd", "unpack it, or use gzip"},
    {gzip_mark, "compressed twice", "unpack it once"},
});

/// Decoding takes up to three more copies.
void require_room(std::size_t size, const std::string& name) {
  require_memory(4 * static_cast<double>(size), "reading " + name, "split the file");
}

std::string read_packed(const std::filesystem::path& path) {
  const std::string name = input_name(path);
  std::optional<Descriptor> file = open_stream(path == "-" ? standard_input_path : path, O_RDONLY);
  if (!file) file.emplace(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  struct stat status {};
  if (!file->is_open() || fstat(file->number(), &status) != 0) refuse_to_read(name, errno);
  const auto expected = static_cast<std::size_t>(S_ISREG(status.st_mode) ? status.st_size : 0);
  require_room(expected, name);
  std::string bytes;
  bytes.reserve(expected);
  const bool ended = file->read_to_end([&](std::string_view piece) {
    bytes += piece;
    if (bytes.size() > expected) require_room(bytes.size(), name);
  });
  if (!ended) refuse_to_read(name, errno);
  return bytes;
}

/// Appends the contents of the gzip member that `packed` starts with, and removes that member.
void inflate_member(std::string_view& packed, std::string& bytes, const std::string& name) {
  z_stream stream{};
  if (inflateInit2(&stream, 16 + MAX_WBITS) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&stream, inflateEnd);
  std::array<char, chunk_size> chunk{};
  for (int status = Z_OK; status != Z_STREAM_END;) {
    const std::size_t offered = std::min(packed.size(), chunk_size);
    stream.next_in = reinterpret_cast<const Bytef*>(packed.data());
    stream.avail_in = static_cast<uInt>(offered);
    stream.next_out = reinterpret_cast<Bytef*>(chunk.data());
    stream.avail_out = chunk_size;
    status = inflate(&stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END) {
      throw FileError(fmt::format("{} is a damaged gzip file ({}); copy or compress it again", name,
                                  stream.msg != nullptr ? stream.msg : "it is cut short"));
    }
    packed.remove_prefix(offered - stream.avail_in);
    bytes.append(chunk.data(), chunk_size - stream.avail_out);
    require_room(bytes.size(), name);
  }
}

}  // namespace

std::string input_name(const std::filesystem::path& path) {
  return path == "-" || path == standard_input_path ? "standard input" : path.string();
}

std::string read_input(const std::filesystem::path& path) {
  return unpacked(read_packed(path), input_name(path));
}

std::string unpacked(std::string bytes, const std::string& name) {
  if (!bytes.starts_with(gzip_mark)) return bytes;
  std::string contents;
  // Appending to a compressed file adds a member, and some writers pad the last with zeros.
  for (std::string_view rest = bytes; rest.find_first_not_of('\0') != std::string_view::npos;) {
    inflate_member(rest, contents, name);
  }
  return contents;
}

void refuse_binary_format(std::string_view bytes, const std::string& name) {
  for (const BinaryFormat& format : binary_formats) {
    if (!bytes.starts_with(format.mark)) continue;
    throw InputError(fmt::format("{} is {}; {}", name, format.name, format.remedy));
  }
}

}  // namespace hypercheb

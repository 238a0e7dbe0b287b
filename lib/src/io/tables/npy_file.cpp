#include "io/tables/npy_file.hpp"

#include <fmt/format.h>

#include <bit>
#include <charconv>
#include <cstdint>

#include "base/instantiate.hpp"
#include "base/text.hpp"
#include "core/column_names.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb {
namespace {

constexpr std::string_view mark = "\x93NUMPY";

std::uint64_t unsigned_from(std::string_view bytes, bool big_endian) {
  std::uint64_t bits = 0;
  for (std::size_t k = 0; k < bytes.size(); ++k) {
    bits = bits << 8U | static_cast<unsigned char>(bytes[big_endian ? k : bytes.size() - 1 - k]);
  }
  return bits;
}

class NpyArray {
 public:
  NpyArray(std::string_view bytes, const std::string& source, int expected_columns)
      : source_(source) {
    split_header(bytes.substr(mark.size()));
    read_type();
    read_shape(expected_columns);
    by_columns_ = value_of("fortran_order").starts_with("True");
    if (static_cast<double>(rows_) * static_cast<double>(columns_) * static_cast<double>(size_) !=
        static_cast<double>(data_.size())) {
      refuse_damaged(fmt::format("it has {} bytes for {} x {} numbers of {} bytes each",
                                 data_.size(), rows_, columns_, size_));
    }
  }

  Index rows() const { return rows_; }
  Index columns() const { return columns_; }

  template <Real T>
  T at(Index row, Index column) const {
    const Index position = by_columns_ ? column * rows_ + row : row * columns_ + column;
    const std::uint64_t bits = unsigned_from(data_.substr(position * size_, size_), big_endian_);
    if (kind_ == 'u') return T(bits);
    if (kind_ == 'i') {
      const std::size_t unused = 64 - 8 * size_;
      return T(static_cast<std::int64_t>(bits << unused) >> unused);
    }
    return size_ == 4 ? T(std::bit_cast<float>(static_cast<std::uint32_t>(bits)))
                      : T(std::bit_cast<double>(bits));
  }

 private:
  [[noreturn]] void refuse_damaged(std::string_view cause) const {
    throw FileError(fmt::format("{} is a damaged .npy file: {}; save it again", source_, cause));
  }

  /// The length of the header takes two bytes in version 1, and four in later ones.
  void split_header(std::string_view bytes) {
    if (bytes.size() < 6 || bytes[0] < 1 || bytes[0] > 3) refuse_damaged("it has no known version");
    const std::size_t start = bytes[0] == 1 ? 4 : 6;
    const std::size_t length = unsigned_from(bytes.substr(2, start - 2), false);
    if (length > bytes.size() - start) refuse_damaged("its header is cut short");
    header_ = bytes.substr(start, length);
    data_ = bytes.substr(start + length);
  }

  /// The rest of the header, from the value of a key.
  std::string_view value_of(std::string_view key) const {
    const std::size_t colon = header_.find(':', header_.find(key));
    if (colon == std::string_view::npos) refuse_damaged(fmt::format("its header has no {}", key));
    return trim(header_.substr(colon + 1));
  }

  void read_type() {
    const std::string_view value = value_of("descr");
    const std::string_view type = value.substr(0, value.find_first_of(",}"));
    for (const std::string_view known :
         {"f4", "f8", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8"}) {
      if (type.size() != 5 || type.substr(2, 2) != known) continue;
      big_endian_ = type[1] == '>';
      kind_ = known[0];
      size_ = known[1] - '0';
      return;
    }
    throw InputError(fmt::format("{} holds {}; save a plain array of float64, or a CSV file",
                                 source_,
                                 value.starts_with('[') ? "records with named fields"
                                                        : "items of type " + printable(type, 20)));
  }

  void read_shape(int expected_columns) {
    const std::string_view value = value_of("shape");
    if (!value.starts_with('(')) refuse_damaged("its shape is not a tuple");
    std::vector<Index> shape;
    for (std::string_view entry : split(value.substr(1, value.find(')') - 1), ',')) {
      entry = trim(entry);
      if (entry.empty()) continue;
      std::from_chars(entry.data(), entry.data() + entry.size(), shape.emplace_back(0));
    }
    if (shape.size() == 1) {
      shape.insert(shape[0] == expected_columns ? shape.begin() : shape.end(), 1);
    }
    if (shape.size() != 2 || shape[0] < 1 || shape[1] < 1) {
      throw InputError(fmt::format("{} has the shape {}; save an array with a row for each point",
                                   source_, printable(value.substr(0, value.find(')') + 1), 60)));
    }
    rows_ = shape[0];
    columns_ = shape[1];
  }

  const std::string& source_;
  std::string_view header_, data_;
  char kind_ = 'f';
  std::size_t size_ = 8;
  bool big_endian_ = false, by_columns_ = false;
  Index rows_ = 0, columns_ = 0;
};

}  // namespace

bool is_npy(std::string_view bytes) { return bytes.starts_with(mark); }

template <Real T>
PointTable<T> parse_npy(std::string_view bytes, const std::string& source, int columns) {
  const NpyArray array(bytes, source, columns);
  PointTable<T> table = make_table<T>(source, array.rows(), array.columns());
  for (Index row = 0; row < array.rows(); ++row) {
    for (Index j = 0; j < array.columns(); ++j) table.cells(row, j) = array.at<T>(row, j);
  }
  table.record_defects();
  return table;
}

#define INSTANTIATE(T) template PointTable<T> parse_npy(std::string_view, const std::string&, int);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb

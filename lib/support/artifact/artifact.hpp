#pragma once

#include <filesystem>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "artifact/hdf5.hpp"
#include "hypercheb/core/provenance.hpp"

namespace hypercheb {

/// The output of a stage: named arrays, what they are, and where they came from. docs/files.md has
/// the layout. Asking for an array that is missing or of another type is a FileError.
class Artifact {
 public:
  static constexpr int format_version = 1;

  /// In quad, the largest entry of an array must be 0 or at least this.
  static constexpr double least_quad = 1e-270;

  Artifact(std::string kind, Precision precision, Provenance provenance = {});

  /// Reads a whole file and checks its hash. If kinds are given, it must be of one of them.
  static Artifact read(const std::filesystem::path& path,
                       std::initializer_list<std::string_view> kinds = {});
  void write(const std::filesystem::path& path) const;

  const std::string& kind() const { return kind_; }
  Precision precision() const { return precision_; }
  const Provenance& provenance() const { return provenance_; }
  const Parameters& parameters() const { return provenance_.parameters; }
  const std::string& parameter(const std::string& name) const;
  const std::string& program_version() const { return program_version_; }

  /// Of an artifact that was read.
  const std::string& hash() const { return hash_; }
  const std::string& path() const { return path_; }

  /// Throws an InputError, because precisions are never mixed.
  void require_precision(Precision expected) const;
  void require_kind(std::initializer_list<std::string_view> kinds) const;
  [[noreturn]] void refuse_kind(std::string_view expected) const;
  [[noreturn]] void refuse_contents(std::string_view cause) const;

  template <Real T>
  void put_scalar(const std::string& name, const T& value);
  template <Real T>
  void put_vector(const std::string& name, const Vector<T>& values);
  template <Real T>
  void put_matrix(const std::string& name, const Matrix<T>& values);
  /// As a vector. Except in quad, the artifact shares the storage; so does buffer().
  template <Real T>
  void put_buffer(const std::string& name, const Buffer<T>& values);
  void put_integers(const std::string& name, std::span<const int> values);
  void put_integer(const std::string& name, int value) { put_integers(name, {&value, 1}); }
  void put_text(const std::string& name, std::string_view text);
  void put_lines(const std::string& name, const std::vector<std::string>& lines);
  /// The kind and the arrays of another artifact, as a group.
  void put_part(const std::string& group, const Artifact& part);

  bool has(const std::string& name) const { return arrays_.contains(name); }
  template <Real T>
  T scalar(const std::string& name) const;
  template <Real T>
  Vector<T> vector(const std::string& name) const;
  template <Real T>
  Matrix<T> matrix(const std::string& name) const;
  template <Real T>
  Buffer<T> buffer(const std::string& name) const;
  std::vector<int> integers(const std::string& name) const;
  int integer(const std::string& name) const;
  std::string text(const std::string& name) const;
  /// There are none if the array is missing.
  std::vector<std::string> lines(const std::string& name) const;
  Artifact part(const std::string& group) const;

 private:
  const hdf5::Array& array(const std::string& name, hdf5::Element element, std::size_t rank) const;
  template <Real T>
  const hdf5::Array& real_array(const std::string& name, std::size_t rank) const;

  std::string kind_;
  Precision precision_;
  Provenance provenance_;
  std::string program_version_ = HYPERCHEB_VERSION;
  std::string hash_, path_;
  hdf5::Arrays arrays_;
};

/// 32 hexadecimal digits of xxHash.
std::string hash_of(std::string_view text);

}  // namespace hypercheb

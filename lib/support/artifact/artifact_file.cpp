// An artifact's root attributes, and the hash that ties them to its arrays.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <xxhash.h>

#include <array>
#include <nlohmann/json.hpp>

#include "artifact/artifact.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb {
namespace {

constexpr std::array hashed_attributes{"kind", "precision", "parameters", "program_version",
                                       "inputs"};

/// A hash of hashes, each of one attribute or one array. It is part of the format.
std::string content_hash(const hdf5::Attributes& attributes, const hdf5::Arrays& arrays) {
  std::string summary;
  for (const char* key : hashed_attributes) {
    summary += attributes.contains(key) ? hash_of(attributes.at(key)) : "";
  }
  for (const auto& [name, array] : arrays) {
    summary += fmt::format("\n{} {} {} {}", name, static_cast<int>(array.element),
                           fmt::join(array.shape, "x"),
                           hash_of({array.bytes.data(), array.bytes.data() + array.bytes.size()}));
  }
  return hash_of(summary);
}

std::string dump(const nlohmann::json& json) {
  return json.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

void check_version(const std::string& path, int version) {
  if (version < 1) {
    throw FileError(fmt::format("{} is an HDF5 file, but not an artifact of hypercheb", path));
  }
  if (version > Artifact::format_version) {
    throw FileError(
        fmt::format("{} has format version {}, and this program reads up to {}; use a "
                    "newer hypercheb",
                    path, version, Artifact::format_version));
  }
}

}  // namespace

std::string hash_of(std::string_view text) {
  const XXH128_hash_t hash = XXH3_128bits(text.data(), text.size());
  return fmt::format("{:016x}{:016x}", hash.high64, hash.low64);
}

void Artifact::write(const std::filesystem::path& path) const {
  nlohmann::json inputs = nlohmann::json::array();
  for (const auto& [kind, hash] : provenance_.inputs) {
    inputs.push_back({{"kind", kind}, {"hash", hash}});
  }
  hdf5::Attributes attributes{{"kind", kind_},
                              {"precision", std::string(name(precision_))},
                              {"parameters", dump(parameters())},
                              {"program_version", program_version_},
                              {"inputs", dump(inputs)}};
  attributes["hash"] = content_hash(attributes, arrays_);
  hdf5::write(path, format_version, attributes, arrays_);
}

Artifact Artifact::read(const std::filesystem::path& path,
                        std::initializer_list<std::string_view> kinds) {
  hdf5::Contents contents = hdf5::read(path, format_version);
  check_version(path.string(), contents.format_version);
  hdf5::Attributes& attributes = contents.attributes;
  Artifact artifact(attributes["kind"], Precision::binary64);
  artifact.path_ = path.string();
  artifact.hash_ = content_hash(attributes, contents.arrays);
  if (artifact.hash_ != attributes["hash"]) {
    artifact.refuse_contents("its content does not match its hash");
  }
  if (kinds.size() > 0) artifact.require_kind(kinds);
  artifact.precision_ = parse_precision(attributes["precision"]);
  artifact.program_version_ = attributes["program_version"];
  artifact.provenance_.parameters =
      nlohmann::json::parse(attributes["parameters"]).get<Parameters>();
  for (const nlohmann::json& input : nlohmann::json::parse(attributes["inputs"])) {
    artifact.provenance_.inputs.push_back({input.at("kind"), input.at("hash")});
  }
  artifact.arrays_ = std::move(contents.arrays);
  return artifact;
}

}  // namespace hypercheb

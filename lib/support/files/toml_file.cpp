#include "files/toml_file.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>

#include "base/names.hpp"
#include "base/text.hpp"
#include "files/input_bytes.hpp"
#include "files/text_file.hpp"
#include "hypercheb/core/error.hpp"
#include "hypercheb/core/real.hpp"

namespace hypercheb {
namespace {

constexpr std::size_t max_file_bytes = 16'000'000;
constexpr int max_key_parts = 32;
constexpr std::string_view unknown_encoding =
    "this line has characters in an unknown encoding; save the file as UTF-8";

/// The position of the last character of the string or comment that starts at `start`.
std::size_t skip_text(std::string_view text, std::size_t start) {
  const char mark = text[start];
  if (mark == '#') return std::min(text.find('\n', start), text.size()) - 1;
  const std::string triple(3, mark);
  const std::string_view end = text.substr(start, text.substr(start, 3) == triple ? 3 : 1);
  std::size_t i = start + end.size();
  while (i < text.size() && text.substr(i, end.size()) != end) {
    i += mark == '"' && text[i] == '\\' ? 2 : 1;
  }
  while (end.size() == 3 && i + 3 < text.size() && text[i + 3] == mark) ++i;
  return i + end.size() - 1;
}

/// toml++ bounds the nesting of values, but recurses without bound on a key such as a.b.c.….
void check_size(std::string_view text, const std::string& name) {
  if (text.size() > max_file_bytes) {
    throw LimitError(name + " is over 16 MB; is it the right file?");
  }
  int dots = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '"' || text[i] == '\'' || text[i] == '#') {
      i = skip_text(text, i);
    } else if (text[i] == '\n' || text[i] == ',' || text[i] == '=') {
      dots = 0;
    } else if (text[i] == '.' && ++dots > max_key_parts) {
      throw LimitError(fmt::format("{} has a key of more than {} parts", name, max_key_parts));
    }
  }
}

/// The position after the bare value that starts at `start`, in which brackets may nest.
std::size_t end_of_bare_value(std::string_view line, std::size_t start) {
  int depth = 0;
  for (std::size_t i = start; i < line.size(); ++i) {
    if (line[i] == '#' || (depth <= 0 && std::string_view(",]}").find(line[i]) != line.npos))
      return i;
    if (line[i] == '(' || line[i] == '[') ++depth;
    if (line[i] == ')' || line[i] == ']') --depth;
  }
  return line.size();
}

bool is_toml_value(std::string_view text) {
  try {
    return !toml::parse(fmt::format("value = {}", text)).empty();
  } catch (const toml::parse_error&) {
    return false;
  }
}

/// The remedy for the first value of a line that has no quotes and needs them, or "".
std::string quoting_hint(std::string_view line) {
  for (std::size_t i = line.find_first_of("=#"); i < line.size(); ++i) {
    if (line[i] == '"' || line[i] == '\'' || line[i] == '#') {
      i = skip_text(line, i);
    } else if (std::string_view("= \t,[]{}").find(line[i]) == line.npos) {
      const std::string_view value = trim(line.substr(i, end_of_bare_value(line, i) - i));
      const std::size_t key_end = value.find('=');
      const bool is_key = line[line.find_last_not_of(" \t", i - 1)] != '=' && key_end != value.npos;
      if (!is_key && !is_toml_value(value)) {
        return fmt::format("; a formula or a word needs quotes, as in \"{}\"",
                           printable(value, 200));
      }
      i += is_key ? key_end : value.size() - 1;
    }
  }
  return "";
}

/// read_text() leaves U+FFFD for each byte whose encoding it cannot tell.
bool is_garbled(std::string_view text) { return text.find("\uFFFD") != text.npos; }

/// What is wrong at a place where toml++ stopped.
std::string explain(const toml::parse_error& error, std::string_view text) {
  const std::vector<std::string_view> lines = split(text, '\n');
  const std::size_t number = error.source().begin.line;
  const std::string_view line = number >= 1 && number <= lines.size() ? lines[number - 1] : "";
  if (is_garbled(line.substr(0, line.find('#')))) return std::string(unknown_encoding);
  // In an array that spans lines, a line of values has no key.
  const bool is_continued = line.find('=') == line.npos && line.find(',') != line.npos;
  return std::string(error.description()) +
         quoting_hint((is_continued ? "=" : "") + std::string(line));
}

class Converter {
 public:
  Converter(std::string_view text, const std::string& name)
      : lines_(split(text, '\n')), name_(name) {}

  TomlValue convert(const toml::node& node, std::string_view key) const {
    TomlValue value{.key = std::string(key),
                    .place = fmt::format("{}, line {}", name_, node.source().begin.line)};
    if (const toml::table* table = node.as_table()) {
      value.items = in_file_order(*table);
    } else if (const toml::array* array = node.as_array()) {
      value.type = TomlValue::array;
      for (const toml::node& item : *array) value.items.push_back(convert(item, key));
    } else if (node.is_number()) {
      value.type = TomlValue::number;
      value.scalar = node.is_integer() ? std::to_string(node.as_integer()->get()) : as_typed(node);
    } else if (node.is_boolean()) {
      value.type = TomlValue::boolean;
      value.scalar = node.as_boolean()->get() ? "true" : "false";
    } else if (node.is_string()) {
      value.type = TomlValue::string;
      value.scalar = node.as_string()->get();
      if (is_garbled(value.scalar)) value.refuse(unknown_encoding);
    } else {
      value.refuse(fmt::format("'{}' is a date or a time; put it in quotes", key));
    }
    return value;
  }

 private:
  std::vector<TomlValue> in_file_order(const toml::table& table) const {
    std::vector<std::pair<std::string_view, const toml::node*>> nodes;
    for (const auto& [key, node] : table) nodes.emplace_back(key.str(), &node);
    std::stable_sort(nodes.begin(), nodes.end(), [](const auto& a, const auto& b) {
      return a.second->source().begin < b.second->source().begin;
    });
    std::vector<TomlValue> entries;
    entries.reserve(nodes.size());
    for (const auto& [key, node] : nodes) entries.push_back(convert(*node, key));
    return entries;
  }

  /// Columns count characters, not bytes. The text is used only if it reads as the same double.
  std::string as_typed(const toml::node& node) const {
    const double parsed = node.as_floating_point()->get();
    const toml::source_position begin = node.source().begin;
    std::string_view rest = lines_.at(begin.line - 1);
    for (unsigned column = 1; column < begin.column && !rest.empty(); ++column) {
      do rest.remove_prefix(1);
      while (!rest.empty() && (rest[0] & 0xC0) == 0x80);
    }
    const std::string typed = replace_all(
        std::string(rest.substr(0, rest.find_first_not_of("0123456789+-._eE"))), "_", "");
    return parse_real<double>(typed) == parsed ? typed : to_text(parsed);
  }

  std::vector<std::string_view> lines_;
  const std::string& name_;
};

}  // namespace

void TomlValue::refuse(std::string_view complaint) const {
  throw InputError(fmt::format("{}: {}", place, complaint));
}

const std::string& TomlValue::text() const {
  if (type == array || type == table) refuse(fmt::format("'{}' needs a single value", key));
  return scalar;
}

double TomlValue::real() const {
  const std::optional<double> value = parse_real<double>(text());
  if (!value || !isfinite(*value)) refuse(fmt::format("'{}' needs a finite number", key));
  return *value;
}

int TomlValue::integer() const {
  const double value = real();
  if (value != std::floor(value) || std::abs(value) > 2e9) {
    refuse(fmt::format("'{}' needs a whole number below 2e9", key));
  }
  return static_cast<int>(value);
}

std::vector<TomlValue> TomlValue::list() const {
  return type == array ? items : std::vector{*this};
}

std::vector<std::string> TomlValue::texts() const {
  std::vector<std::string> result;
  for (const TomlValue& item : list()) result.push_back(item.text());
  return result;
}

const std::vector<TomlValue>& TomlValue::entries() const {
  if (type != table) refuse(fmt::format("'{}' needs a table, such as {{ key = value }}", key));
  return items;
}

const TomlValue* TomlValue::find(std::string_view name) const {
  for (const TomlValue& entry : entries()) {
    if (entry.key == name) return &entry;
  }
  return nullptr;
}

const TomlValue& TomlValue::operator[](std::string_view name) const {
  const TomlValue* entry = find(name);
  if (entry == nullptr) refuse(fmt::format("the key '{}' is missing; add it", name));
  return *entry;
}

std::string TomlValue::text(std::string_view name, std::string_view fallback) const {
  const TomlValue* entry = find(name);
  return entry != nullptr ? entry->text() : std::string(fallback);
}

std::vector<TomlValue> TomlValue::list(std::string_view name) const {
  const TomlValue* entry = find(name);
  return entry != nullptr ? entry->list() : std::vector<TomlValue>();
}

std::vector<std::string> TomlValue::texts(std::string_view name) const {
  const TomlValue* entry = find(name);
  return entry != nullptr ? entry->texts() : std::vector<std::string>();
}

bool TomlValue::is_true(std::string_view name) const {
  const TomlValue* entry = find(name);
  if (entry == nullptr) return false;
  if (entry->type != boolean) entry->refuse(fmt::format("'{}' needs true or false", name));
  return entry->scalar == "true";
}

void TomlValue::allow_only(const std::vector<std::string_view>& names) const {
  for (const TomlValue& entry : entries()) {
    if (std::count(names.begin(), names.end(), entry.key) == 0) {
      entry.refuse(unknown_name_message("key", entry.key, names));
    }
  }
}

TomlValue parse_toml(std::string_view text, const std::string& name) {
  check_size(text, name);
  try {
    return Converter(text, name).convert(toml::parse(text), "");
  } catch (const toml::parse_error& error) {
    throw InputError(fmt::format("{}, line {}, column {}: {}", name, error.source().begin.line,
                                 error.source().begin.column, explain(error, text)));
  }
}

TomlValue read_toml(const std::filesystem::path& path) {
  return parse_toml(read_text(path), input_name(path));
}

}  // namespace hypercheb

// The words of a formula, and messages that point at one.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace hypercheb::formula {

struct Token {
  enum class Kind { number, name, symbol, end };

  Kind kind = Kind::end;
  std::string_view text;
  std::size_t place = 0;  ///< Of its first character in the formula.
};

/// The first token at or after `place`. A character that starts none is an InputError.
Token scan(std::string_view formula, std::size_t place);

/// Whether all of `text` is one name.
bool is_name(std::string_view text);

/// `cause`, then the formula, or a window of a long one, then a mark under `place`.
std::string marked(std::string_view cause, std::string_view formula, std::size_t place);

}  // namespace hypercheb::formula

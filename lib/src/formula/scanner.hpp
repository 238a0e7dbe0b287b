// The words of a formula, and messages that point at one.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace hypercheb::formula {

struct Token {
  /// A superscript is a whole number in raised digits, perhaps with a sign.
  enum class Kind { number, name, symbol, superscript, end };

  Kind kind = Kind::end;
  std::string text;       ///< In plain characters, unless it is a name: "*" for ×, "-2" for ⁻².
  std::size_t place = 0;  ///< Of its first byte in the formula.
  std::size_t end = 0;    ///< Of the byte after its last.
};

/// The first token at or after `place`. A character that starts none is an InputError. A name
/// includes its modules, as in np.sin.
Token scan(std::string_view formula, std::size_t place);

/// Whether all of `text` is one name, with no module.
bool is_name(std::string_view text);

/// "x12" for "x₁₂".
std::string with_plain_digits(std::string_view name);

/// `cause`, then the formula, or a window of a long one, then a mark under `place`.
std::string marked(std::string_view cause, std::string_view formula, std::size_t place);

}  // namespace hypercheb::formula

// Words that a user types for a choice, and the message when one is mistyped.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

namespace hypercheb {

/// The candidate that `word` is most likely a slip for, or "" if none is close.
std::string_view nearest_name(std::string_view word, std::span<const std::string_view> candidates);

/// "unknown shape 'cros'; did you mean 'cross'? Choose from: cross, total."
std::string unknown_name_message(std::string_view what, std::string_view word,
                                 std::span<const std::string_view> candidates);

/// The position of `word` among `names`, or an InputError with the message above.
std::size_t find_name(std::string_view what, std::string_view word,
                      std::span<const std::string_view> names);

/// For an enumeration whose values count from 0 in the order of `names`.
template <class Enum>
Enum parse_name(std::string_view what, std::string_view word,
                std::span<const std::string_view> names) {
  return static_cast<Enum>(find_name(what, word, names));
}

}  // namespace hypercheb

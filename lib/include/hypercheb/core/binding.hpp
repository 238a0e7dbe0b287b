// A result may gain members in a later release. A structured binding of it keeps naming those that
// it had when it was first released.
#pragma once

#include <cstddef>
#include <tuple>
#include <type_traits>
#include <utility>

namespace hypercheb {
namespace detail {

/// A specialisation has `members`, a tuple of pointers to those members.
template <class Result>
struct Binding {};

template <class Result>
concept Bound = requires {
  Binding<Result>::members;
};

}  // namespace detail

template <std::size_t k, class Result>
requires detail::Bound<std::remove_cvref_t<Result>>
auto&& get(Result&& result) {
  return std::forward<Result>(result).*
         std::get<k>(detail::Binding<std::remove_cvref_t<Result>>::members);
}

}  // namespace hypercheb

template <hypercheb::detail::Bound Result>
struct std::tuple_size<Result>
    : std::tuple_size<std::remove_const_t<decltype(hypercheb::detail::Binding<Result>::members)>> {
};

template <std::size_t k, hypercheb::detail::Bound Result>
struct std::tuple_element<k, Result>
    : std::remove_reference<decltype(hypercheb::get<k>(std::declval<Result&>()))> {};

// Owns the functions of one variable that a problem is made of. Equal ones are one object, so that
// axes which are alike can be seen to be, and are solved once.
#pragma once

#include <deque>
#include <map>
#include <tuple>

#include "axis/profile.hpp"
#include "formula/graph.hpp"
#include "hypercheb/core/box.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb {

using axis::Nodes;
using axis::Profile;

template <Real T>
using Interval = std::pair<T, T>;

template <Real T>
Interval<T> interval_of(const Box<T>& box, int axis) {
  return {box.lower()[axis], box.upper()[axis]};
}

/// A factor of a formula is not finite at x, though the formula itself may be.
template <Real T>
struct NotFinite : InputError {
  explicit NotFinite(const T& place)
      : InputError("a factor of a formula is not finite where its variable is " + to_text(place)),
        x(place) {}

  T x;
};

template <Real T>
class Profiles {
 public:
  /// The graph for formula::split().
  formula::Graph<T>& factors() { return factors_; }

  /// Of a node of that graph.
  const Profile<T>* factor(formula::NodeId node, const Interval<T>& axis);

  const Profile<T>* constant(const T& value, const Interval<T>& axis);

  /// P_degree of a cell, and 0 outside it.
  const Profile<T>* legendre(int degree, const Interval<T>& cell, const Interval<T>& axis);

  const Profile<T>* keep(Profile<T> profile) { return &kept_.emplace_back(std::move(profile)); }

  /// False if a factor had more narrow features than could be listed.
  bool has_searched_all() const { return has_searched_all_; }

 private:
  formula::Graph<T> factors_;
  std::deque<Profile<T>> kept_;
  std::map<std::pair<formula::NodeId, Interval<T>>, const Profile<T>*> of_nodes_;
  std::map<std::tuple<int, Interval<T>, Interval<T>>, const Profile<T>*> polynomials_;
  bool has_searched_all_ = true;
};

}  // namespace hypercheb

// The points at which a polynomial is checked under laws, and what they show.
#pragma once

#include "approximation/train/target.hpp"
#include "field/chaos_form.hpp"

namespace hypercheb::weighted {

template <Real T>
struct Errors {
  T root_mean_square;  ///< At the draws, with the share of the tails.
  T greatest;          ///< The largest weighted error at any point.
  Matrix<T> worst;     ///< That point.
  T at_worst;          ///< Its error, without the weight.
};

template <Real T>
class Checks {
 public:
  /// It starts with the user's check points.
  explicit Checks(const train::Target<T>& target);

  Index samples() const { return samples_; }
  Index draws() const { return static_cast<Index>(drawn_.size()); }
  const Matrix<T>& points() const { return points_; }

  /// The largest weighted |f|, and the mean of |f| at the draws.
  T magnitude() const;
  T level() const { return values_(drawn_).cwiseAbs().mean(); }
  bool is_flat() const { return (values_.array() == values_[0]).all(); }

  /// Adds quasi-random points that follow the laws.
  void add_draws(Index count);

  /// Adds up to so many draws with one coordinate moved into a tail. The weight of each is the root
  /// of the probability of that tail.
  void add_tails(Index most);

  /// Adds the likeliest points of those features of a formula that f misses by over `negligible`.
  void add_features(const ChaosForm<T>& f, const T& negligible);

  Errors<T> measure(const ChaosForm<T>& f) const;

 private:
  void sample(const Matrix<T>& points, const Vector<T>& weights);
  Matrix<T> next_draws(Index count);

  const train::Target<T>& target_;
  Matrix<T> points_;
  Vector<T> values_, weights_;
  std::vector<Index> drawn_, in_tails_;  ///< Rows.
  Index samples_ = 0;
};

}  // namespace hypercheb::weighted

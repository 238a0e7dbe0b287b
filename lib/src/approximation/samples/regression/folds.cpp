#include "approximation/samples/regression/folds.hpp"

#include <algorithm>
#include <random>

#include "approximation/samples/regression/prior.hpp"
#include "approximation/samples/regression/working_precisions.hpp"

namespace hypercheb::regression {
namespace {

/// Up to so many places get ten folds, since they cannot spare a fifth, and cost little.
constexpr Index few_places = 150;
constexpr Index enough_held_out = 1000, largest_fold = 5000;
constexpr Index weighted_rows = 12'000;

/// The rows at each place, with the places shuffled.
Groups shuffled_places(Groups groups, Index rows) {
  std::vector<bool> is_grouped(rows, false);
  for (const std::vector<Index>& group : groups) {
    for (const Index row : group) is_grouped[row] = true;
  }
  for (Index row = 0; row < rows; ++row) {
    if (!is_grouped[row]) groups.push_back({row});
  }
  // std::shuffle differs between standard libraries.
  std::mt19937_64 random;
  for (std::size_t k = 1; k < groups.size(); ++k) std::swap(groups[k], groups[random() % (k + 1)]);
  return groups;
}

struct Seat {
  Index repeat, place, row;

  auto operator<=>(const Seat&) const = default;
};

/// Every place comes once before any comes again.
std::vector<Seat> seats_of(const Groups& places) {
  std::vector<Seat> seats;
  for (Index place = 0; place < std::ssize(places); ++place) {
    for (Index k = 0; k < std::ssize(places[place]); ++k)
      seats.push_back({k, place, places[place][k]});
  }
  std::ranges::sort(seats);
  return seats;
}

/// A row is drawn with a probability p that goes with Σ_m φ_m(x)², and weighs 1/p. That keeps the
/// rows which decide AᵀA, such as those near corners.
template <Real T>
Vector<double> gram_weights(const Families<T>& families, const Matrix<T>& points) {
  const Index rows = points.rows();
  if (rows <= weighted_rows) return Vector<double>::Ones(rows);
  // A fraction of the terms of a large fit stand for all.
  const Terms low = lowest_terms(families.degrees, 4000);
  Terms some;
  for (std::size_t k = 0; k < low.size(); k += low.size() / 400 + 1) some.push_back(low[k]);
  const Products<T> products(families, some);
  Vector<double> sizes(rows);
  for (Index first = 0, run = 512; first < rows; first += run) {
    const Matrix<T> a = products.matrix(points.middleRows(first, std::min(run, rows - first)));
    sizes.segment(first, a.rows()) = a.template cast<double>().rowwise().squaredNorm();
  }
  // A fifth of the draws are uniform, since the terms of the fit will be others.
  const Vector<double> shares = 0.8 * sizes.array() / sizes.sum() + 0.2 / static_cast<double>(rows);
  std::mt19937_64 random;
  return shares.unaryExpr([&](double share) {
    const double probability = std::min(1.0, weighted_rows * share);
    return std::ldexp(static_cast<double>(random()), -64) < probability ? 1 / probability : 0.0;
  });
}

}  // namespace

template <Real T>
Folds<T> make_folds(const Families<T>& families, const Matrix<T>& points, const Vector<T>& values,
                    const Groups& groups) {
  const Groups places = shuffled_places(groups, values.size());
  const Index count = std::ssize(places);
  const Index parts =
      count <= few_places ? std::min<Index>(count, 10) : std::max<Index>(5, count / largest_fold);
  const Vector<double> weights = gram_weights(families, points);
  const auto take = [&](const std::vector<Index>& rows) {
    return Rows<T>{points(rows, Eigen::all), values(rows), weights(rows)};
  };
  const std::vector<Seat> seats = seats_of(places);
  const auto rows_where = [&](const auto& holds) {
    std::vector<Index> rows;
    for (const Seat& seat : seats) {
      if (holds(seat.place % parts)) rows.push_back(seat.row);
    }
    return rows;
  };
  Folds<T> made{
      take(rows_where([](Index) { return true; })), {}, count - (count + parts - 1) / parts};
  for (Index part = 0; part < parts && part * count < enough_held_out * parts; ++part) {
    const std::vector<Index> held_out = rows_where([&](Index own) { return own == part; });
    made.folds.push_back(
        {take(rows_where([&](Index own) { return own != part; })), take(held_out), held_out});
  }
  return made;
}

#define INSTANTIATE(T)                                                                 \
  template Folds<T> make_folds(const Families<T>&, const Matrix<T>&, const Vector<T>&, \
                               const Groups&);
HYPERCHEB_FOR_EACH_WORKING_REAL(INSTANTIATE)

}  // namespace hypercheb::regression

#include "approximation/train/skeleton.hpp"

#include <algorithm>
#include <numeric>

#include "axis/survey.hpp"
#include "base/instantiate.hpp"
#include "blas/dense.hpp"
#include "machine/parallel.hpp"

namespace hypercheb::train {
namespace {

/// An oblique kink crosses every fibre at another place, and no number of cuts would help.
constexpr int surveys_of_an_axis = 2;
constexpr Index most_survey_samples = 40'000;

constexpr Index work_for_threads = 200'000;

/// The points with the `count` largest scores.
template <Real T>
std::vector<int> highest(Vector<T> scores, const std::vector<int>& points, Index count) {
  std::vector<int> rows;
  if (points.empty()) return rows;
  for (T& score : scores) score = isnan(score) ? T(0) : score;
  for (Index row = 0; std::ssize(rows) < count && scores.maxCoeff(&row) > 0; scores[row] = 0) {
    rows.push_back(points[row]);
  }
  return rows;
}

}  // namespace

template <Real T>
Skeleton<T>::Skeleton(Pool<T>& pool, int point)
    : pool_(pool), first_point_(point), surveys_left_(pool.target().dim(), surveys_of_an_axis) {
  std::vector<int> order(pool.target().dim());
  std::iota(order.begin(), order.end(), 0);
  reorder(std::move(order));
  for (const int axis : order_)
    bases_.emplace_back(pool.cuts()[axis].panels, pool.target().measure(axis));
}

template <Real T>
void Skeleton<T>::reorder(std::vector<int> order) {
  order_ = std::move(order);
  tables_.assign(order_.size(), {});
  bonds_.clear();
  for (int place = 1; place < std::ssize(order_); ++place) {
    bonds_.emplace_back(place, first_point_, pool_.values()[first_point_]);
  }
}

template <Real T>
Index Skeleton<T>::rank() const {
  Index rank = 1;
  for (const Bond<T>& bond : bonds_) rank = std::max(rank, bond.rank());
  return rank;
}

template <Real T>
Index Skeleton<T>::extent() const {
  Index sum = 0;
  for (const Bond<T>& bond : bonds_) sum += bond.rank();
  for (const AxisBasis<T>& basis : bases_) sum += basis.size();
  return sum;
}

template <Real T>
bool Skeleton<T>::is_large() const {
  return extent() * rank() * rank() * (std::is_floating_point_v<T> ? 1 : 100) > work_for_threads;
}

template <Real T>
T Skeleton<T>::noise() const {
  std::vector<T> noises(bases_.size());
  std::ranges::transform(bases_, noises.begin(), &AxisBasis<T>::noise);
  std::ranges::sort(noises);
  return noises[noises.size() / 2];
}

template <Real T>
void Skeleton<T>::extend_bonds(const Candidates& candidates, const T& threshold) {
  std::vector<Join<T>> wanted;
  for (std::size_t k = 0; k < bonds_.size(); ++k) {
    bonds_[k].offer(candidates.heads[k], candidates.tails[k], wanted);
  }
  const Vector<T> samples = pool_.sample(wanted, order_);
  parallel_for(std::ssize(bonds_), is_large(),
               [&](Index k) { bonds_[k].choose(samples, threshold); });
}

/// One fibre, or none, for each place.
template <Real T>
void Skeleton<T>::follow_fibres(const std::vector<std::optional<Fibre<T>>>& fibres) {
  std::vector<std::pair<int, int>> active;  // Places, and the points of their fibres.
  for (int place = 0; place < std::ssize(fibres); ++place) {
    if (const std::optional<Fibre<T>>& fibre = fibres[place]) {
      bases_[order_[place]].examine(*fibre);
      active.emplace_back(place, fibre->point);
    }
  }
  while (!active.empty()) {
    std::vector<Join<T>> wanted;
    std::vector<Index> ends{0};
    for (const auto& [place, point] : active) {
      for (const T& x : bases_[order_[place]].wanted()) wanted.push_back({point, point, place, x});
      ends.push_back(std::ssize(wanted));
    }
    const Vector<T> samples = pool_.sample(wanted, order_);
    std::vector<std::pair<int, int>> going_on;
    for (std::size_t k = 0; k < active.size(); ++k) {
      if (ends[k] == ends[k + 1]) continue;
      bases_[order_[active[k].first]].receive(samples.segment(ends[k], ends[k + 1] - ends[k]));
      going_on.push_back(active[k]);
    }
    active = std::move(going_on);
  }
}

/// Surveys a fibre that no polynomial resolves, and starts the axis again in pieces.
template <Real T>
bool Skeleton<T>::cut_at_breaks(int axis, int point) {
  struct TooRough {};
  if (surveys_left_[axis]-- <= 0) return false;
  const Index last_sample = pool_.samples() + most_survey_samples;
  const auto along = [&](const Vector<T>& x) {
    if (pool_.samples() + x.size() > last_sample) throw TooRough();
    Matrix<T> points = pool_.points().row(point).replicate(x.size(), 1);
    points.col(axis) = x;
    return pool_.sample(points);
  };
  try {
    const Cuts<T>& known = pool_.cuts()[axis];
    const axis::Profile<T> found = axis::survey<T>(along, known.panels.front(), known.panels.back(),
                                                   {known.breaks, {pool_.points()(point, axis)}});
    pool_.cut(axis, {found.panels, found.breaks});
  } catch (const TooRough&) {
    surveys_left_[axis] = 0;
    return false;
  }
  bases_[axis] = AxisBasis<T>(pool_.cuts()[axis].panels, pool_.target().measure(axis));
  return true;
}

template <Real T>
void Skeleton<T>::extend_bases(const Candidates& candidates, const T& threshold, const T& noise) {
  std::vector<std::vector<int>> waiting = candidates.fibres;
  for (std::size_t turn = 0;; ++turn) {
    std::vector<std::optional<Fibre<T>>> fibres(order_.size());
    for (std::size_t place = 0; place < order_.size(); ++place) {
      if (turn >= waiting[place].size()) continue;
      const int point = waiting[place][turn];
      const T value = pool_.values()[point];
      fibres[place] = {point,     pool_.points()(point, order_[place]),
                       value,     pool_.weight_at(point),
                       threshold, noise};
    }
    if (std::ranges::none_of(fibres, &std::optional<Fibre<T>>::has_value)) return;
    follow_fibres(fibres);
    for (std::size_t place = 0; place < order_.size(); ++place) {
      if (!fibres[place] || !bases_[order_[place]].is_stuck()) continue;
      const int point = waiting[place][turn];
      if (!cut_at_breaks(order_[place], point)) continue;
      waiting[place].push_back(first_point_);
      if (point != first_point_) waiting[place].push_back(point);
    }
  }
}

template <Real T>
tensor::DenseTrain<T> Skeleton<T>::cores() {
  const auto dim = static_cast<int>(order_.size());
  const std::vector<int> any{first_point_};
  std::vector<Join<T>> wanted;
  for (int place = 0; place < dim; ++place) {
    std::vector<typename JoinTable<T>::Row> rows;
    for (const T& x : bases_[order_[place]].nodes()) {
      for (const int head : place > 0 ? bonds_[place - 1].heads() : any) rows.push_back({head, x});
    }
    tables_[place].ask(std::move(rows), place + 1 < dim ? bonds_[place].tails() : any, place,
                       wanted);
  }
  const Vector<T> samples = pool_.sample(wanted, order_);
  tensor::DenseTrain<T> train(dim);
  parallel_for(dim, is_large(), [&](Index place) {
    const AxisBasis<T>& basis = bases_[order_[place]];
    const Matrix<T>& table = tables_[place].receive(samples);
    train[place] = {order_[place], basis.space(), basis.series(),
                    place + 1 < dim ? bonds_[place].solved(table) : table};
  });
  return train;
}

template <Real T>
tensor::DenseTrain<T> Skeleton<T>::extend(const Candidates& candidates, const T& threshold,
                                          const T& noise) {
  extend_bonds(candidates, threshold);
  extend_bases(candidates, threshold, noise);
  return cores();
}

template <Real T>
Candidates Skeleton<T>::strained(const tensor::DenseTrain<T>& train,
                                 const std::vector<int>& points) const {
  const Index dim = std::ssize(train);
  const auto products = tensor::partial_products<T>(train, tensor::mirrored_weights(train),
                                                    pool_.points()(points, Eigen::all));
  Vector<T> weights(points.size());
  std::ranges::transform(points, weights.begin(),
                         [&](int point) { return pool_.weight_at(point); });
  const std::vector<std::vector<int>> none(dim);
  Candidates found{none, none, none};
  parallel_for(dim, is_large(), [&](Index k) {
    const Matrix<T>& after = products.after[k + 1];
    const Matrix<T> surplus = train[k].combined(bases_[order_[k]].surplus());
    const Vector<T> of_fibres =
        dense::product<T>(products.before[k], surplus).cwiseProduct(after).rowwise().sum();
    found.fibres[k] = highest<T>(of_fibres.cwiseAbs().cwiseQuotient(weights), points, 1);
    if (k + 1 == dim) return;
    const auto [heads, tails] = bonds_[k].strains(products.before[k + 1], after);
    found.heads[k] = highest<T>(heads.cwiseQuotient(weights), points, 1 + bonds_[k].rank() / 8);
    found.tails[k] = highest<T>(tails.cwiseQuotient(weights), points, 1 + bonds_[k].rank() / 8);
  });
  return found;
}

#define INSTANTIATE(T) template class Skeleton<T>;
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::train

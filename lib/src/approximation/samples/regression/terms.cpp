#include "approximation/samples/regression/terms.hpp"

#include <algorithm>

#include "approximation/samples/regression/working_precisions.hpp"
#include "indices/budget.hpp"
#include "machine/parallel.hpp"

namespace hypercheb::regression {
namespace {

/// So many are worth the set-up of a task.
constexpr Index task_rows = 2048;

}  // namespace

int degree_on(const Term& term, int axis) {
  const auto found = std::ranges::find(term, axis, &Entry::axis);
  return found == term.end() ? 0 : found->degree;
}

Term with_degree(Term term, int axis, int degree) {
  std::erase_if(term, [&](Entry entry) { return entry.axis == axis; });
  const Entry entry{static_cast<std::uint16_t>(axis), static_cast<std::uint16_t>(degree)};
  if (degree > 0) term.insert(std::ranges::upper_bound(term, entry), entry);
  return term;
}

Terms terms_of(const SetDefinition& definition, const std::vector<int>& degrees, Index most) {
  const Budget budget(definition);
  Terms terms{Term()};
  std::vector<double> left{budget.whole()};
  for (std::size_t k = 0; k < terms.size(); ++k) {
    for (int axis = k == 0 ? 0 : terms[k].back().axis + 1; axis < definition.dim; ++axis) {
      const int top = std::min(budget.affordable_degree(left[k], axis), degrees[axis]);
      for (int degree = 1; degree <= top; ++degree) {
        terms.push_back(with_degree(terms[k], axis, degree));
        left.push_back(budget.left_after(left[k], axis, degree));
      }
    }
    if (std::ssize(terms) > most) return {};
  }
  return terms;
}

template <Real T>
Products<T>::Products(const Families<T>& families, const Terms& terms)
    : families_(families), degrees_(families.dim(), 0), first_columns_{1} {
  for (const Term& term : terms) {
    for (const auto [axis, degree] : term) degrees_[axis] = std::max<int>(degrees_[axis], degree);
  }
  for (const int degree : degrees_) first_columns_.push_back(first_columns_.back() + degree);
  std::map<Term, int> known_stems{{Term(), 0}};
  for (const Term& term : terms) terms_.push_back(split(term, known_stems));
}

template <Real T>
auto Products<T>::split(Term term, std::map<Term, int>& known_stems) -> Split {
  if (term.empty()) return {};
  const Entry last = term.back();
  term.pop_back();
  if (!known_stems.contains(term)) {
    stems_.push_back(split(term, known_stems));
    known_stems.emplace(term, static_cast<int>(stems_.size()) - 1);
  }
  return {known_stems.at(term), first_columns_[last.axis] + last.degree - 1};
}

/// Calls body(block, first row, count) for the blocks of a run of rows. Each row is multiplied by
/// its weight, if there are weights. The last block is filled up with zeros.
template <Real T>
template <class Body>
void Products<T>::for_each_block(const Matrix<T>& points, const Vector<T>& weights, Index start,
                                 Index length, const Body& body) const {
  using Columns = Eigen::Array<T, block_rows, Eigen::Dynamic>;
  Columns table = Columns::Ones(block_rows, first_columns_.back());
  Matrix<T> stems(block_rows, std::ssize(stems_));
  Eigen::Array<T, block_rows, 1> x = table.col(0);
  const Block<T> block{stems.data(), table.data()};
  for (Index first = start; first < start + length; first += block_rows) {
    const Index count = std::min(block_rows, start + length - first);
    for (int q = 0; q < families_.dim(); ++q) {
      if (degrees_[q] == 0) continue;
      x.head(count) = points.col(q).segment(first, count);
      for (int k = 0, column = first_columns_[q]; k < degrees_[q]; ++k, ++column) {
        const auto [scale, shift, previous] = families_.polynomials[q].step(k);
        table.col(column) = scale * (x - shift) * table.col(k > 0 ? column - 1 : 0) -
                            previous * table.col(k > 1 ? column - 2 : 0);
      }
    }
    stems.col(0).setZero();
    stems.col(0).head(count).setOnes();
    if (weights.size() > 0) stems.col(0).head(count) = weights.segment(first, count);
    block.grow(stems_);
    body(block, first, count);
  }
}

template <Real T>
Matrix<T> Products<T>::matrix(const Matrix<T>& points) const {
  Matrix<T> a(points.rows(), std::ssize(terms_));
  for_each_block(points, {}, 0, a.rows(), [&](const Block<T>& block, Index first, Index count) {
    using Column = Eigen::Map<const Vector<T>>;
    for (Index k = 0; k < a.cols(); ++k) {
      a.col(k).segment(first, count) =
          Column(block.stems + terms_[k].stem * block_rows, count)
              .cwiseProduct(Column(block.table + terms_[k].column * block_rows, count));
    }
  });
  return a;
}

template <Real T>
Vector<T> Products<T>::values(const Matrix<T>& points, const Vector<T>& coefficients) const {
  Vector<T> sums(points.rows() + block_rows);
  parallel_runs(points.rows(), task_rows, true, [&](Index start, Index length) {
    for_each_block(points, {}, start, length, [&](const Block<T>& block, Index first, Index) {
      block.combine(terms_, coefficients.data(), &sums[first]);
    });
  });
  return sums.head(points.rows());
}

template <Real T>
Vector<T> Products<T>::moments(const Matrix<T>& points, const Vector<T>& weights) const {
  // A column for each task, so that the sum does not depend on the threads.
  Matrix<T> sums = Matrix<T>::Zero(std::ssize(terms_), weights.size() / task_rows + 1);
  parallel_runs(weights.size(), task_rows, true, [&](Index start, Index length) {
    Matrix<T> parts = Matrix<T>::Zero(partial_sums<T>, sums.rows());
    for_each_block(points, weights, start, length, [&](const Block<T>& block, Index, Index) {
      block.add_sums(terms_, parts.data());
    });
    sums.col(start / task_rows) = parts.colwise().sum();
  });
  return sums.rowwise().sum();
}

#define INSTANTIATE(T) template class Products<T>;
HYPERCHEB_FOR_EACH_WORKING_REAL(INSTANTIATE)

}  // namespace hypercheb::regression

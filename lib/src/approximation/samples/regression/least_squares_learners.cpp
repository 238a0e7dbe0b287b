#include <algorithm>
#include <numeric>
#include <set>

#include "approximation/samples/regression/learner.hpp"
#include "approximation/samples/regression/normal_equations.hpp"
#include "approximation/samples/regression/prior.hpp"
#include "approximation/samples/regression/working_precisions.hpp"

namespace hypercheb::regression {
namespace {

template <Real T>
class LeastSquares : public Learner<T> {
 public:
  LeastSquares(const Families<T>& families, const Rows<T>& rows, Index most_terms)
      : families_(families), rows_(rows), most_terms_(most_terms), equations_(families, rows) {}

  const Polynomial<T>& fit() const override { return equations_.fit(); }

  Vector<double> leverage(const Matrix<T>& points) const override {
    return equations_.leverage(points);
  }

  Polynomial<T> completed(const Rows<T>& all, const Rows<T>& held_out) const override {
    NormalEquations<T> whole = equations_;
    whole.add_rows(all, held_out);
    return whole.fit();
  }

 protected:
  const Families<T>& families_;
  const Rows<T>& rows_;
  Index most_terms_;
  NormalEquations<T> equations_;
};

template <Real T>
class Ladder : public LeastSquares<T> {
 public:
  Ladder(const Families<T>& families, const Rows<T>& rows, Shape shape, Index most_terms)
      : LeastSquares<T>(families, rows, most_terms), shape_(shape) {}

  std::unique_ptr<Learner<T>> copy() const override { return std::make_unique<Ladder>(*this); }
  std::optional<int> level() const override { return level_; }

  bool advance() override {
    const std::set<Term> present(this->fit().terms.begin(), this->fit().terms.end());
    // A level of a cross may add nothing within the degrees.
    for (int level = level_ + 1 + level_ / 12; level <= 2 * level_ + 4; ++level) {
      Terms terms = level == 0 ? Terms{Term()}
                               : terms_of({shape_, this->families_.dim(), level},
                                          this->families_.degrees, this->most_terms_);
      if (terms.empty()) return false;
      std::erase_if(terms, [&](const Term& term) { return present.contains(term); });
      if (terms.empty()) continue;
      this->equations_.add(terms);
      level_ = level;
      return true;
    }
    return false;
  }

 private:
  Shape shape_;
  int level_ = -1;
};

/// Each step adds the candidates that are most correlated with the residual, and then drops the
/// terms that are not significant. Correlation misleads if the points are far from the law of the
/// polynomials, so after a poor step the lowest terms get a turn.
template <Real T>
class Pursuit : public LeastSquares<T> {
  using Base = LeastSquares<T>;
  using Base::equations_, Base::families_, Base::rows_, Base::most_terms_;

 public:
  Pursuit(const Families<T>& families, const Rows<T>& rows, Terms first_terms, Index most_terms)
      : Base(families, rows, most_terms),
        first_terms_(std::move(first_terms)),
        lowest_(lowest_terms(families.degrees, most_terms)) {}

  std::unique_ptr<Learner<T>> copy() const override { return std::make_unique<Pursuit>(*this); }

  bool advance() override {
    if (equations_.size() == 0) {
      equations_.add(first_terms_);
      if (first_terms_.size() > 1) return true;
    }
    const Index size = equations_.size(), room = most_terms_ - size;
    if (room <= size / 10 || solved_ > most_solved) return false;
    const Index count =
        std::min(room, std::max(size / 2, std::clamp<Index>(rows_.size() / 30, 2, 32)));
    const double before = misfit();
    const Terms pool = candidates(12 * count);
    const Terms chosen =
        is_stalled_ ? lowest_absent(std::min(room, 2 * size)) : most_correlated(pool, count);
    if (chosen.empty() && is_stalled_) return false;
    if (!chosen.empty()) {
      equations_.add(chosen);
      solved_ += equations_.size();
      for (Term& term : equations_.prune(size + std::ssize(pool)))
        dropped_[std::move(term)] = misfit();
    }
    is_stalled_ = !is_stalled_ && misfit() > 0.9 * before;
    return true;
  }

 private:
  /// The sizes of all the steps add up to little more than this, which bounds the time for a row.
  static constexpr Index most_solved = 8000;

  double misfit() const { return static_cast<double>(equations_.residuals().norm()); }

  /// For each axis, the standard deviation of the part of the fit that depends on it, and at least
  /// that of the residual.
  Vector<double> importances(const Vector<double>& sizes) const {
    const double unexplained = misfit() * misfit() / static_cast<double>(rows_.size());
    Vector<double> variances = Vector<double>::Constant(families_.dim(), unexplained);
    for (Index k = 0; k < sizes.size(); ++k) {
      for (const Entry entry : this->fit().terms[k]) variances[entry.axis] += sizes[k] * sizes[k];
    }
    return variances.cwiseSqrt();
  }

  /// The lowest terms, and about `count` neighbours of large terms along important axes. A term
  /// that was dropped waits until the residual has fallen.
  Terms candidates(Index count) const {
    const Terms& terms = this->fit().terms;
    std::set<Term> met(terms.begin(), terms.end());
    Terms found;
    const auto offer = [&, now = misfit()](const Term& term) {
      const auto drop = dropped_.find(term);
      const bool waits = drop != dropped_.end() && now > 0.6 * drop->second;
      if (!waits && met.insert(term).second) found.push_back(term);
    };
    for (const Term& term : lowest_) offer(term);

    const Vector<double> sizes = this->fit().coefficients.template cast<double>().cwiseAbs();
    const Matrix<double> promise = sizes * importances(sizes).transpose();
    std::vector<Index> order(promise.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(), [&](Index k) { return promise(k); });
    const Index enough = std::ssize(found) + count;
    for (Index k = 0; k < promise.size() && std::ssize(found) < enough; ++k) {
      const Term& term = terms[order[k] % promise.rows()];
      const auto axis = static_cast<int>(order[k] / promise.rows());
      // A symmetric function has every other degree.
      for (const int change : {-1, 1, 2}) {
        const int degree = degree_on(term, axis) + change;
        if (degree >= 0 && degree <= families_.degrees[axis])
          offer(with_degree(term, axis, degree));
      }
    }
    return found;
  }

  Terms lowest_absent(Index count) const {
    const std::set<Term> present(this->fit().terms.begin(), this->fit().terms.end());
    Terms absent = lowest_;
    std::erase_if(absent, [&](const Term& term) { return present.contains(term); });
    absent.resize(std::min(count, std::ssize(absent)));
    return absent;
  }

  Terms most_correlated(const Terms& terms, Index count) const {
    const Index rows = std::min(rows_.size(), 400 * count);
    const Vector<double> correlations =
        Products<T>(families_, terms)
            .moments(rows_.points, equations_.residuals().head(rows))
            .template cast<double>()
            .cwiseAbs();
    std::vector<Index> order;
    for (Index k = 0; k < correlations.size(); ++k) {
      if (correlations[k] > 0) order.push_back(k);
    }
    std::ranges::stable_sort(order, std::greater(), [&](Index k) { return correlations[k]; });
    Terms best(std::min(count, std::ssize(order)));
    for (std::size_t k = 0; k < best.size(); ++k) best[k] = terms[order[k]];
    return best;
  }

  Index solved_ = 0;
  bool is_stalled_ = false;
  Terms first_terms_, lowest_;
  std::map<Term, double> dropped_;  ///< With the misfit at that time.
};

}  // namespace

template <Real T>
std::unique_ptr<Learner<T>> make_ladder(const Families<T>& families, const Rows<T>& rows,
                                        Shape shape, Index most_terms) {
  return std::make_unique<Ladder<T>>(families, rows, shape, most_terms);
}

template <Real T>
std::unique_ptr<Learner<T>> make_pursuit(const Families<T>& families, const Rows<T>& rows,
                                         const Terms& first_terms, Index most_terms) {
  return std::make_unique<Pursuit<T>>(families, rows, first_terms, most_terms);
}

#define INSTANTIATE(T)                                                                        \
  template std::unique_ptr<Learner<T>> make_ladder(const Families<T>&, const Rows<T>&, Shape, \
                                                   Index);                                    \
  template std::unique_ptr<Learner<T>> make_pursuit(const Families<T>&, const Rows<T>&,       \
                                                    const Terms&, Index);
HYPERCHEB_FOR_EACH_WORKING_REAL(INSTANTIATE)

}  // namespace hypercheb::regression

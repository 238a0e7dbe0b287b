#include <algorithm>

#include "approximation/samples/regression/learner.hpp"
#include "approximation/samples/regression/prior.hpp"
#include "blas/dense.hpp"

namespace hypercheb::regression {
namespace {

using dense::Use;

constexpr Index rows_for_prior = 400, most_rows = 2500, most_rows_for_relevance = 1000;
constexpr Index terms_per_row = 20, most_terms = 4000;
constexpr int most_rounds = 30;
constexpr double least_noise = 1e-12;

/// A few variables can afford the degrees that many cannot.
Families<double> within_reach(Families<double> families) {
  const int highest = std::max(20, 96 / families.dim());
  for (int& degree : families.degrees) degree = std::min(degree, highest);
  return families;
}

/// The coefficients are c = V Aᵀ (A V Aᵀ + noise · I)⁻¹ y, where V holds their prior variances.
class Ridge : public Learner<double> {
 public:
  Ridge(const Families<double>& families, const Rows<double>& rows)
      : families_(within_reach(families)),
        points_(rows.points.topRows(std::min(rows.size(), most_rows))),
        values_(rows.values.head(points_.rows())) {}

  std::unique_ptr<Learner<double>> copy() const override { return std::make_unique<Ridge>(*this); }
  const Polynomial<double>& fit() const override { return fit_; }

  bool advance() override {
    if (steps_ > (values_.size() <= most_rows_for_relevance ? most_rounds : 0)) return false;
    step();
    return true;
  }

  /// That of the first step: the later ones are too sure of the terms that they switch off.
  Vector<double> leverage(const Matrix<double>& points) const override {
    if (first_step_) return first_step_->leverage(points);
    const Matrix<double> others = scaled_matrix(points);
    Matrix<double> whitened =
        dense::product<double>(scaled_matrix(points_), others, Use::plain, Use::transposed);
    dense::solve_lower<double>(factor_, Use::plain, whitened);
    const Vector<double> explained = whitened.colwise().squaredNorm();
    return (others.rowwise().squaredNorm() - explained).cwiseMax(0) / (noise_ + left_out_);
  }

  Polynomial<double> completed(const Rows<double>& all, const Rows<double>&) const override {
    Ridge whole(families_, all);
    while (whole.steps_ < steps_) whole.step();
    return whole.fit_;
  }

 private:
  void step() {
    if (steps_ == 1) first_step_ = std::make_shared<Ridge>(*this);
    if (steps_++ == 0) {
      choose_terms();
    } else {
      update_relevance();
    }
    solve();
  }

  /// A V^½
  Matrix<double> scaled_matrix(const Matrix<double>& points) const {
    Matrix<double> a = Products<double>(families_, fit_.terms).matrix(points);
    a.array().rowwise() *= variances_.cwiseSqrt().eval().transpose().array();
    return a;
  }

  void choose_terms() {
    const Index some = std::min(values_.size(), rows_for_prior);
    const Prior prior = learn_prior(families_, points_.topRows(some), values_.head(some));
    fit_.terms =
        likeliest(prior, families_.degrees, std::min(terms_per_row * values_.size(), most_terms));
    variances_.resize(std::ssize(fit_.terms));
    for (Index k = 0; k < variances_.size(); ++k) variances_[k] = prior.variance(fit_.terms[k]);
    noise_ = std::max(prior.noise, least_noise);
    left_out_ = std::max(0.0, prior.total_variance(families_.degrees) - variances_.sum());
    drop_negligible_terms();
  }

  /// A damped step of Tipping's update, v ← c² / γ, where γ is how far the samples determine c.
  void update_relevance() {
    Matrix<double> whitened = scaled_matrix(points_);
    dense::solve_lower<double>(factor_, Use::plain, whitened);
    for (Index k = 1; k < variances_.size(); ++k) {
      const double determined = std::max(whitened.col(k).squaredNorm(), 1e-300);
      const double wanted = fit_.coefficients[k] * fit_.coefficients[k] / scale_ / determined;
      variances_[k] = std::sqrt(variances_[k] * wanted);
    }
    // A sparser function has less in the terms that were left out too.
    left_out_ /= 2;
    drop_negligible_terms();
  }

  void drop_negligible_terms() {
    const double negligible = 1e-3 * (noise_ + left_out_) / static_cast<double>(values_.size());
    Terms terms;
    std::vector<Index> kept;
    for (Index k = 0; k < variances_.size(); ++k) {
      if (k > 0 && !(variances_[k] > negligible)) continue;
      kept.push_back(k);
      terms.push_back(std::move(fit_.terms[k]));
    }
    fit_.terms = std::move(terms);
    variances_ = variances_(kept).eval();
  }

  void solve() {
    const Matrix<double> transposed = scaled_matrix(points_).transpose();
    Matrix<double> kernel = Matrix<double>::Zero(values_.size(), values_.size());
    dense::add_gram<double>(kernel, transposed);
    for (;; noise_ *= 10) {
      factor_ = kernel;
      factor_.diagonal().array() += noise_ + left_out_;
      if (dense::cholesky(factor_) || !std::isfinite(noise_)) break;
    }
    Vector<double> dual = values_;
    dense::solve_cholesky<double>(factor_, dual);
    scale_ = values_.dot(dual) / static_cast<double>(values_.size());
    fit_.coefficients = variances_.cwiseSqrt().cwiseProduct(transposed * dual);
  }

  Families<double> families_;
  Matrix<double> points_;
  Vector<double> values_;
  int steps_ = 0;
  Polynomial<double> fit_;
  Matrix<double> factor_;
  std::shared_ptr<const Ridge> first_step_;

  /// The variances of the terms, of the noise, and of the terms that are left out, which act as
  /// noise. `scale_` is their unit.
  Vector<double> variances_;
  double noise_ = 0, left_out_ = 0, scale_ = 1;
};

}  // namespace

std::unique_ptr<Learner<double>> make_ridge(const Families<double>& families,
                                            const Rows<double>& rows) {
  return std::make_unique<Ridge>(families, rows);
}

}  // namespace hypercheb::regression

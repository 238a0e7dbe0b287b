#include "approximation/train/bond.hpp"

#include "base/instantiate.hpp"
#include "base/stacked.hpp"
#include "blas/dense.hpp"

namespace hypercheb::train {
namespace {

using dense::Use;

/// An old row or column is chosen as if it were this much larger, which saves its samples.
constexpr int loyalty = 4;
constexpr int most_scaling_passes = 12;

/// Scales rows and columns until the largest entry of each is near 1 (Ruiz 2001). Against the
/// largest |f|, the pivots of a corner peak would look like noise. Returns what they were divided
/// by.
template <Real T>
std::pair<Vector<T>, Vector<T>> equilibrate(Matrix<T>& a) {
  Vector<T> rows = Vector<T>::Ones(a.rows()), columns = Vector<T>::Ones(a.cols());
  // An entry near underflow has lost its digits, and must stay small.
  const T least = sqrt(std::numeric_limits<T>::min() / epsilon<T>());
  const auto step = [&](const T& size, const T& scale) -> T {
    return size == 0 ? T(1) : std::max<T>(sqrt(size), least / scale);
  };
  for (int pass = 0; pass < most_scaling_passes; ++pass) {
    const Vector<T> down = a.cwiseAbs().rowwise().maxCoeff().binaryExpr(rows, step);
    const Vector<T> across =
        a.cwiseAbs().colwise().maxCoeff().transpose().binaryExpr(columns, step);
    a = down.cwiseInverse().asDiagonal() * a * across.cwiseInverse().asDiagonal();
    rows.array() *= down.array();
    columns.array() *= across.array();
    if (pass > 0 && std::min(down.minCoeff(), across.minCoeff()) > T(0.98)) break;
  }
  return {std::move(rows), std::move(columns)};
}

template <Real T>
struct Elimination {
  std::vector<Index> rows, columns;
  Matrix<T> lower, upper;  ///< A column for each pivot; the matrix is about lower · upperᵀ.
};

/// LU with complete pivoting. The first `old` rows and columns are favoured.
template <Real T>
Elimination<T> eliminate(Matrix<T> rest, Index old, T threshold) {
  const Index most = std::min(rest.rows(), rest.cols());
  Elimination<T> found{{}, {}, Matrix<T>(rest.rows(), most), Matrix<T>(rest.cols(), most)};
  for (Index k = 0; k < most; ++k) {
    Index row = 0, column = 0;
    T best = 0;
    for (Index j = 0; j < rest.cols(); ++j) {
      for (Index i = 0; i < rest.rows(); ++i) {
        const T size = abs(rest(i, j)),
                score = size * T((i < old ? loyalty : 1) * (j < old ? loyalty : 1));
        if (score > best && (size > threshold || k == 0))
          std::tie(best, row, column) = std::tie(score, i, j);
      }
    }
    if (best == 0) break;
    found.rows.push_back(row);
    found.columns.push_back(column);
    found.lower.col(k) = rest.col(column) / rest(row, column);
    found.upper.col(k) = rest.row(row);
    rest.noalias() -= found.lower.col(k) * found.upper.col(k).transpose();
    rest.col(column).setZero();
  }
  return found;
}

std::vector<int> picked(const std::vector<int>& points, const std::vector<Index>& positions) {
  std::vector<int> result(positions.size());
  std::ranges::transform(positions, result.begin(), [&](Index k) { return points[k]; });
  return result;
}

}  // namespace

template <Real T>
Bond<T>::Bond(int place, int point, const T& value)
    : place_(place),
      heads_{point},
      tails_{point},
      row_scales_(Vector<T>::Constant(1, value)),
      column_scales_(Vector<T>::Ones(1)),
      lower_(Matrix<T>::Ones(1, 1)),
      upper_(lower_),
      scaled_(lower_),
      inverse_(lower_) {
  std::vector<Join<T>> wanted;
  table_.ask({{point}}, tails_, place, wanted);
  table_.receive(row_scales_);
}

template <Real T>
void Bond<T>::offer(const std::vector<int>& heads, const std::vector<int>& tails,
                    std::vector<Join<T>>& wanted) {
  append_new(offered_heads_ = heads_, heads);
  append_new(offered_tails_ = tails_, tails);
  std::vector<typename JoinTable<T>::Row> rows;
  for (const int head : offered_heads_) rows.push_back({head});
  table_.ask(std::move(rows), offered_tails_, place_, wanted);
}

template <Real T>
void Bond<T>::choose(const Vector<T>& samples, const T& threshold) {
  Matrix<T> candidates = table_.receive(samples);
  const auto [row_scales, column_scales] = equilibrate(candidates);
  const auto [rows, columns, lower, upper] = eliminate(candidates, rank(), threshold);
  heads_ = picked(offered_heads_, rows);
  tails_ = picked(offered_tails_, columns);
  row_scales_ = row_scales(rows);
  column_scales_ = column_scales(columns);
  lower_ = lower(rows, Eigen::seqN(0, rank()));
  upper_ = upper(columns, Eigen::seqN(0, rank()));
  scaled_ = candidates(rows, columns);
  inverse_ = Matrix<T>::Identity(rank(), rank());
  dense::solve_lower<T>(lower_, Use::plain, inverse_);
  dense::solve_lower<T>(upper_, Use::transposed, inverse_);
}

template <Real T>
Matrix<T> Bond<T>::solved(const Matrix<T>& table) const {
  Matrix<T> result = table.transpose().array().colwise() / column_scales_.array();
  dense::solve_lower<T>(upper_, Use::plain, result);
  dense::solve_lower<T>(lower_, Use::transposed, result);
  return (result.array().colwise() / row_scales_.array()).transpose();
}

template <Real T>
std::pair<Vector<T>, Vector<T>> Bond<T>::strains(const Matrix<T>& before,
                                                 const Matrix<T>& after) const {
  const Matrix<T> left = before * row_scales_.asDiagonal();
  const Matrix<T> right = after * row_scales_.cwiseInverse().asDiagonal();
  const auto strain = [](const Matrix<T>& weights, const Matrix<T>& values) -> Vector<T> {
    return weights.cwiseAbs().rowwise().sum().cwiseProduct(values.cwiseAbs().rowwise().maxCoeff());
  };
  return {strain(left, right),
          strain(dense::product<T>(right, inverse_, Use::plain, Use::transposed),
                 dense::product<T>(left, scaled_))};
}

#define INSTANTIATE(T) template class Bond<T>;
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::train

#include "sampling/quantization.hpp"

#include <vector>

#include "base/report_progress.hpp"
#include "hypercheb/sampling/points.hpp"

namespace hypercheb {

void quantize(Matrix<double>& points, int rounds, std::uint64_t seed) {
  const Index count = points.rows();
  const auto dim = static_cast<int>(points.cols());
  std::vector<int> pulls(count, 0);
  Eigen::ArrayXd distances(count);
  for (int round = 0; round < rounds; ++round) {
    report_progress("quantising the points", static_cast<double>(round) / rounds);
    const std::uint64_t stream = seed + (static_cast<std::uint64_t>(round + 1) << 40);
    const Matrix<double> samples = chebyshev_points<double>(PointKind::random, dim, count, stream);
    for (Index i = 0; i < count; ++i) {
      distances.setZero();
      for (int q = 0; q < dim; ++q) distances += (points.col(q).array() - samples(i, q)).square();
      Index nearest = 0;
      distances.minCoeff(&nearest);
      points.row(nearest) += (samples.row(i) - points.row(nearest)) / (1 + ++pulls[nearest]);
    }
  }
}

}  // namespace hypercheb

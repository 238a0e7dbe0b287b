// The functions that our tensor train and xfac's are both timed on, and how both are judged.
#pragma once

#include "hypercheb/field/field.hpp"
#include "workloads.hpp"

namespace hypercheb::bench {

struct TrainCase {
  std::string name;  ///< Ends in the dimension.
  Box<double> box;
  double (*f)(const Vector<double>&);
  double mean;            ///< From a closed form, or from quadrature that uses no train.
  std::string arguments;  ///< The same box and function, for `hypercheb fit`.
};

const std::vector<TrainCase>& train_cases();

/// Points (count × dim) of [−1, 1]^dim. Uniform ones fill only a thin shell, so these are drawn
/// towards the centre, the diagonal, its ends or the nearest vertex, and one in eleven arrives.
Matrix<double> tilted_points(int dim, Index count);

/// The true error is the largest of three: the relative error of the mean, and at 2,000 uniform and
/// at 500 tilted points, the largest error over the largest |f| there.
class Judge {
 public:
  explicit Judge(const TrainCase& row);

  /// `approximation` takes points of [−1, 1]^dim. An error above `enough` may be understated, but
  /// is then still above it.
  double error(double mean, const Function<double>::Batch& approximation,
               double enough = std::numeric_limits<double>::infinity()) const;

 private:
  double mean_;
  std::array<Matrix<double>, 2> points_;
  std::array<Vector<double>, 2> values_;
};

struct TrainCost {
  Index samples = 0;
  double seconds = 0;
  double error = 0;
  bool succeeded = false;

  void report(benchmark::State& state) const {
    state.counters["samples"] = static_cast<double>(samples);
    state.counters["seconds"] = seconds;
    state.counters["error"] = error;
    state.counters["succeeded"] = succeeded ? 1 : 0;
  }
};

/// The least of a first time and of up to four more, taken while their sum is under a second.
template <class Work>
double best_seconds(double first, Work work) {
  double best = first, total = first;
  for (int repeat = 0; repeat < 4 && total < 1; ++repeat) {
    const double start = omp_get_wtime();
    work();
    const double seconds = omp_get_wtime() - start;
    best = std::min(best, seconds);
    total += seconds;
  }
  return best;
}

struct OurTrain {
  Field<double> field;
  TrainCost cost;
};

/// Our fit, which is made on first use and then kept.
const OurTrain& our_train(const TrainCase& row);

}  // namespace hypercheb::bench

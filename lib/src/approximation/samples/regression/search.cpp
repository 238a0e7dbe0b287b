#include "approximation/samples/regression/search.hpp"

#include <algorithm>

#include "approximation/samples/regression/working_precisions.hpp"
#include "base/largest.hpp"
#include "base/report_progress.hpp"
#include "base/require.hpp"
#include "base/stacked.hpp"
#include "hypercheb/core/limits.hpp"
#include "machine/parallel.hpp"

namespace hypercheb::regression {
namespace {

/// If a fold sees more places, the pursuit does as well as these, for less.
constexpr Index most_places_for_ladder = 1600, most_places_for_ridge = 4000;
constexpr double least_error_for_ridge = 1e-9;
constexpr int most_steps = 60;

template <Real T>
double rms(const Vector<T>& errors) {
  return static_cast<double>(errors.norm()) / std::sqrt(static_cast<double>(errors.size()));
}

template <Real T>
Vector<double> distances(const Vector<T>& a, const Vector<T>& b) {
  return (a - b).cwiseAbs().template cast<double>();
}

template <Real T>
using Learners = std::vector<std::unique_ptr<Learner<T>>>;

Vector<double> row_medians(Matrix<double> numbers) {
  for (auto row : numbers.rowwise()) std::sort(row.begin(), row.end());
  return numbers.col(numbers.cols() / 2);
}

/// How many steps in a row may fail to help. A symmetric function gains on every other, and an
/// oscillating one needs many before any helps.
struct Patience {
  int at_first, later;
};

/// One step of one learner, in every fold.
template <Real T>
struct Trial {
  Vector<T> errors = {};
  double hidden_error = 0, score = HUGE_VAL;
  Learners<T> learners = {};
};

/// What remains of a trial.
template <Real T>
struct Rival {
  double score;
  Vector<T> at_probes;  ///< In the first fold.
};

template <Real T>
class Search {
 public:
  explicit Search(const Task<T>& task)
      : task_(task), folds_(make_folds(task.families, task.points, task.values, task.groups)) {}

  /// The simplest learner goes first, and a later one must do better.
  Outcome<T> run() && {
    const Families<T>& families = task_.families;
    const Index places = folds_.places;
    const bool is_cheap = places <= most_places_for_ladder || families.dim() <= 2;
    const Index whole_set = std::min(places, most_terms() / (is_cheap ? 2 : 10));
    follow({most_steps, 3}, [&](const Rows<T>& seen) {
      return make_ladder(families, seen, task_.shape, whole_set);
    });
    follow({8, 4}, [&](const Rows<T>& seen) {
      const Index most = std::min(2 * places / 3, most_terms());
      const bool has_room = std::ssize(task_.first_terms) <= most;
      return make_pursuit(families, seen, has_room ? task_.first_terms : Terms{Term()}, most);
    });
    if constexpr (std::same_as<T, double>) {
      if (is_ridge_promising()) {
        follow({2, 2}, [&](const Rows<T>& seen) { return make_ridge(families, seen); });
      }
    }
    return outcome();
  }

 private:
  /// What takes some seconds. Quad arithmetic is done in software.
  Index most_terms() const {
    return std::same_as<T, double> ? 2000
                                   : std::clamp<Index>(500'000 / task_.values.size(), 100, 1000);
  }

  /// With many rows, only if least squares stopped early for a few wild predictions, as it does
  /// when the points thin out.
  bool is_ridge_promising() const {
    if (folds_.places <= 3 || best_.score <= least_error_for_ridge) return false;
    return folds_.places <= most_places_for_ridge ||
           (std::ssize(best_.learners[0]->fit().terms) < most_terms() / 3 &&
            largest(best_.errors) > 8 * rms(best_.errors));
  }

  /// Advances a learner in every fold, until its steps no longer help.
  template <class Make>
  void follow(Patience patience, const Make& make) {
    Learners<T> learners;
    for (const Fold<T>& fold : folds_.folds) learners.push_back(make(fold.seen));
    double least = HUGE_VAL;
    for (int step = 0, misses = 0; step < most_steps && !is_done_ && advance(learners); ++step) {
      Trial<T> trial = judged(learners);
      misses = trial.score < 0.98 * least ? 0 : misses + 1;
      least = std::min(least, trial.score);
      rivals_.push_back({trial.score, at(learners[0]->fit(), task_.probes)});
      if (trial.score < best_.score || best_.learners.empty()) {
        best_ = std::move(trial);
        for (const auto& learner : learners) best_.learners.push_back(learner->copy());
        is_done_ = best_.score <= 10 * task_.rounding || meets_goal();
      }
      if (misses >= (2 * least < rms(task_.values) ? patience.later : patience.at_first)) break;
    }
  }

  bool advance(const Learners<T>& learners) {
    ++steps_;
    report_progress("regression", fraction(steps_, steps_ + 20));
    std::vector<char> has_moved(learners.size());
    parallel_for(std::ssize(learners), true,
                 [&](Index k) { has_moved[k] = learners[k]->advance(); });
    return std::ranges::count(has_moved, true) > 0;
  }

  Trial<T> judged(const Learners<T>& learners) const {
    Trial<T> trial;
    for (std::size_t k = 0; k < learners.size(); ++k) {
      const Rows<T>& held_out = folds_.folds[k].held_out;
      trial.errors.conservativeResize(trial.errors.size() + held_out.size());
      trial.errors.tail(held_out.size()) =
          at(learners[k]->fit(), held_out.points) - held_out.values;
    }
    const double typical = rms(trial.errors);
    if (task_.hidden_error && std::isfinite(typical)) {
      trial.hidden_error = task_.hidden_error(learners[0]->fit(), typical);
    }
    trial.score = std::hypot(typical, trial.hidden_error / 3);
    return trial;
  }

  Vector<T> at(const Polynomial<T>& f, const Matrix<T>& points) const {
    return values(f, task_.families, points);
  }

  /// The margin is for the fit to all the rows, which is checked at more of them.
  bool meets_goal() const {
    const double allowed = task_.goal / 4;
    return largest(best_.errors) <= allowed && best_.hidden_error <= allowed &&
           largest(standard_errors()) <= allowed;
  }

  /// At the probes. The error at a point of leverage h is σ √h, and that of a prediction σ √(1 +
  /// h).
  Vector<double> standard_errors() const {
    Matrix<double> by_fold(task_.probes.rows(), std::ssize(best_.learners));
    for (Index k = 0, first = 0; k < by_fold.cols(); ++k) {
      const Rows<T>& held_out = folds_.folds[k].held_out;
      const Index some = std::min<Index>(held_out.size(), 200);
      const Vector<double> leverage = best_.learners[k]->leverage(
          stacked<Matrix<T>>(held_out.points.topRows(some), task_.probes));
      const Vector<double> errors = best_.errors.segment(first, some).template cast<double>();
      const double variance = (errors.array().square() / (1 + leverage.head(some).array())).mean();
      by_fold.col(k) = (variance * leverage.tail(by_fold.rows())).cwiseSqrt();
      first += held_out.size();
    }
    return row_medians(by_fold);
  }

  /// The folds vouch for a fit only as far as it is like theirs.
  Vector<double> distances_from_folds(const Polynomial<T>& fit) const {
    const Vector<T> own = at(fit, task_.probes);
    Matrix<double> by_fold(own.size(), std::ssize(best_.learners));
    for (Index k = 0; k < by_fold.cols(); ++k) {
      by_fold.col(k) = distances(at(best_.learners[k]->fit(), task_.probes), own);
    }
    return row_medians(by_fold);
  }

  /// The samples cannot choose between fits that predict them nearly as well. A standard error
  /// misses that, since it takes the terms as right.
  Vector<double> distances_from_rivals() const {
    const Vector<T> own = at(best_.learners[0]->fit(), task_.probes);
    Vector<double> furthest = Vector<double>::Zero(own.size());
    for (const auto& [score, at_probes] : rivals_) {
      if (!(score < 2 * best_.score)) continue;
      furthest = furthest.cwiseMax(distances(at_probes, own) * (best_.score / score / 2));
    }
    return furthest;
  }

  Limit limit(const Outcome<T>& found) const {
    if (found.rms_error <= 100 * task_.rounding) return Limit::rounding;
    if (is_done_) return Limit::tolerance;
    // Only the ridge has more terms than half the rows, and it is the rows that bound it.
    const Index terms = std::ssize(found.fit.terms);
    if (2 * terms > most_terms() && 2 * terms < folds_.places) return Limit::terms;
    // A fit that is short of samples is far closer to those that it saw than to the others, or its
    // error is mostly in a few places.
    const bool is_even = largest(found.errors) < 8 * found.rms_error;
    return found.rms_error < 1.5 * found.misfit && is_even ? Limit::noise : Limit::samples;
  }

  Outcome<T> outcome() const {
    Outcome<T> found{};
    found.level = best_.learners[0]->level();
    found.fit = best_.learners[0]->completed(folds_.all, folds_.folds[0].held_out);
    for (const Fold<T>& fold : folds_.folds) {
      found.held_out_rows.insert(found.held_out_rows.end(), fold.held_out_rows.begin(),
                                 fold.held_out_rows.end());
    }
    const Vector<T> residuals = at(found.fit, task_.points) - task_.values;
    found.errors = best_.errors;
    found.rms_error = rms(best_.errors);
    found.largest_error = static_cast<double>(std::max(largest(best_.errors), largest(residuals)));
    found.misfit = rms(residuals);
    found.errors_at_probes = standard_errors()
                                 .cwiseMax(distances_from_folds(found.fit))
                                 .cwiseMax(distances_from_rivals());
    found.limited_by = limit(found);
    return found;
  }

  const Task<T>& task_;
  Folds<T> folds_;
  Trial<T> best_;
  std::vector<Rival<T>> rivals_;
  Index steps_ = 0;
  bool is_done_ = false;
};

}  // namespace

template <Real T>
Outcome<T> search(const Task<T>& task) {
  // Copies of the samples, and a few matrices for each fold that is under way.
  const auto rows = static_cast<double>(task.values.size()), side = std::min(rows, 2500.0);
  require_memory(3 * rows * (task.families.dim() + 4) * sizeof(T) +
                     side * (4 * side + 2 * std::min(20 * rows, 4000.0)) * sizeof(double),
                 "the regression", "give fewer rows, or a level");
  return Search<T>(task).run();
}

#define INSTANTIATE(T) template Outcome<T> search(const Task<T>&);
HYPERCHEB_FOR_EACH_WORKING_REAL(INSTANTIATE)

}  // namespace hypercheb::regression

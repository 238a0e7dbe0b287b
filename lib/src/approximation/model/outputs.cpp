// The outputs are fitted in turn. Their nodes and checks are nested, so each finds most of its runs
// made already.
#include "approximation/model/outputs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "approximation/doubts.hpp"
#include "approximation/judging.hpp"
#include "approximation/model/digits.hpp"
#include "base/instantiate.hpp"
#include "base/largest.hpp"
#include "base/stacked.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb {
namespace model {
namespace {

constexpr int most_refits = 3;
constexpr Index demands_of_a_refit = 8;

/// Interpolation magnifies the rounding of printed values, and few checks count it again.
constexpr double tolerance_per_rounding = 200;
constexpr double loosest_tolerance = 0.05;

/// Ends a fit before it takes more runs than its share.
struct OverShare {
  Index affordable;  ///< The samples that it had, known or new, and the runs that were left.
};

template <Real T>
class Outputs {
 public:
  Outputs(const Model<T>& model, const FitOptions<T>& options, const FitOne<T>& fit_one)
      : model_(model), options_(options), fit_one_(fit_one) {}

  Field<T> fit() {
    // One run tells how many outputs there are, so the first is begun with the whole budget.
    std::vector<Field<T>> fields;
    do {
      fields.push_back(within_digits(std::ssize(fields)));
    } while (std::ssize(fields) < count());
    if (count() > 1) cross_check(fields);
    return joined(std::move(fields));
  }

 private:
  Index count() const { return std::ssize(model_.names().outputs); }
  Index runs() const { return std::ssize(used_); }

  /// The runs of an output serve those after it too, so it may have half of what is left, and its
  /// part of the other half.
  Index limit(Index output, Index runs_before) const {
    const Index left = options_.max_samples.value() - runs_before;
    const Index sharing = options_.set ? 1 : std::max<Index>(count() - output, 1);
    return runs_before + left - left * (sharing - 1) / sharing / 2;
  }

  Vector<T> sample(Index output, const Matrix<T>& points, Index limit, Index samples_before) {
    std::set<std::vector<T>> fresh;
    for (const auto& row : points.rowwise()) {
      std::vector<T> point(row.begin(), row.end());
      if (!used_.contains(point)) fresh.insert(std::move(point));
    }
    if (!fresh.empty() && runs() + std::ssize(fresh) > limit)
      throw OverShare{samples_before + points.rows() - std::ssize(fresh) + limit - runs()};
    const Matrix<T> values = model_.values(points);
    used_.merge(fresh);
    return points.rows() == 0 ? Vector<T>() : values.col(output);
  }

  /// Throws the Printing of the first checks, if that puts the tolerance out of reach.
  static void require_digits(const Vector<T>& values, const FitOptions<T>& options) {
    const double tolerance = options.tolerance.value_or(default_tolerance<T>);
    const std::optional<Printing> printing = printing_of(values);
    if (printing && !options.set && tolerance < std::min(printing->rounding, loosest_tolerance))
      throw Printing(*printing);
  }

  /// How many samples a fit can afford depends on how many of them are known. So it starts with the
  /// whole budget, and again with less if it passes its share, which costs no run.
  Field<T> within_share(Index output, FitOptions<T> options, bool is_last = false) {
    for (const Index runs_before = runs();;) {
      Index samples = 0;
      const auto batch = [&](const Matrix<T>& points) {
        const Index most = is_last ? options_.max_samples.value() : limit(output, runs_before);
        const Index before = std::exchange(samples, samples + points.rows());
        Vector<T> values = sample(output, points, std::max(most, runs()), before);
        if (before == options.check_points.rows() && !is_last) require_digits(values, options);
        return values;
      };
      try {
        return fit_one_(Function<T>::from_batch(batch), options);
      } catch (const OverShare& over) {
        const Index budget = options.max_samples.value();
        options.max_samples = std::min(over.affordable, budget - budget / 16 - 1);
      }
    }
  }

  /// No run is spent on digits that the model does not print.
  Field<T> within_digits(Index output) {
    try {
      return within_share(output, options_);
    } catch (const Printing& printing) {
      FitOptions<T> looser = options_;
      looser.tolerance = std::min(tolerance_per_rounding * printing.rounding, loosest_tolerance);
      const Field<T> f = within_share(output, looser);
      Accuracy<T> accuracy = f.accuracy();
      const std::string cause = fmt::format(
          "the model gives only {} digits, so the fit aimed at {:.0e}; raise the tolerance, or "
          "print every digit and start new `runs`",
          printing.digits, *looser.tolerance);
      accuracy.warnings.push_back(
          missed_tolerance(f.error_estimate(), accuracy.magnitude.value(), cause));
      accuracy.tolerance = options_.tolerance.value_or(default_tolerance<T>);
      accuracy.tolerance_met = false;
      return f.with_accuracy(std::move(accuracy));
    }
  }

  Matrix<T> used_points() const {
    Matrix<T> points(runs(), model_.dim());
    Index row = 0;
    for (const std::vector<T>& point : used_) std::ranges::copy(point, points.row(row++).begin());
    return points;
  }

  Vector<T> errors(const Field<T>& f, Index output, const Matrix<T>& points) const {
    return (model_.values(points).col(output) - f.values(points)).cwiseAbs();
  }

  static bool covers_box(const Field<T>& f) {
    return f.accuracy().cover != Cover::bulk && !f.accuracy().is_unbounded;
  }

  /// Fits again, with the runs that contradict it most as check points.
  Field<T> refitted(Field<T> f, Index output) {
    FitOptions<T> options = options_;
    for (int round = 0; round < most_refits && f.accuracy().converged() && !options.set; ++round) {
      const Matrix<T> points = used_points();
      Vector<T> misfits = errors(f, output, points);
      const T tolerated = T(f.accuracy().tolerance.value()) * f.accuracy().magnitude.value();
      if (largest(misfits) <= tolerated || runs() + demands_of_a_refit > options.max_samples) break;
      for (Index k = 0, worst = 0; k < demands_of_a_refit && misfits.maxCoeff(&worst) > tolerated;
           ++k) {
        options.check_points = stacked<Matrix<T>>(options.check_points, points.row(worst));
        misfits[worst] = 0;
      }
      f = within_share(output, options, true);
    }
    return f;
  }

  void cross_check(std::vector<Field<T>>& fields) {
    for (Index k = 0; k < count(); ++k) {
      if (covers_box(fields[k])) fields[k] = refitted(fields[k], k);
    }
    const Matrix<T> points = used_points();
    for (Index k = 0; k < count(); ++k) {
      if (!covers_box(fields[k])) continue;
      Accuracy<T> accuracy = fields[k].accuracy();
      accuracy.check_points = options_.check_points;
      accuracy.error_estimate =
          std::max(fields[k].error_estimate(), largest(errors(fields[k], k, points)));
      if (accuracy.converged())
        judge("runs for another output show that; lower the tolerance", accuracy);
      fields[k] = fields[k].with_accuracy(std::move(accuracy));
    }
  }

  Field<T> joined(std::vector<Field<T>> fields) const {
    Provenance provenance = fields[0].provenance();
    provenance.parameters["model"] = model_.command().empty() ? "a callable" : model_.command();
    if (count() > 1) provenance.parameters.erase("method");  // Each has its own.
    for (Field<T>& f : fields) {
      Accuracy<T> accuracy = f.accuracy();
      accuracy.samples = runs();
      f = f.with_accuracy(std::move(accuracy));
    }
    const VariableNames names = model_.names();
    const Field<T> whole = count() == 1 ? fields[0] : Field<T>(fields, names.outputs);
    return whole.with_names(names).with_provenance(std::move(provenance));
  }

  const Model<T>& model_;
  const FitOptions<T>& options_;
  const FitOne<T>& fit_one_;
  std::set<std::vector<T>> used_;  ///< The points of this fit, even those of the journal.
};

}  // namespace

template <Real T>
Field<T> fit_outputs(const Model<T>& model, FitOptions<T> options, const FitOne<T>& fit_one) {
  if (options.check_rounding)
    throw InputError("`check_rounding` would repeat the runs of the model; drop it");
  options.is_costly = true;
  options.max_samples = options.max_samples.value_or(usual_runs);
  return Outputs<T>(model, options, fit_one).fit();
}

#define INSTANTIATE(T) \
  template Field<T> fit_outputs(const Model<T>&, FitOptions<T>, const FitOne<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)
#undef INSTANTIATE

}  // namespace model

template <Real T>
Field<T> fit(const Model<T>& model, const Box<T>& box, const FitOptions<T>& options) {
  if (box.dim() != model.dim()) {
    throw InputError(
        fmt::format("the model has {} inputs, but the box has {} axes", model.dim(), box.dim()));
  }
  const auto on_the_box = [&](const Function<T>& f, const FitOptions<T>& own) {
    return fit(f, box, own);
  };
  return model::fit_outputs(model, options, on_the_box);
}

#define INSTANTIATE(T) template Field<T> fit(const Model<T>&, const Box<T>&, const FitOptions<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb

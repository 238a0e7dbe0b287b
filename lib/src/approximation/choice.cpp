// A formula that splits is a train already. Otherwise the sparse fit goes first, for as long as it
// may still end cheaply. From then on each round goes to the search that has spent less, so the two
// cost about twice the better one.
#include "approximation/choice.hpp"

#include <algorithm>
#include <exception>

#include "approximation/train/search.hpp"
#include "approximation/train/structure.hpp"
#include "base/instantiate.hpp"
#include "base/report_progress.hpp"
#include "formula/compiled.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb {
namespace {

/// A sparse fit that ends within this many samples has no rival.
constexpr Index cheap_samples = 10'000;

/// Up to three variables, a split with no more coefficients than this is as cheap to sample.
constexpr double small_grid = 1'500;

template <Real T>
constexpr Index usual_train_budget = std::is_floating_point_v<T> ? 2'400'000 : 300'000;

template <Real T>
bool is_small(const tensor::DenseTrain<T>& train) {
  double grid = 1;
  for (const tensor::Core<T>& core : train)
    grid *= core.space.elements() > 1 ? 2 * small_grid : core.space.degree + 1;
  return train.size() <= 3 && grid <= small_grid;
}

/// Whether a train that failed is still worth more than an expansion that failed.
template <Real T>
bool is_better(const train::Trained<T>& train, const T& sparse_error) {
  const Accuracy<T>& accuracy = train.accuracy;
  return accuracy.converged() || accuracy.is_unbounded || train.holds_in_bulk ||
         4 * accuracy.error_estimate.value_or(sparse_error) < sparse_error;
}

template <Real T>
struct Summary {
  Stop stop;
  T error;
  Index& samples;
};

template <Real T>
Summary<T> summary(Adapted<T>& found) {
  return {found.fit.stop, found.fit.error_estimate, found.fit.samples};
}

template <Real T>
Summary<T> summary(weighted::ChaosFit<T>& found) {
  return {found.stop, found.accuracy.error_estimate.value(), found.accuracy.samples.value()};
}

template <Real T, class Sparse>
class Race {
 public:
  Race(const train::Target<T>& target, const ChoiceOptions& options)
      : target_(target), options_(options) {
    require_budget(options.max_samples, target.check_points.rows());
  }

  Chosen<T, Sparse> run() {
    if (options_.method != FitMethod::sparse) structure_ = train::structure_of(target_);
    const bool is_split_last = options_.method == FitMethod::automatic && structure_.split &&
                               is_small(structure_.split->train);
    if (!is_split_last && try_split()) return result();
    if (options_.method != FitMethod::train) start_sparse();
    while (!is_over()) {
      if (is_sparse_running() && (has_train_ended_ || sparse_leads())) {
        step_sparse();
        if (is_split_last && !is_sparse_running() && !has_converged() && try_split()) break;
      } else {
        step_train();
      }
    }
    return result();
  }

 private:
  bool has_converged() { return adapted_ && summary(*adapted_).stop == Stop::converged; }
  bool is_sparse_running() const { return sparse_ && !adapted_ && !refusal_; }
  /// No search for a train ends with fewer, so it does not start with fewer.
  Index least_train_samples() const { return target_.is_costly ? 600 : 2'500; }

  Index sparse_samples() const { return sparse_ ? sparse_->progress().samples : 0; }
  Index train_samples() const { return train_ ? train_->samples() : 0; }

  /// What the train may take in all.
  Index train_budget() const {
    if (!options_.max_samples) return usual_train_budget<T>;
    const Index reserved = is_sparse_running() ? sparse_->progress().reserve : 0;
    return *options_.max_samples - split_samples_ - sparse_samples() - reserved -
           (sparse_ ? options_.held_back : 0);
  }

  /// Whether the split is the result.
  bool try_split() {
    if (!structure_.split) return false;
    if (sparse_ && train_budget() < least_train_samples()) return false;
    try {
      trained_ = judged_split(target_, structure_, train_budget());
    } catch (const train::OutOfSamples&) {
      return false;
    }
    split_samples_ = trained_->accuracy.samples.value_or(0);
    // No search does better beside a singularity.
    const Accuracy<T>& accuracy = trained_->accuracy;
    const bool is_local =
        100 * accuracy.mean_error_estimate.value_or(T(0)) < accuracy.error_estimate;
    return accuracy.converged() || accuracy.is_unbounded || (is_local && structure_.has_breaks()) ||
           train_budget() < least_train_samples();
  }

  void start_sparse() {
    if constexpr (std::same_as<Sparse, Adapted<T>>) {
      sparse_options_ = {target_.tolerance, target_.absolute_tolerance, options_.max_samples,
                         target_.check_points};
      sparse_ = start_adaptation(target_.f, target_.box, sparse_options_, target_.witnesses,
                                 options_.aim, options_.held_back,
                                 target_.is_costly ? std::optional(target_.cover) : std::nullopt);
    } else {
      sparse_ = weighted::start_search(target_, options_.max_samples);
    }
    sparse_->cede(split_samples_);
  }

  bool may_start_train() {
    if (options_.method != FitMethod::automatic) return options_.method == FitMethod::train;
    // Noise defeats any form.
    const bool is_noisy = adapted_ && summary(*adapted_).stop == Stop::plateau &&
                          !structure_.has_breaks() && (target_.dim() <= 3 || target_.is_costly);
    return !is_noisy && train_budget() >= least_train_samples();
  }

  bool is_over() {
    if (!train_ && !may_start_train()) has_train_ended_ = true;
    if (has_converged() || (trained_ && trained_->accuracy.converged())) return true;
    // What defeats a train only at a pole or at untypical points defeats one polynomial too.
    if (train_ && has_train_ended_ && trained_ && target_.dim() > 3 && trained_->holds_in_bulk)
      return true;
    if (trained_ && trained_->accuracy.is_unbounded) return true;
    return has_train_ended_ && !is_sparse_running();
  }

  /// Whether the sparse fit may still end cheaply; or within a budget that could serve only one.
  bool is_promising(const SparseProgress& progress) const {
    // In few variables the error may stay large until the last round, so no forecast is safe.
    const bool is_blind =
        progress.may_end_at_once || (target_.dim() <= 3 && !structure_.has_breaks());
    if (is_blind && progress.samples < cheap_samples && !progress.is_before_grids) return true;
    const Index budget = options_.max_samples.value_or(0) - train_samples();
    const bool is_tight =
        4 * (progress.samples + train_samples()) > options_.max_samples.value_or(member_limit);
    // For a costly function, a train can pay once the sparse fit has more than a train's cost to
    // go.
    const Index cheap =
        target_.is_costly ? progress.samples + least_train_samples() : cheap_samples;
    return !progress.is_before_grids &&
           progress.least_total <= std::max(cheap, is_tight ? budget : 0);
  }

  /// The further its forecast is beyond the train's samples, the smaller its share of the rounds.
  bool sparse_leads() const {
    const SparseProgress progress = sparse_->progress();
    const double odds = progress.may_end_at_once || target_.dim() <= 3
                            ? 0
                            : fraction(progress.least_total, train_samples() + 1);
    const double share =
        static_cast<double>(train_samples()) / std::clamp(2 * sqrt(odds), 1.0, 3.0);
    return is_promising(progress) ||
           progress.next_samples <= std::max(static_cast<Index>(share), least_train_samples());
  }

  /// A node may hit a pole of a formula, which the train may yet get round.
  void step_sparse() {
    if (train_ && options_.max_samples) {
      sparse_->cede(split_samples_ +
                    (has_train_ended_ ? train_->samples() : train_->committed_samples()));
    }
    try {
      adapted_ =
          sparse_->step(has_train_ended_ ? member_limit : std::max(cheap_samples, train_samples()));
    } catch (const InputError&) {
      if (!formula::formula_of(target_.f) || options_.method == FitMethod::sparse) throw;
      refusal_ = std::current_exception();
    }
  }

  void step_train() {
    const bool is_first = !train_;
    if (is_first) train_.emplace(target_, structure_.cuts, train_budget());
    train_->lower_budget(train_budget());
    std::optional<train::Trained<T>> found = train_->step();
    // Both must be right at the same points.
    if (is_first && is_sparse_running() && target_.dim() > 3) {
      const auto [points, values] = train_->tilted();
      sparse_->watch_known(points, values);
    }
    if (!found) return;
    has_train_ended_ = true;
    if (!trained_ || found->accuracy.error_estimate < trained_->accuracy.error_estimate)
      trained_ = std::move(found);
  }

  Chosen<T, Sparse> result() {
    if (refusal_ && !(trained_ && (trained_->holds_in_bulk || trained_->accuracy.is_unbounded)))
      std::rethrow_exception(refusal_);
    const Index samples = split_samples_ + sparse_samples() + train_samples();
    if (adapted_ &&
        (has_converged() || !trained_ || !is_better(*trained_, summary(*adapted_).error))) {
      summary(*adapted_).samples = samples;
      return *std::move(adapted_);
    }
    trained_.value().accuracy.samples = samples;
    return *std::move(trained_);
  }

  const train::Target<T>& target_;
  ChoiceOptions options_;
  train::Structure<T> structure_;
  Index split_samples_ = 0;

  AdaptiveOptions<T> sparse_options_;
  std::unique_ptr<SparseSearch<T, Sparse>> sparse_;
  std::optional<Sparse> adapted_;
  std::exception_ptr refusal_;

  std::optional<train::Search<T>> train_;
  std::optional<train::Trained<T>> trained_;  ///< The best of the split and the search.
  bool has_train_ended_ = false;
};

}  // namespace

template <Real T>
Chosen<T> choose_fit(const train::Target<T>& target, const ChoiceOptions& options) {
  return Race<T, Adapted<T>>(target, options).run();
}

template <Real T>
Chosen<T, weighted::ChaosFit<T>> choose_under_laws(const train::Target<T>& target,
                                                   const ChoiceOptions& options) {
  return Race<T, weighted::ChaosFit<T>>(target, options).run();
}

#define INSTANTIATE(T)                                                                 \
  template Chosen<T, weighted::ChaosFit<T>> choose_under_laws(const train::Target<T>&, \
                                                              const ChoiceOptions&);   \
  template Chosen<T> choose_fit(const train::Target<T>&, const ChoiceOptions&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb

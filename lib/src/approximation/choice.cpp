// A formula that splits is a train already. Otherwise the sparse fit goes first, for as long as it
// may still end cheaply. From then on each round goes to the search that has spent less, so the two
// cost about twice the better one.
#include "approximation/choice.hpp"

#include <algorithm>

#include "approximation/train/search.hpp"
#include "approximation/train/structure.hpp"
#include "base/instantiate.hpp"
#include "base/report_progress.hpp"

namespace hypercheb {
namespace {

/// A sparse fit that ends within this many samples has no rival.
constexpr Index cheap_samples = 10'000;

/// No search for a train ends with fewer, so it does not start with fewer.
constexpr Index least_train_samples = 2'500;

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
bool is_better(const train::Trained<T>& train, const AdaptiveFit<T>& sparse) {
  const Accuracy<T>& accuracy = train.accuracy;
  return accuracy.converged() || accuracy.is_unbounded || train.holds_in_bulk ||
         4 * accuracy.error_estimate.value_or(sparse.error_estimate) < sparse.error_estimate;
}

template <Real T>
class Race {
 public:
  Race(const train::Target<T>& target, const ChoiceOptions& options)
      : target_(target), options_(options) {
    require_budget(options.max_samples, target.check_points.rows());
  }

  Chosen<T> run() {
    if (options_.method != FitMethod::sparse) structure_ = train::structure_of(target_);
    if (try_split()) return *std::move(trained_);
    if (options_.method != FitMethod::train) start_sparse();
    while (!is_over()) {
      if (sparse_ && !adapted_ && (has_train_ended_ || sparse_leads())) {
        step_sparse();
      } else {
        step_train();
      }
    }
    return result();
  }

 private:
  Index sparse_samples() const { return sparse_ ? sparse_->progress().samples : 0; }
  Index train_samples() const { return train_ ? train_->samples() : 0; }

  /// What the train may take in all.
  Index train_budget() const {
    if (!options_.max_samples) return usual_train_budget<T>;
    const Index reserved = sparse_ && !adapted_ ? sparse_->progress().reserve : 0;
    return *options_.max_samples - split_samples_ - sparse_samples() - reserved -
           (sparse_ ? options_.held_back : 0);
  }

  /// Whether the split is the result.
  bool try_split() {
    if (!structure_.split) return false;
    if (options_.method == FitMethod::automatic && is_small(structure_.split->train)) return false;
    try {
      trained_ = judged_split(target_, structure_, train_budget());
    } catch (const train::OutOfSamples&) {
      return false;
    }
    split_samples_ = trained_->accuracy.samples.value_or(0);
    return trained_->accuracy.converged() || trained_->accuracy.is_unbounded ||
           train_budget() < least_train_samples;
  }

  void start_sparse() {
    sparse_options_ = {target_.tolerance, target_.absolute_tolerance, options_.max_samples,
                       target_.check_points};
    sparse_ = start_adaptation(target_.f, target_.box, sparse_options_, target_.witnesses,
                               options_.aim, options_.held_back);
    sparse_->cede(split_samples_);
  }

  bool may_start_train() const {
    if (options_.method != FitMethod::automatic) return options_.method == FitMethod::train;
    // Noise defeats any form.
    const bool is_noisy = adapted_ && adapted_->fit.stop == Stop::plateau &&
                          !structure_.has_breaks() && target_.dim() <= 3;
    return !is_noisy && train_budget() >= least_train_samples;
  }

  bool is_over() {
    if (!train_ && !may_start_train()) has_train_ended_ = true;
    if ((adapted_ && adapted_->fit.converged) || (trained_ && trained_->accuracy.converged()))
      return true;
    // What defeats a train only at a pole or at untypical points defeats one polynomial too.
    if (train_ && has_train_ended_ && trained_ && target_.dim() > 3 && trained_->holds_in_bulk)
      return true;
    if (trained_ && trained_->accuracy.is_unbounded) return true;
    return has_train_ended_ && (adapted_ || !sparse_);
  }

  /// Where a tight budget could serve only one of them, the sparse fit has it if it can use it.
  bool sparse_leads() const {
    const SparseProgress progress = sparse_->progress();
    const bool is_tight =
        options_.max_samples && 4 * (progress.samples + train_samples()) > *options_.max_samples;
    const Index horizon =
        is_tight ? std::max(cheap_samples, *options_.max_samples - train_samples()) : cheap_samples;
    // The further its forecast is beyond the train's samples, the smaller its share of the rounds.
    const double odds = fraction(progress.least_total, std::max<Index>(train_samples(), 1));
    const auto share =
        static_cast<Index>(static_cast<double>(train_samples()) /
                           std::clamp(2 * sqrt(odds), 1.0, target_.dim() > 3 ? 3.0 : 1.0));
    // In few variables the error may stay large until the last round, so no forecast is safe.
    const bool is_blind = target_.dim() <= 3 && !structure_.has_breaks();
    return (is_blind ? progress.next_samples : progress.least_total) <= horizon ||
           progress.next_samples <= std::max(share, least_train_samples) ||
           (is_blind && !progress.is_before_grids && progress.samples < cheap_samples);
  }

  void step_sparse() {
    if (train_ && options_.max_samples) {
      sparse_->cede(split_samples_ +
                    (has_train_ended_ ? train_->samples() : train_->committed_samples()));
    }
    adapted_ =
        sparse_->step(has_train_ended_ ? member_limit : std::max(cheap_samples, train_samples()));
  }

  void step_train() {
    const bool is_first = !train_;
    if (is_first) train_.emplace(target_, structure_.cuts, train_budget());
    train_->lower_budget(train_budget());
    std::optional<train::Trained<T>> found = train_->step();
    // Both must be right at the same points.
    if (is_first && sparse_ && !adapted_ && target_.dim() > 3) {
      const auto [points, values] = train_->tilted();
      sparse_->watch_known(points, values);
    }
    if (!found) return;
    has_train_ended_ = true;
    if (!trained_ || found->accuracy.error_estimate < trained_->accuracy.error_estimate)
      trained_ = std::move(found);
  }

  Chosen<T> result() {
    const Index samples = split_samples_ + sparse_samples() + train_samples();
    if (adapted_ &&
        (adapted_->fit.converged || !trained_ || !is_better(*trained_, adapted_->fit))) {
      adapted_->fit.samples = samples;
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
  std::unique_ptr<SparseSearch<T>> sparse_;
  std::optional<Adapted<T>> adapted_;

  std::optional<train::Search<T>> train_;
  std::optional<train::Trained<T>> trained_;  ///< The best of the split and the search.
  bool has_train_ended_ = false;
};

}  // namespace

template <Real T>
Chosen<T> choose_fit(const train::Target<T>& target, const ChoiceOptions& options) {
  return Race<T>(target, options).run();
}

#define INSTANTIATE(T) template Chosen<T> choose_fit(const train::Target<T>&, const ChoiceOptions&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb

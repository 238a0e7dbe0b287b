// Cross interpolation (Oseledets and Tyrtyshnikov 2010; Savostyanov 2014) with a small basis on
// each axis (Strössner, Sun and Kressner 2024). Its pivots are cut from whole points at which the
// train is wrong. They are not nested, so there are no sweeps, and a round takes a few large
// batches.
#pragma once

#include <optional>

#include "approximation/train/skeleton.hpp"
#include "approximation/train/verdict.hpp"

namespace hypercheb::train {

template <Real T>
class Cross {
 public:
  /// It takes no sample before the first step.
  Cross(const Target<T>& target, std::vector<Cuts<T>> cuts, Index budget);

  const Pool<T>& pool() const { return pool_; }
  void set_budget(Index budget) { budget_ = budget; }

  /// The samples that one confirmation may take, and that are always kept for it.
  Index reserve() const { return 2 * batch(); }

  /// One round. The last returns the result.
  std::optional<Trained<T>> step();

  /// Judges any train by a fresh batch. `cause` says why the work stopped.
  Trained<T> verdict_on(tensor::DenseTrain<T> train, const std::string& cause);

 private:
  struct State {
    tensor::DenseTrain<T> train;
    T error;  ///< The largest weighted misfit.
  };

  struct Record {
    T error;
    Index samples;
    int rounds;  ///< Since then.
  };

  Index batch() const;

  void start();
  T measured_noise();
  std::optional<Trained<T>> round();
  void add_checks(const tensor::DenseTrain<T>& train);
  Checked<T> confirm(const tensor::DenseTrain<T>& train, const Vector<T>& values);
  bool is_within(const Vector<T>& values, const T& part) const;
  bool has_stalled(const T& error);
  bool is_futile();
  void choose_candidates(const tensor::DenseTrain<T>& train, const Vector<T>& errors);
  void start_from(int point);
  void try_another_order();
  Trained<T> give_up(const std::string& cause);

  const Target<T>& target_;
  Index budget_;
  Index batch_;  ///< The most uniform points of one confirmation.
  Pool<T> pool_;
  std::optional<Skeleton<T>> skeleton_;
  Candidates candidates_;
  std::vector<bool> was_offered_;  ///< For each pool point.

  T noise_ = 0;      ///< Of f, relative to its size.
  T threshold_ = 0;  ///< τ, below which a pivot or a fibre is dropped.
  std::optional<State> best_;
  Record last_gain_ = {};  ///< When the error last fell eightfold.
  Index extent_ = 0;
  int confirmations_ = 0;
  int slow_rounds_ = 0;
  int idle_rounds_ = 0;  ///< Slow ones at the lowest threshold.
  bool has_tried_order_ = false;
};

}  // namespace hypercheb::train

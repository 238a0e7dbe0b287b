// The statistics that `fit` and `info` give only when asked.
#pragma once

#include "cli/options.hpp"
#include "output/results.hpp"

namespace hypercheb::pipeline {

std::vector<Option> question_options();

template <Real T>
class Questions {
 public:
  /// A mistake shows here, before the work of a fit.
  explicit Questions(const Settings& settings);

  /// For a function with one output.
  void answer(const Field<T>& f, Results& results) const;

 private:
  const Settings& settings_;
  std::vector<double> levels_;
  std::vector<T> thresholds_;
};

}  // namespace hypercheb::pipeline

#include "experiments/experiments.hpp"

#include "base/names.hpp"

namespace hypercheb::pipeline {
namespace {

std::vector<Experiment> all_experiments() {
  std::vector<Experiment> all;
  for (const std::vector<Experiment>& family : {
           paper_experiments(),
           precision_experiments(),
           point_set_experiments(),
           projection_experiments(),
           interval_mesh_experiments(),
           prismatic_experiments(),
           stochastic_experiments(),
           collocation_experiments(),
           exit_time_experiments(),
       }) {
    all.insert(all.end(), family.begin(), family.end());
  }
  return all;
}

}  // namespace

const Experiment& find_experiment(std::string_view kind) {
  static const std::vector<Experiment> all = all_experiments();
  std::vector<std::string_view> kinds;
  kinds.reserve(all.size());
  for (const Experiment& experiment : all) kinds.push_back(experiment.kind);
  return all[find_name("kind of table", kind, kinds)];
}

}  // namespace hypercheb::pipeline

// Functions whose runs are precious, such as a simulator. docs/models.md is their manual.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string>

#include "hypercheb/approximation/fit.hpp"

namespace hypercheb {

/// A program that reads a CSV table of points, with a header, from its standard input. It prints a
/// row of outputs for each point, in order, with or without a header.
struct ModelCommand {
  std::string command;        ///< A command for /bin/sh.
  int jobs = 1;               ///< The number of batches that run at once.
  std::string launcher = {};  ///< Shell words to put before each, such as "srun -N1 -n1".
  Index batch_size = 256;     ///< The most points in one batch.
};

struct ModelOptions {
  /// The names of the inputs are x1, x2, … by default. Those of the outputs come from the program's
  /// header, or else are "value" for one, and y1, y2, … for several.
  VariableNames names = {};

  /// The journal: a CSV file that gets each run as it finishes. The runs that it holds already are
  /// not made again. One with other columns is a FileError, and is left as it is.
  std::filesystem::path runs = {};
};

/// A costly function with one output or several, which remembers every run. Copies share that
/// memory. Threads may share a model, and take turns.
template <Real T>
class Model {
 public:
  /// A batch takes points (count × dim), and returns their outputs (count × outputs).
  using Batch = std::function<Matrix<T>(const Matrix<T>&)>;

  Model(Batch batch, int dim, const ModelOptions& options = {});
  Model(ModelCommand command, int dim, const ModelOptions& options = {});

  int dim() const;

  /// The names of the inputs and outputs. Unless given, the latter are empty until a run is known.
  VariableNames names() const;

  /// The outputs (count × outputs) at points (count × dim); only new points are run. A run that
  /// fails or is not finite is an InputError that names its point, and all others are kept.
  Matrix<T> values(const Matrix<T>& points) const;

  /// The number of runs that are known, with those of the journal.
  Index runs() const;

  /// The shell command, or nothing for a callable.
  const std::string& command() const;

 private:
  struct State;
  std::shared_ptr<State> state_;
};

/// The most runs that a fit takes of a model, unless `max_samples` says otherwise.
inline constexpr Index usual_runs = 20'000;

/// Fits every output from one set of runs, as with FitOptions::is_costly. The budget `max_samples`
/// is for all together, and the samples of each output are the distinct runs of the whole fit.
template <Real T>
Field<T> fit(const Model<T>& model, const Box<T>& box, const FitOptions<T>& options = {});

}  // namespace hypercheb

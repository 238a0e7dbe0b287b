#include "hypercheb/approximation/model.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <mutex>
#include <unordered_set>

#include "approximation/model/program.hpp"
#include "approximation/model/runs.hpp"
#include "base/instantiate.hpp"
#include "base/require.hpp"
#include "base/text.hpp"
#include "files/delimited.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb {
namespace {

template <Real T>
std::string spelt(const T& x) {
  return to_text(x == 0 ? T(0) : x);  // −0 is the same point.
}

template <Real T>
std::optional<std::string> spelling(std::string_view number) {
  const std::optional<T> x = parse_field<T>(number);
  if (!x || !isfinite(*x)) return {};
  return spelt(*x);
}

template <Real T>
model::Cells cells_of(const Matrix<T>& numbers, Index row) {
  model::Cells cells(numbers.cols());
  for (Index k = 0; k < numbers.cols(); ++k) cells[k] = spelt(numbers(row, k));
  return cells;
}

VariableNames with_inputs(const VariableNames& given, int dim) {
  require_dim(dim);
  if (!given.inputs.empty() && std::ssize(given.inputs) != dim) {
    throw InputError(fmt::format("a model of {} inputs was given {} names; give one for each", dim,
                                 given.inputs.size()));
  }
  VariableNames names{{}, given.outputs};
  for (int q = 0; q < dim; ++q) names.inputs.push_back(given.input(q));
  return names;
}

ModelCommand checked(ModelCommand command) {
  if (trim(command.command).empty()) throw InputError("`model` needs a command, not an empty one");
  require_at_least("`jobs`", command.jobs, 1);
  require_at_least("`batch_size`", command.batch_size, 1);
  command.launcher = trim(command.launcher);
  return command;
}

/// Keeps every good row before it complains of the first bad one.
template <Real T>
void keep_rows(const std::vector<std::string>& points, const Matrix<T>& outputs,
               model::Runs& runs) {
  if (outputs.rows() != std::ssize(points) || outputs.cols() == 0) {
    throw InputError(fmt::format(
        "the model returned {} rows of {} outputs for {} points, the first of which is {}; return "
        "a row for each",
        outputs.rows(), outputs.cols(), points.size(), model::the_point(points[0])));
  }
  std::string fault;
  for (Index i = 0; i < outputs.rows(); ++i) {
    try {
      runs.add(points[i], cells_of(outputs, i));
    } catch (const InputError& error) {
      if (fault.empty()) fault = error.what();
    }
  }
  if (!fault.empty()) throw InputError(fault);
}

}  // namespace

template <Real T>
struct Model<T>::State {
  State(Batch given_batch, ModelCommand given_command, int given_dim, const ModelOptions& options)
      : batch(std::move(given_batch)),
        command(std::move(given_command)),
        dim(given_dim),
        runs(with_inputs(options.names, dim), options.runs, spelling<T>) {}

  /// Runs each of the points that is not known, once. `texts` has their rows.
  void run(const Matrix<T>& points, const std::vector<std::string>& texts) {
    std::unordered_set<std::string_view> seen;
    std::vector<std::string> fresh;
    std::vector<Index> rows;
    for (Index i = 0; i < points.rows(); ++i) {
      if (runs.find(texts[i]) || !seen.insert(texts[i]).second) continue;
      fresh.push_back(texts[i]);
      rows.push_back(i);
    }
    if (fresh.empty()) return;
    batch ? keep_rows(fresh, batch(points(rows, Eigen::all)), runs)
          : run_program(command, fresh, runs);
  }

  Batch batch;  ///< Empty for a command.
  ModelCommand command;
  int dim;
  model::Runs runs;
  std::recursive_mutex turn;  ///< A progress handler may ask for runs().
};

template <Real T>
Model<T>::Model(Batch batch, int dim, const ModelOptions& options) {
  if (!batch) throw InputError("a model needs a batch that can be called, not an empty one");
  state_ = std::make_shared<State>(std::move(batch), ModelCommand(), dim, options);
}

template <Real T>
Model<T>::Model(ModelCommand command, int dim, const ModelOptions& options)
    : state_(std::make_shared<State>(Batch(), checked(std::move(command)), dim, options)) {}

template <Real T>
int Model<T>::dim() const {
  return state_->dim;
}

template <Real T>
VariableNames Model<T>::names() const {
  const std::scoped_lock lock(state_->turn);
  return state_->runs.names();
}

template <Real T>
Index Model<T>::runs() const {
  const std::scoped_lock lock(state_->turn);
  return state_->runs.size();
}

template <Real T>
const std::string& Model<T>::command() const {
  return state_->command.command;
}

template <Real T>
Matrix<T> Model<T>::values(const Matrix<T>& points) const {
  if (points.cols() != dim() || !points.allFinite())
    throw InputError(fmt::format("each point of this model needs {} finite coordinates", dim()));
  std::vector<std::string> texts(points.rows());
  for (Index i = 0; i < points.rows(); ++i)
    texts[i] = fmt::to_string(fmt::join(cells_of(points, i), ","));

  const std::scoped_lock lock(state_->turn);
  state_->run(points, texts);
  Matrix<T> outputs(points.rows(), state_->runs.names().outputs.size());
  for (Index i = 0; i < outputs.rows(); ++i) {
    const model::Cells& cells = *state_->runs.find(texts[i]);
    for (Index k = 0; k < outputs.cols(); ++k) outputs(i, k) = parse_real<T>(cells[k]).value();
  }
  return outputs;
}

#define INSTANTIATE(T) template class Model<T>;
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb

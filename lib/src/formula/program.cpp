#if defined(__clang__)
// It would report each `omp simd` loop that calls a function with no vector form.
#pragma clang diagnostic ignored "-Wpass-failed"
#endif

#include "formula/program.hpp"

#include <algorithm>

#include "base/instantiate.hpp"
#include "formula/arithmetic.hpp"
#include "machine/parallel.hpp"

namespace hypercheb::formula {
namespace {

constexpr Index scratch_bytes = 1 << 17;
constexpr Index longest_chunk = 256;
constexpr Index chunks_per_task = 16;
constexpr Index work_for_threads = 1'000'000;
constexpr NodeId unused = -1;

/// For each node, the last that reads it. An output is read after all nodes.
template <Real T>
std::vector<NodeId> last_readers(const Graph<T>& graph, const std::vector<NodeId>& outputs) {
  std::vector<NodeId> last(graph.size(), unused);
  for (const NodeId output : outputs) last[output] = graph.size();
  for (NodeId id = graph.size() - 1; id >= 0; --id) {
    const Node& node = graph[id];
    if (last[id] == unused || operand_count(node.operation) == 0) continue;
    for (const NodeId operand : {node.left, node.right}) {
      last[operand] = std::max(last[operand], id);
    }
  }
  return last;
}

/// out[i] = entry(i). An operand may be `out` itself, but never overlaps it otherwise.
template <Real T, class Entry>
void fill(T* out, Index count, const Entry& entry) {
#pragma omp simd
  for (Index i = 0; i < count; ++i) out[i] = entry(i);
}

}  // namespace

template <Real T>
Program<T>::Program(const Graph<T>& graph, const std::vector<NodeId>& outputs) {
  using Store = typename Operand::Store;
  const std::vector<NodeId> last = last_readers(graph, outputs);
  std::vector<Operand> home(graph.size());
  std::vector<int> free_columns;
  const auto release = [&](NodeId operand, NodeId reader) {
    if (last[operand] == reader && home[operand].store == Store::scratch) {
      free_columns.push_back(home[operand].index);
    }
  };
  for (NodeId id = 0; id < graph.size(); ++id) {
    const Node& node = graph[id];
    if (last[id] == unused) continue;
    if (node.operation == Operation::constant) {
      home[id] = {Store::constant, static_cast<int>(constants_.size())};
      constants_.push_back(graph.value(id));
    } else if (node.operation == Operation::variable) {
      home[id] = {Store::point, node.left};
    } else {
      release(node.left, id);
      if (node.right != node.left) release(node.right, id);
      if (free_columns.empty()) free_columns.push_back(scratch_columns_++);
      home[id] = {Store::scratch, free_columns.back()};
      free_columns.pop_back();
      instructions_.push_back({node.operation, home[node.left], home[node.right], home[id].index});
    }
  }
  for (const NodeId output : outputs) outputs_.push_back(home[output]);
}

template <Real T>
void Program<T>::run_chunk(const Matrix<T>& points, Index first, Index count, Matrix<T>& scratch,
                           Matrix<T>& result) const {
  using Store = typename Operand::Store;
  const auto address = [&](const Operand& operand) -> const T* {
    if (operand.store == Store::constant) return &constants_[operand.index];
    return operand.store == Store::point ? &points(first, operand.index)
                                         : &scratch(0, operand.index);
  };
  for (const Instruction& instruction : instructions_) {
    const T* a = address(instruction.left);
    const T* b = address(instruction.right);
    T* out = &scratch(0, instruction.result);
    with_unary<T>(instruction.operation,
                  [&](auto f) { fill(out, count, [=](Index i) { return f(a[i]); }); });
    with_binary<T>(instruction.operation, [&](auto f) {
      if (instruction.left.store == Store::constant) {
        fill(out, count, [=, c = *a](Index i) { return f(c, b[i]); });
      } else if (instruction.right.store == Store::constant) {
        fill(out, count, [=, c = *b](Index i) { return f(a[i], c); });
      } else {
        fill(out, count, [=](Index i) { return f(a[i], b[i]); });
      }
    });
  }
  for (Index k = 0; k < result.cols(); ++k) {
    if (outputs_[k].store == Store::constant) {
      std::fill_n(&result(first, k), count, *address(outputs_[k]));
    } else {
      std::copy_n(address(outputs_[k]), count, &result(first, k));
    }
  }
}

template <Real T>
Matrix<T> Program<T>::values(const Matrix<T>& points) const {
  const Index row_bytes = (scratch_columns_ + 1) * Index{sizeof(T)};
  const Index chunk = std::clamp<Index>(scratch_bytes / row_bytes, 4, longest_chunk);
  const bool threaded = points.rows() * std::ssize(instructions_) > work_for_threads;
  Matrix<T> result(points.rows(), std::ssize(outputs_));
  parallel_runs(points.rows(), chunk * chunks_per_task, threaded, [&](Index first, Index count) {
    Matrix<T> scratch(std::min(chunk, count), scratch_columns_);
    for (Index done = 0; done < count; done += chunk) {
      run_chunk(points, first + done, std::min(chunk, count - done), scratch, result);
    }
  });
  return result;
}

#define INSTANTIATE(T) template class Program<T>;
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::formula

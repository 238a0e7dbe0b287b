#pragma once

#include <span>

namespace hypercheb::stochastic {

/// The processes that share a job, each of which makes the same call with the same arguments.
/// This class is a team of one; derive from it to use MPI, which the library does not link.
class Team {
 public:
  virtual ~Team() = default;

  virtual int size() const { return 1; }

  /// This process, from 0 to size() − 1.
  virtual int rank() const { return 0; }

  /// Replaces each value by its sum over the team. Only the thread that made the call calls it.
  virtual void sum(std::span<double> /*values*/) const {}
};

}  // namespace hypercheb::stochastic

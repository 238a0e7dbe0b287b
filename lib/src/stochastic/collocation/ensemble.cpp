#include "stochastic/collocation/ensemble.hpp"

#include <algorithm>
#include <atomic>
#include <numeric>
#include <optional>
#include <random>

#include "machine/parallel.hpp"
#include "machine/processors.hpp"
#include "stochastic/collocation/random_coefficient.hpp"
#include "stochastic/fem/p1_solver.hpp"
#include "stochastic/smolyak/ladder.hpp"

namespace hypercheb::stochastic {
namespace {

/// Residuals, relative to that of the first guess: 0 for u(0), and u(0) for every other solve.
constexpr double centre_tolerance = 1e-12;
constexpr double difference_tolerance = 1e-9;

bool is_sampled(const RandomDiffusionOptions& options) {
  return options.method == Method::monte_carlo;
}

int rule_count(const Stage& stage, const RandomDiffusionOptions& options) {
  return is_sampled(options) ? 1 : stage.rule.level + 1;
}

int power_count(const RandomDiffusionOptions& options) { return is_sampled(options) ? 4 : 2; }

Index lane_count(Index solves) { return std::min<Index>(thread_count(), solves); }

/// Enough solves for threads to stay busy between two summations.
Index batch_size(const Mesh& mesh, Index solves) {
  return std::min(lane_count(solves) * std::max<Index>(8, 100'000 / mesh.vertices()), solves);
}

/// Each sample has a stream of its own, so it is the same whichever thread or rank draws it. The
/// standard fixes the engine's output but not that of its distributions.
std::vector<Variable> random_point(const SmolyakDefinition& rule, std::uint64_t seed,
                                   Index number) {
  std::seed_seq seeds{seed, seed >> 32, static_cast<std::uint64_t>(number)};
  std::mt19937_64 engine(seeds);
  const auto unit = [&] { return (static_cast<double>(engine() >> 12) + 0.5) * 0x1p-52; };
  std::vector<Variable> y(rule.dim);
  for (int m = 0; m < rule.dim; ++m) {
    const double first = unit();
    y[m] = {m, rule.law == Law::uniform
                   ? 2 * first - 1
                   : sqrt(-2 * log(first)) * cos(2 * pi<double>() * unit())};  // Box and Muller
  }
  return y;
}

/// A step that visits all of 0..count−1 modulo count, and spreads any run of visits evenly.
Index golden_stride(Index count) {
  auto stride = static_cast<Index>(0.618 * static_cast<double>(count));
  while (std::gcd(stride, count) != 1) ++stride;
  return stride;
}

/// The points of a stage, by number. Neighbours in a ladder take like numbers of CG steps, so the
/// numbers are scattered over it, which gives each rank's run the same mix.
class Points {
 public:
  struct Point {
    std::vector<Variable> y;
    LevelSeries weights;
  };

  Points(const Stage& stage, const RandomDiffusionOptions& options)
      : rule_(stage.rule),
        seed_(options.seed),
        count_(stage.solves),
        stride_(golden_stride(count_)) {
    if (!is_sampled(options)) ladder_.emplace(stage.rule);
  }

  Point operator[](Index number) const {
    if (!ladder_) {
      return {random_point(rule_, seed_, number),
              LevelSeries::Constant(1, 1 / static_cast<double>(count_))};
    }
    std::vector<LadderNode> nodes;
    ladder_->find(number * stride_ % count_, nodes);
    Point point{{}, ladder_->weights(nodes)};
    for (const LadderNode& node : nodes) point.y.push_back({node.axis, ladder_->coordinate(node)});
    return point;
  }

 private:
  SmolyakDefinition rule_;
  std::uint64_t seed_;
  Index count_, stride_;
  std::optional<SmolyakLadder> ladder_;
};

/// What one thread works with.
struct Lane {
  P1Solver solver;
  Vector<double> coefficient, residual;
};

struct Outcome {
  Vector<double> difference;
  LevelSeries weights;
};

/// Every entry adds its terms in the order of the points, so a second run repeats every bit.
void accumulate(std::span<const Outcome> outcomes, PowerSums& sums) {
  const Index vertices = sums.table.rows();
  const Index run = std::clamp<Index>(vertices / thread_count() + 1, 64, 1024);
  parallel_runs(vertices, run, true, [&](Index first, Index length) {
    Matrix<double> block = sums.table.middleRows(first, length);
    Vector<double> term(length);
    for (const auto& [difference, weights] : outcomes) {
      for (int rule = 0; rule < sums.rules; ++rule) {
        if (weights[rule] == 0) continue;
        term.setConstant(weights[rule]);
        for (int power = 1; power <= sums.powers; ++power) {
          term.array() *= difference.segment(first, length).array();
          block.col(rule * sums.powers + power) += term;
        }
      }
    }
    sums.table.middleRows(first, length) = block;
  });
}

}  // namespace

PowerSums::PowerSums(const Stage& stage, const RandomDiffusionOptions& options)
    : rules(rule_count(stage, options)),
      powers(power_count(options)),
      table(Matrix<double>::Zero(stage.mesh.vertices(), 1 + rules * powers)) {}

double PowerSums::bytes(const Stage& stage, const RandomDiffusionOptions& options) {
  return 8.0 * (1 + rule_count(stage, options) * power_count(options)) *
         static_cast<double>(stage.mesh.vertices());
}

double working_bytes(const Stage& stage, const RandomDiffusionOptions& options) {
  const double field = 8 * static_cast<double>(stage.mesh.vertices());
  const auto lanes = static_cast<double>(lane_count(stage.solves));
  const int modes = stage.solves > 1 ? options.modes : 0;
  return MidpointData::bytes(stage.mesh) + lanes * P1Solver::bytes(stage.mesh) +
         field * static_cast<double>(Index{4} * modes + batch_size(stage.mesh, stage.solves) + 2);
}

PowerSums run_stage(const RandomDiffusionProblem& problem, const KarhunenLoeve& expansion,
                    const RandomDiffusionOptions& options, const Stage& stage, Share share,
                    const std::function<void(Index)>& advance) {
  PowerSums sums(stage, options);
  if (share.count == 0) return sums;
  MidpointData data = sample_midpoints(problem.data, stage.mesh);
  const RandomCoefficient coefficient(problem, expansion, stage.mesh, std::move(data.coefficient),
                                      stage.solves > 1);
  std::vector<Lane> lanes;
  while (std::ssize(lanes) < lane_count(share.count)) {
    lanes.push_back({P1Solver(stage.mesh, options.preconditioner, data.reaction)});
  }
  const auto assemble = [&](Lane& lane, std::span<const Variable> y) -> P1Solver& {
    coefficient.evaluate(y, lane.coefficient);
    lane.solver.set_coefficient(lane.coefficient);
    return lane.solver;
  };

  // A(y) d = A(0) u(0) − A(y) u(0) gives d to a relative accuracy, however small it is.
  Vector<double> centre, load;
  assemble(lanes[0], {}).solve(load_vector(stage.mesh, data.source), centre_tolerance, centre);
  lanes[0].solver.stencil().multiply(centre, load);
  if (share.first == 0) sums.table.col(0) = centre;

  const Points points(stage, options);
  std::vector<Outcome> outcomes(batch_size(stage.mesh, share.count));
  for (Index done = 0; done < share.count; done += std::ssize(outcomes)) {
    outcomes.resize(std::min(std::ssize(outcomes), share.count - done));
    std::atomic<Index> next = 0;
    parallel_for(std::ssize(lanes), true, [&](Index number) {
      Lane& lane = lanes[number];
      for (Index k = next++; k < std::ssize(outcomes); k = next++) {
        const auto [y, weights] = points[share.first + done + k];
        assemble(lane, y).stencil().multiply(centre, lane.residual);
        lane.residual = load - lane.residual;
        lane.solver.solve(lane.residual, difference_tolerance, outcomes[k].difference);
        outcomes[k].weights = weights;
      }
    });
    accumulate(outcomes, sums);
    advance(std::ssize(outcomes));
  }
  return sums;
}

}  // namespace hypercheb::stochastic

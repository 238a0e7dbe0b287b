#include "hypercheb/stochastic/smolyak.hpp"

#include <map>

#include "hypercheb/indices/index_set.hpp"
#include "hypercheb/polynomial/gauss.hpp"
#include "test.hpp"

namespace hypercheb::test {

using namespace stochastic;

namespace {

using WeightedPoints = std::map<std::vector<double>, double>;

/// The combination formula as it is written, merging points by their coordinates.
WeightedPoints combination_formula(const SmolyakDefinition& definition, double& with_repeats) {
  const auto [law, dim, level, growth] = definition;
  WeightedPoints merged;
  const IndexSet levels = IndexSet::total(dim, level);
  for (Member k = 0; k < levels.size(); ++k) {
    const std::vector<int> l = levels.multi_index(k);
    double factor = 1;
    for (int i = 1; i <= level - std::reduce(l.begin(), l.end()); ++i) {
      factor *= double(i - dim) / i;
    }
    if (factor == 0) continue;
    WeightedPoints grid{{{}, factor}};
    for (const int entry : l) {
      const bool normal = law == Law::normal;
      const int count = 1 + static_cast<int>(std::ceil(std::pow(growth * entry, normal ? 2 : 1)));
      const auto rule = normal ? gauss_hermite<double>(count) : gauss_legendre<double>(count);
      WeightedPoints longer;
      for (const auto& [start, weight] : grid) {
        for (int i = 0; i < count; ++i) {
          std::vector<double> point = start;
          point.push_back(rule.nodes[i]);
          longer[point] = weight * rule.weights[i] / (normal ? 1 : 2);
        }
      }
      grid = longer;
    }
    with_repeats += static_cast<double>(grid.size());
    for (const auto& [point, weight] : grid) merged[point] += weight;
  }
  return merged;
}

Function<double> monomial(const std::vector<int>& powers) {
  return [powers](const Vector<double>& y) {
    double value = 1;
    for (Index m = 0; m < y.size(); ++m) value *= std::pow(y[m], powers[m]);
    return value;
  };
}

double moment(Law law, int power) {
  if (power % 2 == 1) return 0;
  if (law == Law::uniform) return 1.0 / (power + 1);
  return power == 0 ? 1 : (power - 1) * moment(law, power - 2);
}

}  // namespace

TEST_CASE("Smolyak point counts are the reference ones", "[stochastic]") {
  struct Row {
    Law law;
    int dim;
    std::array<double, 4> distinct, with_repeats;
  };
  const std::vector<Row> rows{
      {Law::uniform, 5, {11, 61, 241, 781}, {11, 66, 286, 1001}},
      {Law::uniform, 10, {21, 221, 1581, 8761}, {21, 231, 1771, 10626}},
      {Law::uniform, 20, {41, 841, 11561, 120321}, {41, 861, 12341, 135751}},
      {Law::uniform, 40, {81, 3281, 88721, 1803841}, {81, 3321, 91881, 1929501}},
      {Law::normal, 10, {21, 241, 2021, 13821}, {21, 251, 2211, 15866}},
      {Law::normal, 20, {41, 881, 13241, 156441}, {41, 901, 14021, 172631}},
      {Law::normal, 40, {81, 3361, 95281, 2076081}, {81, 3401, 98441, 2204861}}};
  for (const Row& row : rows) {
    for (int level = 1; level <= 4; ++level) {
      CAPTURE(row.dim, level);
      const SmolyakCounts counts = count_points({row.law, row.dim, level});
      CHECK(counts.distinct == row.distinct[level - 1]);
      CHECK(counts.with_repeats == row.with_repeats[level - 1]);
    }
  }
  CHECK(count_points({Law::uniform, 10, 2, 2}).with_repeats == 486);
  CHECK(count_points({Law::uniform, 10, 2, 0.5}).with_repeats == 221);
  CHECK(count_points({Law::uniform, 10, 2}).full_tensor == 59049);
  const SmolyakRule rule({Law::uniform, 20, 3});
  CHECK(rule.size() == 11561);
  CHECK(near(rule.weights().cwiseAbs().sum(), 9919, 1));
}

TEST_CASE("merged points and weights are those of the combination formula", "[stochastic]") {
  const SmolyakDefinition definition{GENERATE(Law::uniform, Law::normal), GENERATE(1, 2, 3, 5),
                                     GENERATE(0, 1, 3, 4), GENERATE(0.5, 1.0, 1.5)};
  CAPTURE(definition.dim, definition.level, definition.growth);
  double with_repeats = 0;
  const WeightedPoints expected = combination_formula(definition, with_repeats);
  const SmolyakRule rule(definition);
  REQUIRE(rule.size() == std::ssize(expected));
  CHECK(count_points(definition).with_repeats == with_repeats);
  const Matrix<double> points = rule.points();
  WeightedPoints found;
  for (Index i = 0; i < rule.size(); ++i) {
    const Vector<double> point = points.row(i);
    found[{point.begin(), point.end()}] = rule.weights()[i];
  }
  double gap = 0;
  for (const auto& [point, weight] : expected) gap += abs(found.at(point) - weight);
  CHECK(gap < 1e-12);
}

TEST_CASE("Smolyak cubature is exact to degree 2L + 1, and interpolation to L", "[stochastic]") {
  const Law law = GENERATE(Law::uniform, Law::normal);
  const int dim = GENERATE(1, 2, 4), level = GENERATE(0, 1, 2, 3);
  const SmolyakRule rule({law, dim, level});
  const Matrix<double> at = random_matrix<double>(3, dim, 7);
  const IndexSet monomials = IndexSet::total(dim, 2 * level + 1);
  for (Member k = 0; k < monomials.size(); ++k) {
    const std::vector<int> powers = monomials.multi_index(k);
    CAPTURE(level, powers);
    const Function<double> f = monomial(powers);
    double expected = 1;
    for (const int power : powers) expected *= moment(law, power);
    CHECK(near(rule.mean(f), expected, 1e-12));
    if (std::reduce(powers.begin(), powers.end()) > level) continue;
    CHECK(distance(rule.interpolate(rule.sample(f), at), f.values(at)) < 1e-12);
  }
}

TEST_CASE("the Smolyak interpolant of a smooth function converges", "[stochastic]") {
  const Function<double> f = [](const Vector<double>& y) { return exp(y.mean()); };
  const Matrix<double> at = random_matrix<double>(10, 3, 1);
  const SmolyakRule rule({Law::uniform, 3, 9});
  CHECK(distance(rule.interpolate(rule.sample(f), at), f.values(at)) < 1e-8);
  CHECK(near(rule.mean(f), std::pow(3 * std::sinh(1.0 / 3), 3), 1e-13));
}

TEST_CASE("a Smolyak rule that is senseless or too large is refused", "[stochastic]") {
  CHECK(throws<LimitError>([] { SmolyakRule({Law::uniform, 1000, 6}); }, "points, needs"));
  CHECK(throws<LimitError>([] { SmolyakRule({Law::normal, 1, 30}); }, "nodes on an axis"));
  CHECK(throws<InputError>([] { SmolyakRule({Law::uniform, 2, -1}); }, "level"));
  CHECK(throws<InputError>([] { SmolyakRule({Law::uniform, 2, 1, 0}); }, "growth"));
  CHECK(throws<InputError>([] { SmolyakRule({}).points(1, 1); }, "no run"));
}

}  // namespace hypercheb::test

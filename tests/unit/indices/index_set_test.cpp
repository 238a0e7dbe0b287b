#include "hypercheb/indices/index_set.hpp"

#include <set>

#include "indices/lines.hpp"
#include "indices/parity.hpp"
#include "test.hpp"

namespace hypercheb::test {
namespace {

static_assert(count_members(Shape::cross, 3, 15) == 276);
static_assert(count_members(Shape::cross, 3, 60, 10) == 643);
static_assert(count_members(Shape::total, 100, 4) == 104ULL * 103 * 102 * 101 / 24);
static_assert(count_members(Shape::tensor, 3, 10) == 1331);
static_assert(count_members(Shape::cross, 40, 2) == 21ULL << 40);

using MultiIndex = std::vector<int>;

SetDefinition random_definition(std::mt19937& engine) {
  const auto below = [&](unsigned bound) { return static_cast<int>(engine() % bound); };
  SetDefinition definition{static_cast<Shape>(below(4)), 1 + below(4), 1 + below(6)};
  if (below(2) == 0) definition.max_degree = below(5);
  const int kind = below(3);
  for (int q = 0; kind > 0 && q < definition.dim; ++q) {
    definition.weights.push_back(kind == 1 ? 1 + below(3) : 0.75 + 0.25 * below(6));
  }
  return definition;
}

bool satisfies(const SetDefinition& definition, const MultiIndex& index) {
  double cross = 1, hyperbolic = 1, total = 0, tensor = 0;
  for (int q = 0; q < definition.dim; ++q) {
    if (index[q] > definition.max_degree) return false;
    const double m = index[q] * (definition.weights.empty() ? 1 : definition.weights[q]);
    cross *= std::max(1.0, m);
    hyperbolic *= 1 + m;
    total += m;
    tensor = std::max(tensor, m);
  }
  return std::array{cross, hyperbolic, total, tensor}.at(static_cast<int>(definition.shape)) <=
         definition.level;
}

std::set<MultiIndex> by_brute_force(const SetDefinition& definition) {
  std::set<MultiIndex> members;
  for (MultiIndex index(definition.dim, 0); index.back() <= 8;) {
    if (satisfies(definition, index)) members.insert(index);
    for (int q = 0; ++index[q] > 8 && q + 1 < definition.dim; ++q) index[q] = 0;
  }
  return members;
}

bool lines_are_whole(const IndexSet& indices, int axis) {
  for (Index line = 0; line < indices.lines(axis).size(); ++line) {
    const auto members = indices.lines(axis)[line];
    MultiIndex expected = indices.multi_index(members[0]);
    expected[axis] = 0;
    for (const Member k : members) {
      if (indices.multi_index(k) != expected) return false;
      ++expected[axis];
    }
    if (indices.find(expected)) return false;
  }
  return true;
}

}  // namespace

TEST_CASE("random sets hold what their inequality says", "[indices]") {
  std::mt19937 engine(2010);
  for (int trial = 0; trial < 150; ++trial) {
    const SetDefinition definition = random_definition(engine);
    INFO("trial " << trial << ": " << describe(definition));
    const IndexSet indices(definition);
    const std::set<MultiIndex> expected = by_brute_force(definition);
    REQUIRE(indices.size() == std::ssize(expected));
    REQUIRE(count_members(definition) == expected.size());
    REQUIRE(std::all_of(expected.begin(), expected.end(), [&](const MultiIndex& index) {
      return indices.multi_index(indices.find(index).value()) == index;
    }));
    for (int axis = 0; axis < indices.dim(); ++axis) REQUIRE(lines_are_whole(indices, axis));
  }
}

TEST_CASE("a face is the same kind of set in one variable less", "[indices]") {
  CHECK(IndexSet::cross(4, 7).face(1) == IndexSet::cross(3, 7));
  CHECK(IndexSet::total(1, 5).face(0).size() == 1);
  CHECK(IndexSet({.shape = Shape::total, .dim = 3, .level = 6, .weights = {1, 2, 3}}).face(1) ==
        IndexSet({.shape = Shape::total, .dim = 2, .level = 6, .weights = {1, 3}}));
  CHECK(IndexSet::tensor(std::array{2, 2, 2}) == IndexSet::tensor(3, 2));
}

TEST_CASE("parity classes partition a set by the parities of the split axes", "[indices]") {
  const IndexSet indices = IndexSet::cross(3, 6);
  std::set<int> signatures;
  Index members = 0;
  for (const auto& parity_class : parity_classes(indices, {true, false, true})) {
    const auto signature = [&](Member k) {
      const MultiIndex index = indices.multi_index(k);
      return index[0] % 2 + 2 * (index[2] % 2);
    };
    for (const Member k : parity_class) CHECK(signature(k) == signature(parity_class[0]));
    CHECK(signatures.insert(signature(parity_class[0])).second);
    members += std::ssize(parity_class);
  }
  CHECK(members == indices.size());
}

TEST_CASE("bad sets are refused", "[indices]") {
  CHECK(throws<LimitError>([] { IndexSet::cross(40, 2); }, "23089744183296 members"));
  CHECK(throws<LimitError>([] { IndexSet::total(1000, 60000); }, "lower the level"));
  CHECK(throws<InputError>([] { IndexSet::cross(3, 0); }, "level"));
  CHECK(throws<InputError>([] { IndexSet::cross(0, 3); }, "dimension"));
  // (1, 1) without (0, 1).
  CHECK(throws<InputError>([] { return IndexSet(2, {0, 0, 1}, {{}, {0, 1}, {1, 1}}); }, "lower"));
}

}  // namespace hypercheb::test

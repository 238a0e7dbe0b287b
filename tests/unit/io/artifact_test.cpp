#include <fstream>

#include "hypercheb/approximation/fit.hpp"
#include "hypercheb/io/expansion_file.hpp"
#include "hypercheb/io/solution_file.hpp"
#include "hypercheb/poisson/separated.hpp"
#include "io/stored/stored.hpp"
#include "polynomials.hpp"
#include "scratch_file.hpp"

namespace hypercheb::test {

TEST_CASE("a solution of either form loads with the values that it had", "[io]") {
  for (const int dim : {2, 8}) {
    const ScratchFile file;
    const auto result = solve(Problem<double>(uneven_box<double>(dim), 1.0), {.tolerance = 1e-4});
    save(file.path, result);
    const Solution<double> loaded = load_solution<double>(file.path);
    const Matrix<double> points = loaded.box().from_reference(random_matrix<double>(5, dim, 2));
    CHECK((loaded.expansion() != nullptr) == (dim == 2));
    CHECK(distance(loaded.values(points), result.u.values(points)) == 0);
  }
}

TEMPLATE_LIST_TEST_CASE("an expansion loads with the bits that were saved", "[io]", Reals) {
  using T = TestType;
  const ScratchFile file;
  const auto f =
      random_expansion(IndexSet::cross(3, 6), uneven_box<T>(3), 1).in_basis(Basis::legendre);
  save(file.path, f);
  const Expansion<T> loaded = load_expansion<T>(file.path);
  CHECK(loaded.indices() == f.indices());
  CHECK(distance(loaded.coefficients(), f.coefficients()) == 0);
  CHECK(distance(loaded.box().upper(), f.box().upper()) == 0);
  CHECK(loaded.basis() == Basis::legendre);

  using Other = std::conditional_t<std::same_as<T, float>, double, float>;
  CHECK(throws<InputError>([&] { load_expansion<Other>(file.path); }, "cannot be mixed"));
  std::filesystem::resize_file(file.path, std::filesystem::file_size(file.path) - 1);
  CHECK(throws<FileError>([&] { load_expansion<T>(file.path); }, "damaged"));
}

TEST_CASE("a train whose sizes do not agree is refused, though its hash is right", "[io]") {
  const Field<double> f = fit(Formula("abs(x)*y + z", 3), Box<double>(3));
  REQUIRE(stored_field<double>(artifact_of(f)).mean() == f.mean());
  for (const char* name : {"cores/axes", "cores/ranks", "cores/functions", "cores/pieces",
                           "cores/degrees", "breaks/axes"}) {
    for (const int wrong : {-1, 77, std::numeric_limits<int>::max()}) {
      CAPTURE(name, wrong);
      Artifact artifact = artifact_of(f);
      std::vector<int> sizes = artifact.integers(name);
      sizes[0] = wrong;
      artifact.put_integers(name, sizes);
      CHECK_THROWS_AS(stored_field<double>(artifact), FileError);
    }
  }
}

TEST_CASE("a flipped bit is refused, or changes nothing", "[io]") {
  const ScratchFile file;
  const auto f = random_expansion(IndexSet::total(2, 3), Box<double>(2), 2);
  save(file.path, f);
  std::ifstream input(file.path, std::ios::binary);
  const std::string bytes(std::istreambuf_iterator<char>(input), {});
  int refused = 0;
  for (std::size_t at = 0; at < bytes.size(); at += 7) {
    std::string damaged = bytes;
    damaged[at] = static_cast<char>(damaged[at] ^ (1 << (at % 8)));
    std::filesystem::remove(file.path);
    std::ofstream(file.path, std::ios::binary) << damaged;
    try {
      const Expansion<double> loaded = load_expansion<double>(file.path);
      REQUIRE(loaded.coefficients() == f.coefficients());
      REQUIRE(loaded.indices() == f.indices());
    } catch (const FileError&) {
      ++refused;
    }
  }
  CHECK(refused > 100);
}

}  // namespace hypercheb::test

// Along which axes does the solution of −Δu + cu = f vary? usage: sensitivity PROBLEM.toml OUT.h5
#include <hypercheb/hypercheb.hpp>
#include <iostream>

int main(int argc, char** argv) try {
  if (argc != 3) throw hypercheb::InputError("usage: sensitivity PROBLEM.toml OUT.h5");
  const auto [problem, options] = hypercheb::read_problem(argv[1]);
  const hypercheb::Field<double> u = hypercheb::poisson(problem, options);
  for (const auto& warning : u.warnings()) std::cerr << "warning: " << warning << '\n';

  hypercheb::save(argv[2], u);
  const auto loaded = hypercheb::load<double>(argv[2]);
  std::cout << "error estimate " << loaded.error_estimate() << '\n';

  const auto found = hypercheb::statistics(loaded);
  for (int axis = 0; axis < loaded.dim(); ++axis) {
    std::cout << loaded.names().input(axis) << ": Sobol index " << found.sobol_first[axis]
              << ", total " << found.sobol_total[axis] << ", each ± " << found.sobol_error << '\n';
  }
  return loaded.accuracy().converged() ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}

// usage: host SCENARIO [ARGUMENT]
// Another's program with the library as its guest. It exits with 1 if an expectation fails.
#include <cblas.h>
#include <hdf5.h>
#include <omp.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <clocale>
#include <csignal>
#include <fstream>
#include <iostream>
#include <map>
#include <thread>

#include "hypercheb/approximation/rule.hpp"
#include "hypercheb/core/error.hpp"
#include "hypercheb/core/quad.hpp"
#include "hypercheb/io/expansion_file.hpp"
#include "hypercheb/polynomial/cosine_transform.hpp"

#if HYPERCHEB_HAS_FFTW
#include <fftw3.h>
#endif

namespace hypercheb {
namespace {

void expect(bool holds, const char* what) {
  if (!holds) throw std::logic_error(std::string("expected ") + what);
}

template <class Exception, class Action>
bool throws(const Action& action) {
  try {
    action();
  } catch (const Exception&) {
    return true;
  }
  return false;
}

IndexSet total_degree(int dim, int level) {
  return IndexSet({.shape = Shape::total, .dim = dim, .level = level});
}

/// Large enough for the threads of the library and of the BLAS.
Expansion<double> checked_fit() {
  const auto square = [](const Vector<double>& x) { return x.squaredNorm(); };
  Expansion<double> f = fit(least_squares_rule<double>(total_degree(4, 7)), square);
  const Vector<double> values = f.values(Matrix<double>::Constant(20'000, 4, 0.5));
  expect(abs(values.maxCoeff() - 1) < 1e-10 && abs(values.minCoeff() - 1) < 1e-10, "a right fit");
  return f;
}

/// Leaves own.h5 to be flushed and closed when the program exits.
void leave_own_file_open() {
  const hid_t file = H5Fcreate("own.h5", H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT);
  const hid_t answer = H5Dcreate2(file, "answer", H5T_NATIVE_INT, H5Screate(H5S_SCALAR),
                                  H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT);
  const int value = 42;
  expect(H5Dwrite(answer, H5T_NATIVE_INT, H5S_ALL, H5S_ALL, H5P_DEFAULT, &value) >= 0, "a write");
}

void save_before_own_hdf5(const std::string& /*unused*/) {
  save("fit.h5", checked_fit());
  leave_own_file_open();
}

void save_to_a_full_disk(const std::string& bytes) {
  const Expansion<double> f = checked_fit();
  leave_own_file_open();
  rlimit before{};
  getrlimit(RLIMIT_FSIZE, &before);
  const rlimit small{std::stoul(bytes), before.rlim_max};
  std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &small);
  expect(throws<FileError>([&] { save("fit.h5", f); }), "a FileError");
  setrlimit(RLIMIT_FSIZE, &before);
}

void keep_error_handler(const std::string& /*unused*/) {
  static int calls = 0;
  const H5E_auto2_t count = [](hid_t, void* counter) { return ++*static_cast<int*>(counter); };
  H5Eset_auto2(H5E_DEFAULT, count, &calls);
  save("fit.h5", checked_fit());
  std::ofstream("junk.h5") << "junk";
  expect(throws<FileError>([] { load_expansion<double>("junk.h5"); }), "a FileError");
  expect(calls == 0, "the guest's errors to stay its own");
  expect(H5Fopen("junk.h5", H5F_ACC_RDONLY, H5P_DEFAULT) < 0 && calls == 1, "the host's handler");
}

void load_what_the_host_has_open(const std::string& mode) {
  const Expansion<double> f = checked_fit();
  save("fit.h5", f);
  const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
  if (mode == "strong") H5Pset_fclose_degree(access, H5F_CLOSE_STRONG);
  const hid_t file = H5Fopen("fit.h5", mode == "read" ? H5F_ACC_RDONLY : H5F_ACC_RDWR, access);
  expect(load_expansion<double>("fit.h5").coefficients() == f.coefficients(), "the same fit");
  expect(H5Aexists(file, "hash") > 0 && H5Fclose(file) >= 0, "the host's handle to work");
  H5close();
  expect(load_expansion<double>("fit.h5").dim() == 4, "a load after H5close");
}

#if HYPERCHEB_HAS_FFTW
bool transforms_a_constant(Index length) {
  const Matrix<double> ones = Matrix<double>::Ones(length, 1);
  const Matrix<double> found = chebyshev_coefficients(ChebyshevNodes::gauss, ones);
  return (found - Vector<double>::Unit(length, 0)).norm() < 1e-13;
}

void plan_beside_the_guest(const std::string& /*unused*/) {
  std::atomic<bool> done = false;
  std::thread planner([&] {
    std::vector<double> data(1000);
    for (int turn = 0; !done; ++turn) {
      fftw_destroy_plan(
          fftw_plan_r2r_1d(65 + turn % 900, data.data(), data.data(), FFTW_REDFT10, FFTW_ESTIMATE));
    }
  });
  bool right = true;
  for (Index length = 65; length < 500; ++length) right = right && transforms_a_constant(length);
  done = true;
  planner.join();
  fftw_cleanup();
  expect(right && transforms_a_constant(100), "right transforms");
}
#endif

#if HYPERCHEB_HAS_QUAD
void use_a_decimal_comma(const std::string& /*unused*/) {
  std::locale::global(std::locale(""));
  expect(parse_real<quad>("1.5").value() == quad(3) / 2, "1.5 to be read");
  expect(to_text(quad(3) / 2) == "1.5", "1.5 to be written");
  expect(parse_real<quad>(to_text(pi<quad>())).value() == pi<quad>(), "every digit");
  expect(*std::localeconv()->decimal_point == ',', "the host's locale");
}
#endif

void fork_after_threads(const std::string& /*unused*/) {
  omp_set_num_threads(2);
  checked_fit();
  const pid_t child = fork();
  if (child == 0) alarm(100);  // So that a child that hangs does not outlive the test.
  checked_fit();
  if (child == 0) _exit(0);
  int status = -1;
  waitpid(child, &status, 0);
  expect(status == 0, "the child to finish");
  expect(omp_get_max_threads() == 2, "the parent to keep its threads");
}

void limit_address_space(const std::string& spare_megabytes) {
  rlim_t pages = 0;
  std::ifstream("/proc/self/statm") >> pages;
  const rlim_t bytes = pages * getpagesize() + std::stoul(spare_megabytes) * 1'000'000;
  const rlimit limit{bytes, bytes};
  expect(setrlimit(RLIMIT_AS, &limit) == 0, "a limit");
  const int threads = omp_get_max_threads();
  std::cout << (throws<LimitError>(checked_fit) ? "refused" : "done");
  expect(omp_get_max_threads() == threads, "the host's number of threads");
}

void use_pthread_openblas(const std::string& /*unused*/) {
  const int pool = openblas_get_num_threads();
  std::atomic<int> calls_in_regions = 0, calls_with_a_pool = 0;
  const auto watch = [&](const Vector<double>& x) {
    calls_in_regions += omp_get_level();
    calls_with_a_pool += omp_get_level() > 0 && openblas_get_num_threads() > 1 ? 1 : 0;
    return x[0];
  };
  fit(interpolation_rule<double>(total_degree(6, 12)), Function<double>(watch, Threads::many));
  expect(calls_in_regions > 0 && calls_with_a_pool == 0, "one BLAS thread in a parallel region");
  expect(pool > 1 && openblas_get_num_threads() == pool, "the host's pool afterwards");
}

const std::map<std::string, void (*)(const std::string&)> scenarios {
  {"save-before-own-hdf5", save_before_own_hdf5}, {"save-to-a-full-disk", save_to_a_full_disk},
      {"keep-error-handler", keep_error_handler},
      {"load-what-the-host-has-open", load_what_the_host_has_open},
#if HYPERCHEB_HAS_FFTW
      {"plan-beside-the-guest", plan_beside_the_guest},
#endif
#if HYPERCHEB_HAS_QUAD
      {"use-a-decimal-comma", use_a_decimal_comma},
#endif
      {"fork-after-threads", fork_after_threads}, {"limit-address-space", limit_address_space},
      {"use-pthread-openblas", use_pthread_openblas},
};

}  // namespace
}  // namespace hypercheb

int main(int argc, char** argv) {
  try {
    hypercheb::scenarios.at(argc > 1 ? argv[1] : "")(argc > 2 ? argv[2] : "");
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
  return 0;
}

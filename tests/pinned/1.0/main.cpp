#include <cstdlib>
#include <iostream>
#include <string>

#include "client.hpp"

namespace client {
namespace {
int checks = 0;
int failures = 0;
}  // namespace

void record(bool passed, const char* text, const char* file, int line) {
  ++checks;
  if (passed) return;
  ++failures;
  std::cerr << file << ':' << line << ": failed: " << text << '\n';
}

const std::filesystem::path& scratch() {
  static const std::filesystem::path folder = [] {
    std::string name = (std::filesystem::temp_directory_path() / "hypercheb-XXXXXX").string();
    if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make " + name);
    return name;
  }();
  return folder;
}

}  // namespace client

int main() {
  using namespace client;
  for (const auto topic :
       {check_foundations, check_approximation, check_poisson, check_graded, check_stochastic}) {
    try {
      topic();
    } catch (const std::exception& error) {
      record(false, error.what(), "exception", 0);
    }
  }
  std::error_code ignored;
  std::filesystem::remove_all(scratch(), ignored);
  std::cout << checks << " checks, " << failures << " failed\n";
  return failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}

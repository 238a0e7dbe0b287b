// With the other sources here, a program written against what release 1.1 added. It is never
// edited: it must compile, link and pass with every later release.
#include <unistd.h>

#include <cstdlib>
#include <iostream>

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

}  // namespace client

int main() {
  using namespace client;
  std::string scratch = "/tmp/hypercheb-XXXXXX";
  if (mkdtemp(scratch.data()) == nullptr || chdir(scratch.c_str()) != 0) return EXIT_FAILURE;
  for (const auto topic : {check_fits, check_equations, check_files}) {
    try {
      topic();
    } catch (const std::exception& error) {
      record(false, error.what(), "exception", 0);
    }
  }
  std::error_code ignored;
  std::filesystem::remove_all(scratch, ignored);
  std::cout << checks << " checks, " << failures << " failed\n";
  return failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}

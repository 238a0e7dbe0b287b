#include <fmt/format.h>

#include <algorithm>

#include "base/instantiate.hpp"
#include "hypercheb/core/error.hpp"
#include "hypercheb/poisson/hybrid.hpp"

namespace hypercheb {
namespace {

constexpr double few_digits = 4;

template <Real T>
double working_digits() {
  return -std::log10(static_cast<double>(epsilon<T>()));
}

template <Real T>
std::string failure(const Conditioning<T>& conditioning) {
  if (isnan(conditioning.kappa)) {
    return fmt::format(
        "the system overflowed in {} precision; use exact integrals or a higher "
        "precision, or scale the problem",
        name(precision_of<T>));
  }
  return "a block of the matrix is singular: the hybrid form has no penalty, and needs degree 2 "
         "on an axis with Dirichlet data; raise the level";
}

}  // namespace

template <Real T>
double Conditioning<T>::digits_at_risk() const {
  if (!isfinite(kappa)) return working_digits<T>();
  const double in_integrals = std::max(1.0, integral_error / static_cast<double>(epsilon<T>()));
  return std::min(working_digits<T>(),
                  std::log10(static_cast<double>(kappa) * gram_kappa * in_integrals));
}

template <Real T>
double Conditioning<T>::digits_left() const {
  return working_digits<T>() - digits_at_risk();
}

template <Real T>
bool Conditioning<T>::kappa_is_measurable() const {
  return 10 * kappa * epsilon<T>() < 1;
}

template <Real T>
std::vector<std::string> Conditioning<T>::warnings() const {
  if (!isfinite(kappa)) return {failure(*this)};
  std::vector<std::string> lines;
  if (!kappa_is_measurable()) {
    lines.push_back(fmt::format(
        "kappa(A) = {:.1e} is beyond what {} precision can measure; it is known only to be huge",
        static_cast<double>(kappa), name(precision_of<T>)));
  }
  if (integral_error > 1000 * static_cast<double>(epsilon<T>())) {
    lines.push_back(
        fmt::format("cancellation gave the monomial integrals a relative error of "
                    "{:.1e}; use exact integrals",
                    integral_error));
  }
  if (digits_left() < few_digits) {
    lines.push_back(
        fmt::format("conditioning may cost {:.1f} of the {:.1f} digits of {} precision; "
                    "raise the precision, or cap the degree",
                    digits_at_risk(), working_digits<T>(), name(precision_of<T>)));
  }
  return lines;
}

template <Real T>
void require_solved(const HybridSolution<T>& solution) {
  if (!isfinite(solution.conditioning.kappa)) throw InputError(failure(solution.conditioning));
}

#define INSTANTIATE(T)             \
  template struct Conditioning<T>; \
  template void require_solved(const HybridSolution<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb

#include "hypercheb/poisson/solution.hpp"

#include <utility>

#include "base/instantiate.hpp"
#include "poisson/separated/heat_integral.hpp"

namespace hypercheb {

template <Real T>
Solution<T>::Solution(Expansion<T> expansion)
    : expansion_(std::make_shared<const Expansion<T>>(std::move(expansion))) {}

template <Real T>
Solution<T>::Solution(separated::HeatIntegral<T> integral)
    : separated_(std::make_shared<const separated::HeatIntegral<T>>(std::move(integral))) {}

template <Real T>
const Box<T>& Solution<T>::box() const {
  return expansion_ ? expansion_->box() : separated_->box();
}

template <Real T>
Vector<T> Solution<T>::values(const Matrix<T>& points) const {
  return expansion_ ? expansion_->values(points) : separated_->values(points);
}

template <Real T>
Matrix<T> Solution<T>::gradients(const Matrix<T>& points) const {
  return expansion_ ? expansion_->gradients(points) : separated_->gradients(points);
}

template <Real T>
int Solution<T>::degree() const {
  return expansion_ ? expansion_->indices().max_degree() : separated_->system().degree();
}

template <Real T>
T Solution<T>::mean() const {
  return expansion_ ? expansion_->mean() : separated_->mean();
}

#define INSTANTIATE(T) template class Solution<T>;
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb

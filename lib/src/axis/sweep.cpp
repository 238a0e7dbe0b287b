#include "axis/sweep.hpp"

#include <algorithm>

#include "base/instantiate.hpp"
#include "core/simd.hpp"

namespace hypercheb::axis {
namespace {

/// A complex number for each of the shifts that one vector instruction serves.
template <Real T, simd::Width W>
struct alignas(sizeof(simd::Pack<T, W>) <= 16 ? 16 : static_cast<int>(W)) Complex {
  using Pack = simd::Pack<T, W>;
  static constexpr Index lanes = simd::pack_size<T, W>;

  Pack re = Pack(), im = Pack();

  static Complex real(const T& x) { return {Pack() + x}; }

  Complex operator-() const { return {-re, -im}; }
  Complex operator+(const Complex& b) const { return {re + b.re, im + b.im}; }
  Complex operator-(const Complex& b) const { return {re - b.re, im - b.im}; }
  Complex operator*(const T& b) const { return {re * b, im * b}; }
  Complex operator*(const Complex& b) const {
    return {re * b.re - im * b.im, re * b.im + im * b.re};
  }

  /// Scaled, so that no square overflows.
  Complex inverse() const {
    const Pack scale = T(1) / ((re < 0 ? -re : re) + (im < 0 ? -im : im));
    const Pack a = re * scale, b = im * scale, factor = scale / (a * a + b * b);
    return {a * factor, -b * factor};
  }

  static T& lane(Pack& pack, Index k) { return reinterpret_cast<T*>(&pack)[k]; }
};

template <Real T, simd::Width W>
class Sweep {
 public:
  using C = Complex<T, W>;

  Sweep(const Forms<T>& forms, std::span<const Load<T>> loads)
      : forms_(forms),
        loads_(loads),
        size_(forms.degree + 1),
        count_(forms.elements()),
        block_(size_ * size_),
        columns_(size_ * count_ * (2 + std::ssize(loads))),
        links_(count_),
        nodal_(2 * count_),
        constant_(2 * count_) {}

  void run(const Shifts<T>& shifts, Index first, Index count, Resolvents<T>& result) {
    for (Index k = 0; k < C::lanes; ++k) {
      C::lane(z_.re, k) = shifts(first + std::min(k, count - 1), 0);
      C::lane(z_.im, k) = shifts(first + std::min(k, count - 1), 1);
    }
    least_pivot_ = C::real(1);
    for (Index e = 0; e < count_; ++e) condense(e);
    eliminate();
    for (Index k = 0; k < count; ++k)
      result.is_definite[first + k] = C::lane(least_pivot_.re, k) > 0;
    for (Index load = 0; load < std::ssize(loads_); ++load) {
      substitute(2 + load, loads_[load].ends, nodal_);
      if (forms_.is_periodic) close_period(2 + load);
      for (Index e = 0; e < count_; ++e) {
        store(e, 2 + load, &result.series(2 * first, (load * count_ + e) * size_),
              result.series.rows(), count);
      }
    }
  }

 private:
  /// With the pivot P at its left node: d = share · u_R − r, and u_L = passed · u_R + r.
  struct Link {
    C inverse_pivot, share, passed;
  };

  /// Column 0 is that of the constant, 1 that of the increment, and the others are the loads. After
  /// condense(), its two first entries are condensed, and the rest is solved for the bubbles.
  C* column(Index e, Index number) { return &columns_[(number * count_ + e) * size_]; }

  C entry(Index e, Index row, Index col) const {
    const T& mass = forms_.mass(row, e * size_ + col);
    return {z_.re * mass + forms_.stiffness(row, e * size_ + col), z_.im * mass};
  }

  C& at(Index row, Index col) { return block_[row * size_ + col]; }

  C invert_pivot(const C& pivot) {
    least_pivot_.re = pivot.re > least_pivot_.re ? least_pivot_.re : pivot.re;
    return pivot.inverse();
  }

  /// No pivoting is needed: the block's numerical range lies in a half-plane.
  void factor_bubbles(Index e, Index band) {
    for (Index i = 2; i < size_; ++i) {
      for (Index j = std::max<Index>(2, i - band); j < std::min(size_, i + band + 1); ++j) {
        at(i, j) = entry(e, i, j);
      }
    }
    for (Index k = 2; k < size_; ++k) {
      const Index end = std::min(size_, k + band + 1);
      at(k, k) = invert_pivot(at(k, k));
      for (Index i = k + 1; i < end; ++i) {
        const C multiple = at(i, k) = at(i, k) * at(k, k);
        for (Index j = k + 1; j < end; ++j) at(i, j) = at(i, j) - multiple * at(k, j);
      }
    }
  }

  void solve_bubbles(Index band, C* x) {
    for (Index i = 3; i < size_; ++i) {
      for (Index j = std::max<Index>(2, i - band); j < i; ++j) x[i] = x[i] - at(i, j) * x[j];
    }
    for (Index i = size_ - 1; i >= 2; --i) {
      for (Index j = i + 1; j < std::min(size_, i + band + 1); ++j) x[i] = x[i] - at(i, j) * x[j];
      x[i] = x[i] * at(i, i);
    }
  }

  void condense(Index e) {
    const Index band = forms_.bandwidths[e], coupled = std::min(size_, band + 2);
    factor_bubbles(e, band);
    for (Index number = 0; number < 2 + std::ssize(loads_); ++number) {
      C* x = column(e, number);
      for (Index i = 0; i < size_; ++i) {
        x[i] = number >= 2   ? C::real(loads_[number - 2].moments(i, e))
               : i < coupled ? entry(e, i, number)
                             : C();
      }
      solve_bubbles(band, x);
      for (Index j = 2; j < coupled; ++j) {
        for (const Index hat : {0, 1}) x[hat] = x[hat] - entry(e, hat, j) * x[j];
      }
    }
  }

  C left_stiffness(Index e) { return -column(e, 1)[0]; }
  C right_stiffness(Index e) { return column(e, 1)[1] - column(e, 0)[1]; }
  bool is_fixed(int side) const {
    return forms_.is_periodic || !isfinite(forms_.conductances[side]);
  }

  /// From the left, all that lies behind a node acts on it as a conductance.
  void eliminate() {
    C behind = is_fixed(0) ? C() : C::real(forms_.conductances[0]);
    for (Index e = 0; e < count_; ++e) {
      const C own = behind + column(e, 0)[0];
      Link& link = links_[e] = {C(), C::real(1), C()};
      if (e > 0 || !is_fixed(0)) {
        link.inverse_pivot = invert_pivot(own + left_stiffness(e));
        link.share = own * link.inverse_pivot;
        link.passed = left_stiffness(e) * link.inverse_pivot;
      }
      behind = column(e, 0)[1] + right_stiffness(e) * link.share;
    }
    if (!is_fixed(1)) last_inverse_ = invert_pivot(behind + C::real(forms_.conductances[1]));
    if (!forms_.is_periodic) return;
    substitute(0, {}, constant_);
    last_inverse_ = invert_pivot(imbalance(0, constant_));
  }

  /// Sets the left value and the increment of each element.
  void substitute(Index number, const std::array<T, 2>& ends, std::vector<C>& nodal) {
    C behind = C::real(ends[0]);
    for (Index e = 0; e < count_; ++e) {
      const C* f = column(e, number);
      nodal[2 * e] = e == 0 && is_fixed(0) ? behind : (behind + f[0]) * links_[e].inverse_pivot;
      behind = f[1] + right_stiffness(e) * nodal[2 * e];
    }
    C right = is_fixed(1) ? C::real(ends[1]) : (behind + C::real(ends[1])) * last_inverse_;
    for (Index e = count_ - 1; e >= 0; --e) {
      nodal[2 * e + 1] = links_[e].share * right - nodal[2 * e];
      right = nodal[2 * e] = links_[e].passed * right + nodal[2 * e];
    }
  }

  /// What a solution with zero ends leaves of the equation at the node that joins them.
  C imbalance(Index number, const std::vector<C>& nodal) {
    const Index last = count_ - 1;
    return column(0, number)[0] + left_stiffness(0) * nodal[1] + column(last, number)[1] -
           right_stiffness(last) * nodal[2 * last + 1];
  }

  /// Adds the multiple of 1 − (the solution for the constant's own load) that meets that equation.
  void close_period(Index number) {
    const C joint = imbalance(number, nodal_) * last_inverse_;
    for (Index k = 0; k < 2 * count_; ++k) {
      nodal_[k] = nodal_[k] + joint * (C::real(T(k % 2 == 0)) - constant_[k]);
    }
  }

  /// As Legendre coefficients, `stride` apart, each for `count` shifts.
  void store(Index e, Index number, T* out, Index stride, Index count) {
    const C &left = nodal_[2 * e], &increment = nodal_[2 * e + 1];
    C* series = block_.data();
    series[1] = increment * T(0.5);
    series[0] = left + series[1];
    for (Index k = 2; k < size_; ++k) {
      series[k] = (column(e, 0)[k] * left + column(e, 1)[k] * increment - column(e, number)[k]) *
                  bubble_scales_[k];
      series[k - 2] = series[k - 2] - series[k];
    }
    for (Index k = 0; k < size_; ++k, out += stride) {
      for (Index shift = 0; shift < count; ++shift) {
        out[2 * shift] = C::lane(series[k].re, shift);
        out[2 * shift + 1] = C::lane(series[k].im, shift);
      }
    }
  }

  const Forms<T>& forms_;
  std::span<const Load<T>> loads_;
  Index size_, count_;
  Vector<T> bubble_scales_ = Vector<T>::NullaryExpr(
      size_, [](Index k) { return k < 2 ? T(0) : T(1 / sqrt(T(4 * k - 2))); });
  C z_, least_pivot_, last_inverse_;
  std::vector<C> block_, columns_;
  std::vector<Link> links_;
  std::vector<C> nodal_, constant_;
};

template <Real T>
struct SweepKernel {
  const Forms<T>& forms;
  const Shifts<T>& shifts;
  std::span<const Load<T>> loads;
  Index first, count;
  Resolvents<T>& result;

  template <simd::Width W>
  void run() const {
    Sweep<T, W> work(forms, loads);
    constexpr Index lanes = Complex<T, W>::lanes;
    for (Index done = 0; done < count; done += lanes) {
      work.run(shifts, first + done, std::min(lanes, count - done), result);
    }
  }
};

}  // namespace

template <Real T>
void sweep(const Forms<T>& forms, const Shifts<T>& shifts, std::span<const Load<T>> loads,
           Index first, Index count, Resolvents<T>& result) {
  simd::dispatch<T>(SweepKernel<T>{forms, shifts, loads, first, count, result});
}

#define INSTANTIATE(T)                                                                           \
  template void sweep(const Forms<T>&, const Shifts<T>&, std::span<const Load<T>>, Index, Index, \
                      Resolvents<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::axis

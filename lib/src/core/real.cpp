#include "hypercheb/core/real.hpp"

#include <fmt/format.h>

#include <array>
#include <charconv>
#include <clocale>

#include "base/instantiate.hpp"
#include "base/names.hpp"

namespace hypercheb {
namespace {

constexpr std::array<std::string_view, 3> precision_names{"single", "double", "quad"};

/// libquadmath reads and prints with the locale's decimal point. While this lives, the calling
/// thread alone is in the "C" locale.
class PlainLocale {
 public:
  PlainLocale() {
    static const locale_t plain = newlocale(LC_ALL_MASK, "C", nullptr);
    previous_ = uselocale(plain);
  }
  PlainLocale(const PlainLocale&) = delete;
  PlainLocale& operator=(const PlainLocale&) = delete;
  ~PlainLocale() { uselocale(previous_); }

 private:
  locale_t previous_;
};

/// For a number beyond the range of a floating-point type: is it too large, or too small?
bool overflows(std::string_view number) {
  const std::size_t exponent_at = std::min(number.find_first_of("eE"), number.size());
  const std::string_view mantissa = number.substr(0, exponent_at);
  double exponent = 0;
  if (exponent_at < number.size()) {
    exponent = parse_real<double>(number.substr(exponent_at + 1)).value_or(0);
  }
  const auto point = static_cast<double>(std::min(mantissa.find('.'), mantissa.size()));
  return exponent + point > static_cast<double>(mantissa.find_first_of("123456789"));
}

}  // namespace

std::string_view name(Precision precision) {
  return precision_names.at(static_cast<std::size_t>(precision));
}

Precision parse_precision(std::string_view text) {
  return parse_name<Precision>("precision", text, precision_names);
}

template <Real T>
std::string to_text(const T& value) {
  if (isnan(value)) return "nan";
  if constexpr (std::is_floating_point_v<T>) {
    return fmt::format("{}", value);
  } else {
    if (!isfinite(value)) return value > 0 ? "inf" : "-inf";
    const PlainLocale locale;
    // Most decimals that a user typed come back from 33 digits; every number does from 36.
    std::string brief = value.str(std::numeric_limits<T>::digits10);
    return T(brief) == value ? brief : value.str(36);
  }
}

template <Real T>
std::optional<T> parse_real(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  std::conditional_t<std::is_floating_point_v<T>, T, double> value = 0;
  const auto [end, status] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (status == std::errc::invalid_argument || end != text.data() + text.size()) return {};
  if constexpr (!std::is_floating_point_v<T>) {
    const PlainLocale locale;
    if (isfinite(value)) return T(std::string(text));
  }
  if (status == std::errc::result_out_of_range) {
    const T size = overflows(text) ? std::numeric_limits<T>::infinity() : T(0);
    return text.starts_with('-') ? -size : size;
  }
  return T(value);
}

#define INSTANTIATE(T)                    \
  template std::string to_text(const T&); \
  template std::optional<T> parse_real(std::string_view);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb

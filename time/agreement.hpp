#pragma once

#include <exadevs/time/scales.hpp>

#include <optional>
#include <type_traits>

// The four ways in which Scaled times on different scales find a common one.
namespace exadevs {
namespace detail {

/// The scale on which a result is wanted. Unless that is binding, one that does not fit there is
/// balanced onto another.
template <class Scale>
struct Terms {
  std::optional<Scale> scale;
  bool is_binding = false;
};

/// Either scale if the other is a multiple of it, so that repeated agreements come to rest.
template <class Scale>
std::optional<Scale> agree(Scale a, Scale b) {
  if (same_scale(a, b) || scale_ratio(b, a) != 0) return a;
  return scale_ratio(a, b) != 0 ? b : Scale::common(a, b);
}

/// The scale that all times of one type have come to. Any thread may use it.
template <class Scale>
class SharedScale {
 public:
  /// Takes in both scales as far as there is a common one.
  Terms<Scale> widen(Scale a, Scale b);
  /// The same until settle(), but throws where there is none.
  Terms<Scale> declare(Scale a, Scale b);
  Scale settle();

 private:
  bool include(Scale scale);

  std::optional<Scale> scale_;
  bool is_settled_ = false;
};

template <class Scale, class Agreement>
inline SharedScale<Scale> shared_scale;

template <class Scale, class... Others>
constexpr std::optional<Scale> common_to_all(Scale first, Others... others) {
  std::optional<Scale> all = first;
  ((all = all ? Scale::common(*all, others) : all), ...);
  return all;
}

}  // namespace detail

namespace agreement {

/// The compiler finds the scale common to those listed, and every time is put on it.
template <auto... Scales>
struct Static {
  static_assert(detail::common_to_all(Scales...).has_value(), "these scales have no common one");
  static constexpr auto scale = *detail::common_to_all(Scales...);

  template <class Scale>
  static detail::Terms<Scale> terms(Scale /*a*/, Scale /*b*/) {
    return {scale, true};
  }
};

/// Each time made before settle() declares its scale; all later ones are put on the common scale.
/// Types with different tags agree apart.
template <class Tag = void>
struct AtInitialization {
  template <class Scale>
  static detail::Terms<Scale> terms(Scale a, Scale b) {
    return detail::shared_scale<Scale, AtInitialization>.declare(a, b);
  }

  template <class Scale>
  static Scale settle() {
    return detail::shared_scale<Scale, AtInitialization>.settle();
  }
};

/// The two operands of each operation agree, and nothing else is involved.
struct Local {
  template <class Scale>
  static detail::Terms<Scale> terms(Scale a, Scale b) {
    return {detail::agree(a, b)};
  }
};

/// One scale for the process, which each new scale refines. Types with different tags agree apart.
template <class Tag = void>
struct Global {
  template <class Scale>
  static detail::Terms<Scale> terms(Scale a, Scale b) {
    return detail::shared_scale<Scale, Global>.widen(a, b);
  }
};

}  // namespace agreement
}  // namespace exadevs

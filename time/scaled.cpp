#include <exadevs/time/detail/words.hpp>
#include <exadevs/time/scaled.hpp>

#include <mutex>

namespace exadevs::detail {
namespace {

std::mutex shared_scale_mutex;

/// The magnitude on another scale, if a 64-bit factor gives it.
template <class Scale>
std::optional<Int128> magnitude_on(OnScale<Scale> a, Scale scale) {
  if (a.magnitude == 0 || same_scale(a.scale, scale)) return a.magnitude;
  const std::int64_t ratio = scale_ratio(a.scale, scale);
  return ratio == 0 ? std::nullopt : std::optional(Int128{a.magnitude} * ratio);
}

template <class Scale>
OnScale<Scale> balanced(const Time& value) {
  if (const auto result = value.is_rational() ? balance<Scale>(value) : std::nullopt)
    return *result;
  throw TimeError("the time " + abridged(value) + " has no exact form in " +
                  std::string(Scale::name));
}

template <class Scale>
OnScale<Scale> place(const Time& value, const Terms<Scale>& terms) {
  if (value.is_infinite()) return ScaledMath<Scale>::infinity();
  if (!terms.scale) return balanced<Scale>(value);
  const Time count = value / terms.scale->value();
  if (const auto magnitude = count.to_integer()) return {*magnitude, *terms.scale};
  if (!terms.is_binding) return balanced<Scale>(value);
  throw TimeError("the time " + abridged(value) +
                  (count.is_integer() ? " needs more than 64 bits on" : " is not a multiple of") +
                  " the agreed " + std::string(Scale::name) + " scale, " +
                  abridged(terms.scale->value()));
}

}  // namespace

template <class Scale>
bool SharedScale<Scale>::include(Scale scale) {
  const std::optional<Scale> wider = scale_ ? agree(*scale_, scale) : scale;
  if (wider) scale_ = wider;
  return wider.has_value();
}

template <class Scale>
Terms<Scale> SharedScale<Scale>::widen(Scale a, Scale b) {
  const std::lock_guard lock(shared_scale_mutex);
  return {include(a) && include(b) ? scale_ : agree(a, b)};
}

template <class Scale>
Terms<Scale> SharedScale<Scale>::declare(Scale a, Scale b) {
  const std::lock_guard lock(shared_scale_mutex);
  if (is_settled_) return {scale_, true};
  for (const Scale scale : {a, b}) {
    if (include(scale)) continue;
    throw TimeError("the " + std::string(Scale::name) + " scales " + abridged(scale.value()) +
                    " and " + abridged(scale_->value()) + " have no common one");
  }
  return {agree(a, b)};
}

template <class Scale>
Scale SharedScale<Scale>::settle() {
  const std::lock_guard lock(shared_scale_mutex);
  is_settled_ = true;
  scale_ = scale_.value_or(Scale());
  return *scale_;
}

template <class Scale>
auto ScaledMath<Scale>::make(Value wanted, Agree agree) -> Value {
  if (is_infinite(wanted)) return infinity();
  const Terms<Scale> terms = agree(wanted.scale, wanted.scale);
  const Value moved = rescale(wanted, terms.scale.value_or(wanted.scale));
  if (!terms.is_binding || same_scale(moved.scale, *terms.scale)) return moved;
  return place(to_time(wanted), terms);
}

template <class Scale>
auto ScaledMath<Scale>::from_time(const Time& time, Agree agree) -> Value {
  return time.is_infinite() ? infinity() : make(balanced<Scale>(time), agree);
}

template <class Scale>
Time ScaledMath<Scale>::to_time(Value a) {
  return is_infinite(a) ? Time::infinity() : a.scale.value() * a.magnitude;
}

template <class Scale>
double ScaledMath<Scale>::to_double(Value a) {
  return to_time(a).to_double();
}

template <class Scale>
auto ScaledMath<Scale>::add(Value a, Value b, int sign_of_b, Agree agree) -> Value {
  Terms<Scale> terms;
  if (!is_infinite(a) && !is_infinite(b)) {
    // Zero is on every scale, and so has no say in which is chosen.
    terms = agree(a.magnitude == 0 ? b.scale : a.scale, b.magnitude == 0 ? a.scale : b.scale);
  }
  if (terms.scale) {
    const std::optional<Int128> left = magnitude_on(a, *terms.scale);
    const std::optional<Int128> right = magnitude_on(b, *terms.scale);
    if (left && right && fits_64_bits(*left + sign_of_b * *right))
      return {static_cast<std::int64_t>(*left + sign_of_b * *right), *terms.scale};
  }
  return place(sign_of_b > 0 ? to_time(a) + to_time(b) : to_time(a) - to_time(b), terms);
}

template <class Scale>
auto ScaledMath<Scale>::multiply(Value a, std::int64_t factor, Agree agree) -> Value {
  return place(to_time(a) * factor, is_infinite(a) ? Terms<Scale>() : agree(a.scale, a.scale));
}

template <class Scale>
auto ScaledMath<Scale>::nearest(double seconds, Value resolution, Agree agree) -> Value {
  const Time time = Time::nearest(seconds, to_time(resolution));
  return place(time, agree(resolution.scale, resolution.scale));
}

template <class Scale>
int ScaledMath<Scale>::compare(Value a, Value b) {
  const auto order = [](const auto& x, const auto& y) { return x < y ? -1 : y < x ? 1 : 0; };
  if (is_infinite(a) || is_infinite(b)) return order(is_infinite(a), is_infinite(b));
  if (a.magnitude == 0 || b.magnitude == 0 || (a.magnitude < 0) != (b.magnitude < 0))
    return order(a.magnitude, b.magnitude);
  if (const auto left = magnitude_on(a, b.scale)) return order(*left, b.magnitude);
  if (const auto right = magnitude_on(b, a.scale)) return order(a.magnitude, *right);
  return order(to_time(a), to_time(b));
}

template <class Scale>
auto ScaledMath<Scale>::rescale(Value a, Scale scale) -> Value {
  if (is_infinite(a) || is_infinite({1, scale})) return a;
  const std::optional<Int128> moved = magnitude_on(a, scale);
  return moved && fits_64_bits(*moved) ? Value{static_cast<std::int64_t>(*moved), scale} : a;
}

template class SharedScale<RsfpScale>;
template class SharedScale<MbfpScale>;
template struct ScaledMath<RsfpScale>;
template struct ScaledMath<MbfpScale>;

}  // namespace exadevs::detail

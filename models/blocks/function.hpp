#pragma once

#include <exadevs/core/context.hpp>
#include <exadevs/core/distribution.hpp>

#include <functional>
#include <type_traits>

namespace exadevs::blocks {

/// A message that says only that something has happened.
struct Signal {};

template <class Signature>
class Function;

/// What a block is given to compute with: a constant, a Distribution, or a callable. That takes
/// the arguments, only the first, or none, and then perhaps a `Context&`. It must keep no state.
template <class Result, class... Arguments>
class Function<Result(Arguments...)> {
 public:
  Function() = default;

  template <class Given>
  requires(!std::is_same_v<Given, Function>) Function(Given given)
      : call_([given = std::move(given)](const Arguments&... arguments, Context& context) {
          return apply(given, context, arguments...);
        }) {}

  explicit operator bool() const { return static_cast<bool>(call_); }
  Result operator()(const Arguments&... arguments, Context& context) const {
    return call_(arguments..., context);
  }

 private:
  template <class Given, class... Some>
  static Result apply(const Given& given, Context& context, const Some&... some) {
    if constexpr (std::is_same_v<Given, Distribution>) {
      return given(context.random());
    } else if constexpr (std::is_invocable_v<const Given&, const Some&..., Context&>) {
      return given(some..., context);
    } else if constexpr (std::is_invocable_v<const Given&, const Some&...>) {
      return given(some...);
    } else if constexpr (sizeof...(Some) > 1) {
      return apply(given, context, std::get<0>(std::tie(some...)));
    } else if constexpr (sizeof...(Some) == 1) {
      return apply(given, context);
    } else {
      static_assert(std::is_convertible_v<Given, Result>,
                    "expected a constant, or a callable that suits the block's arguments; a "
                    "Distribution gives times through rounded()");
      return given;
    }
  }

  std::function<Result(const Arguments&..., Context&)> call_;
};

/// Draws times, at a stated resolution.
inline auto rounded(Distribution distribution, Time resolution) {
  return [distribution = std::move(distribution),
          resolution = std::move(resolution)](Context& context) {
    return Time::nearest(distribution(context.random()), resolution);
  };
}

}  // namespace exadevs::blocks

#pragma once

#include <exadevs/core/context.hpp>
#include <exadevs/core/ports.hpp>
#include <exadevs/core/results.hpp>
#include <exadevs/core/time_traits.hpp>

namespace exadevs::detail {

EXADEVS_DECLARES(DeclaresTimeAdvance, time_advance);
EXADEVS_DECLARES(DeclaresInitialize, initialize);
EXADEVS_DECLARES(DeclaresOutput, output);
EXADEVS_DECLARES(DeclaresInternal, internal);
EXADEVS_DECLARES(DeclaresExternal, external);
EXADEVS_DECLARES(DeclaresConfluent, confluent);
EXADEVS_DECLARES(DeclaresReport, report);

template <class M>
struct PortsOf {
  using type = NoPorts;
};
template <class M>
requires requires { typename M::Ports; }
struct PortsOf<M> {
  using type = typename M::Ports;
};

template <class M>
struct TimeOf {
  using type = Time;
};
template <class M>
requires requires { typename M::TimeType; }
struct TimeOf<M> {
  using type = typename M::TimeType;
};

/// Calls an atomic model's functions in whichever form it defines them, or does the default.
/// A function of the right name and a wrong form is an error rather than silently unused.
template <class M>
struct Behaviour {
  using Ports = typename PortsOf<M>::type;
  using T = typename TimeOf<M>::type;
  using Context = BasicContext<T>;

  static constexpr bool chooses_ports = requires(const M& m) { m.ports(); };

  static constexpr bool initialize_takes_context = requires(M & m, Context& c) { m.initialize(c); };
  static constexpr bool internal_takes_context = requires(M & m, Context& c) { m.internal(c); };
  static constexpr bool confluent_takes_context = requires(M & m, const Ports& p, Context& c) {
    m.confluent(p, c);
  };
  static constexpr bool external_takes_context = requires(M & m, const Ports& p, Context& c) {
    m.external(p, c);
  };
  static constexpr bool external_takes_elapsed = requires(M & m, const Ports& p, T e) {
    m.external(p, e);
  };
  static constexpr bool external_takes_both = requires(M & m, const Ports& p, T e, Context& c) {
    m.external(p, e, c);
  };

  /// The kernel keeps the time of the last transition, and a random stream, only for those who ask.
  static constexpr bool needs_elapsed = external_takes_elapsed || external_takes_both;
  static constexpr bool needs_context = initialize_takes_context || internal_takes_context ||
                                        confluent_takes_context || external_takes_context ||
                                        external_takes_both;

  static Ports ports(const M& model) {
    if constexpr (chooses_ports) {
      return model.ports();
    } else {
      return Ports{};
    }
  }

  static T time_advance(const M& model) {
    if constexpr (requires { model.time_advance(); }) {
      static_assert(std::is_convertible_v<decltype(model.time_advance()), T>,
                    "time_advance must return a Time; a double becomes one through Time::nearest");
      return model.time_advance();
    } else {
      static_assert(!DeclaresTimeAdvance<M>, "declare it as: Time time_advance() const");
      return TimeTraits<T>::infinity();
    }
  }

  static void output(const M& model, Ports& ports) {
    if constexpr (requires { model.output(ports); }) {
      model.output(ports);
    } else {
      static_assert(!DeclaresOutput<M>, "declare it as: void output(Ports&) const");
    }
  }

  template <class MaybeContext>
  static void initialize(M& model, MaybeContext& context) {
    if constexpr (initialize_takes_context) {
      model.initialize(context);
    } else if constexpr (requires { model.initialize(); }) {
      model.initialize();
    } else {
      static_assert(!DeclaresInitialize<M>, "declare it as: void initialize([Context&])");
    }
  }

  template <class MaybeContext>
  static void internal(M& model, MaybeContext& context) {
    if constexpr (internal_takes_context) {
      model.internal(context);
    } else if constexpr (requires { model.internal(); }) {
      model.internal();
    } else {
      static_assert(!DeclaresInternal<M>, "declare it as: void internal([Context&])");
    }
  }

  template <class MaybeContext>
  static void external(M& model, const Ports& ports, T elapsed, MaybeContext& context) {
    if constexpr (external_takes_both) {
      model.external(ports, std::move(elapsed), context);
    } else if constexpr (external_takes_elapsed) {
      model.external(ports, std::move(elapsed));
    } else if constexpr (external_takes_context) {
      model.external(ports, context);
    } else if constexpr (requires { model.external(ports); }) {
      model.external(ports);
    } else {
      static_assert(!DeclaresExternal<M>,
                    "declare it as: void external(const Ports& [, Time elapsed] [, Context&])");
    }
  }

  template <class MaybeContext>
  static void confluent(M& model, const Ports& ports, MaybeContext& context) {
    if constexpr (confluent_takes_context) {
      model.confluent(ports, context);
    } else if constexpr (requires { model.confluent(ports); }) {
      model.confluent(ports);
    } else {
      static_assert(!DeclaresConfluent<M>,
                    "declare it as: void confluent(const Ports& [, Context&])");
      internal(model, context);
      external(model, ports, T{}, context);
    }
  }

  static constexpr bool reports = requires(const M& m, Results& results) { m.report(results); };
  static_assert(reports || !DeclaresReport<M>, "declare it as: void report(Results&) const");
};

}  // namespace exadevs::detail
